/**
 * The modifier keys that are held. On X11 the state also has bits for Num Lock and for the keyboard
 * layout, which `Gdk.ModifierType` does not name, and GJS throws when a method returns such a
 * value. The arguments of signals and the values of properties are not checked.
 */
import type Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

/** Those of the event that the controller is handling. */
export function modifiersOf(controller: Gtk.EventController): Gdk.ModifierType {
  let state: number;
  try {
    // eslint-disable-next-line no-restricted-properties
    state = controller.get_current_event_state();
  } catch (error) {
    // Only the message has the value. The keyboard's own state may have changed since the event.
    const refused = /0x[\da-f]+(?= is not a valid value)/.exec(String(error));
    if (!refused) throw error;
    state = Number(refused[0]);
  }
  return state & Gtk.accelerator_get_default_mod_mask();
}
