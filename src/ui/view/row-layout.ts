/** Where a tree's rows stand in GTK's list. */
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';

export interface RowLayout {
  /** What GTK shows. Its selection is the cursor. */
  readonly model: Gtk.SingleSelection;
  readonly length: number;
  /** Null for a blank. */
  rowAt(position: number): Gtk.TreeListRow | null;
  /** -1 if it has no row there. */
  positionOf(entry: Entry | null): number;
  /** Whether the line above this position is its group's heading. */
  isBelowHeading(position: number): boolean;
}

/** One after another, as the tree has them. */
export const plainLayout = (tree: Tree): RowLayout => ({
  model: tree.singleSelection,
  get length() {
    return tree.model.get_n_items();
  },
  rowAt: (position) => tree.model.get_row(position),
  positionOf: (entry) => tree.positionOf(entry),
  isBelowHeading: () => false,
});

class Items extends GObject.Object {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeGroupedItems', Implements: [Gio.ListModel] }, this);
  }

  constructor(
    private readonly length: number,
    private readonly itemAt: (position: number) => GObject.Object,
  ) {
    super();
  }

  vfunc_get_item_type(): GObject.GType {
    return GObject.Object.$gtype;
  }

  vfunc_get_n_items(): number {
    return this.length;
  }

  vfunc_get_item(position: number): GObject.Object | null {
    return position < this.length ? this.itemAt(position) : null;
  }
}

const BLANK = -1;

/**
 * A flat list in which each group begins a line. GTK 4.8 has no sections, and scrolling counts on
 * lines of one height, so blank items fill the lines up and make room for headings. The tree knows
 * nothing of them. It is made anew whenever the rows change.
 */
export class GroupedLayout implements RowLayout {
  readonly model = new Gtk.SingleSelection({ autoselect: false, can_unselect: false });
  /** By position: the index of a row, or `BLANK`. */
  #indexes: number[] = [];
  /** By index. */
  #positions: number[] = [];
  #starts = new Set<number>();
  #blanks = new Map<number, GObject.Object>();

  /** With `hasHeadingLines`, a blank line comes before each group. */
  constructor(
    private readonly tree: Tree,
    private readonly perLine: number,
    private readonly hasHeadingLines: boolean,
    scope: Scope,
  ) {
    const { root } = tree;
    const indexes = this.#indexes;
    for (let index = 0, count = tree.model.get_n_items(); index < count; index++) {
      if (index === 0 || root.rankAt(index) !== root.rankAt(index - 1)) {
        const start = (Math.ceil(indexes.length / perLine) + Number(hasHeadingLines)) * perLine;
        while (indexes.length < start) indexes.push(BLANK);
        this.#starts.add(start);
      }
      this.#positions.push(indexes.push(index) - 1);
    }
    const items = new Items(indexes.length, (position) => this.itemAt(position));
    this.model.set_model(items as unknown as Gio.ListModel);
    scope.defer(() => this.model.set_model(null));
    scope.listen(tree.updated, () => this.#showCursor());
    this.#showCursor();
  }

  get length(): number {
    return this.#indexes.length;
  }

  rowAt(position: number): Gtk.TreeListRow | null {
    const index = this.#indexes[position] ?? BLANK;
    return index === BLANK ? null : this.tree.model.get_row(index);
  }

  /** A row, or an object that stands for a blank. */
  itemAt(position: number): GObject.Object {
    const item = this.rowAt(position) ?? this.#blanks.get(position);
    if (item) return item;
    const blank = new GObject.Object();
    this.#blanks.set(position, blank);
    return blank;
  }

  positionOf(entry: Entry | null): number {
    return this.#positions[this.tree.positionOf(entry)] ?? -1;
  }

  isBelowHeading(position: number): boolean {
    return this.hasHeadingLines && this.startsGroup(position);
  }

  startsGroup(position: number): boolean {
    return this.#starts.has(position);
  }

  /** By how many rows the cursor moves to get so many lines down. It keeps its column if it can. */
  stepFrom(entry: Entry, lines: number): number {
    const { perLine } = this;
    const from = this.positionOf(entry);
    if (from < 0) return 0;
    const firstLine = Number(this.hasHeadingLines);
    const lastLine = Math.floor((this.length - 1) / perLine);
    let line = Math.max(firstLine, Math.min(Math.floor(from / perLine) + lines, lastLine));
    if (this.#indexes[line * perLine] === BLANK) line += Math.sign(lines);
    let to = line * perLine + (from % perLine);
    while ((this.#indexes[to] ?? BLANK) === BLANK) to--;
    return this.#indexes[to] - entry.index;
  }

  #showCursor(): void {
    const position = this.positionOf(this.tree.cursor);
    this.model.set_selected(position < 0 ? Gtk.INVALID_LIST_POSITION : position);
  }
}
