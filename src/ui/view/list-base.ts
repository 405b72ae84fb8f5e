import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { listsKeepDeadRows } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { Backlog } from './backlog.js';
import type { Cell } from './cell.js';
import { type Heading, Headings } from './headings.js';
import { RowFactory } from './row-factory.js';
import { GroupedLayout, plainLayout, type RowLayout } from './row-layout.js';
import { type PlacedRow, Scroller } from './scroller.js';
import { onUserScroll } from './user-scroll.js';
import type { ViewHost } from './view.js';

/** A row on screen, with GTK's widget around it. */
export interface ShownRow extends PlacedRow {
  widget: Gtk.Widget;
}

/**
 * What the tree and the grid share: a list of GTK's, of which only the rows in the window are
 * painted, and whose scroll position and focus go with the cursor.
 */
export abstract class ListBase<Row extends ShownRow> extends Adw.Bin {
  static {
    const GTypeFlags = GObject.TypeFlags.ABSTRACT;
    GObject.registerClass({ GTypeName: 'FileTreeListBase', GTypeFlags }, this as never);
  }

  /** The template has these: the overlay holds a scrolled window, and that the list. */
  declare readonly overlay: Gtk.Overlay;
  declare readonly list: Gtk.ColumnView | Gtk.GridView;

  readonly scroller: Scroller;
  /** Those on screen. */
  rows: Row[] = [];
  userScrolls = 0;

  protected readonly factory: RowFactory;
  /** Ends when another tree is set. */
  protected treeScope = new Scope();
  #tree: Tree | null = null;
  #layout: RowLayout | null = null;
  #layoutScope = new Scope();
  #headings?: Headings;
  #clockScope = new Scope();
  #backlog: Backlog | null = null;
  #mayHaveDeadRows = false;

  constructor(
    protected readonly host: ViewHost,
    scope: Scope,
  ) {
    super();
    this.scroller = new Scroller(
      this.list,
      () => this.content,
      () => this.layout,
    );
    this.factory = new RowFactory(this.list, scope);
    onUserScroll(this.overlay, scope, () => this.userScrolls++);
    scope.connect(this.list.vadjustment, 'value-changed', () => host.scrolled.emit());

    scope.connect(this as Gtk.Widget, 'map', () => {
      this.#clockScope = new Scope();
      const clock = this.get_frame_clock() as Gdk.FrameClock;
      // After GTK's own layout, which runs again in the same frame if we change anything.
      const handler = clock.connect_after('layout', () => this.#afterLayout());
      this.#clockScope.defer(() => clock.disconnect(handler));
      this.#clockScope.connect(clock, 'before-paint', () => {
        if (this.#backlog?.isEmpty === false && this.scroller.needsAllRows(this.#tree as Tree))
          this.#backlog.release();
      });
      this.#clockScope.connect(clock, 'after-paint', () => this.#afterPaint());
    });
    scope.connect(this as Gtk.Widget, 'unmap', () => this.#clockScope.close());
    scope.defer(() => {
      this.#clockScope.close();
      this.setTree(null);
    });
  }

  abstract get content(): Gtk.Widget;

  /** Arranges itself for its width. Tells whether GTK must lay it out again first. */
  protected abstract fit(width: number): boolean;
  /** The pixels for a heading at the top of each line. With none, a heading gets a line of its own. */
  protected abstract headroomFor(isGrouped: boolean): number;
  /** The rows from `first` to `last` that have widgets. */
  protected abstract rowsBetween(tree: Tree, first: number, last: number): Row[];
  /** Paints `rows`. Of `former`, some may have left the window. */
  protected abstract paintRows(tree: Tree | null, former: Row[]): void;

  get tree(): Tree | null {
    return this.#tree;
  }

  /** Only while there is a tree. */
  protected get layout(): RowLayout {
    return this.#layout as RowLayout;
  }

  get #groups(): GroupedLayout | null {
    return this.#layout instanceof GroupedLayout ? this.#layout : null;
  }

  get screenful(): number {
    return this.scroller.screenful;
  }

  get topEntry(): Entry | null {
    const tree = this.#tree;
    const { offset, topPosition } = this.scroller;
    if (!tree || offset < 1) return null;
    return tree.entryOf(this.layout.rowAt(topPosition) ?? this.layout.rowAt(topPosition + 1));
  }

  get isMoving(): boolean {
    return this.scroller.isMoving;
  }

