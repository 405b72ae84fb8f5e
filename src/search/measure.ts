import { examine } from '../files/walk/examine.js';
import { isAnyMountSilent } from '../files/walk/responding.js';
import { Walker } from '../files/walk/walker.js';
import type Gio from '../platform/gio.js';
import type { Match } from './matches.js';

/**
 * Gives local matches what an index of names lacks, or cannot keep up to date: the sizes and dates
 * of files, and whether a link leads to a folder.
 */
export async function measure(
  root: Gio.File,
  matches: Match[],
  cancellable: Gio.Cancellable,
): Promise<void> {
  const unknown = matches.filter(
    ({ isFolder, isLink, size }) => isLink || (!isFolder && size === undefined),
  );
  if (unknown.length === 0) return;
  const walker = await Walker.at(root, 'drive', cancellable);
  const paths = unknown.map(({ path }) => path);
  const format = `%y ${isAnyMountSilent() ? '%y' : '%Y'} %s %T@`;
  await examine(walker, paths, [], format, (at, printed) => {
    const [type, target, size, time] = printed.split(' ');
    if (type === 'l') unknown[at].isFolder = target === 'd';
    if (type !== 'f') return;
    unknown[at].size = Number(size);
    unknown[at].modified = parseInt(time);
  });
}
