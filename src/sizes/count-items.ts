/** Counts what is directly in one folder. */
import GLib from 'gi://GLib';

import { localPathOf } from '../files/identity.js';
import { bytesOf } from '../files/names.js';
import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { streamProgram } from '../platform/subprocess.js';

const BATCH = 250;
/** From here on, starting `find` costs less than meeting each entry in JavaScript. */
const FEW = 1000;
const MAX_REMOTE = 10_000;
const MAX_HIDDEN_LIST = 1 << 20;

export interface ItemCount {
  items: number;
  /** Counting stopped here. */
  more: boolean;
}

/** Rejects if the folder cannot be read. */
export async function countItems(
  folder: Gio.File,
  withHidden: boolean,
  cancellable: Gio.Cancellable,
): Promise<ItemCount> {
  const path = localPathOf(folder);
  const entries = await folder.enumerate_children_async(
    withHidden ? 'standard::name' : 'standard::name,standard::is-hidden',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    GLib.PRIORITY_LOW,
    cancellable,
  );
  let items = 0;
  try {
    for (let seen = 0; seen <= (path ? FEW : MAX_REMOTE);) {
      const batch = await entries.next_files_async(BATCH, GLib.PRIORITY_LOW, cancellable);
      if (batch.length === 0) return { items, more: false };
      seen += batch.length;
      items += batch.filter(
        (info) => withHidden || !info.get_attribute_boolean('standard::is-hidden'),
      ).length;
    }
  } finally {
    // Left to the collector, it would be closed on the main thread.
    await entries.close_async(GLib.PRIORITY_LOW, null).catch(() => {});
  }
  if (!path) return { items, more: true };

  const hidden = withHidden ? null : await hiddenNames(folder, cancellable);
  items = 0;
  const { status } = await streamProgram(
    ['find', '-H', '-files0-from', '-', '-mindepth', '1', '-maxdepth', '1', '-printf', '%f\\0'],
    { input: bytesOf(path), cancellable },
    (records) => {
      for (const name of records.split('\0')) {
        if (name && !(hidden && (name[0] === '.' || hidden.has(name)))) items++;
      }
    },
  );
  return { items, more: status !== 0 };
}

async function hiddenNames(folder: Gio.File, cancellable: Gio.Cancellable): Promise<Set<string>> {
  const list = folder.get_child('.hidden');
  try {
    const [flags, priority] = [Gio.FileQueryInfoFlags.NONE, GLib.PRIORITY_LOW];
    const info = await list.query_info_async(
      'standard::type,standard::size',
      flags,
      priority,
      cancellable,
    );
    if (info.get_file_type() !== Gio.FileType.REGULAR || info.get_size() > MAX_HIDDEN_LIST)
      return new Set();
    const [contents] = await list.load_contents_async(cancellable);
    return new Set(decodeLossless(contents).split('\n'));
  } catch {
    return new Set();
  }
}
