/**
 * Paths as `NameId`s, which unlike URIs have one spelling only. A path is absolute, or leads from
 * some folder down to a file. That folder's own path is empty.
 */
import type { NameId } from './names.js';

export function joinPath(folder: NameId, below: NameId): NameId {
  if (!folder || !below) return folder || below;
  return folder === '/' ? `/${below}` : `${folder}/${below}`;
}

/** The parent of a single name is empty, and so is that of `/`. */
export function parentPath(path: NameId): NameId {
  const slash = path.lastIndexOf('/');
  return slash === 0 && path !== '/' ? '/' : path.slice(0, Math.max(slash, 0));
}

export const topName = (path: NameId) => path.split('/', 1)[0];
export const lastName = (path: NameId) => path.slice(path.lastIndexOf('/') + 1);
export const depthOf = (path: NameId) => (path ? path.split('/').length : 0);

/** `a`, `a/b` and `a/b/c` for the last of these. */
export const pathsDownTo = (path: NameId) =>
  path.split('/').map((_name, at, names) => names.slice(0, at + 1).join('/'));

/** The rest of `path` after `folder`: empty if they are the same, null if it lies elsewhere. */
export function relativePath(folder: NameId, path: NameId): NameId | null {
  if (path === folder) return '';
  const prefix = folder === '' || folder === '/' ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : null;
}

/** Whether a path is `folder`, or lies below it. */
export const isPathWithin = (path: NameId, folder: NameId) => relativePath(folder, path) !== null;
