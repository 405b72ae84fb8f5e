import { optionalSettings } from '../../platform/optional-settings.js';

/** Whether GNOME's settings forbid making thumbnails of this type. Other desktops may lack them. */
export function isTurnedOff(contentType: string): boolean {
  const settings = optionalSettings('org.gnome.desktop.thumbnailers');
  return (
    !!settings &&
    (settings.get_boolean('disable-all') || settings.get_strv('disable').includes(contentType))
  );
}
