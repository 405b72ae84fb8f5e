/** How an index tells that a folder still holds the names that it has for it. */
import { bytesOf, idFromText, losslessTextOf } from '../files/names.js';
import { parentPath } from '../files/paths.js';
import type { Coverage } from '../files/walk/coverage.js';
import { examine } from '../files/walk/examine.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import type { Walker } from '../files/walk/walker.js';
import type { Pacer } from '../platform/schedule.js';
import { type DiskIndex, NO_STAMP } from './disk-index.js';
import { hashOf } from './hash.js';

/**
 * For `-printf`. No program can set the change time back. The inode tells two folders apart that
 * were made in one moment, if one takes the other's place when a folder above is renamed.
 */
export const STAMP = '%C@ %i';

/** In seconds. Times rise in steps, so a second change within one step leaves no trace. */
const KERNEL_TICK = 0.02;
const COARSE_TICK = 2;

/** `startedAt` is a moment before the folder was read, in milliseconds. */
export function stampOf(printed: string, startedAt: number): number {
  const changed = parseFloat(printed);
  const tick = Number.isInteger(changed) ? COARSE_TICK : KERNEL_TICK;
  return changed + tick < startedAt / 1000 ? hashOf(0, bytesOf(printed)) : NO_STAMP;
}

export const folderIdOf = (index: DiskIndex, folder: number) =>
  idFromText(index.folderPath(folder).slice(0, -1));

/** The stamps that these folders have on the disk now. One that is gone has none. */
export async function readStamps(walker: Walker, paths: string[], startedAt: number) {
  const stamps = new Float64Array(paths.length);
  await examine(walker, paths, ['-type', 'd'], STAMP, (at, printed) => {
    stamps[at] = stampOf(printed, startedAt);
  });
  return stamps;
}

/** Ends a walk: folders that it met but did not read to their end lose their stamps. */
export async function dropDoubtfulStamps(
  index: DiskIndex,
  walker: Walker,
  { gaps }: Coverage,
  pacer: Pacer,
): Promise<void> {
  // What could not be examined may be missing from its folder.
  const paths = [...walker.stops, ...gaps.keys(), ...[...gaps.keys()].map(parentPath)];
  const doubtful = new Set(paths.map((path) => path && `${losslessTextOf(path)}/`));
  await pacer.each(index.folderCount, (folder) => {
    // A failure that names no folder may have been anywhere.
    const isDoubtful =
      gaps.has('') || (doubtful.size > 0 && doubtful.has(index.folderPath(folder)));
    if (isDoubtful || index.depths[folder] >= MAX_DEPTH) index.stamps[folder] = NO_STAMP;
  });
}
