import type Gtk from 'gi://Gtk?version=4.0';

/** The animations that `change` starts go straight to their end. */
export function withoutAnimation(widget: Gtk.Widget, change: () => void): void {
  const settings = widget.get_settings();
  if (!settings.gtk_enable_animations) return change();
  settings.gtk_enable_animations = false;
  change();
  settings.reset_property('gtk-enable-animations');
}
