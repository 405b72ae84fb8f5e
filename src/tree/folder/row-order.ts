import { nameOrder } from '../../files/order.js';
import { compareNumbered, SortKeys } from '../../files/sort-keys.js';
import { merge, mergeSort, radixSort } from '../../files/sort.js';
import type { Pacer } from '../../platform/schedule.js';
import { sortAttributeOf, type SortAndFilter } from '../sort-and-filter.js';
import type { FileTable, Slot } from './file-table.js';

/** Below this, making keys costs more than it saves. */
const MIN_FOR_KEYS = 50;

/** A total order of one table's files: folders first, then the column, then the names. */
export class RowOrder {
  #names = nameOrder();
  #valueOf: ((slot: Slot) => number) | null;
  #descending: boolean;

  constructor(
    private readonly table: FileTable,
    sortAndFilter: SortAndFilter,
    private readonly pacer: Pacer,
  ) {
    const attribute = sortAttributeOf(sortAndFilter);
    const ranks = attribute?.ranks?.();
    const { values } = table;
    this.#valueOf = attribute && ((slot) => (ranks ? ranks[values[slot]] : values[slot]));
    this.#descending = sortAndFilter.descending;
  }

  async sort(slots: Int32Array): Promise<Int32Array> {
    const compare = (a: Slot, b: Slot) => this.#compare(a, b);
    if (slots.length < MIN_FOR_KEYS) return slots.slice().sort(compare);
    const sorted = new Int32Array(slots.length);
    let folders = 0;
    let files = slots.length;
    await this.pacer.each(slots.length, (at) => {
      sorted[this.table.isFolder(slots[at]) ? folders++ : --files] = slots[at];
    });
    for (const kind of [sorted.subarray(0, folders), sorted.subarray(folders)])
      kind.set(await mergeSort(await this.#sortByKeys(kind), compare, this.pacer));
    return sorted;
  }

  /** Puts more slots among sorted ones. */
  async insert(sorted: Int32Array, slots: Int32Array): Promise<Int32Array> {
    return merge(sorted, await this.sort(slots), (a, b) => this.#compare(a, b), this.pacer);
  }

  async #sortByKeys(slots: Int32Array): Promise<Int32Array> {
    if (slots.length < MIN_FOR_KEYS) return slots;
    const keys = new SortKeys(this.table.labels, this.#names, slots.length);
    await this.pacer.each(slots.length, (at) =>
      keys.add(slots[at], this.#valueOf?.(slots[at]), this.#descending),
    );
    const sorted = await radixSort(keys, this.pacer);
    await this.pacer.each(slots.length, (at) => (sorted[at] = slots[sorted[at]]));
    return this.#descending && !this.#valueOf ? sorted.reverse() : sorted;
  }

  #compare(a: Slot, b: Slot): number {
    const { table } = this;
    if (table.isFolder(a) !== table.isFolder(b)) return table.isFolder(a) ? -1 : 1;
    const sign = this.#descending ? -1 : 1;
    if (!this.#valueOf) return sign * this.#compareNames(a, b);
    // Names that only break ties always ascend.
    return sign * (this.#valueOf(a) - this.#valueOf(b)) || this.#compareNames(a, b);
  }

  #compareNames(a: Slot, b: Slot): number {
    const { labels, names } = this.table;
    return (
      compareNumbered(labels, a, b) ||
      this.#names.compare(labels.textAt(a), labels.textAt(b)) ||
      // Bytes that are not UTF-8 all read alike.
      (names.at(a).join() < names.at(b).join() ? -1 : 1)
    );
  }
}
