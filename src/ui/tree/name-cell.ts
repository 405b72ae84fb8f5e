import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { canSkipIndent } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import { alignable } from '../direction.js';
import { emblemFor, iconFor } from '../view/icons.js';
import { lineOf, type RowBadge, type TextRange } from '../view/row-state.js';
import { highlighted } from '../widgets.js';
import { WidgetCache } from '../view/widget-cache.js';
import type { Cell } from '../view/cell.js';
import { ChainLabel } from './chain-label.js';
import type { Chain, TreeRowState } from './chain-state.js';

/** The least width of a note that keeps its room. */
const NOTE_CHARS = 18;
const PLAIN = Gtk.AccessibleRole.PRESENTATION;

/** Guides, expander, icon, name and notes. */
export class NameCell implements Cell {
  readonly widget = new Gtk.Box();
  readonly expander = new Gtk.TreeExpander({
    focusable: false,
    indent_for_icon: false,
    hexpand: true,
  });
  /** For the row widget around it. */
  readonly rowCache = new WidgetCache();
  /** What it has painted since it was bound. */
  entry: Entry | null = null;
  /** Made when the cell is first seen, which most never are. That halves the time to bind them. */
  #content: Content | null = null;
  #cache = new WidgetCache();
  #guides: Gtk.Widget | null = null;
  #chain: Chain | undefined;

  constructor() {
    if (canSkipIndent) this.expander.set_indent_for_depth(false);
    this.widget.append(this.expander);
  }

  /** Whether a name is cut or left out. */
  get isShortened(): boolean {
    return this.#chainLabel?.isShortened ?? this.#filled().label.get_layout().is_ellipsized();
  }

  labelOf(entry: Entry): Gtk.Label {
    return this.#chainLabel?.labelOf(entry) ?? this.#filled().label;
  }

  /** As `ChainLabel.partAt`. */
  partAt(view: Gtk.Widget, x: number): Entry | undefined {
    return this.#chainLabel?.partAt(view, x);
  }

  bind(row: Gtk.TreeListRow | null): void {
    this.expander.set_list_row(row);
    this.entry = null;
    this.#chain = undefined;
    this.indentBy(0);
    this.#content?.stop();
  }

  paint(state: TreeRowState): void {
    this.entry = state.entry;
    this.#chain = state.chain;
    this.#cache.style(this.expander, 'leaf', !state.entry.isExpandable);
    this.#filled().paint(state);
  }

