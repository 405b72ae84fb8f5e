import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { modifiersOf } from '../../platform/modifiers.js';
import type { Scope } from '../../platform/scope.js';

const PIXELS_PER_STEP = 40;

/** Calls `zoom` with 1 for each step up of the wheel while Ctrl is held, and with -1 for down. */
export function onZoomWheel(widget: Gtk.Widget, scope: Scope, zoom: (step: number) => void): void {
  const wheel = Gtk.EventControllerScroll.new(Gtk.EventControllerScrollFlags.VERTICAL);
  wheel.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
  let turned = 0;
  scope.connect(wheel, 'scroll', (_wheel, _across, down) => {
    if (!(modifiersOf(wheel) & Gdk.ModifierType.CONTROL_MASK)) return false;
    // A touchpad counts in pixels, and a fine wheel in parts of a step.
    turned += wheel.get_unit() === Gdk.ScrollUnit.WHEEL ? down : down / PIXELS_PER_STEP;
    if (Math.abs(turned) < 1) return true;
    zoom(-Math.sign(turned));
    turned = 0;
    return true;
  });
  widget.add_controller(wheel);
}