  get scrollOffset(): number {
    return this.scroller.offset;
  }

  get holdsFocus(): boolean {
    const focus = this.get_root()?.get_focus();
    return focus === this || (focus?.is_ancestor(this.list) ?? false) || focus === this.list;
  }

  setTree(tree: Tree | null): void {
    const scope = (this.treeScope = this.treeScope.renewed());
    this.#tree = tree;
    this.#layOut();
    // Groups would be laid out anew for each few rows that are released.
    this.#backlog =
      tree?.root.isGrouped === false
        ? new Backlog(tree, () => this.scroller.screenful, scope)
        : null;
    this.scroller.putAtTop(null);
    if (!tree) return;

    let hadFocus = false;
    scope.listen(tree.changing, () => {
      this.scroller.anchor(this.rows);
      hadFocus = this.holdsFocus;
    });
    scope.listen(tree.changed, () => {
      this.factory.cleanUpSoon();
      this.#mayHaveDeadRows = listsKeepDeadRows;
      this.regroup();
      // The focused row is gone. Left to GTK, the focus would land anywhere.
      if (hadFocus && !this.holdsFocus) this.takeFocus();
    });
    scope.listen(tree.selection.cursorPlaced, () => this.scroller.bringIntoView(tree.cursor));
    scope.listen(tree.updated, () => this.repaint());
    this.repaint();
  }

  stepOf(distance: 'line' | 'page'): number {
    const { perLine, linesPerPage } = this.scroller;
    return perLine * (distance === 'line' ? 1 : linesPerPage);
  }

  stepAmongGroups(distance: 'line' | 'page', direction: 1 | -1): number | undefined {
    const cursor = this.#tree?.cursor;
    const lines = distance === 'line' ? 1 : this.scroller.linesPerPage;
    return cursor ? this.#groups?.stepFrom(cursor, direction * lines) : undefined;
  }

  offsetOf(entry: Entry | null): number | null {
    const row = this.rowFor(entry);
    return row ? this.scroller.topOf(row.position) - this.scroller.offset : null;
  }

  putAtTop(entry: Entry | null, offset = 0): void {
    this.scroller.putAtTop(entry, offset);
    this.repaint();
  }

  bringIntoView(entry: Entry | null): void {
    this.scroller.bringIntoView(entry);
    this.repaint();
  }

  scrollBy(pixels: number): void {
    this.scroller.scrollBy(pixels);
  }

  repaint(): void {
    this.factory.invalidate();
    this.#queueLayout();
  }

  /** The view holds the focus until the cursor's row is on screen to take it. */
  takeFocus(): void {
    this.get_root()?.set_focus(this);
    this.#queueLayout();
  }

  /** It is one stop for Tab, however many rows it has. */
  override vfunc_focus(): boolean {
    if (this.holdsFocus) return false;
    this.takeFocus();
    return true;
  }

  protected rowFor(entry: Entry | null): Row | undefined {
    return this.rows.find((row) => row.entry === entry);
  }

  /** The one whose widget is at a point of this view. */
  protected pickAmong(rows: Row[], x: number, y: number, widgetOf: (row: Row) => Gtk.Widget) {
    const picked = this.pick(x, y, Gtk.PickFlags.DEFAULT);
    return rows.find((row) => picked === widgetOf(row) || picked?.is_ancestor(widgetOf(row)));
  }

