import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { desktopClock } from '../../files/clock.js';
import {
  describeType,
  formatDimensions,
  formatDuration,
  formatPermissions,
  formatRecentDate,
  formatSize,
} from '../../files/format.js';
import type { Scope } from '../../platform/scope.js';
import { COLUMN_IDS, type ColumnId } from '../../tree/sort-and-filter.js';
import { isDate, isQuantity, titleOfColumn } from '../view/column-kinds.js';
import type { RowState } from '../view/row-state.js';
import type { ViewHost } from '../view/view.js';
import { WidgetCache } from '../view/widget-cache.js';
import type { Cell } from '../view/cell.js';
import { NameCell } from './name-cell.js';
import type { RowFactory } from '../view/row-factory.js';
import { SizeCell, TextCell } from './text-cell.js';

/** Other columns go, from the last, to leave the name this many character widths. */
const NAME_CHARS = 30;
const NAME_AND_LINE_CHARS = 64;
/** Sizes and changes stay as long as it has this many. */
const SHORTEST_NAME_CHARS = 12;
const SHARE_CHARS = 11;
const DATE_CHARS = 17;
/** For "AM" or "PM". */
const HALF_DAY_CHARS = 3;
/** In pixels, on both sides together, as tree.css has it. */
export const CELL_PADDING = 24;

function sizeText({ entry, details, size }: RowState): string {
  if (size !== null) return size;
  const bytes = entry.isFolder || details?.isBrokenLink ? null : (details?.size ?? null);
  return bytes === null ? '' : formatSize(bytes);
}

const shown = <T>(value: T | null | undefined, format: (value: T) => string) =>
  value === null || value === undefined ? '' : format(value);

/** What a cell may ask of the columns around it. */
interface Layout {
  shows(id: ColumnId): boolean;
  fitsAsDate(text: string): boolean;
}

/** It does not repeat where a file in the Trash came from, if a column says so. */
class NameBesideColumns extends NameCell {
  #cache = new WidgetCache();

  constructor(private readonly layout: Layout) {
    super();
  }

  override paint(state: RowState): void {
    this.#cache.style(this.widget, 'gone', state.isGone);
    const said = this.layout.shows('origin') && state.details?.originalPath;
    super.paint(
      said ? { ...state, notes: state.notes.filter(({ text }) => text !== said) } : state,
    );
  }
}

type ColumnKind = [chars: number, newCell: (layout: Layout) => Cell];

function dateColumn(dateOf: (state: RowState) => number | null | undefined): ColumnKind {
  const textOf = (state: RowState, layout: Layout) =>
    shown(dateOf(state), (date) => formatRecentDate(date, (text) => layout.fitsAsDate(text)));
  return [DATE_CHARS, (layout) => new TextCell((state) => textOf(state, layout), 1)];
}

const COLUMNS: Record<ColumnId, ColumnKind> = {
  name: [8, (layout) => new NameBesideColumns(layout)],
  size: [13, () => new SizeCell(sizeText)],
  change: [11, () => new TextCell(({ change }) => change ?? '', 1)],
  used: dateColumn(({ used }) => used),
  modified: dateColumn(({ details }) => details?.modified),
  taken: dateColumn(({ taken }) => taken),
  deleted: dateColumn(({ details }) => details?.deleted),
  origin: [26, () => new TextCell(({ details }) => details?.origin ?? '')],
  dimensions: [
    15,
    () => new TextCell(({ extent }) => shown(extent?.dimensions, formatDimensions), 1),
  ],
  duration: [12, () => new TextCell(({ extent }) => shown(extent?.seconds, formatDuration), 1)],
  type: [22, () => new TextCell(({ details }) => shown(details?.contentType, describeType))],
  permissions: [15, () => new TextCell(({ details }) => shown(details?.mode, formatPermissions))],
  owner: [13, () => new TextCell(({ details }) => details?.owner ?? '')],
};

/** The columns of one view, kept in step with its options. */
export class Columns implements Layout {
  #columns = new Map<ColumnId, Gtk.ColumnViewColumn>();
  #shown: ColumnId[] = [];
  #chosen: ColumnId[] = [];
  #width = 0;
  #charWidth: number;
  #asked: ColumnId = 'name';
  #following = false;

