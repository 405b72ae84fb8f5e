import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { formatPercent } from '../../files/format.js';
import { alignable } from '../direction.js';
import type { RowState } from '../view/row-state.js';
import { WidgetCache } from '../view/widget-cache.js';
import type { Cell } from '../view/cell.js';

/** Not by CSS, which a new inscription ignores until its style next changes. */
const TABULAR_FIGURES = new Pango.AttrList();
TABULAR_FIGURES.insert(Pango.attr_font_features_new('tnum'));

function inscription(xalign: number): Gtk.Inscription {
  const widget = new Gtk.Inscription({
    xalign,
    min_chars: 0,
    hexpand: true,
    valign: Gtk.Align.CENTER,
    css_classes: ['secondary'],
    text_overflow: Gtk.InscriptionOverflow.ELLIPSIZE_END,
  });
  widget.set_attributes(TABULAR_FIGURES);
  return widget;
}

export class TextCell implements Cell {
  readonly widget: Gtk.Inscription;
  #cache = new WidgetCache();

  constructor(
    private readonly textOf: (state: RowState) => string,
    xalign = 0,
  ) {
    this.widget = inscription(xalign);
  }

  paint(state: RowState): void {
    this.#cache.set('text', this.textOf(state), (text) => this.widget.set_text(alignable(text)));
  }
}

/** A size, after a bar and a figure for its share of the parent's when that is known. */
export class SizeCell implements Cell {
  readonly widget = new Gtk.Box();
  #text: TextCell;
  #share?: { bar: Gtk.ProgressBar; figure: Gtk.Inscription };
  #cache = new WidgetCache();

  constructor(textOf: (state: RowState) => string) {
    this.#text = new TextCell(textOf, 1);
    this.widget.append(this.#text.widget);
  }

  paint(state: RowState): void {
    this.#text.paint(state);
    this.#cache.set('share', state.share, (share) => {
      if (share !== null) this.#share ??= this.#addShare();
      const fraction = Math.min(share ?? 0, 1);
      const visible = share !== null;
      this.#share?.bar.set({ fraction, visible });
      this.#share?.figure.set({ text: alignable(formatPercent(fraction)), visible });
    });
  }

  #addShare() {
    const accessible_role = Gtk.AccessibleRole.PRESENTATION;
    const bar = new Gtk.ProgressBar({ accessible_role, valign: Gtk.Align.CENTER });
    const figure = Object.assign(inscription(1), { hexpand: false, min_chars: 5 });
    this.widget.prepend(figure);
    this.widget.prepend(bar);
    return { bar, figure };
  }
}
