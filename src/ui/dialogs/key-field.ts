import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { Scope } from '../../platform/scope.js';
import { latinShortcutOf } from '../commands/keys.js';
import { onKey } from '../widgets.js';

/** They keep their uses in a dialog. */
const DIALOG_KEYS = [Gdk.KEY_Escape, Gdk.KEY_Return, Gdk.KEY_KP_Enter];

/** Hands over each key that is pressed in `field`, as GTK writes it. `take` tells if it was used. */
export function captureKeys(field: Gtk.Entry, scope: Scope, take: (key: string) => boolean): void {
  onKey(field, scope, (keyval, state, keys) => {
    const event = keys.get_current_event() as Gdk.KeyEvent;
    let held = state & Gtk.accelerator_get_default_mod_mask();
    if (event.is_modifier() || !Gtk.accelerator_valid(keyval, held)) return false;
    if (!held && DIALOG_KEYS.includes(keyval)) return false;
    // Shift is part of Ctrl+Shift+Z, but only the way to the sign in Ctrl+?.
    const isSign =
      Gdk.keyval_to_unicode(keyval) > 0x20 &&
      Gdk.keyval_to_lower(keyval) === Gdk.keyval_to_upper(keyval);
    if (isSign && event.get_level() % 2 === 1) held &= ~Gdk.ModifierType.SHIFT_MASK;
    return take(latinShortcutOf(keys).at(-1) ?? Gtk.accelerator_name(keyval, held));
  });
}
