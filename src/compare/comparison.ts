/** Where two folders differ, all the way down. */

import type { Files } from '../files/file-list.js';
import { pathBelow } from '../files/identity.js';
import { readMounts } from '../files/mounts.js';
import { foldedName, type NameId } from '../files/names.js';
import { PathResolver } from '../files/path-resolver.js';
import { joinPath, parentPath, pathsDownTo } from '../files/paths.js';
import { notResponding, stoppedAtDepth } from '../files/walk/coverage.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import { Walker } from '../files/walk/walker.js';
import { Explanation } from '../platform/errors.js';
import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { askHelper, helperEnded } from '../platform/helpers.js';
import { _, format } from '../platform/i18n.js';
import { Signal } from '../platform/signal.js';
import { requireOnDisk } from '../platform/virtual-folders.js';
import { MAX_DIFFERENCES, type Difference, type Report, type Request } from './protocol.js';

/** Past this many changed files, everything is compared again. */
const MAX_CHANGED = 5000;

/** There is nothing to compare. */
export class SameFolder extends Explanation {}

export class Comparison {
  /** By their paths on the first side. None lies below another. */
  differences = new Map<NameId, Difference>();
  /** The roots may be one folder under two names, on a drive that does not show it. */
  mayBeSameFolder = false;
  /** With the number of items that this update has compared. */
  readonly progressed = new Signal<[number]>();
  /**
   * How many files were taken as equal without being read, and the shift of time zone that was
   * allowed for: the seconds by which the second side's dates are ahead, or 0.
   */
  trusted = { files: 0, shift: 0 };
  /** It trusts equal size and date. Files of one size with other dates are still read. */
  readonly isQuick: boolean;
  #outdated = new Set<NameId>(['']);
  #trustedNames: NonNullable<Report['trusted']> = [];

  constructor(
    readonly roots: [Gio.File, Gio.File],
    { isQuick = false } = {},
  ) {
    this.isQuick = isQuick;
  }

  get isOutdated(): boolean {
    return this.#outdated.size > 0;
  }

  /** Where an item of one side belongs on the other, whose names may be spelt in another way. */
  counterpartsOf(side: number): (path: NameId) => NameId {
    const known = new Map<NameId, NameId>();
    for (const { paths } of this.differences.values()) {
      if (paths[0] === paths[1]) continue;
      const there = pathsDownTo(paths[1 - side]);
      pathsDownTo(paths[side]).forEach((here, at) => known.set(here, there[at]));
    }
    return (path) => {
      const start = pathsDownTo(path)
        .reverse()
        .find((each) => known.has(each));
      return start ? known.get(start) + path.slice(start.length) : path;
    };
  }

  /** The next update compares these again; with null, everything. */
  invalidate(files: Files | null): void {
    if (!files || files.length > MAX_CHANGED) return void this.#outdated.add('');
    for (const file of files) {
      for (const root of this.roots) {
        const path = root.equal(file) || root.has_prefix(file) ? '' : pathBelow(root, file);
        if (path !== null) this.#outdated.add(path);
      }
    }
  }

  /** At first the differences grow as they are found. Later they change only when all is known. */
  async update(cancellable: Gio.Cancellable): Promise<void> {
    const place = await this.#locate(cancellable);
    // Paths are folded, so that a change reaches the other side's spelling too.
    const known = new Set([...this.differences.keys()].map(foldedName));
    // A change inside a folder that was on one side only can end that.
    const startOf = (path: NameId) =>
      pathsDownTo(path).find((each) => known.has(foldedName(each))) ?? path;
    const starts = [...this.#outdated].map(startOf);
    const outdated = new Set(starts.map(foldedName));
    this.#outdated.clear();
    const covers = (path: NameId) =>
      outdated.has('') || pathsDownTo(foldedName(path)).some((each) => outdated.has(each));
    const paths = outdated.has('') ? [''] : starts.filter((path) => !covers(parentPath(path)));
    const found = new Map([...this.differences].filter(([path]) => !covers(path)));
    if (this.differences.size === 0) this.differences = found;

    const causes = {
      silent: notResponding().cause,
      tooDeep: stoppedAtDepth(MAX_DEPTH),
    };
    const request: Request = { ...place, paths, causes, isQuick: this.isQuick };
    const parents = new Set(paths.map((path) => foldedName(parentPath(path))));
    const trustedNames = this.#trustedNames.filter(([folder]) => !covers(folder));
    for (const [at, [folder, names]] of trustedNames.entries())
      if (parents.has(foldedName(folder)))
        trustedNames[at] = [folder, names.filter((name) => !covers(joinPath(folder, name)))];
    let shift = outdated.has('') ? 0 : this.trusted.shift;
    const onReport = ({ compared, difference, ...report }: Report) => {
      for (const each of report.trusted ?? []) trustedNames.push(each);
      shift ||= report.shift ?? 0;
      // What cannot even be looked at has no row on which to say so.
      if (difference?.sides.every((side) => !side)) throw new Explanation(difference.problem);
      if (difference) found.set(difference.paths[0], difference);
      if (found.size > MAX_DIFFERENCES)
        throw new Explanation(format(_('There are more than %d differences.'), MAX_DIFFERENCES));
      if (!difference) this.progressed.emit(compared);
    };
    const { status } = await askHelper('compare', [request], { cancellable }, onReport);
    if (status !== 0) throw helperEnded();
    this.differences = found;
    this.#trustedNames = trustedNames;
    this.trusted = { files: trustedNames.reduce((sum, [, names]) => sum + names.length, 0), shift };
  }

  /** Throws if the roots are one folder. */
  async #locate(
    cancellable: Gio.Cancellable,
  ): Promise<Omit<Request, 'paths' | 'causes' | 'isQuick'>> {
    for (const root of this.roots) await requireOnDisk(root, cancellable);
    const resolver = new PathResolver(cancellable);
    const [left, right] = await Promise.all(this.roots.map((root) => resolver.ofTarget(root)));
    const sameness = await resolver.sameness(left, right);
    if (sameness === 'same') throw new SameFolder(_('These are the same folder.'));
    // One share can hide a link at any depth. Between two, only equal dates give cause for doubt.
    this.mayBeSameFolder =
      sameness === 'unknown' &&
      (left.fileSystem === right.fileSystem ||
        (await dateOf(left.file, cancellable)) === (await dateOf(right.file, cancellable)));
    const silentBelow = async (root: Gio.File) =>
      (await Walker.at(root, 'everything', cancellable)).silentMounts();
    return {
      roots: [left.file.get_uri(), right.file.get_uri()],
      mounts: await readMounts(),
      silent: await Promise.all([silentBelow(left.file), silentBelow(right.file)]),
    };
  }
}

export async function dateOf(folder: Gio.File, cancellable: Gio.Cancellable): Promise<number> {
  const info = await targetInfoOf(folder, 'time::modified', cancellable);
  return info.get_attribute_uint64('time::modified');
}
