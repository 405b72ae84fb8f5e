/** Names joined by slashes, that lead from some folder down to a file. The folder's own is empty. */
import type { NameId } from './names.js';

export const joinPath = (folder: NameId, id: NameId) => (folder ? `${folder}/${id}` : id);
export const parentPath = (path: NameId) => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const lastName = (path: NameId) => path.slice(path.lastIndexOf('/') + 1);
export const depthOf = (path: NameId) => (path ? path.split('/').length : 0);
