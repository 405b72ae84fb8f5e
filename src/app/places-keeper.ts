import { recentFiles } from '../places/recent-files.js';
import { stars } from '../places/stars.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';

/** Has the program stay for each change of the stars and the recent files. */
export function keepPlaces(application: Gio.Application, toast: (text: string) => void): void {
  for (const { saving } of [stars, recentFiles]) {
    saving.connect((change) => {
      application.hold();
      // Whoever asked for the change reports its failure.
      inBackground(change.catch(() => {}).finally(() => application.release()));
    });
  }
  stars.setAside.connect((name) =>
    toast(format(_('The stars could not be read. They are kept as “%s”.'), name)),
  );
}
