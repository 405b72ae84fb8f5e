import type { NameId } from '../../files/names.js';
import type { Pacer } from '../../platform/schedule.js';
import { Entry, type Parent } from '../entry.js';
import type { Contents } from './contents.js';
import type { Slot } from './file-table.js';

/** Which of a folder's files have rows, in their order. A change makes a new one of these. */
export class Rows {
  /** The entries that have been asked for, by their index. */
  #entries: (Entry | undefined)[];
  #indexes: Int32Array;

  constructor(
    private readonly folder: Parent,
    readonly contents: Contents,
    readonly slots = new Int32Array(0) as Int32Array,
  ) {
    this.#entries = new Array<Entry | undefined>(slots.length);
    const indexes = (this.#indexes = new Int32Array(contents.table.length).fill(-1));
    for (let index = 0; index < slots.length; index++) indexes[slots[index]] = index;
  }

  /** Those that have been asked for. */
  get entries(): Entry[] {
    return this.#entries.filter((entry) => entry !== undefined);
  }

  /** -1 if it has no row. */
  indexOf(slot: Slot): number {
    return this.#indexes[slot] ?? -1;
  }

  entryAt(index: number): Entry | null {
    if (index < 0 || index >= this.slots.length) return null;
    return (this.#entries[index] ??= new Entry(
      this.folder,
      index,
      this.contents.table,
      this.slots[index],
    ));
  }

  entryNamed(id: NameId): Entry | null {
    return this.entryAt(this.indexOf(this.contents.slotOf(id)));
  }

  /** The first row from `start` on whose name begins with `prefix`, which `foldText` has made. */
  findPrefix(prefix: string, start: number): Entry | null {
    const found = this.slots.subarray(start).findIndex(this.contents.table.labels.testFor(prefix));
    return found < 0 ? null : this.entryAt(start + found);
  }

  /** For each row, the index that its file has among the `old` rows, or -1. */
  async indexesIn(old: Rows, pacer: Pacer): Promise<Int32Array> {
    const { table } = this.contents;
    const oldTable = old.contents.table;
    const { bytes, starts } = table.names;
    const indexes = new Int32Array(this.slots.length).fill(-1);
    if (old.slots.length === 0) return indexes;
    await pacer.each(indexes.length, (index) => {
      const slot = this.slots[index];
      const was = table === oldTable ? slot : oldTable.find(bytes, starts[slot], starts[slot + 1]);
      if (oldTable.isFolder(was) === table.isFolder(slot)) indexes[index] = old.indexOf(was);
    });
    return indexes;
  }

  /** Takes over the entries of the files that still have rows. */
  adoptEntries(old: Rows, oldIndexes: Int32Array): LostRows {
    const newIndexes = new Int32Array(old.slots.length).fill(-1);
    for (let index = 0; index < oldIndexes.length; index++)
      if (oldIndexes[index] >= 0) newIndexes[oldIndexes[index]] = index;
    const lost: Entry[] = [];
    for (let oldIndex = 0; oldIndex < newIndexes.length; oldIndex++) {
      const entry = old.#entries[oldIndex];
      if (!entry) continue;
      entry.index = newIndexes[oldIndex];
      if (entry.index < 0) lost.push(entry);
      else this.#entries[entry.index] = entry;
      if (old.contents === this.contents) continue;
      entry.invalidateDetails();
      // Or it would keep the old listing's names in memory.
      if (entry.index >= 0) entry.readFrom(this.contents.table, this.slots[entry.index]);
    }
    const neighbourOf = (entry: Entry) => {
      const place = Math.max(0, old.#entries.indexOf(entry));
      const stays = (index: number) => index >= 0;
      const next = newIndexes.subarray(place).find(stays);
      return this.entryAt(next ?? newIndexes.slice(0, place).reverse().find(stays) ?? -1);
    };
    return { entries: lost, neighbourOf };
  }
}

export interface LostRows {
  entries: Entry[];
  /** The nearest row that stayed: after the lost one, or else before it. */
  neighbourOf(entry: Entry): Entry | null;
}
