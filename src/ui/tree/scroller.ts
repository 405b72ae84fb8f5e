import Gtk from 'gi://Gtk?version=4.0';

import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { VisibleRow } from './row-painter.js';

const SCREENFUL = 24;

interface ScrollAnchor {
  entry: Entry;
  row?: Gtk.TreeListRow;
  /** From the top of the window to the top of the row. */
  offset: number;
}

/** The scroll position, in terms of rows. All rows are equally high. */
export class Scroller {
  /** Until a row has been measured, that of a line of text. */
  rowHeight: number;
  /** How many rows at the top are covered while this entry's is the first that can be seen. */
  coveredRows: (entry: Entry) => number = () => 0;
  /** As of the last layout. */
  #page = 0;
  #top = 0;
  #anchors: ScrollAnchor[] | null = null;
  #wanted: Entry | null = null;

  private readonly adjustment: Gtk.Adjustment;

  constructor(private readonly view: Gtk.ColumnView) {
    this.adjustment = view.get_vadjustment() as Gtk.Adjustment;
    this.rowHeight = view.create_pango_layout('0').get_pixel_size()[1];
  }

  get offset(): number {
    return this.adjustment.get_value();
  }

  /** Whether the next layout scrolls, or looks for a row that GTK does not have yet. */
  needsAllRows(tree: Tree): boolean {
    const isMissing = (entry: Entry | null) =>
      !!entry && tree.folders.hasRow(entry) && !tree.rowOf(entry);
    const anchored = this.#anchors?.map(({ entry }) => entry) ?? [];
    // Rows that are held back above it would push it out of the window again.
    const isFarBelow = tree.positionOf(this.#wanted) >= this.#top / this.rowHeight + this.screenful;
    const hasScrolled = Math.abs(this.offset - this.#top) >= 1;
    return hasScrolled || isFarBelow || [...anchored, this.#wanted].some(isMissing);
  }

  /** Whether a row is still to be brought into view. */
  get isMoving(): boolean {
    return this.#wanted !== null;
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
    const top = this.offset;
    const page = this.adjustment.get_page_size();
    const last = Math.ceil((top + page) / this.rowHeight) - 1;
    return [Math.floor(top / this.rowHeight), Math.min(length - 1, last)];
  }

  /** Before rows change: keeps these where they are on screen. The very top stays the top. */
  anchor(rows: VisibleRow[]): void {
    const top = this.offset;
    this.#anchors ??= (top < 1 ? [] : rows).map(({ entry, row, position }) => {
      return { entry, row, offset: position * this.rowHeight - top };
    });
  }

  putAtTop(entry: Entry | null, offset = 0): void {
    this.#anchors = entry ? [{ entry, offset }] : [];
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
    const upper = this.adjustment.get_upper();
    const page = this.adjustment.get_page_size();
    if (page <= 0) return false;
    const length = tree.model.get_n_items();
    // A list that is shorter than the window says nothing of its own height.
    const row = upper > page ? null : this.view.get_last_child()?.get_first_child();
    if (length > 0)
      this.rowHeight = row?.measure(Gtk.Orientation.VERTICAL, -1)[1] || upper / length;

    // GTK would keep the middle in place when the window's height changes.
    let top = page === this.#page ? this.offset : this.#top;
    if (this.#anchors) top = this.#anchoredOffset(tree, this.#anchors);
    if (page < this.#page && !this.#anchors) this.#wanted ??= this.#ifInWindow(tree, tree.cursor);
    const position = tree.positionOf(this.#wanted);
    if (this.#wanted && position >= 0) {
      const highest = (position - this.coveredRows(this.#wanted)) * this.rowHeight;
      const lowest = (position + 1) * this.rowHeight - page;
      // A jump lands in the middle, with its surroundings in view.
      const far = top - highest > page * 1.5 || lowest - top > page * 1.5;
      top = far ? (highest + lowest) / 2 : Math.min(highest, Math.max(lowest, top));
    }
    this.#anchors = this.#wanted = null;

    top = Math.round(Math.max(0, Math.min(top, upper - page)));
    this.#page = page;
    this.#top = top;
    if (Math.abs(top - this.offset) < 1) return false;
    this.adjustment.set_value(top);
    return true;
  }

  /** The entry, if its row was in the window at the last layout. */
  #ifInWindow(tree: Tree, entry: Entry | null): Entry | null {
    const offset = tree.positionOf(entry) * this.rowHeight - this.#top;
    return offset >= 0 && offset < this.#page ? entry : null;
  }

  /** Goes with the cursor if its row moved, and otherwise with a row that stayed put. */
  #anchoredOffset(tree: Tree, anchors: ScrollAnchor[]): number {
    if (anchors.length === 0) return 0;
    const alive = anchors.filter(({ entry }) => tree.folders.hasRow(entry));
    const cursor = tree.cursor && tree.folders.firstPart(tree.cursor);
    const anchor =
      alive.find(({ entry, row }) => entry === cursor && tree.rowOf(entry) !== row) ??
      alive.find(({ entry, row }) => tree.rowOf(entry) === row) ??
      alive.at(0);
    return anchor ? tree.positionOf(anchor.entry) * this.rowHeight - anchor.offset : this.offset;
  }
}
