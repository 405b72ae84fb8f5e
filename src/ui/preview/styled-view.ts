/** Text with styles of our own: rendered Markdown, a document's text, bytes. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { inBackground } from '../../platform/errors.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Run, Style } from '../../preview/markdown.js';
import { named } from '../widgets.js';

const MARGIN = 12;
const INDENT = 16;
const MAX_DEPTH = 6;

/** It reads on light and on dark. */
const grey = (alpha: number) => new Gdk.RGBA({ red: 0.5, green: 0.5, blue: 0.5, alpha });

const STYLES: Record<Style, Partial<Gtk.TextTag.ConstructorProps>> = {
  title: { weight: 800, scale: 1.6, pixels_above_lines: 10 },
  heading: { weight: 700, scale: 1.3, pixels_above_lines: 10 },
  subheading: { weight: 700, scale: 1.1, pixels_above_lines: 6 },
  strong: { weight: 700 },
  emphasis: { style: Pango.Style.ITALIC },
  struck: { strikethrough: true },
  link: { underline: Pango.Underline.SINGLE },
  quote: { style: Pango.Style.ITALIC },
  code: { family: 'monospace', scale: 0.9 },
  block: { paragraph_background_rgba: grey(0.12), pixels_below_lines: 0 },
  bytes: { family: 'monospace', scale: 0.8, pixels_below_lines: 0, wrap_mode: Gtk.WrapMode.NONE },
  quiet: { foreground_rgba: grey(1) },
};

export class StyledView {
  #view = new Gtk.TextView({
    editable: false,
    cursor_visible: false,
    wrap_mode: Gtk.WrapMode.WORD_CHAR,
    top_margin: MARGIN,
    bottom_margin: MARGIN,
    left_margin: MARGIN,
    right_margin: MARGIN,
    pixels_below_lines: 8,
  });
  readonly widget = new Gtk.ScrolledWindow({ child: this.#view, vexpand: true });
  #tags = new Gtk.TextTagTable();
  #filling = new Scope();

  constructor(scope: Scope) {
    named(this.#view, _('File contents'));
    for (const [name, style] of Object.entries(STYLES))
      this.#tags.add(new Gtk.TextTag({ name, ...style }));
    for (let depth = 1; depth <= MAX_DEPTH; depth++)
      this.#tags.add(new Gtk.TextTag({ name: `${depth}`, left_margin: MARGIN + depth * INDENT }));
    scope.defer(() => this.#filling.close());
  }

  show(runs: Run[]): void {
    this.clear();
    const { buffer } = this.#view;
    const append = (at: number) => {
      const { text, styles, depth } = runs[at];
      const offset = buffer.get_char_count();
      buffer.insert(buffer.get_end_iter(), text, -1);
      const names = depth > 0 ? [...styles, `${Math.min(depth, MAX_DEPTH)}`] : styles;
      for (const name of names)
        buffer.apply_tag_by_name(name, buffer.get_iter_at_offset(offset), buffer.get_end_iter());
      if (at === 0) buffer.place_cursor(buffer.get_start_iter());
    };
    inBackground(new Pacer(this.#filling.cancellable).each(runs.length, append));
  }

  clear(): void {
    this.#filling = this.#filling.renewed();
    this.#view.set_buffer(new Gtk.TextBuffer({ tag_table: this.#tags, enable_undo: false }));
  }
}
