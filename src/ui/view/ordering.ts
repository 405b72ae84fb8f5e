import type Gio from '../../platform/gio.js';
import { _, C_ } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { ColumnId, Order, SortAndFilter, SortAttribute } from '../../tree/sort-and-filter.js';

export function titleOfColumn(id: ColumnId): string {
  return {
    name: _('Name'),
    size: _('Size'),
    change: C_('column', 'Change'),
    modified: C_('column', 'Modified'),
    taken: _('Date Taken'),
    type: _('Type'),
    permissions: _('Permissions'),
    owner: _('Owner'),
  }[id];
}

/** The order of one pane's rows: that of the settings, unless a part has asked for another. */
export class Ordering {
  readonly changed = new Signal();
  /** Set while folders are measured. A view then shows each row's share too. */
  folderSize: SortAndFilter['folderSize'];
  /** Set while there is an earlier measurement, whose time `since` is. A view then shows changes. */
  changes?: { since: number; attribute: SortAttribute };
  #hasLongNotes = false;
  /** By who asked for them. The last counts. */
  #temporary = new Map<Scope, Order>();

  constructor(
    private readonly settings: Gio.Settings,
    private readonly scope: Scope,
  ) {
    scope.connect(settings, 'changed', (_settings, key) => {
      if (key.startsWith('sort-')) this.changed.emit();
    });
  }

  get order(): Order {
    return (
      [...this.#temporary.values()].at(-1) ?? {
        column: this.settings.get_string('sort-column') as ColumnId,
        descending: this.settings.get_boolean('sort-descending'),
      }
    );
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

  /** Sizes and dates start with the largest and the newest, which is what people look for. */
  sortBy(
    column: ColumnId,
    descending = ['size', 'change', 'modified', 'taken'].includes(column),
  ): void {
    const owner = [...this.#temporary.keys()].at(-1);
    if (owner) return this.sortTemporarily(owner, { column, descending });
    this.settings.set_string('sort-column', column);
    this.settings.set_boolean('sort-descending', descending);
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
