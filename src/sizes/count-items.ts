/** Counts what is directly in one folder. */
import GLib from 'gi://GLib';

import { readHiddenList } from '../files/hidden.js';
import { localPathOf } from '../files/identity.js';
import { idFromText, type NameId } from '../files/names.js';
import { Coverage } from '../files/walk/coverage.js';
import { isWholeListing } from '../files/walk/listing-check.js';
import { requireTargetResponse } from '../files/walk/responding.js';
import { Walker } from '../files/walk/walker.js';
import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { canUse } from '../platform/requirements.js';

const BATCH = 250;
/** From here on, starting `find` costs less than meeting each entry in JavaScript. */
const FEW = 1000;
const MAX_REMOTE = 10_000;

export interface ItemCount {
  items: number;
  /** Counting stopped at a limit, so there are more. */
  more: boolean;
}

/** Rejects if the folder cannot be read. */
export async function countItems(
  folder: Gio.File,
  withHidden: boolean,
  cancellable: Gio.Cancellable,
): Promise<ItemCount> {
  const path = localPathOf(folder);
  await requireTargetResponse(folder);
  const hidden = withHidden ? null : await readHiddenList(folder, cancellable);
  const counts = (name: NameId) => !hidden || !(name[0] === '.' || hidden.has(name));
  const entries = await folder.enumerate_children_async(
    'standard::name',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    GLib.PRIORITY_LOW,
    cancellable,
  );
  let items = 0;
  try {
    for (let seen = 0; seen <= (path ? FEW : MAX_REMOTE);) {
      const batch = await entries.next_files_async(BATCH, GLib.PRIORITY_LOW, cancellable);
      if (batch.length === 0)
        return { items, more: !(await isWholeListing(folder, seen, cancellable)) };
      seen += batch.length;
      for (const info of batch)
        if (counts(info.get_attribute_as_string('standard::name') ?? '')) items++;
    }
  } finally {
    // Left to the collector, it would be closed on the main thread.
    await entries.close_async(GLib.PRIORITY_LOW, null).catch(() => {});
  }
  if (!path || !(await canUse('find'))) return { items, more: true };

  items = 0;
  const coverage = new Coverage();
  const walker = await Walker.at(folder, 'drive', cancellable);
  await walker.find({
    levels: 1,
    expression: ['-printf', '%f\\0'],
    coverage,
    onRecords(records) {
      for (const name of decodeLossless(records).split('\0')) {
        if (name && counts(idFromText(name))) items++;
      }
    },
  });
  return { items, more: !coverage.isComplete };
}