  /** Call it before rows change their size. The cursor's row then stays where it is. */
  protected keepPlace(): void {
    const cursor = this.rowFor(this.#tree?.cursor ?? null);
    this.scroller.anchor(cursor ? [cursor] : this.rows);
    if (cursor) this.scroller.bringIntoView(cursor.entry);
  }

  /** Call it when the rows have changed, or how many make a line. */
  protected regroup(): void {
    if (!this.#groups && !this.#tree?.root.isGrouped) return;
    this.#layOut();
    this.repaint();
  }

  /** The rows of the lines that reach from `top` to `bottom`, measured from the top of `content`. */
  protected entriesFrom(top: number, bottom: number): Entry[] {
    const tree = this.#tree;
    if (!tree) return [];
    this.#backlog?.release();
    const { layout } = this;
    let [first, last] = this.scroller.range(layout.length, top, bottom);
    while (first <= last && !layout.rowAt(first)) first++;
    while (first <= last && !layout.rowAt(last)) last--;
    if (first > last) return [];
    const [from, to] = [first, last].map((position) => tree.entryOf(layout.rowAt(position)));
    return from && to ? [...tree.folders.entries(from, tree.folders.lastPart(to))] : [];
  }

  #layOut(): void {
    const tree = this.#tree;
    const former = this.#layoutScope;
    const scope = (this.#layoutScope = new Scope());
    this.paintRows(null, this.rows.splice(0));
    this.#headings?.blankOut([]);
    if (!tree?.root.isGrouped) this.#headings?.show([], 0);
    if (this.holdsFocus) this.takeFocus();
    const headroom = this.headroomFor(!!tree?.root.isGrouped);
    this.#layout = tree?.root.isGrouped
      ? new GroupedLayout(tree, this.scroller.perLine, headroom === 0, scope)
      : tree && plainLayout(tree);
    this.list.set_model(this.#layout?.model ?? null);
    former.close();
    this.factory.cleanUpSoon();
    this.#mayHaveDeadRows = false;
  }

  #paintGroups(tree: Tree, groups: GroupedLayout, first: number, last: number): void {
    const { scroller, content } = this;
    const headroom = this.headroomFor(true);
    const headings: Heading[] = [];
    const blanks: Gtk.Widget[] = [];
    // The last line in the window may be the heading of the next row.
    for (let position = first; position <= last + 1; position++) {
      const entry = groups.startsGroup(position) && tree.entryOf(groups.rowAt(position));
      const height = headroom || scroller.rowHeight;
      const top = scroller.topOf(position) - scroller.offset - (headroom ? 0 : height);
      if (entry) headings.push({ text: this.host.stateOf(entry).heading ?? '', top, height });
      if (position > last || groups.rowAt(position)) continue;
      const [cell] = this.factory.boundTo(groups.itemAt(position))?.cells ?? [];
      let widget = (cell as Cell | undefined)?.widget ?? null;
      while (widget && widget.get_parent() !== content) widget = widget.get_parent();
      if (widget) blanks.push(widget);
    }
    this.#headings ??= new Headings(this.overlay);
    this.#headings.blankOut(blanks);
    this.#headings.show(headings, Math.max(0, this.get_height() - content.get_height()));
  }

  #queueLayout(): void {
    this.get_frame_clock()?.request_phase(Gdk.FrameClockPhase.LAYOUT);
  }

  #afterLayout(): void {
    const tree = this.#tree;
    if (!tree || this.get_width() === 0) return;
    if (this.fit(this.get_width())) return this.#queueLayout();
    const scrolled = this.scroller.settle(tree);
    const former = this.rows;
    const [first, last] = this.scroller.range(this.layout.length);
    this.rows = this.rowsBetween(tree, first, last);
    if (this.#mayHaveDeadRows && !scrolled && this.rows.length <= last - first)
      inBackground(this.#remakeRows(tree));
    this.paintRows(tree, former);
    if (this.#groups) this.#paintGroups(tree, this.#groups, first, last);

    // GTK scrolls to a row that takes the focus, and would use its place from before we scrolled.
    if (scrolled) this.#queueLayout();
    else this.#focusCursor(tree);
    this.host.laidOut.emit();
  }

  /** The rows that were held back follow once those on screen are drawn in full. */
  #afterPaint(): void {
    if (!this.#backlog || this.#backlog.isEmpty) return;
    if (!this.rows.some(({ row }) => this.factory.boundTo(row)?.incomplete))
      inBackground(this.#backlog.releaseGradually());
  }

  /** Has GTK make all its rows anew, in a frame of their own, and keeps the scroll position. */
  async #remakeRows(tree: Tree): Promise<void> {
    this.#mayHaveDeadRows = false;
    await idle();
    if (tree !== this.#tree) return;
    const { scroller } = this;
    const [top] = scroller.range(this.layout.length);
    const offset = scroller.topOf(top) - scroller.offset;
    this.setTree(null);
    this.setTree(tree);
    scroller.putAtTop(tree.entryOf(this.layout.rowAt(top)), offset);
  }

  #focusCursor(tree: Tree): void {
    const widget = this.rowFor(tree.cursor)?.widget;
    if (!widget || widget.is_focus() || !this.holdsFocus) return;
    const { offset } = this.scroller;
    this.get_root()?.set_focus(widget);
    this.scroller.scrollBy(offset - this.scroller.offset);
  }
}
