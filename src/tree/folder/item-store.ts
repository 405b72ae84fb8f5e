/** The `Gio.FileInfo`s of a folder's rows, and the edits that turn one list of them into another. */
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { idle, type Pacer } from '../../platform/schedule.js';
import type { Contents } from './contents.js';

/** Past these, filling a new store in the background beats editing the one on show. */
const MAX_SPLICES = 100;
const MAX_ADDED = 500;
const MAX_REMOVED = 5000;
const PART_SIZE = 2000;
/** GTK makes widgets for about this many rows, which is slow, so those come in smaller parts. */
export const ROWS_WITH_WIDGETS = 210;
const SMALL_PART_SIZE = 64;

export interface Splice {
  at: number;
  removed: number;
  added: number;
}

/** `oldIndexes` has each new row's earlier place, or -1. Null if the change is too large. */
export function splicesFor(oldIndexes: Int32Array, oldLength: number): Splice[] | null {
  const splices: Splice[] = [];
  const maxAdded = oldLength < ROWS_WITH_WIDGETS ? SMALL_PART_SIZE : MAX_ADDED;
  let unseen = 0;
  let start = 0;
  let added = 0;
  let removed = 0;
  let removedAtTop = 0;
  for (let at = 0; at <= oldIndexes.length; at++) {
    const index = at < oldIndexes.length ? oldIndexes[at] : oldLength;
    // A row that jumped ahead of its follower has moved. Keeping it would move all the others.
    const follower = at + 1 < oldIndexes.length ? oldIndexes[at + 1] : -1;
    if (index < unseen || (index > unseen && follower >= unseen && follower < index)) {
      if (++added > maxAdded) return null;
      continue;
    }
    if (index > unseen || start < at) {
      splices.push({ at: start, removed: index - unseen, added: at - start });
      removed += index - unseen;
      // GTK would make widgets anew for each small part that goes.
      removedAtTop += Math.max(0, Math.min(index, ROWS_WITH_WIDGETS) - unseen);
      if (removedAtTop > SMALL_PART_SIZE && oldLength > PART_SIZE) return null;
      if (splices.length > MAX_SPLICES || removed > MAX_REMOVED) return null;
    }
    unseen = index + 1;
    start = at + 1;
  }
  return splices;
}

/** Holds the items in parts, so that they can be made, handed to GTK and freed a part at a time. */
export class ItemStore {
  readonly parts: Gio.ListStore[] = [];

  static async fill(
    contents: Contents,
    slots: Int32Array,
    firstPartSize: number,
    pacer: Pacer,
  ): Promise<ItemStore> {
    const store = new ItemStore();
    let start = 0;
    let end = Math.min(firstPartSize, PART_SIZE);
    do {
      // The listing has no items once its folder is closed.
      pacer.throwIfCancelled();
      store.parts.push(await newPart(contents, slots.subarray(start, end), pacer));
      start = end;
      end = end + (end < ROWS_WITH_WIDGETS ? SMALL_PART_SIZE : PART_SIZE);
      if (pacer.due) await pacer.rest();
    } while (start < slots.length);
    return store;
  }

  splice(at: number, removed: number, added: Gio.FileInfo[]): void {
    for (const part of this.parts) {
      const length = part.get_n_items();
      if (at <= length) {
        const count = Math.min(removed, length - at);
        if (count + added.length > 0) part.splice(at, count, added);
        removed = removed - count;
        added = [];
        if (removed === 0) return;
      }
      at = Math.max(0, at - length);
    }
  }

  /** For when GTK has let go of it. Freeing all items at once would be a long pause. */
  free(): void {
    const freeParts = async () => {
      for (const part of this.parts) {
        if (part.get_n_items() > SMALL_PART_SIZE) await idle();
        part.remove_all();
      }
    };
    if (this.parts.length > 0) inBackground(freeParts());
  }
}

async function newPart(contents: Contents, slots: Int32Array, pacer: Pacer) {
  const part = Gio.ListStore.new(Gio.FileInfo.$gtype);
  const { listing, listedCount } = contents;
  const isListed = (slot: number) => slot < listedCount;
  const listed = slots.every(isListed) ? slots : slots.filter(isListed);
  listing?.fill(part, listed);
  if (listed === slots) return part;
  await pacer.each(slots.length, (at) => {
    if (!isListed(slots[at])) part.insert(at, contents.itemOf(slots[at]));
  });
  return part;
}
