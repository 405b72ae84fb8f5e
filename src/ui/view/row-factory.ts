import type GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { Timer } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { Entry } from '../../tree/entry.js';
import type { Cell } from './cell.js';
import type { RowState } from './row-state.js';

/** Its `row` is some other object if it is a blank between groups. */
type Item = Gtk.ListItem & { cell: Cell; row: GObject.Object };

/** The cells that show one row. */
export interface BoundRow {
  cells: Set<Cell>;
  /** The version of the rows' states that they show. It is cleared when a cell is bound. */
  painted?: number;
  incomplete?: boolean;
  handler: number;
}

/** Makes each `Gtk.SignalListItemFactory` of a view, and knows which cells show which row. */
export class RowFactory {
  /** A bound row was expanded or collapsed, perhaps by GTK itself, as for a screen reader. */
  readonly toggled = new Signal<[Gtk.TreeListRow]>();
  #rows = new Map<GObject.Object, BoundRow>();
  /** GTK's own widget around each cell that is bound. */
  #holders = new Map<Item, Gtk.Widget>();
  #version = 0;
  #cleaner = new Timer(() => this.#unbindDropped());

  constructor(
    private readonly view: Gtk.Widget,
    private readonly scope: Scope,
  ) {
    scope.defer(() => {
      this.#cleaner.stop();
      for (const item of this.#holders.keys()) this.#unbind(item);
    });
  }

  /** Those that are bound. */
  get cells(): Cell[] {
    return [...this.#holders.keys()].map(({ cell }) => cell);
  }

  create(newCell: () => Cell, { selectable = true } = {}): Gtk.ListItemFactory {
    const factory = new Gtk.SignalListItemFactory();
    this.scope.connect(factory, 'setup', (_factory, object) => {
      const item = object as Item;
      item.cell = newCell();
      if (!selectable) item.set_selectable(false);
      item.set_child(item.cell.widget);
    });
    this.scope.connect(factory, 'bind', (_factory, item) => this.#bind(item as Item));
    this.scope.connect(factory, 'unbind', (_factory, item) => this.#unbind(item as Item));
    return factory;
  }

  boundTo(row: GObject.Object): BoundRow | undefined {
    return this.#rows.get(row);
  }

  /** Has one row, or else all, painted again when they are next on screen. */
  invalidate(row?: Gtk.TreeListRow): void {
    const bound = row && this.#rows.get(row);
    if (bound) bound.painted = undefined;
    if (!row) this.#version++;
  }

  /** Fills a row's cells, and gives what they show now. Null if they were up to date. */
  paint<State extends RowState>(
    row: Gtk.TreeListRow,
    entries: Entry[],
    stateOf: () => State,
  ): State | null {
    const bound = this.#rows.get(row);
    if (!bound || bound.painted === this.#version) return null;
    bound.painted = this.#version;
    for (const entry of entries) void entry.loadDetails();
    const state = stateOf();
    bound.incomplete = state.incomplete;
    for (const cell of bound.cells) cell.paint(state);
    return state;
  }

  /** Call it when rows or columns may have gone. */
  cleanUpSoon(): void {
    if (!this.scope.closed) this.#cleaner.start(0);
  }

  #bind(item: Item): void {
    const row = (item.row = item.get_item() as Gtk.TreeListRow);
    item.cell.bind?.(row instanceof Gtk.TreeListRow ? row : null);
    const bound = this.#rows.get(row) ?? {
      cells: new Set(),
      handler: row.connect('notify::expanded', () => this.toggled.emit(row)),
    };
    bound.cells.add(item.cell);
    bound.painted = undefined;
    this.#rows.set(row, bound);
    this.#holders.set(item, item.cell.widget.get_parent() as Gtk.Widget);
    this.cleanUpSoon();
  }

  #unbind(item: Item): void {
    const { row, cell } = item;
    cell.bind?.(null);
    this.#holders.delete(item);
    const bound = this.#rows.get(row);
    if (!bound?.cells.delete(cell) || bound.cells.size > 0) return;
    row.disconnect(bound.handler);
    this.#rows.delete(row);
  }

  /**
   * GTK after 4.8 unbinds a dropped cell only when its widget is freed. Once JavaScript has seen the
   * widget, the garbage collector frees it, and no handler may run then. So we hold on to each
   * widget, and take the factory from those that were dropped, which unbinds them now.
   */
  #unbindDropped(): void {
    for (const holder of this.#holders.values())
      if (!holder.is_ancestor(this.view)) Object.assign(holder, { factory: null });
  }
}
