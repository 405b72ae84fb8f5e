import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { ColumnId, Order, SortAndFilter, SortAttribute } from '../../tree/sort-and-filter.js';
import { isQuantity } from './column-kinds.js';
import type { ViewOptions } from './view-options.js';

/** The order of one pane's rows: that of its folder, unless a part has asked for another. */
export class Ordering {
  readonly changed = new Signal();
  /** Set while folders are measured. A view then shows each row's share too. */
  folderSize: SortAndFilter['folderSize'];
  /** Set while there is an earlier measurement, whose time `since` is. A view then shows changes. */
  changes?: { since: number; attribute: SortAttribute };
  /** Set while the rows are files that were used lately. A view then shows when. */
  used?: SortAttribute;
  #hasLongNotes = false;
  /** By who asked for them. The last counts. */
  #temporary = new Map<Scope, Order>();

  constructor(
    private readonly options: ViewOptions,
    private readonly scope: Scope,
  ) {
    scope.listen(options.changed, (names) => names.includes('order') && this.changed.emit());
  }

  get order(): Order {
    return [...this.#temporary.values()].at(-1) ?? this.options.current.order;
  }

  /** Rows show a line of their files, for which other columns make room. */
  get hasLongNotes(): boolean {
    return this.#hasLongNotes;
  }

  set hasLongNotes(hasLongNotes: boolean) {
    if (hasLongNotes === this.#hasLongNotes) return;
    this.#hasLongNotes = hasLongNotes;
    if (!this.scope.closed) this.changed.emit();
  }

  sortBy(column: ColumnId, descending = isQuantity(column)): void {
    const owner = [...this.#temporary.keys()].at(-1);
    if (owner) return this.sortTemporarily(owner, { column, descending });
    this.options.set({ order: { column, descending } });
  }

  /** An order that is not stored, and lasts until `owner` closes. */
  sortTemporarily(owner: Scope, order: Order): void {
    if (!this.#temporary.delete(owner)) owner.defer(() => this.#withdraw(owner));
    this.#temporary.set(owner, order);
    this.changed.emit();
  }

  #withdraw(owner: Scope): void {
    this.#temporary.delete(owner);
    if (!this.scope.closed) this.changed.emit();
  }
}
