import type Gtk from 'gi://Gtk?version=4.0';

import { setStyle } from '../widgets.js';

/** Remembers what widgets were last told. A call into GTK costs far more than a comparison. */
export class WidgetCache {
  #values = new Map<string, unknown>();

  set<T>(key: string, value: T, apply: (value: T) => void): void {
    if (this.#values.has(key) && this.#values.get(key) === value) return;
    this.#values.set(key, value);
    apply(value);
  }

  style(widget: Gtk.Widget, name: string, on: boolean): void {
    if (!on && !this.#values.has(name)) return;
    this.set(name, on, () => setStyle(widget, name, on));
  }
}
