import type Gtk from 'gi://Gtk?version=4.0';

import type { Look } from './look.js';

export interface Placement {
  row: Gtk.TreeListRow;
  /** In levels. Less than the row's depth when the tree is too deep for the window. */
  indent: number;
}

export interface Cell {
  readonly widget: Gtk.Widget;
  paint(look: Look, placement: Placement): void;
  /** Its row is gone, or shows another file now. */
  clear?(): void;
}

/** Remembers what widgets were last told. A call into GTK costs far more than a comparison. */
export class Memo {
  #values = new Map<string, unknown>();

  set<T>(key: string, value: T, apply: (value: T) => void): void {
    if (this.#values.has(key) && this.#values.get(key) === value) return;
    this.#values.set(key, value);
    apply(value);
  }

  style(widget: Gtk.Widget, name: string, on: boolean): void {
    if (!on && !this.#values.has(name)) return;
    this.set(name, on, () => (on ? widget.add_css_class(name) : widget.remove_css_class(name)));
  }
}
