import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type Gio from '../platform/gio.js';
import type { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';

/**
 * A widget's context menu. Its popover stays until `scope` ends, because GTK 4.8 goes on using
 * one that closed under the pointer.
 */
export class PopupMenu {
  readonly closed = new Signal();
  #popover: Gtk.PopoverMenu | null = null;

  constructor(
    private readonly parent: Gtk.Widget,
    private readonly scope: Scope,
  ) {
    scope.defer(() => this.#popover?.unparent());
  }

  show(menu: Gio.MenuModel, x: number, y: number): void {
    if (!this.#popover) {
      this.#popover = new Gtk.PopoverMenu({ has_arrow: false, halign: Gtk.Align.START });
      this.#popover.set_parent(this.parent);
      this.scope.connect(this.#popover, 'closed', () => this.closed.emit());
    }
    if (this.#popover.get_menu_model() !== menu) this.#popover.set_menu_model(menu);
    this.#popover.set_pointing_to(new Gdk.Rectangle({ x, y, width: 1, height: 1 }));
    this.#popover.popup();
  }
}
