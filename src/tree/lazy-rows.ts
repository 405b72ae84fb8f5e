import GObject from 'gi://GObject';

import Gio from '../platform/gio.js';
import type { Slot } from './file-table.js';

export interface Splice {
  at: number;
  removed: number;
  added: Slot[];
}

/** A model that looks items up only when asked, for a GTK that asks only for those it shows. */
export class LazyRows extends GObject.Object {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeLazyRows', Implements: [Gio.ListModel] }, this);
  }

  declare items_changed: Gio.ListModel['items_changed'];
  /** Between splices, the rows before `#edited` are the new ones and the rest are still the old. */
  #old: Int32Array;
  #edited = 0;
  #growth = 0;

  constructor(
    private slots: Int32Array,
    private readonly itemOf: (slot: Slot) => Gio.FileInfo,
  ) {
    super();
    this.#old = slots;
  }

  edit(next: Int32Array, splices: Splice[]): void {
    this.slots = next;
    for (const { at, removed, added } of splices) {
      this.#edited = at + added.length;
      this.#growth += added.length - removed;
      this.items_changed(at, removed, added.length);
    }
    [this.#old, this.#edited, this.#growth] = [next, 0, 0];
  }

  vfunc_get_item_type(): GObject.GType {
    return Gio.FileInfo.$gtype;
  }

  vfunc_get_n_items(): number {
    return this.#old.length + this.#growth;
  }

  vfunc_get_item(position: number): Gio.FileInfo | null {
    const slot =
      position < this.#edited ? this.slots[position] : this.#old.at(position - this.#growth);
    return slot === undefined ? null : this.itemOf(slot);
  }
}
