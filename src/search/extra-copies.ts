/** Which copies of a duplicate stay, and which go. */
import { textOf, type NameId } from '../files/names.js';
import { depthOf, isPathWithin, pathsDownTo } from '../files/paths.js';
import { _ } from '../platform/i18n.js';
import type { Pacer } from '../platform/schedule.js';
import type { Finding } from './groups.js';
import type { Match } from './matches.js';

type Group = Pick<Finding, 'members'>;
type Placed = Pick<Match, 'path'>;

/** A folder is given by its path below the root, which for the root is empty. */
export type Keeping = 'oldest' | 'newest' | { folder: NameId };

const ENGLISH_MARKS = 'backup backups bak copy copies duplicate duplicates old';

let markWords: Set<string> | undefined;

/** How many names in a path say that it is a copy: by a word, or by a number as in `a (2).txt`. */
function copyMarksIn(path: NameId): number {
  // Translators: words in the names of copies and backups, in small letters, with spaces between.
  const translated = _('backup backups bak copy copies duplicate duplicates old');
  const marks = (markWords ??= new Set(`${ENGLISH_MARKS} ${translated}`.split(' ')));
  const isMarked = (name: string) =>
    /\(\d{1,3}\)|~$/.test(name) || name.split(/[^\p{L}\p{M}]+/u).some((word) => marks.has(word));
  return textOf(path).normalize().toLowerCase().split('/').filter(isMarked).length;
}

/** The likely original first. docs/duplicates.md states this rule. */
export const byOriginality = (a: Placed, b: Placed) =>
  copyMarksIn(a.path) - copyMarksIn(b.path) ||
  depthOf(a.path) - depthOf(b.path) ||
  a.path.length - b.path.length ||
  (a.path < b.path ? -1 : 1);

/** False for a copy that will not last, as one in a Trash. */
export type Lasts = (match: Match) => boolean;

/** Those that have the oldest date, or the newest, among the copies that last if there are any. */
function leaders(group: Group, keeping: 'oldest' | 'newest', lasts: Lasts): Match[] {
  const members = group.members.some(lasts) ? group.members.filter(lasts) : group.members;
  const rankOf = ({ modified = 0 }: Match) => (keeping === 'oldest' ? modified : -modified);
  const best = members.reduce((least, match) => Math.min(least, rankOf(match)), Infinity);
  return members.filter((match) => rankOf(match) === best);
}

export const isTied = (group: Group, keeping: Keeping, lasts: Lasts) =>
  typeof keeping === 'string' && leaders(group, keeping, lasts).length > 1;

/** Never all of a group. */
export function extraCopies(group: Group, keeping: Keeping, lasts: Lasts): Match[] {
  const { members } = group;
  if (typeof keeping === 'string') {
    const kept = leaders(group, keeping, lasts).reduce((a, b) => (byOriginality(a, b) < 0 ? a : b));
    return members.filter((match) => match !== kept);
  }
  const outside = members.filter(({ path }) => !isPathWithin(path, keeping.folder));
  return outside.length < members.length ? outside : [];
}

/** `tied` counts the groups in which the dates could not decide. */
export async function extraFiles(groups: Group[], keeping: Keeping, lasts: Lasts, pacer: Pacer) {
  const paths: NameId[] = [];
  let tied = 0;
  await pacer.each(groups.length, (at) => {
    if (isTied(groups[at], keeping, lasts)) tied++;
    for (const { path } of extraCopies(groups[at], keeping, lasts)) paths.push(path);
  });
  return { paths, tied };
}

/** All are paths below the root. */
export interface KeptCopy {
  copy: NameId;
  kept: NameId;
  /** The folder that goes whole with it, if one does. */
  folder?: NameId;
}

/**
 * `leaving` has the paths of what is to be removed, which may be folders. `emptied` counts the
 * groups of which no copy would stay.
 */
export async function keptForFiles(
  groups: Group[],
  leaving: Set<NameId>,
  lasts: Lasts,
  pacer: Pacer,
) {
  const goes = ({ path }: Match) => pathsDownTo(path).some((each) => leaving.has(each));
  const copies: KeptCopy[] = [];
  let emptied = 0;
  await pacer.each(groups.length, (at) => {
    const { members } = groups[at];
    const kept = members.find((match) => !goes(match) && lasts(match));
    if (!kept) return emptied++;
    for (const { path } of members.filter(goes)) copies.push({ copy: path, kept: kept.path });
  });
  return { copies, emptied };
}
