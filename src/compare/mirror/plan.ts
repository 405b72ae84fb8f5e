/** What it takes to make one folder like another. It only reads. See docs/mirror.md. */
import { childOf, fileAt, pathBelow } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { resolvedPathOf } from '../../files/path-resolver.js';
import type Gio from '../../platform/gio.js';
import { dateOf } from '../comparison.js';
import { Differ, type Item, type Obstacle } from './differ.js';
import { Listing } from './listing.js';
import { drivesOf, holdsNoFiles, locate, requireInPlace, unread } from './sides.js';
import type { KnownDrive, Side } from './sides.js';
import { addTwins } from './twins.js';

export interface Mirroring {
  source: Gio.File;
  target: Gio.File;
  /** Mirror, rather than Update. */
  removes: boolean;
  /** Files of equal size and date are taken as equal, unread. */
  isQuick: boolean;
  /** Those that the folders were on before. */
  drives?: KnownDrive[];
}

export interface Plan {
  /** The source and the target. */
  sides: Side[];
  drives: KnownDrive[];
  /** None lies below another. */
  items: Item[];
  /** What differs, or may, and cannot be changed. */
  obstacles: Obstacle[];
  /** What is never mirrored, and was met. */
  spared: NameId[];
  /** As that of a `Comparison`. */
  trusted: { files: number; shift: number };
  /** The two may be one folder under two names, on a drive that does not show it. */
  mayBeSameFolder: boolean;
}

export interface PlanOptions {
  /** More that is never mirrored, such as the Trash in Home. */
  spared?: Gio.File[];
  /** With the number of items that have been listed, or of the files that have been read. */
  onProgress?: (step: 'listing' | 'reading', count: number) => void;
}

/** Throws an `Explanation` if the folders must not be mirrored. */
export async function planMirror(
  { source, target, removes, isQuick, drives = [] }: Mirroring,
  cancellable: Gio.Cancellable,
  { spared = [], onProgress }: PlanOptions = {},
): Promise<Plan> {
  const before = await locate([source, target], drives, cancellable);
  const known = [...drives, ...(await drivesOf(before))];
  const roots = before.map(({ root }) => root);
  const tell = () => onProgress?.('listing', listings[0].count + listings[1].count);
  const listings = roots.map((root) => new Listing(root, tell));
  await Promise.all(listings.map((listing) => listing.read(cancellable)));
  // The walk may have made the system mount a drive, or one may have left meanwhile.
  const sides = await locate(roots, known, cancellable);

  const places = await Promise.all(spared.map((file) => resolvedPathOf(file, cancellable)));
  const paths = places.flatMap((place) =>
    roots.flatMap((root) => pathBelow(root, fileAt(place)) ?? []),
  );
  const differ = new Differ(listings, sides, { removes, isQuick, spared: paths }, cancellable);
  for (const [side, { root, coverage }] of listings.entries()) {
    for (const [path, { cause }] of coverage.gaps)
      if (side === 0 ? !differ.spares(path) : path === '')
        throw unread(path ? childOf(root, path) : root, cause);
  }
  await differ.run((count) => onProgress?.('reading', count));
  if (!differ.hasSourceFiles) throw holdsNoFiles(source);
  await requireInPlace(sides, cancellable);

  const { items, obstacles, trusted } = differ;
  const isOpaque = sides.some(({ parts }) => parts.some((part) => part.isOpaque));
  if (isOpaque) await addTwins(items, listings[0], cancellable);
  const mayBeSameFolder =
    isOpaque &&
    items.length === 0 &&
    (await dateOf(roots[0], cancellable)) === (await dateOf(roots[1], cancellable));
  const findings = { items, obstacles, spared: differ.spared, trusted, mayBeSameFolder };
  return { sides, drives: await drivesOf(sides), ...findings };
}

/** Whether the target is known to lack nothing, and for a Mirror to hold nothing more. */
export const isMatch = ({ items, obstacles, mayBeSameFolder }: Plan) =>
  items.length + obstacles.length === 0 && !mayBeSameFolder;