  indentBy(pixels: number): void {
    if (pixels > 0 && !this.#guides) {
      this.#guides = new Gtk.Box({ css_name: 'guides' });
      this.widget.prepend(this.#guides);
    }
    this.#cache.set('indent', pixels, () => this.#guides?.set_size_request(pixels, -1));
  }

  /** A chain's names come last, once all else in a cell of this width has taken its room. */
  fitChain(width: number): void {
    const label = this.#chainLabel;
    if (!label || !this.#chain) return;
    const least = (widget: Gtk.Widget) => widget.measure(Gtk.Orientation.HORIZONTAL, -1)[0];
    label.show(this.#chain, width - least(this.widget) + least(label.widget));
  }

  get #chainLabel(): ChainLabel | undefined {
    return this.#chain && this.#content?.chainLabel;
  }

  #filled(): Content {
    if (!this.#content) this.expander.set_child((this.#content = new Content()).box);
    return this.#content;
  }
}

class Content {
  readonly box = new Gtk.Box({ css_name: 'name' });
  readonly label = new Gtk.Label({
    ellipsize: Pango.EllipsizeMode.MIDDLE,
    xalign: 0,
    single_line_mode: true,
  });
  /** It takes the place of `label`. */
  chainLabel?: ChainLabel;
  #icon = new Gtk.Image({ accessible_role: PLAIN, css_name: 'icon' });
  #cache = new WidgetCache();
  #emblem?: Gtk.Image;
  #spinner?: Gtk.Spinner;
  #note?: Gtk.Inscription;
  #badges: Gtk.Label[] = [];

  constructor() {
    this.box.append(this.#icon);
    this.box.append(this.label);
  }

  stop(): void {
    this.#spin(false);
  }

  paint(state: TreeRowState): void {
    const { entry, chain, details, busy, highlights, dimmed, thumbnail } = state;
    const cache = this.#cache;
    cache.set('icon', thumbnail ?? details ?? entry, () => {
      if (thumbnail) this.#icon.set_from_paintable(thumbnail);
      else this.#icon.set_from_gicon(iconFor(entry, details));
    });
    cache.style(this.#icon, 'thumbnail', !!thumbnail);
    cache.set('name', `${highlights.join()}/${entry.name}`, () => {
      if (highlights.length > 0) this.label.set_markup(highlighted(entry.name, highlights));
      else this.label.set_text(entry.name);
    });
    if (chain || this.chainLabel) cache.set('chain', !!chain, (isOn) => this.#showChain(isOn));
    cache.style(this.box, 'dimmed', dimmed);
    this.#spin(busy);

    cache.set('emblem', emblemFor((chain?.parts.at(-1) ?? state).details), (icon_name) => {
      if (icon_name)
        this.#emblem ??= this.#add(
          new Gtk.Image({ css_classes: ['emblem'], accessible_role: PLAIN }),
          this.label,
        );
      this.#emblem?.set({ icon_name, visible: icon_name !== null });
    });
    const { text, highlights: ranges } = lineOf(state.notes);
    cache.set('note', `${ranges.join()}/${text}`, () => this.#showNote(text, ranges));
    const room = state.notes.some((note) => note.keepsRoom) ? NOTE_CHARS : 0;
    cache.set('room', room, () => this.#note?.set({ min_chars: room, nat_chars: 3 * room }));
    const labels = state.badges.map(({ label }) => label).join();
    cache.set('badges', labels && `${labels}/${!text}`, () =>
      this.#showBadges(state.badges, !text),
    );
  }

  #showChain(isOn: boolean): void {
    if (!this.chainLabel) this.#add((this.chainLabel = new ChainLabel()).widget, this.#icon);
    this.chainLabel.widget.set_visible(isOn);
    this.label.set_visible(!isOn);
  }

  #showNote(note: string, ranges: TextRange[]): void {
    // An inscription asks for no width, so the name never yields to it.
    if (note) {
      this.#note ??= this.#add(
        new Gtk.Inscription({
          hexpand: true,
          // Given the row's height, it would wrap.
          valign: Gtk.Align.CENTER,
          min_chars: 0,
          css_classes: ['secondary'],
          text_overflow: Gtk.InscriptionOverflow.ELLIPSIZE_END,
        }),
        this.#badges.at(0)?.get_prev_sibling() ?? this.box.get_last_child(),
      );
    }
    const text = alignable(note);
    const shift = text.indexOf(note);
    const shifted = ranges.map(([start, end]): TextRange => [start + shift, end + shift]);
    this.#note?.set_markup(highlighted(text, shifted));
    this.#note?.set_visible(note !== '');
  }

  /** With `takesRoom`, there is no note to push them to the end. */
  #showBadges(badges: RowBadge[], takesRoom: boolean): void {
    while (this.#badges.length < badges.length)
      this.#badges.push(
        this.#add(new Gtk.Label({ halign: Gtk.Align.END }), this.box.get_last_child()),
      );
    this.#badges.forEach((widget, at) => {
      const { letter = '', style = '', label = '' } = badges.at(at) ?? {};
      widget.set({
        label: letter,
        visible: !!label,
        tooltip_text: label,
        hexpand: takesRoom && at === 0,
      });
      widget.set_css_classes(label ? ['badge', style] : []);
      widget.update_property([Gtk.AccessibleProperty.LABEL], [label]);
    });
  }

  #spin(busy: boolean): void {
    this.#cache.set('busy', busy, () => {
      if (busy)
        this.#spinner ??= this.#add(new Gtk.Spinner({ valign: Gtk.Align.CENTER }), this.label);
      this.#spinner?.set({ spinning: busy, visible: busy });
    });
  }

  #add<T extends Gtk.Widget>(widget: T, after: Gtk.Widget | null): T {
    this.box.insert_child_after(widget, after);
    return widget;
  }
}
