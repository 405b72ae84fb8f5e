import Gtk from 'gi://Gtk?version=4.0';

/** Gives a widget its accessible name. */
export function named<T extends Gtk.Widget>(widget: T, name: string): T {
  // A button is labelled by its text, which would win over the name.
  widget.reset_relation(Gtk.AccessibleRelation.LABELLED_BY);
  widget.update_property([Gtk.AccessibleProperty.LABEL], [name]);
  return widget;
}