  constructor(
    private readonly view: Gtk.ColumnView,
    private readonly factory: RowFactory,
    private readonly host: ViewHost,
    scope: Scope,
  ) {
    this.#charWidth = view.create_pango_layout('0123456789').get_pixel_size()[0] / 10;
    scope.defer(() => this.#columns.forEach((column) => column.set_sorter(null)));
    this.#follow();
    scope.listen(host.options.changed, (names) => names.includes('columns') && this.#follow());
    scope.listen(host.ordering.changed, () => {
      this.#follow();
      this.#shapeTitles();
    });
    scope.listen(desktopClock().changed, () => {
      this.#arrange();
      this.#shapeTitles();
    });
    scope.connect(view.get_sorter() as Gtk.Sorter, 'changed', () => this.#noteHeaderClick());
  }

  /** How many pixels the name has. */
  get nameWidth(): number {
    return this.#shown.slice(1).reduce((left, id) => left - this.#widthOf(id), this.#width);
  }

  shows(id: ColumnId): boolean {
    return this.#shown.includes(id);
  }

  fitsAsDate(text: string): boolean {
    // All rows of one day get the same answer, whatever their digits.
    const widest = text.replace(/\d+/g, '00');
    const [width] = this.view.create_pango_layout(widest).get_pixel_size();
    return width <= this.#widthOf('modified') - CELL_PADDING;
  }

  /** Tells whether columns came or went. */
  fit(width: number): boolean {
    if (width === this.#width) return false;
    const before = this.#shown;
    this.#width = width;
    this.#arrange();
    return before !== this.#shown;
  }

  /** The size column then has room for them, and shows whatever the settings say. */
  get #showsShares(): boolean {
    return this.host.ordering.folderSize !== undefined;
  }

  #widthOf(id: ColumnId): number {
    let [chars] = COLUMNS[id];
    if (id === 'size' && this.#showsShares) chars += SHARE_CHARS;
    if (isDate(id) && desktopClock().has12Hours) chars += HALF_DAY_CHARS;
    return Math.round(chars * this.#charWidth);
  }

  /** Whether it stays though it leaves the name too little room. */
  #mustShow(id: ColumnId): boolean {
    if (id === 'name') return true;
    // A name and its matching line leave a narrow window no room even for sizes.
    if (this.host.ordering.hasLongNotes) return false;
    if (id !== 'change') return id === 'size' && this.#showsShares;
    const others = this.#widthOf('size') + SHORTEST_NAME_CHARS * this.#charWidth;
    return this.#width - others >= this.#widthOf(id);
  }

  #follow(): void {
    const chosen = ['name', ...this.host.options.current.columns];
    if (this.#showsShares) chosen.push('size');
    this.#chosen = COLUMN_IDS.filter((id) => chosen.includes(id));
    if (this.host.ordering.changes)
      this.#chosen.splice(this.#chosen.indexOf('size') + 1, 0, 'change');
    if (this.host.ordering.used) this.#chosen.splice(1, 0, 'used');
    this.#arrange();
    this.#showOrder();
  }

  #arrange(): void {
    const nameChars = this.host.ordering.hasLongNotes ? NAME_AND_LINE_CHARS : NAME_CHARS;
    let room = this.#width > 0 ? this.#width - nameChars * this.#charWidth : Infinity;
    const fits = (id: ColumnId) => id !== 'name' && (room -= this.#widthOf(id)) >= 0;
    const wanted = this.#chosen.filter((id) => fits(id) || this.#mustShow(id));
    if (wanted.join() === this.#shown.join()) return;
    // Removed rather than hidden, since GTK 4.8 makes cells for hidden columns too.
    this.#following = true;
    for (const id of this.#shown)
      if (!wanted.includes(id)) this.view.remove_column(this.#column(id));
    wanted.forEach((id, place) => {
      if (!this.#shown.includes(id)) this.view.insert_column(place, this.#column(id));
    });
    this.#shown = wanted;
    this.#shapeTitles();
    this.#showOrder();
    this.factory.cleanUpSoon();
  }

  /**
   * A title gives its column's width, since cells ask for none. With `fixed-width`, GTK 4.18 logs
   * a critical for each cell that is still empty.
   */
  #shapeTitles(): void {
    const titles = [...((this.view.get_first_child() ?? []) as Iterable<Gtk.Widget>)];
    for (const title of titles) {
      const box = title.get_first_child();
      const parts = [box?.get_first_child(), box?.get_last_child()];
      const label = parts.find((part) => part instanceof Gtk.Label);
      if (!box || !label) continue;
      const id = this.#shown.find((each) => titleOfColumn(each) === label.label) ?? 'name';
      title.set_size_request(this.#widthOf(id), -1);
      if (!isQuantity(id)) continue;
      box.set_halign(Gtk.Align.END);
      // The sort arrow takes room even when it is blank, so it goes first.
      if (label === parts[0]) (box as Gtk.Box).reorder_child_after(label, parts[1] ?? null);
    }
  }

  #column(id: ColumnId): Gtk.ColumnViewColumn {
    const column = this.#columns.get(id) ?? this.#create(id);
    this.#columns.set(id, column);
    return column;
  }

  #create(id: ColumnId): Gtk.ColumnViewColumn {
    return new Gtk.ColumnViewColumn({
      title: titleOfColumn(id),
      factory: this.factory.create(() => COLUMNS[id][1](this)),
      expand: id === 'name',
      header_menu: this.host.columnsMenu,
      // Folders order their own rows. This only makes the header clickable, and says which it is.
      sorter: Gtk.CustomSorter.new(() => {
        this.#asked = id;
        return -1;
      }),
    });
  }

  #showOrder(): void {
    const { column: id, descending } = this.host.ordering.order;
    const { ASCENDING, DESCENDING } = Gtk.SortType;
    this.#following = true;
    this.view.sort_by_column(null, ASCENDING);
    if (this.#shown.includes(id))
      this.view.sort_by_column(this.#column(id), descending ? DESCENDING : ASCENDING);
    this.#following = false;
  }

  /** GTK 4.8 does not tell which header was clicked, but its sorter asks that column first. */
  #noteHeaderClick(): void {
    const sorter = this.view.get_sorter();
    if (this.#following || !sorter) return;
    // A plain number, because GJS cannot load `Gtk.Ordering` from GTK 4.8.
    const order: number = sorter.compare(new GObject.Object(), new GObject.Object());
    if (order === 0) return;
    const { ordering } = this.host;
    ordering.sortBy(this.#asked, this.#asked === ordering.order.column ? order > 0 : undefined);
  }
}
