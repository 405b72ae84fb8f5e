import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import { resourceUri } from '../../platform/installation.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { listsKeepDeadRows } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { Backlog } from '../view/backlog.js';
import { onUserScroll } from '../view/user-scroll.js';
import { type Rectangle, topOfRows, type View, type ViewHost } from '../view/view.js';
import { announceSteps } from './chain-state.js';
import { Columns } from './columns.js';
import { Indentation, USUAL_STEP } from './indentation.js';
import { PinnedRows } from './pinned.js';
import { addPointer } from './pointer.js';
import { RowFactory } from './row-factory.js';
import { RowPainter, type VisibleRow } from './row-painter.js';
import { Scroller } from './scroller.js';

/** On both sides of a cell together, as in tree.css. */
const CELL_PADDING = 24;

/** Shows a `Tree`: paints the rows in the window, and keeps scroll and focus with the cursor. */
export class TreeView extends Adw.Bin implements View {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeView',
        Template: resourceUri('ui/tree/tree-view.ui'),
        Children: ['overlay', 'columnView'],
      },
      this,
    );
  }

  declare readonly overlay: Gtk.Overlay;
  declare readonly columnView: Gtk.ColumnView;

  readonly scroller: Scroller;
  /** Those on screen, without the pinned ones. */
  rows: VisibleRow[] = [];
  userScrolls = 0;

  #painter: RowPainter;
  #columns: Columns;
  #tree: Tree | null = null;
  #treeScope = new Scope();
  #clockScope = new Scope();
  #pinned: PinnedRows;
  #factory: RowFactory;
  #backlog: Backlog | null = null;
  #mayHaveDeadRows = false;
  #rowSize = 0;
  #indentStep = USUAL_STEP;

  constructor(
    private readonly host: ViewHost,
    scope: Scope,
  ) {
    super();
    this.scroller = new Scroller(this.columnView);
    onUserScroll(this.overlay, scope, () => this.userScrolls++);
    this.#factory = new RowFactory(this.columnView, scope);
    scope.listen(this.#factory.toggled, (row) => inBackground(this.#followToggle(row)));
    this.#painter = new RowPainter(this.#factory, host);
    this.#columns = new Columns(this.columnView, this.#factory, host, scope);
    this.#pinned = new PinnedRows(this, host, scope);
    addPointer(this, host, scope);
    scope.connect(this.columnView.vadjustment, 'value-changed', () => host.scrolled.emit());
    scope.listen(host.options.changed, (names) => {
      if (names.includes('rowSize')) this.#followRowSize();
    });
    this.#followRowSize();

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

  get tree(): Tree | null {
    return this.#tree;
  }

  /** The open folders that stay above the list while it is scrolled. */
  get pinned(): VisibleRow[] {
    return this.#pinned.rows;
  }

  get onScreen(): Entry[] {
    return [...this.pinned, ...this.rows].flatMap(({ parts }) => parts);
  }

  get screenful(): number {
    return this.scroller.screenful;
  }

  get topEntry(): Entry | null {
    const { offset, rowHeight } = this.scroller;
    const tree = this.#tree;
    return tree && offset >= 1
      ? tree.entryOf(tree.model.get_row(Math.round(offset / rowHeight)))
      : null;
  }

  get isMoving(): boolean {
    return this.scroller.isMoving;
  }

  get scrollOffset(): number {
    return this.scroller.offset;
  }

  get content(): Gtk.Widget {
    return this.columnView.get_last_child() as Gtk.Widget;
  }

  get holdsFocus(): boolean {
    const focus = this.get_root()?.get_focus();
    return focus === this || (focus?.is_ancestor(this.columnView) ?? false);
  }

  setTree(tree: Tree | null): void {
    const scope = (this.#treeScope = this.#treeScope.renewed());
    this.#tree = tree;
    for (const old of this.rows) this.#painter.leave(old);
    this.rows = [];
    this.#pinned.update(null);
    if (this.holdsFocus) this.takeFocus();
    this.columnView.set_model(tree?.singleSelection ?? null);
    this.#factory.cleanUpSoon();
    this.#backlog = tree && new Backlog(tree, () => this.scroller.screenful, scope);
    this.scroller.putAtTop(null);
    if (!tree) return;

    let hadFocus = false;
    scope.listen(tree.changing, () => {
      this.scroller.anchor(this.rows);
      hadFocus = this.holdsFocus;
    });
    scope.listen(tree.changed, () => {
      this.#factory.cleanUpSoon();
      this.#mayHaveDeadRows = listsKeepDeadRows;
      // The focused row is gone. Left to GTK, the focus would land anywhere.
      if (hadFocus && !this.holdsFocus) this.takeFocus();
    });
    scope.listen(tree.selection.cursorPlaced, () => this.scroller.bringIntoView(tree.cursor));
    scope.listen(tree.updated, () => this.repaint());
    announceSteps(this, tree, scope);
    this.repaint();
  }

  stepOf(distance: 'line' | 'page'): number {
    return distance === 'line' ? 1 : this.scroller.rowsPerPage;
  }

  offsetOf(entry: Entry | null): number | null {
    const row = this.#rowFor(entry);
    return row ? row.position * this.scroller.rowHeight - this.scroller.offset : null;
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
    this.#painter.invalidate();
    this.#queueLayout();
  }

  /** The view holds the focus until the cursor's row is on screen to take it. */
  takeFocus(): void {
    this.get_root()?.set_focus(this);
    this.#queueLayout();
  }

  /** The row at a point of this widget. */
  rowAt(x: number, y: number): VisibleRow | undefined {
    const picked = this.pick(x, y, Gtk.PickFlags.DEFAULT);
    return [...this.pinned, ...this.rows].find(
      ({ widget }) => picked === widget || picked?.is_ancestor(widget),
    );
  }

  entryAt(x: number, y: number): Entry | undefined {
    const row = this.rowAt(x, y);
    return row?.cell.partAt(this, x) ?? row?.parts.at(-1);
  }

  isBlankAt(x: number, y: number): boolean {
    const row = this.rowAt(x, y);
    if (!row || this.pinned.includes(row)) return !row;
    const name = row.cell.widget.get_parent()?.compute_bounds(this)[1];
    return !!name && (x < name.get_x() || x > name.get_x() + name.get_width());
  }

  entriesIn({ y, height }: Rectangle): Entry[] {
    const tree = this.#tree;
    if (!tree) return [];
    this.#backlog?.release();
    const { offset, rowHeight } = this.scroller;
    const top = y - topOfRows(this) + offset;
    const first = Math.max(0, Math.floor(top / rowHeight));
    const last = Math.min(tree.model.get_n_items() - 1, Math.floor((top + height) / rowHeight));
    if (first > last) return [];
    const [from, to] = [first, last].map((position) => tree.entryOf(tree.model.get_row(position)));
    return from && to ? [...tree.folders.entries(from, tree.folders.lastPart(to))] : [];
  }

  boundsOf(entry: Entry | null): Rectangle | null {
    const name = entry && this.#rowFor(entry)?.cell.labelOf(entry).compute_bounds(this)[1];
    if (!name) return null;
    const y = topOfRows(this) + (this.offsetOf(entry) ?? 0);
    return { x: name.get_x(), y, width: name.get_width(), height: this.scroller.rowHeight };
  }

  /** The tree is one stop for Tab, however many rows it has. */
  override vfunc_focus(): boolean {
    if (this.holdsFocus) return false;
    this.takeFocus();
    return true;
  }

  #rowFor(entry: Entry | null): VisibleRow | undefined {
    return entry ? this.rows.find(({ parts }) => parts.includes(entry)) : undefined;
  }

  /** tree.css has the sizes. The cursor's row stays where it is. */
  #followRowSize(): void {
    const cursor = this.#rowFor(this.#tree?.cursor ?? null);
    this.scroller.anchor(cursor ? [cursor] : this.rows);
    if (cursor) this.scroller.bringIntoView(cursor.entry);
    this.remove_css_class(`size-${this.#rowSize}`);
    this.#rowSize = this.host.options.current.rowSize;
    this.add_css_class(`size-${this.#rowSize}`);
    this.repaint();
  }

  #queueLayout(): void {
    this.get_frame_clock()?.request_phase(Gdk.FrameClockPhase.LAYOUT);
  }

  #afterLayout(): void {
    const tree = this.#tree;
    if (!tree || this.get_width() === 0) return;
    this.#columns.fit(this.get_width());
    const scrolled = this.scroller.settle(tree);
    const before = this.rows;
    const [first, last] = this.scroller.range(tree.model.get_n_items());
    this.rows = this.#painter.between(tree, first, last);
    for (const old of before) {
      if (!this.rows.some(({ cell }) => cell === old.cell)) this.#painter.leave(old);
    }
    if (this.#mayHaveDeadRows && !scrolled && this.rows.length <= last - first)
      inBackground(this.#remakeRows(tree));

    for (const row of this.rows) this.#painter.paint(row, tree.cursor);
    this.#pinned.update(tree, this.get_width() - this.#columns.nameWidth);
    this.#indent([...this.pinned, ...this.rows]);
    for (const { cell } of this.pinned) cell.fitChain(this.get_width());
    for (const { cell, parts } of this.rows)
      if (parts.length > 1) cell.fitChain(this.#columns.nameWidth - CELL_PADDING);

    // GTK scrolls to a row that takes the focus, and would use its place from before we scrolled.
    if (scrolled) this.#queueLayout();
    else this.#focusCursor(tree);
    this.host.laidOut.emit();
  }

  #indent(rows: VisibleRow[]): void {
    const depths = rows.map(({ depth }) => depth);
    const indentation = new Indentation(depths, this.#columns.nameWidth);
    for (const { cell, depth } of rows) cell.indentBy(indentation.of(depth));
    if (indentation.step === this.#indentStep) return;
    this.remove_css_class(`step-${this.#indentStep}`);
    this.#indentStep = indentation.step;
    this.add_css_class(`step-${this.#indentStep}`);
  }

  /** The rows that were held back follow once those on screen are drawn in full. */
  #afterPaint(): void {
    if (!this.#backlog || this.#backlog.isEmpty) return;
    if (!this.rows.some(({ row }) => this.#factory.boundTo(row)?.incomplete))
      inBackground(this.#backlog.releaseGradually());
  }

  /** Has GTK make all its rows anew, in a frame of their own, and keeps the scroll position. */
  async #remakeRows(tree: Tree): Promise<void> {
    this.#mayHaveDeadRows = false;
    await idle();
    if (tree !== this.#tree) return;
    const { scroller } = this;
    const [top] = scroller.range(tree.model.get_n_items());
    const offset = top * scroller.rowHeight - scroller.offset;
    this.setTree(null);
    this.setTree(tree);
    scroller.putAtTop(tree.entryOf(tree.model.get_row(top)), offset);
  }

  #focusCursor(tree: Tree): void {
    const widget = this.#rowFor(tree.cursor)?.widget;
    if (!widget || widget.is_focus() || !this.holdsFocus) return;
    const { offset } = this.scroller;
    this.get_root()?.set_focus(widget);
    this.scroller.scrollBy(offset - this.scroller.offset);
  }

  /** Later, when a change of the tree's own is complete, and there is nothing to follow. */
  async #followToggle(row: Gtk.TreeListRow): Promise<void> {
    await Promise.resolve();
    const tree = this.#tree;
    const entry = tree?.entryOf(row);
    if (!tree || !entry || tree.rowOf(entry) !== row) return;
    const last = tree.folders.lastPart(entry);
    if (row.get_expanded()) tree.expand(last);
    else if (tree.folders.childrenOf(last)) tree.collapse(last);
  }
}
