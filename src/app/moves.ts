import { relocator } from '../files/relocation.js';
import type { Operations } from '../operations/operations.js';
import { finishCycles } from '../operations/rename/cycles.js';
import { Bookmarks } from '../places/bookmarks.js';
import { recentFiles } from '../places/recent-files.js';
import { stars } from '../places/stars.js';
import { causeOf, inBackground } from '../platform/errors.js';
import { _, format } from '../platform/i18n.js';

/** Has all that names files follow those that we move, and finishes renames that broke off. */
export function followMoves(
  operations: Operations,
  stores: { relocate(placeOf: (uri: string) => string): void }[],
  toast: (text: string) => void,
): void {
  const bookmarks = new Bookmarks();
  operations.finished.connect((_job, result) => {
    stars
      .follow(result)
      .catch((error: unknown) =>
        toast(format(_('Could not change the stars: %s'), causeOf(error))),
      );
    // Recent says so itself if its file cannot be read.
    recentFiles.follow(result).catch(() => {});
    const { movedFolders } = result;
    if (movedFolders.length === 0) return;
    const placeOf = relocator(movedFolders);
    for (const store of stores) store.relocate(placeOf);
    bookmarks
      .relocate(placeOf)
      .catch((error: unknown) =>
        toast(format(_('Could not change the bookmarks: %s'), causeOf(error))),
      );
  });
  const tell = ({ length }: unknown[]) =>
    length > 0 && toast(_('An interrupted renaming was finished'));
  inBackground(finishCycles().then(tell));
}
