/** Highlighted text with line numbers. */
import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import type GtkSource from 'gi://GtkSource?version=5';

import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import type { TextContent } from '../../preview/text.js';
import { named } from '../widgets.js';

const STEADY_FRAMES = 5;

export class TextView {
  readonly widget: Gtk.ScrolledWindow;

  #view: GtkSource.View;
  #buffer: GtkSource.Buffer;
  /** The built-in line numbers always begin at 1, which an excerpt does not. */
  #numbers: GtkSource.GutterRendererText;
  #firstLine = 1;
  #scope = new Scope();
  #scrolling = new Scope();

  /** The library is loaded here, at the first text preview, and never at start-up. */
  static async loadLibrary(): Promise<typeof GtkSource> {
    const { default: library } = await import('gi://GtkSource?version=5');
    library.init();
    return library;
  }

  constructor(private readonly library: typeof GtkSource) {
    this.#buffer = new library.Buffer();
    this.#view = new library.View({
      editable: false,
      cursor_visible: false,
      monospace: true,
      wrap_mode: Gtk.WrapMode.WORD_CHAR,
      top_margin: 8,
      bottom_margin: 8,
      left_margin: 4,
      right_margin: 8,
    });
    this.#view.tab_width = 4;
    this.#view.add_css_class('preview-text');
    this.#view.set_direction(Gtk.TextDirection.LTR);
    named(this.#view, _('File contents'));
    this.widget = new Gtk.ScrolledWindow({ child: this.#view, vexpand: true });

    this.#numbers = Object.assign(new library.GutterRendererText(), { xalign: 1, xpad: 6 });
    const gutter = this.#view.get_gutter(Gtk.TextWindowType.LEFT);
    gutter.insert(this.#numbers, 0);
    // A renderer that is left in its gutter is never freed.
    this.#scope.defer(() => gutter.remove(this.#numbers));
    this.#scope.connect(this.#numbers, 'query-data', (_self, _lines, line) =>
      this.#numbers.set_text(String(this.#firstLine + line), -1),
    );
    this.#scope.connect(Adw.StyleManager.get_default(), 'notify::dark', () => this.#followStyle());
  }

  show(content: TextContent, language: GtkSource.Language | null, isNumbered: boolean): void {
    // Unless it was cleared in between, this is the same file again, and the reader's place holds.
    const place =
      this.#buffer.get_char_count() > 0
        ? this.#view.get_line_at_y(this.#view.get_visible_rect().y)[0].get_line()
        : null;
    // A new buffer also drops the old one's scroll position, selection and unfinished highlighting.
    const buffer = (this.#buffer = new this.library.Buffer({ enable_undo: false }));
    buffer.set_highlight_matching_brackets(false);
    buffer.set_text(content.text, -1);
    buffer.place_cursor(buffer.get_start_iter());
    buffer.set_language(language);
    this.#followStyle();
    this.#view.set_buffer(buffer);

    this.#firstLine = content.firstLine;
    const widest = '0'.repeat(String(content.firstLine + content.lineCount).length);
    const [width] = this.#view.create_pango_layout(widest).get_pixel_size();
    this.#numbers.set_text(widest, -1);
    this.#numbers.visible = isNumbered;
    this.#numbers.width_request = width + 2 * this.#numbers.xpad;
    this.#view.highlight_current_line = content.match !== null;
    this.widget.vadjustment.value = 0;
    if (content.match) this.#mark(content.match);
    if (place !== null) this.#scrollTo(buffer.get_iter_at_line(place)[1], 0);
    else if (content.match) this.#scrollTo(buffer.get_iter_at_mark(buffer.get_insert()), 0.3);
  }

  clear(): void {
    this.#scrolling.close();
    this.#buffer = new this.library.Buffer();
    this.#view.set_buffer(this.#buffer);
  }

  release(): void {
    this.#scope.close();
    this.#scrolling.close();
  }

  /** GTK lays lines out bit by bit, and its own scrolling aims at where a line is before that. */
  #scrollTo(target: Gtk.TextIter, fraction: number): void {
    const view = this.#view;
    const adjustment = this.widget.vadjustment;
    let height = 0;
    let steadyFrames = 0;
    this.#scrolling = this.#scrolling.renewed();
    const id = view.add_tick_callback(() => {
      adjustment.value =
        view.get_iter_location(target).y + view.top_margin - adjustment.page_size * fraction;
      const laidOut = [target, this.#buffer.get_end_iter()].every(
        (at) => view.get_line_yrange(at)[1] > 0,
      );
      steadyFrames = laidOut && adjustment.upper === height ? steadyFrames + 1 : 0;
      height = adjustment.upper;
      if (steadyFrames === STEADY_FRAMES) this.#scrolling.close();
      return true;
    });
    this.#scrolling.defer(() => view.remove_tick_callback(id));
  }

  #mark({ line, from, to }: NonNullable<TextContent['match']>): void {
    const buffer = this.#buffer;
    const [start, end] = [from, to].map(
      (column) => buffer.get_iter_at_line_offset(line, column)[1],
    );
    // Black on the palette's yellow reads in every style, whatever colour the syntax gave it.
    const [background_rgba, foreground_rgba] = ['#f8e45c', '#000'].map((name) => {
      const colour = new Gdk.RGBA();
      colour.parse(name);
      return colour;
    });
    const tag = new Gtk.TextTag({ name: 'match', background_rgba, foreground_rgba, weight: 700 });
    buffer.tag_table.add(tag);
    buffer.apply_tag(tag, start, end);
    buffer.place_cursor(start);
  }

  #followStyle(): void {
    const id = Adw.StyleManager.get_default().dark ? 'Adwaita-dark' : 'Adwaita';
    this.#buffer.set_style_scheme(this.library.StyleSchemeManager.get_default().get_scheme(id));
  }
}
