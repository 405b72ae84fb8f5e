import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { resourceUri } from '../../platform/installation.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { listsKeepDeadRows } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { Backlog } from './backlog.js';
import { Columns } from './columns.js';
import { Indentation, USUAL_STEP } from './indentation.js';
import { PinnedRows } from './pinned.js';
import { RowFactory } from './row-factory.js';
import { RowPainter, type VisibleRow } from './row-painter.js';
import { Scroller } from './scroller.js';
import { onUserScroll } from './user-scroll.js';

/** Shows a `Tree`: paints the rows in the window, and keeps scroll and focus with the cursor. */
export class TreeView extends Adw.Bin {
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

  readonly painter: RowPainter;
  readonly scroller: Scroller;
  readonly columns: Columns;
  /** After each layout, with `onScreen` up to date. */
  readonly laidOut = new Signal();
  onScreen: VisibleRow[] = [];

  #tree: Tree | null = null;
  #treeScope = new Scope();
  #clockScope = new Scope();
  #pinned: PinnedRows;
  #factory: RowFactory;
  #backlog: Backlog | null = null;
  #mayHaveDeadRows = false;
  #rowSize = 0;
  #indentStep = USUAL_STEP;

  constructor(settings: Gio.Settings, headerMenu: Gio.MenuModel, scope: Scope) {
    super();
    this.scroller = new Scroller(this.columnView);
    onUserScroll(this.overlay, scope, () => this.scroller.userScrolls++);
    this.#factory = new RowFactory(this.columnView, scope);
    scope.listen(this.#factory.toggled, (row) => inBackground(this.#followToggle(row)));
    this.painter = new RowPainter(this.#factory);
    this.columns = new Columns(this.columnView, this.#factory, settings, headerMenu, scope);
    this.#pinned = new PinnedRows(this, settings, scope);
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

  /** The inner list, below the headers. */
  get list(): Gtk.Widget {
    return this.columnView.get_last_child() as Gtk.Widget;
  }

  get holdsFocus(): boolean {
    const focus = this.get_root()?.get_focus();
    return focus === this || (focus?.is_ancestor(this.columnView) ?? false);
  }

  setTree(tree: Tree | null): void {
    this.#treeScope.close();
    const scope = (this.#treeScope = new Scope());
    this.#tree = tree;
    for (const old of this.onScreen) this.painter.leave(old);
    this.onScreen = [];
    this.#pinned.update(null);
    if (this.holdsFocus) this.takeFocus();
    this.columnView.set_model(tree?.singleSelection ?? null);
    this.#factory.cleanUpSoon();
    this.#backlog = tree && new Backlog(tree, () => this.scroller.screenful, scope);
    this.scroller.putAtTop(null);
    if (!tree) return;

    let hadFocus = false;
    scope.listen(tree.changing, () => {
      this.scroller.anchor(this.onScreen);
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
    this.repaint();
  }

  /** Returns what scrolls back to here, for when this tree is shown again. */
  rememberScroll(): () => void {
    const top = this.scroller.offset < 1 ? null : (this.onScreen.at(0)?.entry ?? null);
    const offset = this.offsetOf(top) ?? 0;
    return () => this.scroller.putAtTop(top, offset);
  }

  /** How far below the top of the window an entry's row is; null if it is not on screen. */
  offsetOf(entry: Entry | null): number | null {
    const row = this.rowFor(entry);
    return row ? row.position * this.scroller.rowHeight - this.scroller.offset : null;
  }

  /** One of the sizes in tree.css. The cursor's row stays where it is. */
  setRowSize(size: number): void {
    const cursor = this.rowFor(this.#tree?.cursor ?? null);
    this.scroller.anchor(cursor ? [cursor] : this.onScreen);
    if (cursor) this.scroller.bringIntoView(cursor.entry);
    this.remove_css_class(`size-${this.#rowSize}`);
    this.add_css_class(`size-${(this.#rowSize = size)}`);
    this.repaint();
  }

  repaint(): void {
    this.painter.invalidate();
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
    return [...this.pinned, ...this.onScreen].find(
      ({ widget }) => picked === widget || picked?.is_ancestor(widget),
    );
  }

  rowFor(entry: Entry | null): VisibleRow | undefined {
    return this.onScreen.find((row) => row.entry === entry);
  }

  /** Where an entry's name is in this widget; near the top if it is not on screen. */
  boundsOfName(entry: Entry | null): { x: number; y: number; width: number; height: number } {
    const bounds = this.rowFor(entry)?.cell.label.compute_bounds(this)[1];
    if (!bounds)
      return { x: this.get_width() / 2, y: this.scroller.rowHeight, width: 1, height: 1 };
    return {
      x: bounds.get_x(),
      y: bounds.get_y(),
      width: bounds.get_width(),
      height: bounds.get_height(),
    };
  }

  /** The tree is one stop for Tab, however many rows it has. */
  override vfunc_focus(): boolean {
    if (this.holdsFocus) return false;
    this.takeFocus();
    return true;
  }

  #queueLayout(): void {
    this.get_frame_clock()?.request_phase(Gdk.FrameClockPhase.LAYOUT);
  }

  #afterLayout(): void {
    const tree = this.#tree;
    if (!tree || this.get_width() === 0) return;
    this.columns.fit(this.get_width());
    const scrolled = this.scroller.settle(tree);
    const before = this.onScreen;
    const [first, last] = this.scroller.range(tree.model.get_n_items());
    this.onScreen = this.painter.between(tree, first, last);
    for (const old of before) {
      if (!this.onScreen.some(({ cell }) => cell === old.cell)) this.painter.leave(old);
    }
    if (this.#mayHaveDeadRows && !scrolled && this.onScreen.length <= last - first)
      inBackground(this.#remakeRows(tree));

    for (const row of this.onScreen) this.painter.paint(tree, row);
    this.#pinned.update(tree, this.get_width() - this.columns.nameWidth);
    this.#indent([...this.pinned, ...this.onScreen]);

    // GTK scrolls to a row that takes the focus, and would use its place from before we scrolled.
    if (scrolled) this.#queueLayout();
    else this.#focusCursor(tree);
    this.laidOut.emit();
  }

  #indent(rows: VisibleRow[]): void {
    const depths = rows.map(({ depth }) => depth);
    const indentation = new Indentation(depths, this.columns.nameWidth);
    for (const { cell, depth } of rows) cell.indentBy(indentation.of(depth));
    if (indentation.step === this.#indentStep) return;
    this.remove_css_class(`step-${this.#indentStep}`);
    this.#indentStep = indentation.step;
    this.add_css_class(`step-${this.#indentStep}`);
  }

  /** The rows that were held back follow once those on screen are drawn in full. */
  #afterPaint(): void {
    if (!this.#backlog || this.#backlog.isEmpty) return;
    if (!this.onScreen.some(({ row }) => this.#factory.boundTo(row)?.incomplete))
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
    const widget = this.rowFor(tree.cursor)?.widget;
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
    if (row.get_expanded()) tree.expand(entry);
    else if (tree.folders.childrenOf(entry)) tree.collapse(entry);
  }
}
