/** Small things that many parts do with widgets. */
import GLib from 'gi://GLib';
import type Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import type { Scope } from '../platform/scope.js';

/** Makes it wrap even inside a long name. */
export function makeParagraph(label: Gtk.Label): Gtk.Label {
  label.set({ wrap: true, wrap_mode: Pango.WrapMode.WORD_CHAR });
  if (label.justify !== Gtk.Justification.CENTER) label.set_xalign(0);
  if (!label.hexpand_set) label.set_hexpand(true);
  // A hyphen at the break would pass for part of the name.
  const attributes = new Pango.AttrList();
  attributes.insert(Pango.attr_insert_hyphens_new(false));
  label.set_attributes(attributes);
  return label;
}

export function paragraph(label: string, ...css_classes: string[]): Gtk.Label {
  return makeParagraph(new Gtk.Label({ label, css_classes }));
}

/** Sets a field's first text, so that Ctrl+Z cannot take it away. */
export function setInitialText(field: Gtk.Entry | Gtk.SearchEntry, text: string): void {
  field.set_enable_undo(false);
  field.set_text(text);
  field.set_enable_undo(true);
}

/** So that the longest name or path cannot push a dialog's buttons off the screen. */
function limited(label: Gtk.Label, lines: number): Gtk.Label {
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

export function setStyle(widget: Gtk.Widget, name: string, isOn: boolean): void {
  if (isOn) widget.add_css_class(name);
  else widget.remove_css_class(name);
}

/** `handler` sees a key before the widget's own parts do, and tells whether it has used it. */
export function onKey(
  widget: Gtk.Widget,
  scope: Scope,
  handler: (key: number, held: Gdk.ModifierType, keys: Gtk.EventControllerKey) => boolean,
  propagation_phase = Gtk.PropagationPhase.CAPTURE,
): Gtk.EventController {
  const keys = new Gtk.EventControllerKey({ propagation_phase });
  scope.connect(keys, 'key-pressed', (_keys, key, _code, held) => handler(key, held, keys));
  widget.add_controller(keys);
  return keys;
}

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

/** Markup in which the ranges of a text stand out. */
export function highlighted(text: string, ranges: [start: number, end: number][]): string {
  const part = (start: number, end?: number) => GLib.markup_escape_text(text.slice(start, end), -1);
  let markup = '';
  let done = 0;
  for (const [start, end] of ranges) {
    markup += `${part(done, start)}<b><u>${part(start, end)}</u></b>`;
    done = end;
  }
  return markup + part(done);
}
