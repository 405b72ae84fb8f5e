import { savedPairs } from '../places/pairs.js';
import { recentFiles } from '../places/recent-files.js';
import { stars } from '../places/stars.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { stayForWrites } from './staying.js';

/** Has the program stay for each change of the stars, the recent files and the saved pairs. */
export function keepPlaces(application: Gio.Application, toast: (text: string) => void): void {
  // Whoever asked for the change reports its failure.
  const stayFor = stayForWrites(application, () => {});
  for (const { saving } of [stars, recentFiles, savedPairs]) saving.connect(stayFor);
  stars.setAside.connect((name) =>
    toast(format(_('The stars could not be read. They are kept as “%s”.'), name)),
  );
  savedPairs.setAside.connect((name) =>
    toast(format(_('The saved pairs could not be read. They are kept as “%s”.'), name)),
  );
}
