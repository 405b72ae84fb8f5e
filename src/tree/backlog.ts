import GLib from 'gi://GLib';
import type Gtk from 'gi://Gtk?version=4.0';

import type Gio from '../platform/gio.js';

/**
 * Rows that GTK has not been told of yet. It would make widgets for 200 before it drew any, so a
 * folder first gets one screenful. The rest follow once that is drawn, or when anything needs them.
 */
export class Backlog {
  /** A view sets this. With no view, nothing is held back. */
  screenful = GLib.MAXINT32;
  #sizes = new Map<Gtk.SliceListModel, number>();

  /** `change` runs something that changes rows. */
  constructor(private readonly change: (apply: () => void) => void) {}

  get isEmpty(): boolean {
    return this.#sizes.size === 0;
  }

  /** Gives an empty socket its rows. */
  fill(socket: Gtk.SliceListModel, rows: Gio.ListModel): void {
    if (rows.get_n_items() > this.screenful) this.#sizes.set(socket, this.screenful);
    socket.set_size(this.#sizes.get(socket) ?? GLib.MAXINT32);
    socket.set_model(rows);
  }

  empty(socket: Gtk.SliceListModel): void {
    this.#sizes.delete(socket);
    socket.set_model(null);
  }

  holds(socket: Gtk.SliceListModel, index: number): boolean {
    return index >= (this.#sizes.get(socket) ?? Infinity);
  }

  release(): void {
    if (this.isEmpty) return;
    const sockets = [...this.#sizes.keys()];
    this.#sizes.clear();
    this.change(() => sockets.forEach((socket) => socket.set_size(GLib.MAXINT32)));
  }
}
