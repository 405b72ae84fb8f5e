/** What a row shows beyond its name. Reading it costs a `stat`, so it is read only when shown. */
import GLib from 'gi://GLib';

import { isCancelled, isIoError } from '../platform/errors.js';
import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { fileAt } from './identity.js';
import { displayPathOf } from './labels.js';
import { printable, textOf, type NameId } from './names.js';
import { parentPath } from './paths.js';
import { requireTargetResponse } from './walk/responding.js';

export const DETAIL_ATTRIBUTES = [
  'standard::name,standard::display-name,standard::type,standard::size,standard::allocated-size',
  'standard::is-symlink,standard::symlink-target,standard::fast-content-type,standard::icon',
  'time::modified,unix::mode,owner::user,access::can-read,access::can-execute,trash::orig-path',
  'unix::inode,time::changed,time::changed-usec,trash::deletion-date',
].join(',');

/** A null is something that the file system would not tell. */
export interface Details {
  size: number | null;
  allocatedSize: number | null;
  /** Seconds since 1970. */
  modified: number | null;
  /** When its contents, its name or its permissions last changed. It has a fraction. */
  changed: number | null;
  inode: string | null;
  mode: number | null;
  owner: string | null;
  contentType: string | null;
  icon: Gio.Icon | null;
  /** Printable text; null unless the file is a link. */
  linkTarget: string | null;
  isBrokenLink: boolean;
  isUnreadable: boolean;
  /** Printable text; null unless the file is at the top of the Trash. */
  originalPath: string | null;
  /** The folder that it was in, and when it left, likewise. */
  origin: string | null;
  deleted: number | null;
}

export function detailsOf(info: Gio.FileInfo): Details {
  const text = (attribute: string) => info.get_attribute_as_string(attribute);
  const number = (attribute: string) => {
    const value = text(attribute);
    return value === null ? null : parseSigned(value);
  };
  const path = (attribute: string) => {
    const value = text(attribute);
    return value === null ? null : printable(textOf(value));
  };
  const file = info.get_attribute_object('standard::file') as Gio.File | null;
  const denied = (access: string) => text(`access::can-${access}`) === 'FALSE';
  const changed = number('time::changed');
  const type = info.get_attribute_uint32('standard::type');
  // Links are followed, so only one that leads nowhere keeps this type.
  const isBrokenLink = type === Gio.FileType.SYMBOLIC_LINK;
  return {
    size: number('standard::size'),
    allocatedSize: number('standard::allocated-size'),
    modified: number('time::modified'),
    changed: changed === null ? null : changed + (number('time::changed-usec') ?? 0) / 1e6,
    inode: text('unix::inode'),
    mode: number('unix::mode'),
    owner: text('owner::user'),
    contentType: text('standard::fast-content-type'),
    icon: info.get_attribute_object('standard::icon') as Gio.Icon | null,
    linkTarget: path('standard::symlink-target'),
    isBrokenLink,
    isUnreadable:
      !isBrokenLink &&
      (denied('read') || (isFolderType(type) && denied('execute') && !!file?.is_native())),
    originalPath: path('trash::orig-path'),
    origin: originOf(text('trash::orig-path') ?? '') || null,
    deleted: parseDeletionDate(text('trash::deletion-date') ?? ''),
  };
}

/** The folder that a file in the Trash came from, for a label. */
export function originOf(originalPath: NameId): string {
  const folder = parentPath(originalPath);
  return folder.startsWith('/') ? displayPathOf(fileAt(folder)) : '';
}

/** It is local time. Some programs leave out the hyphens, as the specification's example does. */
export function parseDeletionDate(text: string): number | null {
  const date = text && GLib.DateTime.new_from_iso8601(text, GLib.TimeZone.new_local());
  return date ? date.to_unix() : null;
}

/** GIO gives times before 1970 as unsigned numbers. */
export function parseSigned(text: string): number {
  return Number(text.length > 19 ? BigInt.asIntN(64, BigInt(text)) : text);
}

export function isFolderType(type: Gio.FileType): boolean {
  return type === Gio.FileType.DIRECTORY || type === Gio.FileType.MOUNTABLE;
}

/** Follows links, as a listing does, and sets `standard::file`, as `Gtk.DirectoryList` does. */
export async function queryDetails(
  file: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<Gio.FileInfo> {
  await requireTargetResponse(file);
  const info = await targetInfoOf(file, DETAIL_ATTRIBUTES, cancellable);
  info.set_attribute_object('standard::file', file);
  return info;
}

/** Null if the file is gone; undefined if there is no telling. */
export async function queryIfPresent(
  file: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<Gio.FileInfo | null | undefined> {
  try {
    const info = await queryDetails(file, cancellable);
    // Without search permission GIO answers for any name, and tells nothing.
    return info.get_attribute_uint32('standard::type') === Gio.FileType.UNKNOWN ? undefined : info;
  } catch (error) {
    if (isCancelled(error)) throw error;
    const { NOT_FOUND, NOT_DIRECTORY } = Gio.IOErrorEnum;
    return isIoError(error, NOT_FOUND, NOT_DIRECTORY) ? null : undefined;
  }
}
