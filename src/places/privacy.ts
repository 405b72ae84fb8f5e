/** The desktop's File History setting. */
import Gtk from 'gi://Gtk?version=4.0';

import { optionalSettings } from '../platform/optional-settings.js';
import type { Scope } from '../platform/scope.js';

const gnomeSettings = () => optionalSettings('org.gnome.desktop.privacy');

/**
 * For how many days used files are remembered: 0 if they are not, or else perhaps `Infinity`. The
 * stricter of GNOME and GTK counts, since only GTK hears from other desktops, and in a sandbox.
 */
export function historyDays(): number {
  const gnome = gnomeSettings();
  const gtk = Gtk.Settings.get_default();
  if (gnome?.get_boolean('remember-recent-files') === false) return 0;
  if (gtk?.gtk_recent_files_enabled === false || gtk?.gtk_recent_files_max_age === 0) return 0;
  // GTK's own default of 30 days must not override GNOME's “forever”.
  const days = gnome?.get_int('recent-files-max-age') ?? gtk?.gtk_recent_files_max_age ?? -1;
  return days < 0 ? Infinity : days;
}

export function onHistorySetting(scope: Scope, listener: () => void): void {
  const gnome = gnomeSettings();
  const gtk = Gtk.Settings.get_default();
  if (gnome) scope.connect(gnome, 'changed', listener);
  if (gtk) scope.connect(gtk, 'notify::gtk-recent-files-enabled', listener);
}
