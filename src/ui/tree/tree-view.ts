import GObject from 'gi://GObject';
import type Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import { resourceUri } from '../../platform/installation.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { ListBase } from '../view/list-base.js';
import { type Rectangle, rectangleOf, topOfRows, type View, type ViewHost } from '../view/view.js';
import { announceSteps } from './chain-state.js';
import { CELL_PADDING, Columns } from './columns.js';
import { Indentation, USUAL_STEP } from './indentation.js';
import { PinnedRows } from './pinned.js';
import { addPointer } from './pointer.js';
import { RowPainter, type VisibleRow } from './row-painter.js';

/** Shows a `Tree` as indented rows, with columns. */
export class TreeView extends ListBase<VisibleRow> implements View {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeView',
        Template: resourceUri('ui/tree/tree-view.ui'),
        Children: ['overlay', 'list'],
      },
      this,
    );
  }

  declare readonly list: Gtk.ColumnView;

  #painter: RowPainter;
  #columns: Columns;
  #pinned: PinnedRows;
  #rowSize = 0;
  #indentStep = USUAL_STEP;

  constructor(host: ViewHost, scope: Scope) {
    super(host, scope);
    scope.listen(this.factory.toggled, (row) => inBackground(this.#followToggle(row)));
    this.#painter = new RowPainter(this.factory, host);
    this.#columns = new Columns(this.list, this.factory, host, scope);
    this.#pinned = new PinnedRows(this, host, scope);
    addPointer(this, host, scope);
    scope.listen(host.options.changed, (names) => {
      if (names.includes('rowSize')) this.#followRowSize();
    });
    this.#followRowSize();
  }

  /** The open folders that stay above the list while it is scrolled. `rows` is without them. */
  get pinned(): VisibleRow[] {
    return this.#pinned.rows;
  }

  get onScreen(): Entry[] {
    return [...this.pinned, ...this.rows].flatMap(({ parts }) => parts);
  }

  get content(): Gtk.Widget {
    return this.list.get_last_child() as Gtk.Widget;
  }

  override setTree(tree: Tree | null): void {
    super.setTree(tree);
    if (tree) announceSteps(this, tree, this.treeScope);
  }

  /** The row at a point of this widget. */
  rowAt(x: number, y: number): VisibleRow | undefined {
    return this.pickAmong([...this.pinned, ...this.rows], x, y, ({ widget }) => widget);
  }

  entryAt(x: number, y: number): Entry | undefined {
    const row = this.rowAt(x, y);
    return row?.cell.partAt(this, x) ?? row?.parts.at(-1);
  }

  isBlankAt(x: number, y: number): boolean {
    const row = this.rowAt(x, y);
    if (!row || this.pinned.includes(row)) return !row;
    const name = rectangleOf(row.cell.widget.get_parent() as Gtk.Widget, this);
    return x < name.x || x > name.x + name.width;
  }

  entriesIn({ y, height }: Rectangle): Entry[] {
    const top = y - topOfRows(this);
    return this.entriesFrom(top, top + height);
  }

  boundsOf(entry: Entry | null): Rectangle | null {
    const label = entry && this.rowFor(entry)?.cell.labelOf(entry);
    if (!label) return null;
    const y = topOfRows(this) + (this.offsetOf(entry) ?? 0);
    return { ...rectangleOf(label, this), y, height: this.scroller.rowHeight };
  }

  protected override rowFor(entry: Entry | null): VisibleRow | undefined {
    return entry ? this.rows.find(({ parts }) => parts.includes(entry)) : undefined;
  }

  protected fit(width: number): boolean {
    if (this.#columns.fit(width)) this.factory.invalidate();
    return false;
  }

  protected headroomFor(): number {
    return 0;
  }

  protected rowsBetween(tree: Tree, first: number, last: number): VisibleRow[] {
    return this.#painter.between(tree, this.layout, first, last);
  }

  protected paintRows(tree: Tree | null, former: VisibleRow[]): void {
    for (const old of former) {
      if (!this.rows.some(({ cell }) => cell === old.cell)) this.#painter.leave(old);
    }
    if (!tree) return this.#pinned.update(null);
    const { nameWidth } = this.#columns;
    for (const row of this.rows) this.#painter.paint(row, tree.cursor);
    this.#pinned.update(tree, this.get_width() - nameWidth);
    this.#indent([...this.pinned, ...this.rows]);
    for (const { cell } of this.pinned) cell.fitChain(this.get_width());
    for (const { cell, parts } of this.rows)
      if (parts.length > 1) cell.fitChain(nameWidth - CELL_PADDING);
  }

  /** tree.css has the sizes. */
  #followRowSize(): void {
    this.keepPlace();
    this.remove_css_class(`size-${this.#rowSize}`);
    this.#rowSize = this.host.options.current.rowSize;
    this.add_css_class(`size-${this.#rowSize}`);
    this.repaint();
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

  /** Later, when a change of the tree's own is complete, and there is nothing to follow. */
  async #followToggle(row: Gtk.TreeListRow): Promise<void> {
    await Promise.resolve();
    const { tree } = this;
    const entry = tree?.entryOf(row);
    if (!tree || !entry || tree.rowOf(entry) !== row) return;
    const last = tree.folders.lastPart(entry);
    if (row.get_expanded()) tree.expand(last);
    else if (tree.folders.childrenOf(last)) tree.collapse(last);
  }
}
