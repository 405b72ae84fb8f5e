import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { alignable } from '../direction.js';
import { Memo, type Cell } from './cell.js';
import type { Look } from './look.js';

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
  #memo = new Memo();

  constructor(
    private readonly textOf: (look: Look) => string,
    xalign = 0,
  ) {
    this.widget = inscription(xalign);
  }

  paint(look: Look): void {
    this.#memo.set('text', this.textOf(look), (text) => this.widget.set_text(alignable(text)));
  }
}

/** A size, over a bar for its share of the parent's when that is known. */
export class SizeCell implements Cell {
  readonly widget = new Gtk.Box({
    orientation: Gtk.Orientation.VERTICAL,
    valign: Gtk.Align.CENTER,
  });
  #text: TextCell;
  #bar?: Gtk.ProgressBar;
  #memo = new Memo();

  constructor(textOf: (look: Look) => string) {
    this.#text = new TextCell(textOf, 1);
    this.widget.append(this.#text.widget);
  }

  paint(look: Look): void {
    this.#text.paint(look);
    this.#memo.set('share', look.share, (share) => {
      if (share !== null && !this.#bar) {
        this.#bar = new Gtk.ProgressBar({
          inverted: true,
          accessible_role: Gtk.AccessibleRole.PRESENTATION,
        });
        this.widget.append(this.#bar);
      }
      this.#bar?.set({ fraction: Math.min(share ?? 0, 1), visible: share !== null });
    });
  }
}
