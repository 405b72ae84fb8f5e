/** Counts what is directly in one folder. */

import { readHiddenList } from '../files/hidden.js';
import { can } from '../files/location.js';
import { idFromText, type NameId } from '../files/names.js';
import { Coverage } from '../files/walk/coverage.js';
import { isWholeListing } from '../files/walk/listing-check.js';
import { requireTargetResponse } from '../files/walk/responding.js';
import { Walker } from '../files/walk/walker.js';
import { decodeLossless } from '../platform/bytes.js';
import { batchesIn, nameIn } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { canUse } from '../platform/requirements.js';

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
  const canWalk = can('walk', folder);
  await requireTargetResponse(folder);
  const hidden = withHidden ? null : await readHiddenList(folder, cancellable);
  const counts = (name: NameId) => !hidden || !(name[0] === '.' || hidden.has(name));
  const limit = canWalk ? FEW : MAX_REMOTE;
  let items = 0;
  let seen = 0;
  for await (const infos of batchesIn(folder, 'standard::name', cancellable, 250)) {
    items += infos.map(nameIn).filter(counts).length;
    seen += infos.length;
    if (seen > limit) break;
  }
  if (seen <= limit) return { items, more: !(await isWholeListing(folder, seen, cancellable)) };
  if (!canWalk || !(await canUse('find'))) return { items, more: true };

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
