/** A spreadsheet's rows. They are text between tab stops, which costs far less than a widget for each cell. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { printable } from '../../files/names.js';
import { inBackground } from '../../platform/errors.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Table } from '../../preview/decoders/types.js';
import { named } from '../widgets.js';

const MARGIN = 12;
const GAP = 16;
/** A column is as wide as the widest of so many of its longest cells. */
const MEASURED = 8;
const NUMBER = /^[-−(]?\p{Sc}?\s?[\d.,\s]+(%|\p{Sc}|\))?$/u;

/** It reads on light and on dark. */
const grey = (alpha: number) => new Gdk.RGBA({ red: 0.5, green: 0.5, blue: 0.5, alpha });
/** Isolated, so that cells in Hebrew or Arabic do not change places. */
const legible = (cell: string) => `\u2068${printable(cell).replace(/[\ud800-\udfff]/gu, '')}\u2069`;

export class SheetsView {
  #view = new Gtk.TextView({
    editable: false,
    cursor_visible: false,
    top_margin: MARGIN,
    bottom_margin: MARGIN,
    left_margin: MARGIN,
    right_margin: MARGIN,
    pixels_above_lines: 3,
    pixels_below_lines: 3,
  });
  readonly widget = new Gtk.ScrolledWindow({ child: this.#view, vexpand: true });
  #filling = new Scope();

  constructor(scope: Scope) {
    named(this.#view, _('File contents'));
    for (const widget of [this.#view, this.widget]) widget.set_direction(Gtk.TextDirection.LTR);
    scope.defer(() => this.#filling.close());
  }

  show(sheets: Table[]): void {
    this.clear();
    inBackground(this.#fill(sheets, new Pacer(this.#filling.cancellable)));
  }

  clear(): void {
    this.#filling = this.#filling.renewed();
    this.#view.set_buffer(new Gtk.TextBuffer({ enable_undo: false }));
  }

  async #fill(sheets: Table[], pacer: Pacer): Promise<void> {
    const { buffer } = this.#view;
    const tagOf = (style: Partial<Gtk.TextTag.ConstructorProps>) => {
      const tag = new Gtk.TextTag(style);
      buffer.tag_table.add(tag);
      return tag;
    };
    const append = (text: string, ...tags: Gtk.TextTag[]) => {
      const offset = buffer.get_char_count();
      buffer.insert(buffer.get_end_iter(), text, -1);
      for (const tag of tags)
        buffer.apply_tag(tag, buffer.get_iter_at_offset(offset), buffer.get_end_iter());
      if (offset === 0) buffer.place_cursor(buffer.get_start_iter());
    };
    const heading = tagOf({ weight: 700, pixels_above_lines: 9 });
    const quiet = tagOf({ foreground_rgba: grey(1) });
    const stripe = tagOf({ paragraph_background_rgba: grey(0.1) });
    for (const { name, rows } of sheets) {
      append(`\u200e${legible(name)}\n`, heading);
      const lines = rows.map(({ number, cells }) => [String(number), ...cells]);
      const columns = tagOf({ tabs: this.#stopsFor(lines) });
      await pacer.each(lines.length, (at) => {
        const [number, ...cells] = lines[at];
        const tags = at % 2 ? [columns] : [columns, stripe];
        append(`\u200e\t${number}`, quiet, ...tags);
        append(`\t${cells.map(legible).join('\t')}\n`, ...tags);
      });
    }
  }

  /** Columns of numbers are aligned to the right. */
  #stopsFor(lines: string[][]): Pango.TabArray {
    const count = Math.max(...lines.map(({ length }) => length));
    const stops = Pango.TabArray.new(count, true);
    const layout = this.#view.create_pango_layout(null);
    const widthOf = (cell: string) => (
      layout.set_text(legible(cell), -1),
      layout.get_pixel_size()[0]
    );
    for (let column = 0, left = GAP / 2; column < count; column++) {
      const cells = lines.flatMap((line) => line[column] || []).sort((a, b) => b.length - a.length);
      // A little more, since a short cell may have wide letters.
      const width = Math.ceil(Math.max(0, ...cells.slice(0, MEASURED).map(widthOf)) * 1.05);
      const isNumbers = cells.filter((cell) => NUMBER.test(cell)).length * 2 >= cells.length;
      if (isNumbers) stops.set_tab(column, Pango.TabAlign.RIGHT, left + width);
      else stops.set_tab(column, Pango.TabAlign.LEFT, left);
      left += width + GAP;
    }
    return stops;
  }
}
