/** Brings the names of an earlier index up to date, by reading only the folders that have changed. */
import { idFromText, losslessTextOf, type NameId } from '../files/names.js';
import { depthOf, parentPath } from '../files/paths.js';
import { Coverage } from '../files/walk/coverage.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import type { Walker } from '../files/walk/walker.js';
import type { Pacer } from '../platform/schedule.js';
import { DiskIndex, NO_STAMP } from './disk-index.js';
import { keepsChangeTimes } from './drives.js';
import { FindOutput, type Rules } from './find-output.js';
import { dropDoubtfulStamps, folderIdOf, readStamps } from './stamps.js';

/** In bytes. The kernel takes no longer path, though a walk can come to what lies there. */
const LONGEST_PATH = 3800;
/** If more folders than both of these have changed, one walk of everything is quicker. */
const MANY_FOLDERS = 1000;
const LARGE_SHARE = 0.25;

export interface Update {
  earlier: DiskIndex;
  walker: Walker;
  rules: Rules;
  /** Other folders keep what the earlier index has for them, and their stamps. */
  isWanted(folder: number): boolean;
  coverage: Coverage;
  pacer: Pacer;
}

/** Gives the earlier index itself if nothing has changed, and null if only a whole walk will do. */
export async function updated(update: Update): Promise<DiskIndex | null> {
  const { earlier, walker, rules, coverage, pacer } = update;
  const canCheck =
    !earlier.hasLooseFolders &&
    !earlier.isFull &&
    walker.mountsEntered.every(keepsChangeTimes) &&
    (await walker.silentMounts()).length === 0;
  const found = canCheck ? await findChanges(update) : null;
  if (!found) return null;
  const { changed, covered } = found;
  if (changed.size + covered.size === 0) return earlier;

  const listing = new DiskIndex(earlier.hasDetails);
  const starts = [...changed.keys()].map((folder) => folderIdOf(earlier, folder));
  const unread = new Coverage();
  await new FindOutput(listing, walker, rules, unread).find({
    starts,
    skipsStarts: true,
    levels: 1,
  });
  const output = new FindOutput(new DiskIndex(earlier.hasDetails), walker, rules, coverage);
  const arrivals = await merge(update, found, listing, output);
  const isThere = (path: NameId) => output.numbers.has(path && `${losslessTextOf(path)}/`);
  // Folders were listed by their old paths, to which a walk from the root may no longer come.
  for (const [path, gap] of unread.gaps) {
    const parent = parentPath(path);
    if (isThere(path) || (isThere(parent) && !unread.gaps.has(parent))) coverage.add(path, gap);
  }
  for (const depth of new Set(arrivals.map(depthOf))) {
    const ofDepth = arrivals.filter((path) => depthOf(path) === depth);
    await output.find({ starts: ofDepth, levels: MAX_DEPTH - depth });
  }
  await dropDoubtfulStamps(output.index, walker, coverage, pacer);
  return listing.isFull || output.index.isFull ? null : output.index;
}

interface Changes {
  /** The folders to read again, with the stamps that they have now. */
  changed: Map<number, number>;
  /** Those that were read, and on which another drive is mounted now. */
  covered: Set<number>;
}

async function findChanges({ earlier, walker, isWanted, pacer }: Update): Promise<Changes | null> {
  const isEntered = new Uint8Array(earlier.folderCount);
  const covered = new Set<number>();
  const folders: number[] = [];
  const paths: NameId[] = [];
  await pacer.each(earlier.folderCount, (folder) => {
    const isReached = folder === 0 || isEntered[earlier.parents[folder]];
    if (!isReached || earlier.depths[folder] >= MAX_DEPTH || !isWanted(folder)) return;
    const path = folderIdOf(earlier, folder);
    if (walker.stopsAt(path)) return earlier.stamps[folder] !== NO_STAMP && covered.add(folder);
    isEntered[folder] = 1;
    folders.push(folder);
    paths.push(path);
  });
  if (paths.some(({ length }) => length > LONGEST_PATH)) return null;

  const stamps = await readStamps(walker, paths, Date.now());
  const changed = new Map<number, number>();
  await pacer.each(folders.length, (at) => {
    if (stamps[at] === NO_STAMP || stamps[at] !== earlier.stamps[folders[at]])
      changed.set(folders[at], stamps[at]);
  });
  const isMuch = changed.size > Math.max(MANY_FOLDERS, folders.length * LARGE_SHARE);
  return isMuch ? null : { changed, covered };
}

/** Fills the output with what has stayed and what was listed. Gives the folders that are new. */
async function merge(
  { earlier, walker, pacer }: Update,
  { changed, covered }: Changes,
  listing: DiskIndex,
  { index, numbers: changedNumbers }: FindOutput,
): Promise<NameId[]> {
  const unknownFolders = new Set<string>();
  await listing.each(pacer, (page, at, folder) => {
    if (folder >= 0) unknownFolders.add(listing.pathOf(page, at));
  });

  const numbers = new Int32Array(earlier.folderCount).fill(-1);
  const keep = (folder: number, number: number) => {
    if (covered.has(folder)) return;
    numbers[folder] = number;
    index.stamps[number] = changed.get(folder) ?? earlier.stamps[folder];
    if (changed.has(folder)) changedNumbers.set(earlier.folderPath(folder), number);
  };
  keep(0, 0);
  await earlier.each(pacer, (page, at, folder) => {
    const parent = page.parents[at];
    if (numbers[parent] < 0) return;
    // Of a changed folder only the subfolders stay that it still has. Their own stamps speak for them.
    const stays =
      !changed.has(parent) || (folder >= 0 && unknownFolders.delete(earlier.pathOf(page, at)));
    const added = stays ? index.addFrom(page, at, numbers[parent]) : -1;
    if (added >= 0) keep(folder, added);
  });

  const arrivals: NameId[] = [];
  await listing.each(pacer, (page, at, folder) => {
    // It has none if a folder above has gone, or has become a link.
    const parent = changedNumbers.get(listing.folderPath(page.parents[at]));
    const path = folder < 0 ? null : listing.pathOf(page, at);
    if (parent === undefined || (path !== null && !unknownFolders.has(path))) return;
    if (path === null || walker.stopsAt(idFromText(path))) index.addFrom(page, at, parent);
    else arrivals.push(idFromText(path));
  });
  return arrivals;
}
