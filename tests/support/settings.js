import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';

/** The installed program's, with their defaults unless `backend` has other values. */
export function newSettings(backend = Gio.memory_settings_backend_new()) {
  const folder = `${GLib.getenv('TEST_PREFIX')}/share/glib-2.0/schemas`;
  const schemas = Gio.SettingsSchemaSource.new_from_directory(folder, null, true);
  return new Gio.Settings({
    settings_schema: schemas.lookup('com.example.FileTree', false),
    backend,
  });
}
