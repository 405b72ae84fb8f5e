import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { _ } from '../../platform/i18n.js';
import type { Cell } from '../view/cell.js';
import { emblemFor, iconFor } from '../view/icons.js';
import { descriptionOf } from '../view/row-description.js';
import { lineOf, type RowBadge, type RowState } from '../view/row-state.js';
import { WidgetCache } from '../view/widget-cache.js';
import { column, highlighted, makeParagraph } from '../widgets.js';

/** In pixels: the room around a tile, which grid.css gives it, and that inside its edge. */
export const GAP = 3;
const PADDING = 6;
/** However small the pictures are, a line of the name has room for so many digits. */
const NAME_CHARS = 10;
const LINES = 3;
/** An icon as large as a photo would be all that the eye sees. */
const ICON_SHARE = 0.75;
const MIN_ICON = 48;
const PLAIN = Gtk.AccessibleRole.PRESENTATION;

export interface Metrics {
  /** Of the square that holds the picture. */
  side: number;
  /** The least width of a tile, and the height of all, with their gaps. */
  width: number;
  height: number;
  /** Above each, for the headings of groups. */
  headroom: number;
}

export function metricsFor(side: number, isGrouped: boolean, widget: Gtk.Widget): Metrics {
  const [nameWidth, lineHeight] = widget
    .create_pango_layout('0'.repeat(NAME_CHARS))
    .get_pixel_size();
  const around = 2 * (GAP + PADDING);
  return {
    side,
    width: Math.max(side, nameWidth) + around,
    height: side + LINES * lineHeight + around,
    headroom: isGrouped ? lineHeight + PADDING : 0,
  };
}

/** One file in the grid. It is an overlay, so that nothing in it can make it higher than the others. */
export class Tile implements Cell {
  readonly widget = new Gtk.Overlay({ css_name: 'tile', overflow: Gtk.Overflow.HIDDEN });
  /** Made when the tile is first seen, which most never are. */
  #content: Content | null = null;
  #cache = new WidgetCache();

  constructor(private readonly metrics: () => Metrics) {}

  get label(): Gtk.Label {
    return this.#filled().label;
  }

