/** A list in a dialog. It has one screenful of widgets, however many rows there are. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { Scope } from '../../platform/scope.js';
import { onKey } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

const MIN_ROWS = 3;
/** A row is so many times as high as its text, at most. */
const ROW_HEIGHT = 1.1;
/** In pixels: the dialog's heading and buttons, and the margins in and around it. */
const FRAME_HEIGHT = 210;

export interface ListParts {
  /** All that the dialog holds below its heading. */
  content: Gtk.Widget;
  rows: Gtk.Grid;
  scrollbar: Gtk.Scrollbar;
}

/** Puts a row's widgets into the grid, and gives what shows an item in them, or none. */
export type RowMaker<Item> = (row: number) => (item?: Item) => void;

/** How many rows the window has room for. Ask before the list has any. */
export function roomForRows({ window }: Workspace, { content, rows }: ListParts): number {
  const [leastWidth] = content.measure(Gtk.Orientation.HORIZONTAL, -1);
  const [, formHeight] = content.measure(Gtk.Orientation.VERTICAL, leastWidth);
  const rowHeight = rows.create_pango_layout('→').get_pixel_size()[1] * ROW_HEIGHT;
  return Math.floor((window.get_height() - FRAME_HEIGHT - formHeight) / rowHeight);
}

export class Screenful<Item> {
  #items: Item[] = [];
  #scrollbar: Gtk.Scrollbar;
  #painters: ((item?: Item) => void)[];

  constructor(
    { rows, scrollbar }: ListParts,
    { room, most }: { room: number; most: number },
    makeRow: RowMaker<Item>,
    private readonly scope: Scope,
  ) {
    const length = Math.min(Math.max(MIN_ROWS, room), most);
    this.#scrollbar = scrollbar;
    this.#painters = Array.from({ length }, (_none, row) => makeRow(row));
    const wheel = Gtk.EventControllerScroll.new(Gtk.EventControllerScrollFlags.VERTICAL);
    scope.connect(wheel, 'scroll', (_wheel, _across, down) => this.#scrollBy(Math.sign(down)));
    rows.add_controller(wheel);
    scope.connect(scrollbar.adjustment, 'value-changed', () => this.#paint());
    this.show([]);
  }

  /** It stays where it is scrolled to, unless the item at `wanted` would be out of sight. */
  show(items: Item[], wanted = -1): void {
    const { adjustment } = this.#scrollbar;
    const page = this.#painters.length;
    this.#items = items;
    adjustment.configure(adjustment.value, 0, Math.max(page, items.length), 1, page, page);
    this.#scrollbar.visible = items.length > page;
    if (wanted >= 0) adjustment.clamp_page(wanted, wanted + 1);
    this.#paint();
  }

  /** Page Up and Page Down scroll it while the keyboard is in `widget`. */
  takePageKeys(widget: Gtk.Widget): void {
    onKey(widget, this.scope, (key) => {
      const pages = key === Gdk.KEY_Page_Down ? 1 : key === Gdk.KEY_Page_Up ? -1 : 0;
      return pages !== 0 && this.#scrollBy(pages * this.#painters.length);
    });
  }

  #scrollBy(rows: number): true {
    const { adjustment } = this.#scrollbar;
    adjustment.set_value(adjustment.value + rows);
    return true;
  }

  #paint(): void {
    const first = Math.round(this.#scrollbar.adjustment.value);
    this.#painters.forEach((paint, row) => paint(this.#items.at(first + row)));
  }
}
