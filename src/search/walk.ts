/** Makes an index of the disk as it is now: by `find` if it is local, and else folder by folder. */
import { childOf } from '../files/identity.js';
import { can } from '../files/location.js';
import { idFromBytes, idFromText, losslessTextOf, type NameId } from '../files/names.js';
import { isPathWithin, joinPath } from '../files/paths.js';
import { Coverage } from '../files/walk/coverage.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import { Walker } from '../files/walk/walker.js';
import { DiskIndex } from '../index/disk-index.js';
import { type Extras, FindOutput } from '../index/find-output.js';
import { dropDoubtfulStamps, readStamps } from '../index/stamps.js';
import { updated } from '../index/update.js';
import { Explanation } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { ExclusionReader, Exclusions, type Visibility } from './exclusions.js';
import { listRemote } from './remote-listing.js';

/** An index as one search sees it. It comes from a walk, or from memory. */
export interface Survey {
  readonly index: DiskIndex;
  readonly exclusions: Exclusions;
  readonly coverage: Coverage;
  /** Its matches take their sizes and dates from the index. */
  readonly hasDetails: boolean;
  readonly isComplete: boolean;
  /** Why the walk could not be made. */
  readonly error: unknown;
}

export interface WalkOptions extends Visibility, Extras {
  hasDetails: boolean;
  /** Only its changed folders are read, so all but the names may stay out of date. */
  earlier?: DiskIndex;
  part?: Part;
}

/** For telling what is safe to delete: hidden and ignored files go with their folder too. */
export const EVERYTHING: WalkOptions = { showHidden: true, skipIgnored: false, hasDetails: true };

/** Some local files to walk in place of the whole root. */
export interface Part {
  /** Below the root. */
  paths: NameId[];
  /** With all that they hold. */
  isDeep: boolean;
  /** What a walk of the whole root left out stays out. */
  whole: Pick<Survey, 'exclusions' | 'coverage'>;
}

export class Walk implements Survey {
  /** With an earlier index, it is empty until the walk is complete. */
  index: DiskIndex;
  readonly exclusions: Exclusions;
  coverage = new Coverage();
  readonly hasDetails: boolean;
  isComplete = false;
  error: unknown = null;
  readonly done: Promise<void>;

  constructor(
    private readonly root: Gio.File,
    readonly options: WalkOptions,
    private readonly cancellable: Gio.Cancellable,
  ) {
    this.hasDetails = options.hasDetails;
    this.index = new DiskIndex(options.hasDetails);
    this.exclusions = new Exclusions(options, options.part?.whole.exclusions.paths);
    this.done = this.#walk()
      .catch((error: unknown) => void (this.error = error))
      .then(() => void (this.isComplete = true));
  }

  async #walk(): Promise<void> {
    const { root, exclusions, cancellable } = this;
    const { part } = this.options;
    const walker = await Walker.at(root, 'drive', cancellable);
    if (can('walk', root)) {
      const rules = new ExclusionReader(exclusions, root, await walker.silentMounts(), cancellable);
      if (part?.isDeep !== false) await rules.readRoot();
      if (part) await this.#findPart(walker, rules, part);
      else if (!(await this.#update(walker, rules))) await this.#findAll(walker, rules);
      await rules.settled;
      cancellable.set_error_if_cancelled();
      this.#noteDepthLimit();
    } else {
      await this.#list(walker);
    }
    const gap = this.coverage.gaps.get('');
    if (gap && !part && this.index.size === 0) throw new Explanation(gap.cause);
    for (const [path, each] of part ? this.coverage.gaps : []) part?.whole.coverage.add(path, each);
  }

  async #findAll(walker: Walker, rules: ExclusionReader): Promise<void> {
    const { index, coverage } = this;
    const output = new FindOutput(index, walker, rules, coverage, this.options);
    await output.find({ levels: MAX_DEPTH });
    // If it has changed since the walk began, it gets none.
    [index.stamps[0]] = await readStamps(walker, [''], output.startedAt);
    await dropDoubtfulStamps(index, walker, coverage, new Pacer(this.cancellable));
  }

  async #findPart(walker: Walker, rules: ExclusionReader, { paths, isDeep }: Part): Promise<void> {
    const { stops } = walker;
    const starts: NameId[] = [];
    await new Pacer(this.cancellable).each(paths.length, (at) => {
      const path = paths[at];
      const isBeyond = stops.some((stop) => isPathWithin(path, stop) && (isDeep || path !== stop));
      if (!isBeyond && !this.exclusions.has(losslessTextOf(path))) starts.push(path);
    });
    const output = new FindOutput(this.index, walker, rules, this.coverage, this.options);
    await output.find({ starts, levels: isDeep ? MAX_DEPTH : 0 });
  }

  /** False if there is no earlier index, or if it cannot be brought up to date. */
  async #update(walker: Walker, rules: ExclusionReader): Promise<boolean> {
    const { earlier } = this.options;
    if (!earlier) return false;
    const pacer = new Pacer(this.cancellable);
    // Rules change without their folder, so they are always read again.
    await rules.readIndex(earlier, pacer);
    const { hasFolder } = this.exclusions.testsFor(earlier);
    const isWanted = (folder: number) => !hasFolder(folder);
    const coverage = new Coverage();
    const index = await updated({ earlier, walker, rules, isWanted, coverage, pacer });
    if (!index) return false;
    this.index = index;
    this.coverage = coverage;
    return true;
  }

  #noteDepthLimit(): void {
    const { index, exclusions, coverage } = this;
    for (let folder = 0; (folder = index.depths.indexOf(MAX_DEPTH, folder + 1)) > 0;) {
      const path = index.folderPath(folder).slice(0, -1);
      if (!exclusions.has(path)) coverage.mayDescend(idFromText(path));
    }
  }

  async #list(walker: Walker): Promise<void> {
    const { index, root, cancellable } = this;
    const numbers = new Map([['', 0]]);
    await walker.list([''], this.coverage, async (path) => {
      const folders: NameId[] = [];
      if (index.isFull) return folders;
      const parent = numbers.get(path) ?? 0;
      const entries = listRemote(path ? childOf(root, path) : root, index.hasDetails, cancellable);
      for await (const { name, flags, size, time } of entries) {
        if (name[0] === 0x2e && !this.options.showHidden) continue;
        const folder = index.add(parent, name, 0, flags, size, time);
        if (folder < 0) continue;
        folders.push(idFromBytes(name));
        numbers.set(joinPath(path, idFromBytes(name)), folder);
      }
      return folders;
    });
  }
}
