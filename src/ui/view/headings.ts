import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { alignable } from '../direction.js';
import { WidgetCache } from './widget-cache.js';

export interface Heading {
  text: string;
  /** In pixels from the top of the rows. */
  top: number;
  height: number;
}

/** The headings of the groups on screen. They lie over the room that the list leaves for them. */
export class Headings {
  #layer = new Gtk.Fixed({ can_target: false, overflow: Gtk.Overflow.HIDDEN });
  #labels: { label: Gtk.Label; cache: WidgetCache }[] = [];
  #cache = new WidgetCache();
  #blanked = new Set<Gtk.Widget>();

  constructor(private readonly overlay: Gtk.Overlay) {
    overlay.add_overlay(this.#layer);
    overlay.set_clip_overlay(this.#layer, true);
  }

  /** `above` is the height of the columns' titles. */
  show(headings: Heading[], above: number): void {
    const width = this.overlay.get_width();
    this.#cache.set('above', above, () => this.#layer.set_margin_top(above));
    while (this.#labels.length < headings.length) this.#add();
    this.#labels.forEach(({ label, cache }, at) => {
      const heading = headings.at(at);
      cache.set('visible', !!heading, (visible) => label.set_visible(visible));
      if (!heading) return;
      const { text, top, height } = heading;
      cache.set('text', text, () => label.set_text(alignable(text)));
      cache.set('size', `${width} ${height}`, () => label.set_size_request(width, height));
      cache.set('top', top, () => this.#layer.move(label, 0, top));
    });
  }

  /** Hides GTK's widgets for these blanks, which still hold what they showed last, and no others. */
  blankOut(widgets: Gtk.Widget[]): void {
    const former = this.#blanked;
    this.#blanked = new Set(widgets);
    for (const widget of new Set([...former, ...widgets])) {
      const isBlank = this.#blanked.has(widget);
      if (isBlank === former.has(widget)) continue;
      widget.set({ opacity: Number(!isBlank), can_target: !isBlank });
      widget.update_state([Gtk.AccessibleState.HIDDEN], [isBlank]);
    }
  }

  #add(): void {
    const label = new Gtk.Label({
      xalign: 0,
      yalign: 1,
      ellipsize: Pango.EllipsizeMode.END,
      single_line_mode: true,
      css_classes: ['group-heading'],
    });
    this.#layer.put(label, 0, 0);
    this.#labels.push({ label, cache: new WidgetCache() });
  }
}
