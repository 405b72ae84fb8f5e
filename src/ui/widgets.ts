/** Plain labels and boxes, for the parts that build their widgets in code. */
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

/** Plain text that wraps even inside a long name. */
export function paragraph(label: string, ...css_classes: string[]): Gtk.Label {
  const layout = { xalign: 0, wrap: true, wrap_mode: Pango.WrapMode.WORD_CHAR, hexpand: true };
  const widget = new Gtk.Label({ label, css_classes, ...layout });
  // A hyphen at the break would pass for part of the name.
  const attributes = new Pango.AttrList();
  attributes.insert(Pango.attr_insert_hyphens_new(false));
  widget.set_attributes(attributes);
  return widget;
}

/** So that the longest name or path cannot push a dialog's buttons off the screen. */
export function limited(label: Gtk.Label, lines: number): Gtk.Label {
  label.set({ lines, ellipsize: Pango.EllipsizeMode.MIDDLE });
  return label;
}

export const caption = (label: string) => limited(paragraph(label, 'caption', 'dim-label'), 2);

export function column(spacing: number, children: Gtk.Widget[]): Gtk.Box {
  const box = line(spacing, children);
  box.set_orientation(Gtk.Orientation.VERTICAL);
  return box;
}

export function line(spacing: number, children: Gtk.Widget[]): Gtk.Box {
  const box = new Gtk.Box({ spacing });
  for (const child of children) box.append(child);
  return box;
}
