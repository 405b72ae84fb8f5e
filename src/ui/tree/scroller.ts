import type Gtk from 'gi://Gtk?version=4.0';

import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { VisibleRow } from './rows.js';

const SCREENFUL = 24;

interface Hold {
  entry: Entry;
  row?: Gtk.TreeListRow;
  /** From the top of the window to the top of the row. */
  offset: number;
}

/** The scroll position, in terms of rows. All rows are equally high. */
export class Scroller {
  rowHeight = 28;
  /** How many rows at the top are covered while this entry's is the first that can be seen. */
  coveredRows: (entry: Entry) => number = () => 0;
  /** As of the last layout. */
  #page = 0;
  #top = 0;
  #holds: Hold[] | null = null;
  #wanted: Entry | null = null;

  constructor(private readonly adjustment: Gtk.Adjustment) {}

  get offset(): number {
    return this.adjustment.get_value();
  }

  /** Some row is to keep its place in the window at the next layout. */
  get isHeld(): boolean {
    return (this.#holds?.length ?? 0) > 0;
  }

  get rowsPerPage(): number {
    return Math.max(1, Math.floor(this.adjustment.get_page_size() / this.rowHeight) - 1);
  }

  /** Enough rows to fill the window; before its first layout, one of the default size. */
  get screenful(): number {
    return Math.max(SCREENFUL, this.rowsPerPage + 3);
  }

  /** The first and last positions in the window. */
  range(length: number): [number, number] {
    const [top, page] = [this.offset, this.adjustment.get_page_size()];
    const last = Math.ceil((top + page) / this.rowHeight) - 1;
    return [Math.floor(top / this.rowHeight), Math.min(length - 1, last)];
  }

  /** Before rows change: keeps these where they are on screen. The very top stays the top. */
  hold(rows: VisibleRow[]): void {
    const top = this.offset;
    this.#holds ??= (top < 1 ? [] : rows).map(({ entry, row, position }) => {
      return { entry, row, offset: position * this.rowHeight - top };
    });
  }

  putAtTop(entry: Entry | null, offset = 0): void {
    this.#holds = entry ? [{ entry, offset }] : [];
    this.#wanted = null;
  }

  bringIntoView(entry: Entry | null): void {
    this.#wanted = entry;
  }

  scrollBy(pixels: number): void {
    this.adjustment.set_value(this.offset + pixels);
  }

  /** Once GTK has laid the rows out, scrolls as asked. Tells whether it needs another layout. */
  settle(tree: Tree): boolean {
    const [upper, page] = [this.adjustment.get_upper(), this.adjustment.get_page_size()];
    if (page <= 0) return false;
    const length = tree.model.get_n_items();
    if (upper > page && length > 0) this.rowHeight = upper / length;

    // GTK would keep the middle in place when the window's height changes.
    let top = page === this.#page ? this.offset : this.#top;
    if (this.#holds) top = this.#heldOffset(tree, this.#holds);
    if (page < this.#page && !this.#holds) this.#wanted ??= this.#ifInWindow(tree, tree.cursor);
    const position = tree.modelPositionOf(this.#wanted);
    if (this.#wanted && position >= 0) {
      const highest = (position - this.coveredRows(this.#wanted)) * this.rowHeight;
      const lowest = (position + 1) * this.rowHeight - page;
      // A jump lands in the middle, with its surroundings in view.
      const far = top - highest > page * 1.5 || lowest - top > page * 1.5;
      top = far ? (highest + lowest) / 2 : Math.min(highest, Math.max(lowest, top));
    }
    if (Math.abs(Math.max(0, top) - this.#top) >= 1) tree.backlog.release();
    // There is no scrolling to rows that GTK has yet to lay out.
    if (tree.model.get_n_items() !== length) return true;
    this.#holds = this.#wanted = null;

    top = Math.round(Math.max(0, Math.min(top, upper - page)));
    [this.#page, this.#top] = [page, top];
    if (Math.abs(top - this.offset) < 1) return false;
    this.adjustment.set_value(top);
    return true;
  }

  /** The entry, if its row was in the window at the last layout. */
  #ifInWindow(tree: Tree, entry: Entry | null): Entry | null {
    const offset = tree.modelPositionOf(entry) * this.rowHeight - this.#top;
    return offset >= 0 && offset < this.#page ? entry : null;
  }

  /** Goes with the cursor if its row moved, and otherwise with a row that stayed put. */
  #heldOffset(tree: Tree, holds: Hold[]): number {
    if (holds.length === 0) return 0;
    const alive = holds.filter(({ entry }) => tree.hasRow(entry));
    const hold =
      alive.find(({ entry, row }) => entry === tree.cursor && tree.rowOf(entry) !== row) ??
      alive.find(({ entry, row }) => tree.rowOf(entry) === row) ??
      alive.at(0);
    return hold ? tree.modelPositionOf(hold.entry) * this.rowHeight - hold.offset : this.offset;
  }
}
