import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { fileOf } from '../../files/file-list.js';
import { displayPathOf } from '../../files/labels.js';
import type { Place } from '../../places/places.js';
import { _, format, joinPhrases } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { column, named } from '../widgets.js';

function tooltipOf({ file, search, pair, title }: Place): string {
  if (!pair) return file ? displayPathOf(file) : (search?.text ?? title);
  const sentence = pair.removes ? _('Mirror “%1$s” to “%2$s”') : _('Update “%2$s” from “%1$s”');
  return format(sentence, ...[pair.source, pair.target].map(fileOf).map(displayPathOf));
}

export function newPlaceRow(place: Place, onEject: () => void, scope: Scope): Gtk.ListBoxRow {
  const box = new Gtk.Box({ spacing: 10 });
  box.append(
    new Gtk.Image({ gicon: place.icon, accessible_role: Gtk.AccessibleRole.PRESENTATION }),
  );
  const { title, detail } = place;
  const look = { xalign: 0, hexpand: true, max_width_chars: 1, ellipsize: Pango.EllipsizeMode.END };
  const labels = [new Gtk.Label({ ...look, label: title })];
  if (detail)
    labels.push(new Gtk.Label({ ...look, label: detail, css_classes: ['caption', 'dim-label'] }));
  const text = column(0, labels);
  text.set_valign(Gtk.Align.CENTER);
  if (detail) text.add_css_class('two-lines');
  box.append(text);
  if (place.mount) {
    const name = format(
      place.file?.is_native() ? _('Eject “%s”') : _('Disconnect “%s”'),
      place.title,
    );
    const button = new Gtk.Button({
      icon_name: 'media-eject-symbolic',
      tooltip_text: name,
      valign: Gtk.Align.CENTER,
      css_classes: ['flat', 'circular'],
    });
    named(button, name);
    scope.connect(button, 'clicked', onEject);
    box.append(button);
  }
  const row = new Gtk.ListBoxRow({ child: box, tooltip_text: tooltipOf(place) });
  return named(row, joinPhrases([title, detail]));
}

/** The first section needs no heading. */
export function newHeading(section: Place['section']): Gtk.Widget | null {
  const label = {
    user: '',
    drives: _('Drives'),
    bookmarks: _('Bookmarks'),
    searches: _('Searches'),
    pairs: _('Mirrors'),
    recent: _('Visited'),
  }[section];
  if (!label) return null;
  return new Gtk.Label({ label, xalign: 0, css_classes: ['caption-heading', 'dim-label'] });
}
