import { causeOf } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import type { FolderViews } from '../session/folder-views.js';
import { stayForWrites } from './staying.js';

/** Stores each change of a folder's view, and has the program stay for the write. */
export function keepFolderViews(
  application: Gio.Application,
  views: FolderViews,
  toast: (text: string) => void,
): void {
  const stayFor = stayForWrites(application, (error) =>
    toast(format(_('Could not save how folders are shown: %s'), causeOf(error))),
  );
  views.changed.connect(() => stayFor(views.save()));
}

/** Resolves, with a notice for the user if there is one, once their file has been read. */
export async function loadFolderViews(views: FolderViews): Promise<string | null> {
  const aside = await views.load();
  return aside && format(_('How folders were shown could not be read. It is kept as “%s”.'), aside);
}
