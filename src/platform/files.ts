/** Small jobs on single files: asking their type, and reading and writing them whole. */
import GLib from 'gi://GLib';

import { ioError, isIoError } from './errors.js';
import Gio, { callAsync } from './gio.js';
import { _ } from './i18n.js';
import { Pacer } from './schedule.js';
import { virtualFolderOf } from './virtual-folders.js';

type Cancellable = Gio.Cancellable | null;

export async function queryInfo(
  file: Gio.File,
  attributes: string,
  flags: Gio.FileQueryInfoFlags,
  priority: number,
  cancellable: Cancellable,
): Promise<Gio.FileInfo> {
  const virtual = virtualFolderOf(file)?.infoOf(file, flags === Gio.FileQueryInfoFlags.NONE);
  return virtual ?? file.query_info_async(attributes, flags, priority, cancellable);
}

/** Of a link itself. The answer waits for the window to be drawn. */
export function infoOf(file: Gio.File, attributes: string, cancellable: Cancellable = null) {
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  return queryInfo(file, attributes, flags, GLib.PRIORITY_DEFAULT_IDLE, cancellable);
}

/** Of what a link leads to; for any other file, of the file itself. */
export function targetInfoOf(file: Gio.File, attributes: string, cancellable: Cancellable = null) {
  const flags = Gio.FileQueryInfoFlags.NONE;
  return queryInfo(file, attributes, flags, GLib.PRIORITY_DEFAULT, cancellable);
}

export const nameIn = (info: Gio.FileInfo) => info.get_attribute_as_string('standard::name') ?? '';

async function* inBatches(infos: Iterable<Gio.FileInfo>, size: number, cancellable: Cancellable) {
  const pacer = new Pacer(cancellable);
  const batch: Gio.FileInfo[] = [];
  for (const info of infos) {
    if (batch.push(info) === size) yield batch.splice(0);
    if (pacer.due) await pacer.rest();
  }
  if (batch.length > 0) yield batch;
}

/** A folder's entries, some at a time. Links are not followed. */
export async function* batchesIn(
  folder: Gio.File,
  attributes: string,
  cancellable: Cancellable = null,
  size = 200,
): AsyncGenerator<Gio.FileInfo[]> {
  const virtual = virtualFolderOf(folder);
  if (virtual) return yield* inBatches(virtual.itemsIn(folder), size, cancellable);
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  const priority = GLib.PRIORITY_DEFAULT_IDLE;
  const entries = await folder.enumerate_children_async(attributes, flags, priority, cancellable);
  try {
    for (;;) {
      const infos = await entries.next_files_async(size, priority, cancellable);
      if (infos.length === 0) return;
      yield infos;
    }
  } finally {
    // Left to the collector, it would be closed on the main thread.
    entries.close_async(priority, null).catch(() => {});
  }
}

/** Does not follow a link. UNKNOWN for what is missing or cannot be reached. */
export async function typeOf(file: Gio.File, cancellable: Gio.Cancellable): Promise<Gio.FileType> {
  const info = await infoOf(file, 'standard::type', cancellable).catch(() => null);
  cancellable.set_error_if_cancelled();
  return info?.get_attribute_uint32('standard::type') ?? Gio.FileType.UNKNOWN;
}

/** For files that are known to be small. */
export async function readText(file: Gio.File): Promise<string> {
  return new TextDecoder().decode((await file.load_contents_async(null))[0]);
}

/** Null if it does not exist. Fails with `INVALID_DATA` past `limit` bytes, or if it is no file. */
export async function readWhole(
  file: Gio.File,
  limit: number,
  cancellable: Gio.Cancellable | null = null,
): Promise<Uint8Array | null> {
  try {
    const info = await targetInfoOf(file, 'standard::type,standard::size', cancellable);
    if (
      info.get_attribute_uint32('standard::type') !== Gio.FileType.REGULAR ||
      info.get_size() > limit
    ) {
      throw ioError(
        Gio.IOErrorEnum.INVALID_DATA,
        _('The file is too large, or not an ordinary file'),
      );
    }
    // Some of the kernel's files claim to be empty, and never end.
    if (info.get_size() === 0) return new Uint8Array(0);
    return (await file.load_contents_async(cancellable))[0];
  } catch (error) {
    if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) return null;
    throw error;
  }
}

export async function makeFolders(folder: Gio.File | null): Promise<void> {
  try {
    await folder?.make_directory_async(GLib.PRIORITY_DEFAULT, null);
  } catch (error) {
    if (isIoError(error, Gio.IOErrorEnum.EXISTS)) return;
    if (!folder || !isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) throw error;
    await makeFolders(folder.get_parent());
    await makeFolders(folder);
  }
}

/** GIO writes beside the file and renames, so a crash leaves the old contents or the new. */
export async function writeWhole(
  file: Gio.File,
  bytes: Uint8Array,
  flags = Gio.FileCreateFlags.NONE,
): Promise<void> {
  await makeFolders(file.get_parent());
  await callAsync(
    (done) =>
      file.replace_contents_bytes_async(new GLib.Bytes(bytes), null, false, flags, null, done),
    (result) => file.replace_contents_finish(result),
  );
}
