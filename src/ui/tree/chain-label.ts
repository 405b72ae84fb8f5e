import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import type { Entry } from '../../tree/entry.js';
import { WidgetCache } from '../view/widget-cache.js';
import { fitChain, type Stretch } from './chain-fit.js';
import type { Chain } from './chain-state.js';

const ELLIPSIS = '…';
const SLASH = '/';
/** On both sides of a part together, as in tree.css. */
const PADDING = 6;

interface Slot {
  slash: Gtk.Label | null;
  label: Gtk.Label;
  cache: WidgetCache;
}

/** The names of a chain's folders, with a label for each so that each can be marked and aimed at. */
export class ChainLabel {
  readonly widget = new Gtk.Box({ css_name: 'chain' });
  #chain: Chain = { parts: [], cursor: -1 };
  #stretches: Stretch[] = [];
  #slots: Slot[] = [];
  /** The names and the room for which the stretches were chosen. */
  #fitted = '';

  get isShortened(): boolean {
    return this.#stretches.some(
      ({ isNamed }, at) => !isNamed || this.#slots[at].label.get_layout().is_ellipsized(),
    );
  }

  /** `room` is in pixels. */
  show(chain: Chain, room: number): void {
    this.#chain = chain;
    const { parts, cursor } = chain;
    const names = parts.map(({ entry }) => entry.name);
    // What a command would act on is never left out. Other selected parts lie inside the first.
    const outermost = parts.findIndex(({ selected }) => selected);
    const needed = [cursor, outermost, parts.length - 1].filter((at) => at >= 0);
    const key = `${room}/${names.join('/')}`;
    // Otherwise the parts stay where they are, and so under the pointer that has just clicked one.
    if (key !== this.#fitted || needed.some((at) => !this.#stretches[this.#slotOf(at)].isNamed)) {
      const widthOf = (text: string) =>
        this.widget.create_pango_layout(text + SLASH).get_pixel_size()[0] + PADDING;
      this.#stretches = fitChain(names.map(widthOf), widthOf(ELLIPSIS), room, needed);
      this.#fitted = key;
    }
    while (this.#slots.length < this.#stretches.length) this.#addSlot();
    this.#slots.forEach((slot, at) => this.#paint(slot, this.#stretches.at(at)));
  }

  labelOf(entry: Entry): Gtk.Label | undefined {
    const part = this.#chain.parts.findIndex((each) => each.entry === entry);
    return part < 0 ? undefined : this.#slots[this.#slotOf(part)].label;
  }

  /**
   * The part at `x` in the coordinates of `view`. A slash goes with the name before it, and an
   * ellipsis stands for the last that it hides. Beside the names, a drag keeps the part that it
   * has, since the row may grow under a pointer that is at rest.
   */
  partAt(view: Gtk.Widget, x: number): Entry | undefined {
    const { parts } = this.#chain;
    const isAt = (widget?: Gtk.Widget | null) => {
      const bounds = widget?.get_visible() && widget.compute_bounds(view)[1];
      return !!bounds && x >= bounds.get_x() && x <= bounds.get_x() + bounds.get_width();
    };
    const stretch = this.#stretches.find(
      (_stretch, at) => isAt(this.#slots[at].label) || isAt(this.#slots.at(at + 1)?.slash),
    );
    return (stretch ? parts[stretch.last] : parts.find(({ dropTarget }) => dropTarget))?.entry;
  }

  #slotOf(part: number): number {
    return this.#stretches.findIndex(({ last }) => part <= last);
  }

  #addSlot(): void {
    const valign = Gtk.Align.CENTER;
    const accessible_role = Gtk.AccessibleRole.PRESENTATION;
    const slash =
      this.#slots.length > 0
        ? new Gtk.Label({ label: SLASH, valign, accessible_role, css_classes: ['secondary'] })
        : null;
    const label = new Gtk.Label({
      ellipsize: Pango.EllipsizeMode.MIDDLE,
      single_line_mode: true,
      valign,
      css_classes: ['part'],
    });
    if (slash) this.widget.append(slash);
    this.widget.append(label);
    this.#slots.push({ slash, label, cache: new WidgetCache() });
  }

  #paint({ slash, label, cache }: Slot, stretch: Stretch | undefined): void {
    cache.set('visible', !!stretch, (visible) => {
      slash?.set_visible(visible);
      label.set_visible(visible);
    });
    if (!stretch) return;
    const parts = this.#chain.parts.slice(stretch.first, stretch.last + 1);
    const any = (state: 'selected' | 'dropTarget' | 'dimmed') => parts.some((part) => part[state]);
    cache.set('text', stretch.isNamed ? parts[0].entry.name : ELLIPSIS, (text) =>
      label.set_text(text),
    );
    cache.style(label, 'cursor', stretch.first === this.#chain.cursor);
    cache.style(label, 'selected', any('selected'));
    cache.style(label, 'drop-target', any('dropTarget'));
    cache.style(label, 'dimmed', any('dimmed'));
  }
}
