/** A file's identity is its URI. These go between files, names and text without losing a byte. */
import GLib from 'gi://GLib';

import { countGarbage } from '../platform/collector.js';
import Gio from '../platform/gio.js';
import { idFromBytes, type NameId } from './names.js';

export const TRASH_URI = 'trash:///';

export function unescapeUri(part: string): NameId {
  return part.replace(/%([0-9a-f]{2})/gi, (_found, hex: string) =>
    idFromBytes([parseInt(hex, 16)]),
  );
}

export function escapeUri(id: NameId): string {
  return id.replace(/\\x(..)|[^\w./~-]/g, (found, hex?: string) => {
    return `%${hex ?? found.charCodeAt(0).toString(16)}`;
  });
}

const withSlash = (uri: string) => (uri.endsWith('/') ? uri : `${uri}/`);

/** The last name in a URI; empty for the top of a file system. */
export function idOfUri(uri: string): NameId {
  const trimmed = uri.replace(/\/$/, '');
  return unescapeUri(trimmed.slice(trimmed.lastIndexOf('/') + 1));
}

export function idOf(file: Gio.File): NameId {
  return idOfUri(file.get_uri());
}

/** The file at `path`, which is one name or several joined by slashes, below `folder`. */
export function childOf(folder: Gio.File, path: NameId): Gio.File {
  if (!path.includes('\\')) return folder.resolve_relative_path(path);
  return Gio.File.new_for_uri(withSlash(folder.get_uri()) + escapeUri(path));
}

/** The URI of `childOf` that folder. For a local one it makes no `Gio.File`, and spells it as GLib does. */
export function childUri(folderUri: string, path: NameId): string {
  if (!folderUri.startsWith('file:///')) {
    countGarbage(2);
    return childOf(Gio.File.new_for_uri(folderUri), path).get_uri();
  }
  const escaped = path.replace(/\\x(..)|[^\w!$&'()*+,./:=@~-]/g, (found, hex?: string) => {
    return `%${(hex ?? found.charCodeAt(0).toString(16)).toUpperCase()}`;
  });
  return withSlash(folderUri) + escaped;
}

/** All before the last slash, which is equal for siblings. */
export const parentUri = (uri: string) => uri.slice(0, uri.lastIndexOf('/'));

/** The URIs of the folders that hold a file, the nearest first. */
export function* foldersAbove(uri: string): Generator<string> {
  for (let end = uri.lastIndexOf('/'); end > 0; end = uri.lastIndexOf('/', end - 1))
    yield uri.slice(0, end);
}

/** The top of a file system counts as its own parent. */
export const parentOf = (file: Gio.File) => file.get_parent() ?? file;

/** The scheme and the host. */
export const serverOf = (uri: string) => uri.split('/', 3).join('/');

export const isLocal = (file: Gio.File) => file.has_uri_scheme('file');

export function isBelow(uri: string, folderUri: string): boolean {
  return uri !== folderUri && uri.startsWith(withSlash(folderUri));
}

/** The names that lead from `folder` down to `file`, joined by slashes; null if it is not below. */
export function pathBelow(folder: Gio.File, file: Gio.File): NameId | null {
  return pathBelowUri(folder.get_uri(), file.get_uri());
}

export function pathBelowUri(top: string, uri: string): NameId | null {
  return isBelow(uri, top) ? unescapeUri(uri.slice(withSlash(top).length)) : null;
}

/** The absolute path of a local file; null for any other. */
export const localPathOf = (file: Gio.File) => pathOfUri(file.get_uri());

export function pathOfUri(uri: string): NameId | null {
  return uri.startsWith('file://') ? unescapeUri(uri.slice('file://'.length)) : null;
}

/** The local file at an absolute path. */
export function fileAt(path: NameId): Gio.File {
  return Gio.File.new_for_uri(`file://${escapeUri(path)}`);
}

export function homeFolder(): Gio.File {
  return Gio.File.new_for_path(GLib.get_home_dir());
}

export function trashFolder(): Gio.File {
  return Gio.File.new_for_uri(TRASH_URI);
}

/** For storing: a typed address may hold a password, and we keep none. */
export function withoutPassword(uri: string): string {
  return uri.replace(/^([^/]+\/\/[^/:@]*?)(?::|%3a)[^/]*@/i, '$1@');
}
