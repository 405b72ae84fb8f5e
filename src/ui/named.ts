import Gtk from 'gi://Gtk?version=4.0';

/** Gives a widget its accessible name. */
export function named<T extends Gtk.Widget>(widget: T, name: string): T {
  // A button is labelled by its text, which would win over the name.
  widget.reset_relation(Gtk.AccessibleRelation.LABELLED_BY);
  widget.update_property([Gtk.AccessibleProperty.LABEL], [name]);
  return widget;
}

/** The focus goes to an inner button. GTK 4.8 leaves that nameless, and 4.18 labels it by the choice. */
export function namedMenu<T extends Gtk.DropDown | Gtk.MenuButton>(menu: T, name: string): T {
  named(menu.get_first_child() as Gtk.Widget, name);
  return named(menu, name);
}
