/** A file's identity is its URI. These go between files, names and text without losing a byte. */
import GLib from 'gi://GLib';

import { countGarbage } from '../platform/collector.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { idFromBytes, printable, textOf, type NameId } from './names.js';

export const TRASH_URI = 'trash:///';

function unescapeUri(part: string): NameId {
  return part.replace(/%([0-9a-f]{2})/gi, (_found, hex: string) =>
    idFromBytes([parseInt(hex, 16)]),
  );
}

function escapeUri(id: NameId): string {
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
export function localPathOf(file: Gio.File): NameId | null {
  const uri = file.get_uri();
  return uri.startsWith('file://') ? unescapeUri(uri.slice('file://'.length)) : null;
}

/** The local file at an absolute path. */
export function fileAt(path: NameId): Gio.File {
  return Gio.File.new_for_uri(`file://${escapeUri(path)}`);
}

/** What to copy or type to reach the file: its path, or its URI where a path would not be exact. */
export function locationOf(file: Gio.File): string {
  const path = localPathOf(file);
  const text = path === null ? null : textOf(path);
  return text === null || text.includes('\ufffd') ? file.get_uri() : text;
}

/** The file's name for a label or a message. */
export function displayNameOf(file: Gio.File): string {
  return printable(textOf(idOf(file))) || displayPathOf(file);
}

/** The file's whole location for a label or a message, with `~` for the home folder. */
export function displayPathOf(file: Gio.File): string {
  const [top, archive] = unpackedAround(file.get_uri()) ?? [];
  if (top && archive)
    return (
      displayPathOf(archive) + printable(textOf(unescapeUri(file.get_uri().slice(top.length))))
    );
  const belowHome = pathBelow(homeFolder(), file);
  if (belowHome !== null) return `~/${printable(textOf(belowHome))}`;
  return printable(textOf(localPathOf(file) ?? unescapeUri(file.get_uri())));
}

/** As `displayNameOf`, but Home and the Trash go by those names. */
export function titleOfFolder(folder: Gio.File): string {
  if (folder.equal(homeFolder())) return _('Home');
  return folder.get_uri() === TRASH_URI ? _('Trash') : displayNameOf(folder);
}

export function homeFolder(): Gio.File {
  return Gio.File.new_for_path(GLib.get_home_dir());
}

export function trashFolder(): Gio.File {
  return Gio.File.new_for_uri(TRASH_URI);
}

/** The Trash itself, or anything in it. */
export function isTrash(file: Gio.File): boolean {
  return file.has_uri_scheme('trash');
}

/** The archives that were unpacked for browsing, by the URI of the folder that stands for each. */
export const unpacked = new Map<string, Gio.File>();

function unpackedAround(uri: string): [top: string, archive: Gio.File] | undefined {
  return [...unpacked].find(([top]) => uri === top || isBelow(uri, top));
}

/** The archive that a place lies in, if any. */
export const archiveAround = (uri: string) => unpackedAround(uri)?.[1];

export const isInArchive = (file: Gio.File) => archiveAround(file.get_uri()) !== undefined;

/** The parent, or for the top of an archive the folder that the archive is in. */
export function folderAbove(folder: Gio.File): Gio.File | null {
  return (unpacked.get(folder.get_uri()) ?? folder).get_parent();
}

/** Whether files can be made and changed in such a place at all. */
export const isWritablePlace = (folder: Gio.File) => !isTrash(folder) && !isInArchive(folder);

/** For storing: a typed address may hold a password, and we keep none. */
export function withoutPassword(uri: string): string {
  return uri.replace(/^([^/]+\/\/[^/:@]*?)(?::|%3a)[^/]*@/i, '$1@');
}
