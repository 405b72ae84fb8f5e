import { examine } from '../files/walk/examine.js';
import { isAnyMountSilent } from '../files/walk/responding.js';
import { Walker } from '../files/walk/walker.js';
import type Gio from '../platform/gio.js';
import type { Match } from './matches.js';

export const needsMeasuring = ({ isFolder, isLink, size }: Match) =>
  isLink || (!isFolder && size === undefined);

/**
 * Gives local matches their sizes and dates, which a walk of names lacks. It also looks through
 * links, and returns those whose `isFolder` is wrong.
 */
export async function measure(
  root: Gio.File,
  matches: Match[],
  cancellable: Gio.Cancellable,
): Promise<Set<Match>> {
  const mistaken = new Set<Match>();
  const walker = await Walker.at(root, 'drive', cancellable);
  const paths = matches.map(({ path }) => path);
  const format = `%y ${isAnyMountSilent() ? '%y' : '%Y'} %s %T@`;
  await examine(walker, paths, [], format, (at, printed) => {
    const [type, target, size, time] = printed.split(' ');
    if (type === 'l' && matches[at].isFolder !== (target === 'd')) mistaken.add(matches[at]);
    if (type !== 'f') return;
    matches[at].size = Number(size);
    matches[at].modified = parseInt(time);
  });
  return mistaken;
}
