import Gio from './gio.js';

const opened = new Map<string, Gio.Settings | null>();

/** The settings of another program, such as GNOME's. Null where their schema is not installed. */
export function optionalSettings(id: string): Gio.Settings | null {
  if (!opened.has(id)) {
    const schema = Gio.SettingsSchemaSource.get_default()?.lookup(id, true);
    opened.set(id, schema ? new Gio.Settings({ settings_schema: schema }) : null);
  }
  return opened.get(id) ?? null;
}
