import { isFolderType } from '../../files/details.js';
import { HIDDEN_LIST, readHiddenList } from '../../files/hidden.js';
import { childOf, childUri } from '../../files/identity.js';
import { type Batch, forEachName, type Listing, newItem } from '../../files/listing.js';
import { bytesOf, idFromBytes, type NameId } from '../../files/names.js';
import { isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import type { Pacer } from '../../platform/schedule.js';
import type { SortAndFilter, SortAttribute } from '../sort-and-filter.js';
import { readValues } from '../value-reading.js';
import { FileTable, type Slot } from './file-table.js';
import { RowOrder } from './row-order.js';

/** What a folder held when it was listed, with the changes that were seen since. */
export class Contents {
  readonly table: FileTable;
  /** The slots below this have an item in the listing. */
  listedCount = 0;
  #hiddenList = new Set<NameId>();
  /** The files whose details in the listing are out of date. */
  #changed = new Set<Slot>();

  constructor(
    private readonly folder: Gio.File,
    readonly listing: Listing | null = null,
    /** The one whose values the table holds. It is dropped if reading them is cancelled. */
    public attribute: SortAttribute | null = null,
  ) {
    this.table = new FileTable(listing?.hasLabels);
  }

  /** So many files have come since the listing that a new one would be smaller and quicker. */
  get hasOutgrownListing(): boolean {
    return this.table.length > 2 * this.listedCount + 1000;
  }

  /** Fills in a batch's values, if they are not GIO's to give. */
  async readValues(batch: Batch, cancellable: Gio.Cancellable): Promise<void> {
    if (!this.attribute?.read) return;
    const ids: NameId[] = [];
    forEachName(batch, (start, end) => ids.push(idFromBytes(batch.names.subarray(start, end))));
    batch.values = await this.#valuesOf(ids, cancellable);
  }

  /** The same for files that have changed. */
  async addValuesTo(
    infos: (Gio.FileInfo | null | undefined)[],
    ids: NameId[],
    cancellable: Gio.Cancellable,
  ): Promise<void> {
    const { attribute } = this;
    if (!attribute?.read) return;
    const values = await this.#valuesOf(ids, cancellable);
    infos.forEach((info, at) => info?.set_attribute_string(attribute.name, values[at] ?? ''));
  }

  async #valuesOf(ids: NameId[], cancellable: Gio.Cancellable): Promise<string[]> {
    const folder = this.folder.get_uri();
    const uris = ids.map((id) => childUri(folder, id));
    try {
      return await readValues(this.attribute as SortAttribute, folder, uris, cancellable);
    } catch (error) {
      if (!isCancelled(error)) throw error;
      // The names are still good for the order that is wanted now.
      this.attribute = null;
      this.table.values.length = 0;
      return [];
    }
  }

  addBatch(batch: Batch): void {
    this.table.addBatch(batch, this.attribute);
    this.listedCount = this.table.length;
  }

  async readHiddenList(cancellable: Gio.Cancellable): Promise<void> {
    if (this.slotOf(HIDDEN_LIST) >= 0)
      this.#hiddenList = await readHiddenList(this.folder, cancellable);
  }

  slotOf(id: NameId): Slot {
    return this.table.find(bytesOf(id));
  }

  itemOf(slot: Slot): Gio.FileInfo {
    const { table, listing } = this;
    if (listing && slot < this.listedCount) return listing.itemAt(slot);
    return newItem(this.folder, table.idOf(slot), table.isFolder(slot));
  }

  listedDetails(slot: Slot): Gio.FileInfo | null {
    return this.listing?.hasDetails && !this.#changed.has(slot) ? this.itemOf(slot) : null;
  }

  /** Takes note of what a file is now; null if it is gone. Returns its slot, or -1. */
  update(id: NameId, info: Gio.FileInfo | null): Slot {
    const { table, attribute } = this;
    let slot = this.slotOf(id);
    if (!info) {
      if (slot >= 0) table.remove(slot);
      return -1;
    }
    const isFolder = isFolderType(info.get_attribute_uint32('standard::type'));
    if (slot < 0 || !table.isPresent(slot) || table.isFolder(slot) !== isFolder) {
      const name = bytesOf(id);
      slot = table.add(name, 0, name.length, isFolder, info.get_display_name());
    }
    if (this.listing?.hasDetails) this.#changed.add(slot);
    if (attribute && !this.listing?.isRanked)
      table.values[slot] = attribute.parse(info.get_attribute_as_string(attribute.name) ?? '');
    return slot;
  }

  /** The test for files that are not hidden, or are among the `revealed`. */
  unhidden(revealed: Set<NameId>): (slot: Slot) => boolean {
    const slotsOf = (ids: Set<NameId>) => new Set([...ids].map((id) => this.slotOf(id)));
    const listed = slotsOf(this.#hiddenList);
    const excepted = slotsOf(revealed);
    return (slot) =>
      !(this.table.startsWithDot(slot) || (listed.size > 0 && listed.has(slot))) ||
      excepted.has(slot);
  }

  /** Sorts `slots`, and puts them among those that are `sorted` already. */
  async sort(
    slots: Int32Array,
    sortAndFilter: SortAndFilter,
    pacer: Pacer,
    sorted?: Int32Array,
  ): Promise<Int32Array> {
    const { table } = this;
    const { column, folderSize } = sortAndFilter;
    // A folder's own size says nothing about what it holds.
    if (column === 'size' && !this.listing?.isRanked)
      await pacer.each(slots.length, (at) => {
        if (!table.isFolder(slots[at])) return;
        const uri = () => childOf(this.folder, table.idOf(slots[at])).get_uri();
        table.values[slots[at]] = folderSize?.(uri()) ?? 0;
      });
    const order = new RowOrder(table, sortAndFilter, pacer);
    return sorted ? order.insert(sorted, slots) : order.sort(slots);
  }
}
