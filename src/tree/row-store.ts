/** A folder's rows, as entries for us and as a store of `Gio.FileInfo`s for GTK. */
import { appendItems } from '../platform/bulk.js';
import Gio from '../platform/gio.js';
import type { Pacer } from '../platform/schedule.js';
import type { Entry } from './entry.js';

/** Past these, filling a new store in the background beats editing the one on show. */
const MOST_SPLICES = 100;
const MOST_ADDED = 500;
const MOST_REMOVED = 5000;
/** Below this, setting up a loop in C costs more than it saves. */
const FEWEST_FOR_BULK = 24;
const STEP = 2000;

interface Splice {
  at: number;
  removed: number;
  added: Entry[];
}

const newStore = () => new Gio.ListStore({ item_type: Gio.FileInfo.$gtype });

export class RowStore {
  entries: readonly Entry[] = [];
  /** Replaced by a large change. */
  model = newStore();

  /** Does the slow part of changing the rows to `next`. Returns the rest, or null if none differ. */
  async prepare(
    next: Entry[],
    items: Gio.ListModel | null,
    pacer: Pacer,
  ): Promise<(() => void) | null> {
    const splices = this.entries.length > 0 || next.length === 0 ? this.#splicesFor(next) : null;
    if (splices?.length === 0) return null;
    const model = splices ? this.model : await fill(next, items, pacer);
    return () => {
      for (const entry of this.entries) entry.index = -1;
      next.forEach((entry, index) => (entry.index = index));
      this.entries = next;
      this.model = model;
      for (const { at, removed, added } of splices ?? []) {
        model.splice(
          at,
          removed,
          added.map((entry) => entry.info),
        );
      }
    };
  }

  #splicesFor(next: Entry[]): Splice[] | null {
    const splices: Splice[] = [];
    let [unseen, start, added, removed] = [0, 0, 0, 0];
    for (let at = 0; at <= next.length; at++) {
      const index = at < next.length ? next[at].index : this.entries.length;
      // A row that jumped ahead of its follower moved; keeping it would move all the others.
      const follower = at + 1 < next.length ? next[at + 1].index : -1;
      if (index < unseen || (index > unseen && follower >= unseen && follower < index)) {
        if (++added > MOST_ADDED) return null;
        continue;
      }
      if (index > unseen || start < at) {
        splices.push({ at: start, removed: index - unseen, added: next.slice(start, at) });
        removed += index - unseen;
        if (splices.length > MOST_SPLICES || removed > MOST_REMOVED) return null;
      }
      unseen = index + 1;
      start = at + 1;
    }
    return splices;
  }
}

async function fill(
  entries: Entry[],
  items: Gio.ListModel | null,
  pacer: Pacer,
): Promise<Gio.ListStore> {
  const store = newStore();
  for (let start = 0; start < entries.length;) {
    const positions: number[] = [];
    const others: number[] = [];
    const end = Math.min(entries.length, start + STEP);
    for (; start < end && others.length < MOST_ADDED; start++) {
      const { item } = entries[start];
      if (typeof item === 'number' && entries.length >= FEWEST_FOR_BULK) positions.push(item);
      else others.push(start);
    }
    if (items && positions.length > 0) appendItems(store, items, positions);
    for (const index of others) store.insert(index, entries[index].info);
    if (pacer.due) await pacer.rest();
  }
  return store;
}
