/** A folder's rows, as slots for us and as a store of `Gio.FileInfo`s for GTK. */
import { appendItems } from '../platform/bulk.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { idle, type Pacer } from '../platform/schedule.js';
import { treeModelIsLazy } from '../platform/versions.js';
import type { Folder } from './folder.js';
import { LazyRows, type Splice } from './lazy-rows.js';

/** Past these, filling a new store in the background beats editing the one on show. */
const MOST_SPLICES = 100;
const MOST_ADDED = 500;
const MOST_REMOVED = 5000;
/** Below this, setting up a loop in C costs more than it saves. */
const FEWEST_FOR_BULK = 24;
const STEP = 2000;

const newStore = () => new Gio.ListStore({ item_type: Gio.FileInfo.$gtype });

/** In steps, and only after GTK has let go of the store. */
async function drain(store: Gio.ListStore): Promise<void> {
  for (let left = store.get_n_items(); left > 0; left -= STEP) {
    await idle();
    store.splice(0, Math.min(left, STEP), []);
  }
}

export class RowStore {
  slots: Int32Array = new Int32Array(0);
  /** Replaced by a large change. */
  #model: Gio.ListStore | LazyRows = newStore();

  constructor(private readonly folder: Folder) {}

  get model(): Gio.ListModel {
    return this.#model as Gio.ListModel;
  }

  get length(): number {
    return this.slots.length;
  }

  /** Does the slow part of changing the rows to `next`. Returns the rest, or null if none differ. */
  async prepare(next: Int32Array, pacer: Pacer): Promise<(() => void) | null> {
    const { folder } = this;
    const splices = this.length > 0 || next.length === 0 ? this.#splicesFor(next) : null;
    if (splices?.length === 0) return null;
    const model = splices ? this.#model : await this.#fill(next, pacer);
    return () => {
      const { row } = folder.table;
      row.fill(-1);
      for (let index = 0; index < next.length; index++) row[next[index]] = index;
      this.slots = next;
      if (model !== this.#model) this.clear();
      this.#model = model;
      if (model instanceof LazyRows) return model.edit(next, splices ?? []);
      for (const { at, removed, added } of splices ?? []) {
        model.splice(
          at,
          removed,
          added.map((slot) => folder.itemOf(slot)),
        );
      }
    };
  }

  /** Frees the items soon rather than at the next collection. */
  clear(): void {
    if (this.#model instanceof Gio.ListStore) inBackground(drain(this.#model));
  }

  #splicesFor(next: Int32Array): Splice[] | null {
    const { row } = this.folder.table;
    const splices: Splice[] = [];
    let [unseen, start, added, removed] = [0, 0, 0, 0];
    for (let at = 0; at <= next.length; at++) {
      const index = at < next.length ? row[next[at]] : this.length;
      // A row that jumped ahead of its follower moved; keeping it would move all the others.
      const follower = at + 1 < next.length ? row[next[at + 1]] : -1;
      if (index < unseen || (index > unseen && follower >= unseen && follower < index)) {
        if (++added > MOST_ADDED) return null;
        continue;
      }
      if (index > unseen || start < at) {
        splices.push({ at: start, removed: index - unseen, added: [...next.subarray(start, at)] });
        removed += index - unseen;
        if (splices.length > MOST_SPLICES || removed > MOST_REMOVED) return null;
      }
      unseen = index + 1;
      start = at + 1;
    }
    return splices;
  }

  async #fill(slots: Int32Array, pacer: Pacer): Promise<Gio.ListStore | LazyRows> {
    if (treeModelIsLazy && slots.length > STEP)
      return new LazyRows(slots, (slot) => this.folder.itemOf(slot));
    const store = newStore();
    for (let start = 0; start < slots.length;) {
      start = this.#append(store, slots, start);
      if (pacer.due) await pacer.rest();
    }
    return store;
  }

  /** Appends one step's worth of items, and returns where the next step starts. */
  #append(store: Gio.ListStore, slots: Int32Array, start: number): number {
    const { table, listed } = this.folder;
    const positions: number[] = [];
    const others: number[] = [];
    const end = Math.min(slots.length, start + STEP);
    for (; start < end && others.length < MOST_ADDED / 4; start++) {
      const position = table.position[slots[start]];
      if (position >= 0 && slots.length >= FEWEST_FOR_BULK) positions.push(position);
      else others.push(start);
    }
    if (listed && positions.length > 0) appendItems(store, listed, positions);
    for (const index of others) store.insert(index, this.folder.itemOf(slots[index]));
    return start;
  }
}
