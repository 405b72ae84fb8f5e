import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf } from '../../files/labels.js';
import { resourceUri } from '../../platform/installation.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { isRightToLeft } from '../direction.js';
import { Clicks } from '../view/clicks.js';
import { ListBase, type ShownRow } from '../view/list-base.js';
import { PICTURE_SIDES } from '../view/picture-sizes.js';
import { type Rectangle, rectangleOf, type View, type ViewHost } from '../view/view.js';
import { GAP, type Metrics, metricsFor, Tile } from './tile.js';

interface ShownTile extends ShownRow {
  tile: Tile;
}

const holds = ({ x, y, width, height }: Rectangle, atX: number, atY: number) =>
  atX >= x && atX < x + width && atY >= y && atY < y + height;

/** Shows the root's own rows of a `Tree` as tiles. */
export class GridView extends ListBase<ShownTile> implements View {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeGridView',
        Template: resourceUri('ui/grid/grid-view.ui'),
        Children: ['overlay', 'list'],
      },
      this,
    );
  }

  declare readonly list: Gtk.GridView;
  #metrics!: Metrics;
  #isGrouped = false;

  constructor(host: ViewHost, scope: Scope) {
    super(host, scope);
    this.#followSize();
    scope.listen(host.options.changed, (names) => names.includes('gridSize') && this.#followSize());
    scope.connect(this.get_settings(), 'notify::gtk-xft-dpi', () => this.#followSize());
    // GTK's own selection is only the cursor, which a click between two tiles must not move.
    const factory = this.factory.create(() => new Tile(() => this.#metrics), { selectable: false });
    this.list.set_factory(factory);
    new Clicks(this, host, scope);

    this.set_has_tooltip(true);
    scope.connect(this as Gtk.Widget, 'query-tooltip', (_view, x, y, _keyboard, tooltip) => {
      const shown = this.#tileAt(x, y);
      if (!shown?.tile.isCut) return false;
      tooltip.set_text(displayPathOf(shown.entry.file));
      return true;
    });
  }

  get content(): Gtk.Widget {
    return this.list;
  }

  get onScreen(): Entry[] {
    return this.rows.map(({ entry }) => entry);
  }

  entryAt(x: number, y: number): Entry | undefined {
    return this.#tileAt(x, y)?.entry;
  }

  isBlankAt(x: number, y: number): boolean {
    const parts = this.#tileAt(x, y)?.tile.solidParts ?? [];
    return !parts.some((part) => holds(rectangleOf(part, this), x, y));
  }

  entriesIn({ x, y, width, height }: Rectangle): Entry[] {
    const { perLine } = this.scroller;
    const room = this.get_width();
    const start = isRightToLeft() ? room - x - width : x;
    // An area that lies in the gap beside a tile does not touch it.
    const columnAt = (along: number) => Math.floor((along * perLine) / room);
    const first = columnAt(start + GAP);
    const last = columnAt(start + width - GAP);
    return this.entriesFrom(y + GAP, y + height - GAP).filter((entry) => {
      const column = (this.#isGrouped ? this.layout.positionOf(entry) : entry.index) % perLine;
      return column >= first && column <= last;
    });
  }

  boundsOf(entry: Entry | null): Rectangle | null {
    const shown = this.rowFor(entry);
    return shown ? rectangleOf(shown.tile.label, this) : null;
  }

  protected fit(width: number): boolean {
    const columns = Math.max(1, Math.floor(width / this.#metrics.width));
    if (columns === this.scroller.perLine) return false;
    this.keepPlace();
    this.scroller.perLine = columns;
    // Tiles ask for no width, so this alone decides. GTK also makes 30 widgets for each column.
    this.list.set_max_columns(columns);
    this.regroup();
    return true;
  }

  protected headroomFor(isGrouped: boolean): number {
    if (isGrouped !== this.#isGrouped) {
      this.#isGrouped = isGrouped;
      this.#followSize();
    }
    return this.#metrics.headroom;
  }

  protected rowsBetween(tree: Tree, first: number, last: number): ShownTile[] {
    const rows: ShownTile[] = [];
    for (let position = first; position <= last; position++) {
      const row = this.layout.rowAt(position);
      const [tile] = ((row && this.factory.boundTo(row)?.cells) ?? []) as Iterable<Tile>;
      const entry = row && tree.root.entryAt(row.get_position());
      const widget = tile?.widget.get_parent();
      if (row && entry && widget) rows.push({ row, entry, position, tile, widget });
    }
    return rows;
  }

  protected paintRows(_tree: Tree | null, former: ShownTile[]): void {
    const shown = new Set(this.rows.map(({ tile }) => tile));
    for (const { row, tile, widget } of former) {
      if (shown.has(tile)) continue;
      this.factory.invalidate(row);
      tile.leave(widget);
    }
    for (const { row, entry, tile, widget } of this.rows) {
      const state = this.factory.paint(row, [entry], () => this.host.stateOf(entry));
      if (state) tile.describe(widget, state);
    }
  }

  #tileAt(x: number, y: number): ShownTile | undefined {
    return this.pickAmong(this.rows, x, y, ({ tile }) => tile.widget);
  }

  #followSize(): void {
    this.keepPlace();
    const side = PICTURE_SIDES.gridSize[this.host.options.current.gridSize];
    this.#metrics = metricsFor(side, this.#isGrouped, this);
    this.scroller.rowHeight = this.#metrics.height + this.#metrics.headroom;
    for (const tile of this.factory.cells as Tile[]) tile.resize();
    this.repaint();
  }
}
