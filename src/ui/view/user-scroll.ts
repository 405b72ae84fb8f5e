import Gtk from 'gi://Gtk?version=4.0';

import type { Scope } from '../../platform/scope.js';

/**
 * Calls `listener` when the user scrolls by wheel, touchpad or scrollbar. The adjustment cannot
 * tell, since GTK also moves it when rows come and go.
 */
export function onUserScroll(overlay: Gtk.Overlay, scope: Scope, listener: () => void): void {
  const passOn = () => (listener(), false);
  const wheel = Gtk.EventControllerScroll.new(Gtk.EventControllerScrollFlags.VERTICAL);
  wheel.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
  scope.connect(wheel, 'scroll', passOn);
  // On the overlay, since the pinned rows take the wheel too.
  overlay.add_controller(wheel);
  const scrollbar = (overlay.get_child() as Gtk.ScrolledWindow).get_vscrollbar();
  scope.connect(scrollbar.get_first_child() as Gtk.Range, 'change-value', passOn);
}
