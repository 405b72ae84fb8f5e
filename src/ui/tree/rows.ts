import Gtk from 'gi://Gtk?version=4.0';

import { _, format } from '../../platform/i18n.js';
import { Signal } from '../../platform/signal.js';
import type { ColumnId } from '../../tree/arrangement.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { Cell, Memo } from './cell.js';
import { lookOf, type Look } from './look.js';
import type { NameCell } from './name-cell.js';

type Item = Gtk.ListItem & { cell?: Cell; boundTo?: Gtk.TreeListRow };

interface Bound {
  items: Map<ColumnId, [Item, () => Cell]>;
  entry?: Entry | null;
  depth?: number;
  /** The version and indent at which it was last painted. */
  painted?: string;
  expansionHandler?: number;
}

export interface VisibleRow {
  row: Gtk.TreeListRow;
  entry: Entry;
  position: number;
  depth: number;
  cell: NameCell;
  widget: Gtk.Widget;
}

/**
 * The rows that GTK has bound. It binds about 200 whatever the window's height, so binding only
 * takes note, and a row is painted when it is about to be seen.
 */
export class Rows {
  /** Parts add to a row's look here, just before it is painted. They must be quick. */
  readonly decorating = new Signal<[Look]>();
  #bound = new Map<Gtk.TreeListRow, Bound>();
  #version = 0;

  /** `onToggled` hears of every row that GTK opens or closes, as for a screen reader. */
  constructor(private readonly onToggled: (entry: Entry, row: Gtk.TreeListRow) => void) {}

  invalidate(): void {
    this.#version++;
  }

  #setUp(item: Item, newCell: () => Cell): Cell {
    if (!item.cell) {
      item.cell = newCell();
      item.set_child(item.cell.widget);
    }
    return item.cell;
  }

  bind(item: Item, column: ColumnId, newCell: () => Cell): void {
    const row = item.get_item() as Gtk.TreeListRow;
    const old = item.boundTo;
    if (
      column === 'name' &&
      old &&
      old !== row &&
      this.#bound.get(old)?.items.get(column)?.[0] === item
    )
      this.#release(old);
    item.boundTo = row;
    const bound: Bound = this.#bound.get(row) ?? { items: new Map() };
    bound.items.set(column, [item, newCell]);
    bound.painted = undefined;
    this.#bound.set(row, bound);
  }

  /**
   * Lets go of the rows that GTK has dropped. An `unbind` handler cannot do it: GTK may unbind a
   * row only as the garbage collector frees its widget, when no JavaScript may run.
   */
  prune({ all = false } = {}): void {
    for (const [row, { items }] of this.#bound) {
      const item = items.get('name')?.[0];
      const isGone = all || item?.get_item() !== row || item.cell?.widget.get_root() === null;
      if (isGone) this.#release(row);
    }
  }

  #release(row: Gtk.TreeListRow): void {
    const bound = this.#bound.get(row);
    const item = bound?.items.get('name')?.[0];
    if (item?.boundTo === row) {
      item.boundTo = undefined;
      item.cell?.clear?.();
    }
    if (bound?.expansionHandler) row.disconnect(bound.expansionHandler);
    this.#bound.delete(row);
  }

  /** The rows from `first` to `last` that have widgets. */
  between(tree: Tree, first: number, last: number): VisibleRow[] {
    const rows: VisibleRow[] = [];
    for (let position = first; position <= last; position++) {
      const row = tree.model.get_row(position);
      const bound = row && this.#bound.get(row);
      const name = bound?.items.get('name');
      if (!row || !bound || !name) continue;
      const cell = this.#setUp(...name) as NameCell;
      const entry = (bound.entry ??= tree.entryOf(row));
      const depth = (bound.depth ??= row.get_depth());
      const widget = cell.widget.get_parent()?.get_parent();
      if (entry && widget) rows.push({ row, entry, position, depth, cell, widget });
    }
    return rows;
  }

  /** A row that leaves the screen is no longer kept up to date, so it gives up what could go stale. */
  leave({ row, cell, widget }: VisibleRow): void {
    const bound = this.#bound.get(row);
    if (bound) bound.painted = undefined;
    // Or it could keep the column wider than a window that has shrunk since.
    cell.indentBy(0);
    cell.rowMemo.set('text', '', () => widget.reset_property(Gtk.AccessibleProperty.DESCRIPTION));
  }

  lookOf(tree: Tree, entry: Entry): Look {
    const look = lookOf(tree, entry);
    this.decorating.emit(look);
    return look;
  }

  paint(tree: Tree, { row, entry, depth, cell, widget }: VisibleRow, indent: number): void {
    const bound = this.#bound.get(row);
    if (!bound || bound.painted === `${this.#version} ${indent}`) return;
    bound.painted = `${this.#version} ${indent}`;
    if (entry.isFolder) {
      bound.expansionHandler ??= row.connect('notify::expanded', () => this.onToggled(entry, row));
    }

    void entry.folder.loadDetails(entry);
    const look = this.lookOf(tree, entry);
    for (const [item, newCell] of bound.items.values())
      this.#setUp(item, newCell).paint(look, { row, indent });
    paintRow(widget, cell.rowMemo, look, depth + 1);
  }
}

function paintRow(widget: Gtk.Widget, memo: Memo, look: Look, level: number): void {
  const { entry, details, open, busy, selected, note, badge, dropTarget } = look;
  memo.style(widget, 'marked', selected);
  memo.style(widget, 'drop-target', dropTarget);

  const { LABEL, LEVEL, DESCRIPTION } = Gtk.AccessibleProperty;
  // Not every GTK passes the level on to screen readers, so the description says it too.
  const description = [
    format(_('Level %d'), level),
    details?.linkTarget && _('Link'),
    details?.isUnreadable && _('Unreadable'),
    entry.isContext && _('Leads to a match'),
    busy && _('Loading…'),
    note,
    badge?.label,
  ]
    .filter(Boolean)
    .join(', ');
  memo.set('text', `${entry.name}\n${description}`, () => {
    widget.update_property([LABEL, LEVEL, DESCRIPTION], [entry.name, level, description]);
  });

  const { EXPANDED, SELECTED } = Gtk.AccessibleState;
  memo.set('expanded', entry.isFolder ? open : null, (expanded) => {
    if (expanded === null) widget.reset_state(EXPANDED);
    else widget.update_state([EXPANDED], [Number(expanded)]);
  });
  // GTK sets this from the cursor at moments of its own, so it cannot be remembered.
  widget.update_state([SELECTED], [Number(selected)]);
}