  /** A drag from these takes the file. */
  get solidParts(): Gtk.Widget[] {
    return [this.#filled().picture, this.label];
  }

  /** Some of its text does not fit. */
  get isCut(): boolean {
    return [this.label, this.#filled().note].some((each) => each.get_layout().is_ellipsized());
  }

  bind(): void {
    this.resize();
  }

  resize(): void {
    const { height, headroom } = this.metrics();
    this.#cache.set('height', height, () => this.widget.set_size_request(-1, height));
    this.#cache.set('headroom', headroom, () => this.widget.set_margin_top(headroom));
  }

  paint(state: RowState): void {
    this.#filled().paint(state, this.metrics().side);
    this.#cache.style(this.widget, 'selected', state.selected);
    this.#cache.style(this.widget, 'drop-target', state.dropTarget);
    this.#cache.style(this.widget, 'gone', state.isGone);
    this.#cache.style(this.widget, 'dimmed', state.dimmed);
  }

  /** Tells screen readers of it. `holder` is GTK's widget around it, which takes the focus. */
  describe(holder: Gtk.Widget, state: RowState): void {
    const { entry, size, selected } = state;
    const kind = entry.isFolder ? _('Folder') : _('File');
    const description = descriptionOf(state, [kind, size]);
    const { LABEL, DESCRIPTION } = Gtk.AccessibleProperty;
    this.#cache.set('text', `${entry.name}\n${description}`, () =>
      holder.update_property([LABEL, DESCRIPTION], [entry.name, description]),
    );
    // GTK sets this from the cursor at moments of its own, so it cannot be remembered.
    holder.update_state([Gtk.AccessibleState.SELECTED], [Number(selected)]);
  }

  /** Off screen it is no longer kept up to date, so it drops what could go stale, and its picture. */
  leave(holder: Gtk.Widget): void {
    this.#cache.set('text', '', () => holder.reset_property(Gtk.AccessibleProperty.DESCRIPTION));
    this.#content?.dropPicture();
  }

  #filled(): Content {
    return (this.#content ??= new Content(this.widget));
  }
}

class Content {
  readonly picture = new Gtk.Image({ accessible_role: PLAIN, halign: Gtk.Align.CENTER });
  readonly label = makeParagraph(
    new Gtk.Label({
      justify: Gtk.Justification.CENTER,
      ellipsize: Pango.EllipsizeMode.MIDDLE,
      lines: LINES - 1,
      max_width_chars: 1,
    }),
  );
  readonly note = new Gtk.Label({
    ellipsize: Pango.EllipsizeMode.MIDDLE,
    single_line_mode: true,
    max_width_chars: 1,
    css_classes: ['caption', 'secondary'],
  });
  /** Lies around a thumbnail, or a white page could not be seen. */
  #frame = new Gtk.Box({
    css_name: 'edge',
    halign: Gtk.Align.CENTER,
    valign: Gtk.Align.START,
    can_target: false,
  });
  #marks?: Gtk.Box;
  #cache = new WidgetCache();

  constructor(private readonly tile: Gtk.Overlay) {
    const box = column(0, [this.picture, this.label, this.note]);
    box.add_css_class('content');
    tile.add_overlay(box);
    tile.add_overlay(this.#frame);
  }

  dropPicture(): void {
    this.#cache.set('picture', null, () => this.picture.clear());
  }

  paint(state: RowState, side: number): void {
    const { entry, details, highlights, thumbnail } = state;
    const cache = this.#cache;
    cache.set('picture', thumbnail ?? details ?? entry, () => {
      if (thumbnail) this.picture.set_from_paintable(thumbnail);
      else this.picture.set_from_gicon(iconFor(entry, details));
    });
    const { width = 0, height = 0 } = thumbnail ?? {};
    cache.set('shape', `${side} ${width} ${height}`, () => this.#shape(side, width, height));
    cache.set('name', `${highlights.join()}/${entry.name}`, () => {
      if (highlights.length > 0) this.label.set_markup(highlighted(entry.name, highlights));
      else this.label.set_text(entry.name);
    });
    const { text, highlights: ranges } = lineOf([...state.notes, { text: state.size ?? '' }]);
    cache.set('note', `${ranges.join()}/${text}`, () =>
      this.note.set_markup(highlighted(text, ranges)),
    );
    const emblem = emblemFor(details);
    const labels = state.badges.map(({ label }) => label);
    cache.set('marks', [emblem, ...labels].join(), () => this.#mark(emblem, state.badges));
  }

  /** The size is that of a thumbnail, or 0 for an icon. A small picture is not blown up. */
  #shape(side: number, width: number, height: number): void {
    const longest = Math.max(width, height);
    const shown = longest ? Math.min(side, longest) : Math.max(MIN_ICON, side * ICON_SHARE);
    // By margins, since GTK 4.8 stretches a texture over all the room that its image has.
    const above = Math.floor((side - shown) / 2);
    const margin_bottom = side - shown - above + GAP;
    this.picture.set({ pixel_size: shown, margin_top: above, margin_bottom });
    this.#frame.set_visible(longest > 0);
    if (longest === 0) return;
    const [across, down] = [width, height].map((each) => Math.round((each * shown) / longest));
    const margin_top = PADDING + Math.floor((side - down) / 2);
    this.#frame.set({ width_request: across, height_request: down, margin_top });
  }

  #mark(emblem: string | null, badges: RowBadge[]): void {
    if (this.#marks) this.tile.remove_overlay(this.#marks);
    this.#marks = undefined;
    if (!emblem && badges.length === 0) return;
    const marks = (this.#marks = new Gtk.Box({
      css_name: 'marks',
      halign: Gtk.Align.END,
      valign: Gtk.Align.START,
    }));
    if (emblem) marks.append(new Gtk.Image({ icon_name: emblem, accessible_role: PLAIN }));
    for (const { letter, style, label } of badges)
      marks.append(
        new Gtk.Label({ label: letter, tooltip_text: label, css_classes: ['badge', style] }),
      );
    this.tile.add_overlay(marks);
  }
}
