/** Single steps on one file, local or remote. None follows a link or overwrites anything. */
import GLib from 'gi://GLib';

import { isLocal, localPathOf, parentOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { requireResponse } from '../../files/walk/responding.js';
import { errorFor, isIoError } from '../../platform/errors.js';
import { countGarbage } from '../../platform/collector.js';
import { batchesIn, infoOf, nameIn, queryInfo } from '../../platform/files.js';
import Gio from '../../platform/gio.js';

/** What the disk says of one file. */
export interface Stat {
  kind: 'file' | 'folder' | 'link' | 'special';
  size: number;
  /** Less than `size` for a sparse file. */
  allocated?: number | null;
  /** Microseconds since 1970. */
  modified: number | null;
  /** Seconds since 1970. It tells a file from a later one that has got its inode. */
  created?: number | null;
  mode: number | null;
  inode: string | null;
  fileSystem?: string | null;
  /** A folder that could not be listed. */
  unreadable?: boolean;
}

type Cancellable = Gio.Cancellable | null;

export const PRIORITY = GLib.PRIORITY_DEFAULT_IDLE;
const ATTRIBUTES =
  'standard::name,standard::type,standard::size,standard::allocated-size,standard::is-symlink,' +
  'time::created,time::modified,time::modified-usec,unix::mode,unix::inode,id::filesystem';
/** FAT keeps times to two seconds. */
const COARSEST_TIME = 2e6;
/** The kernel's clock for files may be this far behind. */
const CLOCK_TICK = 10_000;

export const isMissing = (error: unknown) =>
  isIoError(error, Gio.IOErrorEnum.NOT_FOUND, Gio.IOErrorEnum.NOT_DIRECTORY);
export const isTaken = (error: unknown) =>
  isIoError(error, Gio.IOErrorEnum.EXISTS, Gio.IOErrorEnum.WOULD_MERGE);
export const isOtherDevice = (error: unknown) =>
  isIoError(error, Gio.IOErrorEnum.NOT_SUPPORTED, Gio.IOErrorEnum.WOULD_RECURSE);

export const pathOf = (file: Gio.File): NameId => localPathOf(file) ?? '';

/** The nearest folder that holds them all. */
export function commonFolder(files: Gio.File[]): Gio.File {
  let folder = parentOf(files[0]);
  for (const file of files)
    while (!file.has_prefix(folder) && folder.has_parent(null)) folder = parentOf(folder);
  return folder;
}

function kindOf(info: Gio.FileInfo): Stat['kind'] {
  const type = info.get_attribute_uint32('standard::type');
  // Some remote locations report the type of a link's target whatever is asked.
  if (type === Gio.FileType.SYMBOLIC_LINK || info.get_attribute_boolean('standard::is-symlink'))
    return 'link';
  if (type === Gio.FileType.DIRECTORY) return 'folder';
  return type === Gio.FileType.SPECIAL ? 'special' : 'file';
}

function statOf(info: Gio.FileInfo): Stat {
  // As text, because a time before 1970 arrives as a huge unsigned number.
  const seconds = info.get_attribute_as_string('time::modified');
  const fraction = info.get_attribute_uint32('time::modified-usec');
  return {
    kind: kindOf(info),
    size: info.get_attribute_uint64('standard::size'),
    modified: seconds === null ? null : Number(BigInt.asIntN(64, BigInt(seconds))) * 1e6 + fraction,
    allocated: info.has_attribute('standard::allocated-size')
      ? info.get_attribute_uint64('standard::allocated-size')
      : null,
    created: Number(info.get_attribute_as_string('time::created')) || null,
    mode: info.get_attribute_uint32('unix::mode') & 0o7777,
    inode: info.get_attribute_as_string('unix::inode'),
    fileSystem: info.get_attribute_string('id::filesystem'),
    ...(info.has_attribute('unix::mode') ? {} : { mode: null }),
  };
}

async function query(file: Gio.File, flags: Gio.FileQueryInfoFlags, cancellable: Cancellable) {
  const info = await queryInfo(file, ATTRIBUTES, flags, PRIORITY, cancellable);
  // In a folder that may not be searched, GIO answers for any name, and tells nothing of it.
  if (isLocal(file) && !info.has_attribute('unix::mode')) throw errorFor(13 /* EACCES */);
  return info;
}

export async function stat(file: Gio.File, cancellable: Cancellable = null): Promise<Stat> {
  countGarbage();
  await requireResponse(file);
  return statOf(await query(file, Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS, cancellable));
}

/** For helper processes. */
export function statBlocking(file: Gio.File): Stat {
  return statOf(file.query_info(ATTRIBUTES, Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS, null));
}

/** What a link leads to; for any other file, the file itself. */
export async function statTarget(file: Gio.File, cancellable: Cancellable = null): Promise<Stat> {
  const info = await query(file, Gio.FileQueryInfoFlags.NONE, cancellable);
  info.set_is_symlink(false);
  return statOf(info);
}

/** Null if nothing has this name. */
export function lookUp(file: Gio.File, cancellable: Cancellable = null): Promise<Stat | null> {
  return stat(file, cancellable).catch((error: unknown) => {
    if (isMissing(error)) return null;
    throw error;
  });
}

export async function list(folder: Gio.File, cancellable: Cancellable): Promise<Map<NameId, Stat>> {
  const entries = new Map<NameId, Stat>();
  for await (const infos of batchesIn(folder, ATTRIBUTES, cancellable)) {
    countGarbage(infos.length);
    for (const info of infos) {
      const name = nameIn(info);
      // A server or an archive can list such a name, and a copy of it would land elsewhere.
      if (/^\.{0,2}$|\//.test(name)) throw errorFor(22 /* EINVAL */);
      entries.set(name, statOf(info));
    }
  }
  return entries;
}

export function isUnchanged(before: Stat, now: Stat): boolean {
  return before.kind === now.kind && before.size === now.size && before.modified === now.modified;
}

/** Whether it is a file with a date between that time, in milliseconds, and now. */
export function isEditedSince({ kind, modified }: Stat, since: number): boolean {
  if (kind !== 'file' || modified === null) return false;
  return modified >= since * 1000 && modified <= Date.now() * 1000 + COARSEST_TIME;
}

/**
 * Whether a file may have been written to since that time, in milliseconds. A program can set the
 * date of a file back, but not the time of its last change. False where that time is not
 * told, and true for a file that cannot be examined.
 */
export async function isTouchedSince(file: Gio.File, since: number): Promise<boolean> {
  const attributes = 'time::changed,time::changed-usec';
  const info = await infoOf(file, attributes).catch(() => null);
  if (!info) return true;
  const fraction = info.get_attribute_uint32('time::changed-usec');
  const changed = Number(info.get_attribute_as_string('time::changed')) * 1e6 + fraction;
  return changed + (fraction === 0 ? COARSEST_TIME : CLOCK_TICK) >= since * 1000;
}

export function hasSameDate(a: Stat, b: Stat): boolean {
  return Math.abs((a.modified ?? 0) - (b.modified ?? 0)) <= COARSEST_TIME;
}

export function isSameInode(a: Stat, b: Stat): boolean {
  return a.inode !== null && a.inode === b.inode && a.fileSystem === b.fileSystem;
}

export async function setMode(file: Gio.File, mode: number): Promise<void> {
  const info = new Gio.FileInfo();
  info.set_attribute_uint32('unix::mode', mode);
  await setAttributes(file, info);
}

export async function setAttributes(file: Gio.File, info: Gio.FileInfo): Promise<void> {
  await file.set_attributes_async(info, Gio.FileQueryInfoFlags.NONE, PRIORITY, null);
}

export async function makeFolder(folder: Gio.File, cancellable: Cancellable = null): Promise<void> {
  await folder.make_directory_async(PRIORITY, cancellable);
}

/** Makes the folder and those above it, and gives the ones that were missing, topmost first. */
export async function makeFolders(folder: Gio.File, mode?: number): Promise<Gio.File[]> {
  if (await lookUp(folder)) return [];
  const above = folder.has_parent(null) ? await makeFolders(parentOf(folder), mode) : [];
  try {
    await makeFolder(folder);
  } catch (error) {
    if (isTaken(error)) return above;
    throw error;
  }
  if (mode !== undefined) await setMode(folder, mode).catch(() => {});
  return [...above, folder];
}

export async function makeFile(
  file: Gio.File,
  text = '',
  cancellable: Cancellable = null,
): Promise<void> {
  const stream = await file.create_async(Gio.FileCreateFlags.NONE, PRIORITY, cancellable);
  const source = Gio.MemoryInputStream.new_from_bytes(new TextEncoder().encode(text));
  const close = Gio.OutputStreamSpliceFlags.CLOSE_TARGET;
  try {
    await stream.splice_async(source, close, PRIORITY, null);
  } catch (error) {
    await remove(file).catch(() => {});
    throw error;
  }
}

/** Removes a file, a link or an empty folder. */
export async function remove(file: Gio.File, cancellable: Cancellable = null): Promise<void> {
  // Some servers delete a folder with all that is in it.
  if (!isLocal(file) && (await stat(file, cancellable)).kind === 'folder') {
    if ((await list(file, cancellable)).size > 0) throw errorFor(39 /* ENOTEMPTY */);
  }
  await file.delete_async(PRIORITY, cancellable);
}

/** Keeps a few calls in flight, since each mostly waits for a thread or a server. */
export async function inParallel<T>(items: T[], each: (item: T) => Promise<void>): Promise<void> {
  let next = 0;
  const errors: unknown[] = [];
  const worker = async () => {
    while (next < items.length && errors.length === 0)
      await each(items[next++]).catch((error: unknown) => void errors.push(error));
  };
  await Promise.all(Array.from({ length: Math.min(items.length, 16) }, worker));
  if (errors.length > 0) throw errors[0];
}
