import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { addressOf } from '../../files/labels.js';
import { printable } from '../../files/names.js';
import { Completer, parseLocation } from '../../files/typed-location.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { named, onKey, setInitialText } from '../widgets.js';

const MAX_SHOWN = 10;

/** One edit of the location, with completion. It ends with the chosen file, or with null. */
export class LocationEntry {
  readonly widget = new Gtk.Entry({
    hexpand: true,
    max_width_chars: 999,
    valign: Gtk.Align.CENTER,
    input_purpose: Gtk.InputPurpose.URL,
  });
  #list = new Gtk.ListBox({ can_focus: false, css_classes: ['navigation-sidebar'] });
  #popover = new Gtk.Popover({
    child: this.#list,
    autohide: false,
    has_arrow: false,
    can_focus: false,
    halign: Gtk.Align.START,
    css_classes: ['completions'],
  });
  #scope = new Scope();
  #completer: Completer;
  #offers: string[] = [];

  constructor(
    private readonly base: Gio.File,
    private readonly onDone: (file: Gio.File | null) => void,
  ) {
    const { widget } = this;
    const scope = this.#scope;
    this.#completer = new Completer(base, scope.cancellable);
    setInitialText(widget, addressOf(base).replace(/\/?$/, '/'));
    named(widget, _('Location'));
    this.#popover.set_parent(widget);
    scope.defer(() => this.#popover.unparent());

    scope.connect(widget, 'changed', () => inBackground(this.#offer()));
    scope.connect(widget, 'activate', () => this.#accept(this.#chosen() ?? widget.get_text()));
    scope.connect(this.#list, 'row-activated', (_list, row) =>
      this.#accept(this.#offers[row.get_index()]),
    );
    onKey(widget, scope, (key) => this.#pressed(key));
    const focus = new Gtk.EventControllerFocus();
    scope.connect(focus, 'leave', () => inBackground(this.#left()));
    widget.add_controller(focus);
  }

  close(): void {
    this.#scope.close();
  }

  async #left(): Promise<void> {
    await idle();
    if (this.#scope.closed) return;
    // Switching to another window, to copy a path say, leaves the edit open.
    if (this.widget.get_focus_child()) this.#popover.popdown();
    else this.onDone(null);
  }

  #chosen(): string | undefined {
    return this.#offers[this.#list.get_selected_row()?.get_index() ?? -1];
  }

  #accept(text: string): void {
    // A pasted line often brings its ending along.
    const location = text.replace(/[\r\n]+$/, '');
    this.onDone(location ? parseLocation(location, this.base) : null);
  }

  #pressed(key: number): boolean {
    if (key === Gdk.KEY_Escape) {
      this.onDone(null);
    } else if (key === Gdk.KEY_Tab) {
      inBackground(this.#complete());
    } else if (key === Gdk.KEY_Down || key === Gdk.KEY_Up) {
      const index =
        (this.#list.get_selected_row()?.get_index() ?? -1) + (key === Gdk.KEY_Down ? 1 : -1);
      this.#list.select_row(this.#list.get_row_at_index(Math.min(index, this.#offers.length - 1)));
    } else {
      return false;
    }
    return true;
  }

  /** Takes the chosen offer, or else as much as all offers share. */
  async #complete(): Promise<void> {
    const text = this.widget.get_text();
    const chosen = this.#chosen();
    const [first, ...others] = chosen ? [chosen] : await this.#completer.complete(text);
    if (!first || this.#scope.closed || text !== this.widget.get_text()) return;
    let shared = [...first];
    while (!others.every((other) => other.startsWith(shared.join(''))))
      shared = shared.slice(0, -1);
    if (shared.join('').length < text.length) return;
    this.widget.set_text(shared.join(''));
    this.widget.set_position(-1);
  }

  async #offer(): Promise<void> {
    const text = this.widget.get_text();
    this.#list.unselect_all();
    const offers = text ? await this.#completer.complete(text) : [];
    if (this.#scope.closed || text !== this.widget.get_text()) return;

    this.#offers = offers.slice(0, MAX_SHOWN);
    for (let row; (row = this.#list.get_row_at_index(0));) this.#list.remove(row);
    for (const offer of this.#offers) {
      const label = printable(offer.slice(text.lastIndexOf('/') + 1));
      const child = new Gtk.Label({
        label,
        xalign: 0,
        ellipsize: Pango.EllipsizeMode.MIDDLE,
        max_width_chars: 1,
        hexpand: true,
      });
      this.#list.append(named(new Gtk.ListBoxRow({ child }), label));
    }
    this.#popover.set_size_request(this.widget.get_width(), -1);
    this.#popover.set_visible(this.#offers.length > 0);
    if (this.#offers.length > 0) this.#popover.present();
  }
}
