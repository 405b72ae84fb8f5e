import Gtk from 'gi://Gtk?version=4.0';

import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { RowLayout } from './row-layout.js';

const SCREENFUL = 24;

export interface PlacedRow {
  row: Gtk.TreeListRow;
  entry: Entry;
  position: number;
}

interface ScrollAnchor {
  entry: Entry;
  row?: Gtk.TreeListRow;
  /** From the top of the window to the top of the row. */
  offset: number;
}

/** The scroll position, in terms of rows. All are equally high, and a grid has several to a line. */
export class Scroller {
  /** Until a row has been measured, that of a line of text. */
  rowHeight: number;
  perLine = 1;
  /** How many rows at the top are covered while this entry's is the first that can be seen. */
  coveredRows: (entry: Entry) => number = () => 0;
  /** As of the last layout. */
  #page = 0;
  #top = 0;
  #anchors: ScrollAnchor[] | null = null;
  #wanted: Entry | null = null;

  private readonly adjustment: Gtk.Adjustment;

  /** `content` gives the parent of the rows' widgets. `layout` is asked only while there is a tree. */
  constructor(
    view: Gtk.ColumnView | Gtk.GridView,
    private readonly content: () => Gtk.Widget,
    private readonly layout: () => RowLayout,
  ) {
    this.adjustment = view.get_vadjustment() as Gtk.Adjustment;
    this.rowHeight = view.create_pango_layout('0').get_pixel_size()[1];
  }

  get offset(): number {
    return this.adjustment.get_value();
  }

  /** Of the first row in the line that is nearest to the top of the window. */
  get topPosition(): number {
    return Math.round(this.offset / this.rowHeight) * this.perLine;
  }

  /** How far down in the whole list a row begins. */
  topOf(position: number): number {
    return Math.floor(position / this.perLine) * this.rowHeight;
  }

  /** Whether the next layout scrolls, or looks for a row that GTK does not have yet. */
  needsAllRows(tree: Tree): boolean {
    const isMissing = (entry: Entry | null) =>
      !!entry && tree.folders.hasRow(entry) && !tree.rowOf(entry);
    const anchored = this.#anchors?.map(({ entry }) => entry) ?? [];
    // Rows that are held back above it would push it out of the window again.
    const above = (this.#top / this.rowHeight) * this.perLine;
    const isFarBelow = this.layout().positionOf(this.#wanted) >= above + this.screenful;
    const hasScrolled = Math.abs(this.offset - this.#top) >= 1;
    return hasScrolled || isFarBelow || [...anchored, this.#wanted].some(isMissing);
  }

  /** Whether a row is still to be brought into view. */
  get isMoving(): boolean {
    return this.#wanted !== null;
  }

  get linesPerPage(): number {
    return Math.max(1, Math.floor(this.adjustment.get_page_size() / this.rowHeight) - 1);
  }

  /** Enough rows to fill the window; before its first layout, one of the default size. */
  get screenful(): number {
    return Math.max(SCREENFUL, (this.linesPerPage + 3) * this.perLine);
  }

  /** The first and last positions in the window, or in a band that is measured from its top. */
  range(length: number, top = 0, bottom = this.adjustment.get_page_size()): [number, number] {
    const { offset, rowHeight, perLine } = this;
    const first = Math.floor((offset + top) / rowHeight) * perLine;
    const last = Math.ceil((offset + bottom) / rowHeight) * perLine - 1;
    return [Math.max(0, first), Math.min(length - 1, last)];
  }

  /** Before rows change: keeps these where they are on screen. The very top stays the top. */
  anchor(rows: PlacedRow[]): void {
    const top = this.offset;
    this.#anchors ??= (top < 1 ? [] : rows).map(({ entry, row, position }) => {
      return { entry, row, offset: this.topOf(position) - top };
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
    const layout = this.layout();
    const { length } = layout;
    // A list that is shorter than the window says nothing of its own height.
    const row = upper > page ? null : this.content().get_first_child();
    if (length > 0)
      this.rowHeight =
        row?.measure(Gtk.Orientation.VERTICAL, -1)[1] || upper / Math.ceil(length / this.perLine);

    // GTK would keep the middle in place when the window's height changes.
    let top = page === this.#page ? this.offset : this.#top;
    if (this.#anchors) top = this.#anchoredOffset(tree, this.#anchors);
    if (page < this.#page && !this.#anchors) this.#wanted ??= this.#ifInWindow(tree.cursor);
    const position = layout.positionOf(this.#wanted);
    if (this.#wanted && position >= 0) {
      const above = this.coveredRows(this.#wanted) + Number(layout.isBelowHeading(position));
      const highest = this.topOf(position) - above * this.rowHeight;
      const lowest = this.topOf(position) + this.rowHeight - page;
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
  #ifInWindow(entry: Entry | null): Entry | null {
    const offset = this.topOf(this.layout().positionOf(entry)) - this.#top;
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
    if (!anchor) return this.offset;
    return this.topOf(this.layout().positionOf(anchor.entry)) - anchor.offset;
  }
}
