import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../platform/errors.js';
import { idle } from '../platform/schedule.js';

/** Shows a popover once, pointing at a place in `parent`, and disposes of it when it closes. */
export function popUp(
  popover: Gtk.Popover,
  parent: Gtk.Widget,
  { x, y, width = 1, height = 1 }: { x: number; y: number; width?: number; height?: number },
): void {
  popover.set_parent(parent);
  popover.set_pointing_to(new Gdk.Rectangle({ x, y, width, height }));
  const handler = popover.connect('closed', () => {
    popover.disconnect(handler);
    // A menu closes before it runs the chosen action, which it finds through its parent.
    inBackground(idle().then(() => popover.unparent()));
  });
  popover.popup();
}

export function newMenu(menu_model: Gtk.PopoverMenu['menu_model']): Gtk.PopoverMenu {
  return new Gtk.PopoverMenu({ menu_model, has_arrow: false, halign: Gtk.Align.START });
}
