import Gio from '../../platform/gio.js';

let settings: Gio.Settings | null | undefined;

/** Whether GNOME's settings forbid making thumbnails of this type. Other desktops may lack them. */
export function isTurnedOff(contentType: string): boolean {
  if (settings === undefined) {
    const schema = Gio.SettingsSchemaSource.get_default()?.lookup(
      'org.gnome.desktop.thumbnailers',
      true,
    );
    settings = schema ? new Gio.Settings({ settings_schema: schema }) : null;
  }
  return (
    !!settings &&
    (settings.get_boolean('disable-all') || settings.get_strv('disable').includes(contentType))
  );
}
