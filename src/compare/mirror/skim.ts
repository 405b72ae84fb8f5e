/** A first look for quick mode, which finds the folders that are the same on both sides. */
import type { NameId } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import type { Pacer } from '../../platform/schedule.js';
import type { Listing } from './listing.js';

/**
 * Gives the folders that need a closer look, with all above them, and the number of files in the
 * others. `doubted` are among the former in any case.
 */
export async function skim(
  [source, target]: Listing[],
  doubted: Iterable<NameId>,
  spares: (folder: NameId) => boolean,
  pacer: Pacer,
): Promise<{ unequal: Set<NameId>; files: number }> {
  const unequal = new Set<NameId>(['', ...doubted]);
  // A folder that only the target has shows in the lines of its parent.
  const folders = [...source.folders.values()];
  await pacer.each(folders.length, (at) => {
    const { path } = folders[at];
    if (spares(path) || target.folders.get(path)?.equals(folders[at])) return;
    for (let up = path; !unequal.has(up); up = parentPath(up)) unequal.add(up);
  });
  let files = 0;
  await pacer.each(folders.length, (at) => {
    if (!unequal.has(folders[at].path) && !spares(folders[at].path)) files += folders[at].files;
  });
  return { unequal, files };
}
