/** Local paths as `NameId`s, which unlike URIs have one spelling only. */
import { localPathOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import Gio from '../platform/gio.js';

/** Null for what is not local. */
export function pathOfUri(uri: string): NameId | null {
  if (!uri.startsWith('file://')) return null;
  return uri.includes('%') ? localPathOf(Gio.File.new_for_uri(uri)) : uri.slice('file://'.length);
}

/** The parent of a single name is empty, and so is that of `/`. */
export function parentOf(path: NameId): NameId {
  const slash = path.lastIndexOf('/');
  return slash === 0 && path !== '/' ? '/' : path.slice(0, Math.max(slash, 0));
}

export function join(folder: NameId, below: NameId): NameId {
  if (!folder || !below) return folder || below;
  return folder === '/' ? `/${below}` : `${folder}/${below}`;
}

/** The rest of `path` after `folder`: empty if they are the same, null if it lies elsewhere. */
export function within(folder: NameId, path: NameId): NameId | null {
  if (path === folder) return '';
  const prefix = folder === '' || folder === '/' ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : null;
}
