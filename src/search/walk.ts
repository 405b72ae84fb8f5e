/** Fills an index: by `find` on a local disk, and folder by folder on a server. */
import { HIDDEN_LIST, readHiddenList } from '../files/hidden.js';
import { childOf } from '../files/identity.js';
import { can } from '../files/location.js';
import { idFromBytes, idFromText, losslessTextOf, type NameId } from '../files/names.js';
import { isPathWithin, joinPath } from '../files/paths.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import { isAnyMountSilent } from '../files/walk/responding.js';
import { Walker } from '../files/walk/walker.js';
import { collectSoon } from '../platform/collector.js';
import { Explanation } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { FindOutput, printing } from './find-output.js';
import { ignoredBelow } from './ignored.js';
import { IS_FOLDER, IS_LINK, NameIndex } from './name-index.js';
import { listRemote } from './remote-listing.js';

/** More folders than this are walked and left out afterwards, which beats testing each name. */
const MAX_PRUNED = 64;

/** The output is garbage once it is read, which the collector cannot tell. */
const BYTES_PER_COLLECTION = 12 << 20;

export interface WalkOptions {
  showHidden: boolean;
  skipIgnored: boolean;
  hasDetails: boolean;
}

/** Some local files to walk in place of the whole root. */
export interface Part {
  /** Below the root. */
  paths: NameId[];
  /** With all that they hold. */
  isDeep: boolean;
  /** What a walk of the whole root left out stays out. */
  whole: NameIndex;
}

/** Ends a walk at the entry limit. */
class EntryLimitReached extends Error {}

const escapeGlob = (text: string) => text.replace(/[\\*?[\]{}]/g, '\\$&');

/** The arguments that make `find` stay out of folders. */
function pruning({ showHidden, skipIgnored }: WalkOptions, folders: string[]): string[] {
  const tests = folders.map((path) => ['-path', `./${escapeGlob(path)}`]);
  if (!showHidden) tests.push(['-name', '.*']);
  else if (skipIgnored) tests.push(['-name', '.git']);
  const any = ['(', '-false', ...tests.flatMap((test) => ['-o', ...test]), ')'];
  return ['!', '(', '-type', 'd', ...any, '-prune', ')'];
}

export class Walk {
  readonly index: NameIndex;
  readonly done: Promise<void>;
  /** Mounts that do not answer, for which git would wait. */
  #silent: NameId[] = [];
  /** Reading ignore rules and lists of hidden files, one after another. */
  #pendingReads: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: Gio.File,
    readonly options: WalkOptions,
    private readonly cancellable: Gio.Cancellable,
    private readonly part?: Part,
  ) {
    this.index = new NameIndex(options.hasDetails, part?.whole);
    this.done = this.#walk()
      .catch((error: unknown) => {
        if (!(error instanceof EntryLimitReached)) this.index.error = error;
      })
      .then(() => this.#pendingReads)
      .then(() => {
        this.index.complete = true;
      });
  }

  async #walk(): Promise<void> {
    const { index, root, part } = this;
    const walker = await Walker.at(root, 'drive', this.cancellable);
    await (can('walk', root) ? this.#find(walker) : this.#list(walker));
    const gap = index.coverage.gaps.get('');
    if (gap && !part && index.size === 0) throw new Explanation(gap.cause);
    for (const [path, each] of part ? index.coverage.gaps : [])
      part?.whole.coverage.add(path, each);
  }

  /** Gives the ignored folders that need not be entered at all. */
  async #ignore(path: string): Promise<string[]> {
    const { index } = this;
    const wouldHang = this.#silent.some((mount) => mount.startsWith(idFromText(path)));
    const ignored =
      wouldHang || index.isExcluded(path)
        ? null
        : await ignoredBelow(this.#folderAt(path), this.cancellable);
    if (ignored === 'no git') index.lacksGit = true;
    if (!Array.isArray(ignored)) return [];
    index.skipsIgnored = true;
    index.exclude(ignored.map((each) => path + each.replace(/\/$/, '')));
    return ignored
      .filter((each) => each.endsWith('/') && !/[\udc80-\udcff]/u.test(each))
      .sort((a, b) => a.length - b.length)
      .slice(0, MAX_PRUNED)
      .map((each) => each.slice(0, -1));
  }

  async #hide(path: string): Promise<void> {
    const ids = await readHiddenList(this.#folderAt(path), this.cancellable);
    this.index.exclude(
      [...ids].filter((id) => id && !id.includes('/')).map((id) => path + losslessTextOf(id)),
    );
  }

  #folderAt(path: string): Gio.File {
    return path ? childOf(this.root, idFromText(path.slice(0, -1))) : this.root;
  }

  /** Tells whether a name that begins with a dot belongs in the index. */
  #noteDotFile(parent: number, name: string): boolean {
    const { showHidden, skipIgnored } = this.options;
    const { path } = this.index.folders[parent];
    const queue = (read: () => Promise<unknown>) =>
      (this.#pendingReads = this.#pendingReads.then(read).catch(() => {}));
    if (name === '.git' && skipIgnored && path) void queue(() => this.#ignore(path));
    if (name === HIDDEN_LIST && !showHidden) void queue(() => this.#hide(path));
    return showHidden && !(skipIgnored && name === '.git');
  }

  async #find(walker: Walker): Promise<void> {
    const { index, part, options } = this;
    const { stops } = walker;
    const starts = part?.paths.filter(
      (path) => this.#isInReach(path) && !stops.some((stop) => isPathWithin(path, stop)),
    );
    if (starts?.length === 0) return;
    const levels = part?.isDeep === false ? 0 : MAX_DEPTH;
    this.#silent = await walker.silentMounts();
    const ignored = options.skipIgnored && levels > 0 ? await this.#ignore('').catch(() => []) : [];
    const output = new FindOutput(index, !part, (...file) => this.#noteDotFile(...file));
    let garbage = 0;
    await walker.find({
      starts,
      levels,
      isRelative: true,
      expression: [
        ...printing(options.hasDetails, !isAnyMountSilent()),
        ...pruning(options, ignored),
      ],
      coverage: index.coverage,
      onResume: (folder) => output.resumeIn(folder),
      onRecords: (records) => {
        output.read(records);
        garbage = (garbage + records.length) % BYTES_PER_COLLECTION;
        if (garbage < records.length) collectSoon();
        if (index.full) throw new EntryLimitReached();
      },
    });
    for (const { path, depth } of index.folders) {
      const folder = depth === MAX_DEPTH && !index.isExcluded(path) && path.slice(0, -1);
      if (folder) index.coverage.mayDescend(idFromText(folder));
    }
  }

  /** Whether a walk of the whole root would come to it. */
  #isInReach(path: NameId): boolean {
    const { showHidden, skipIgnored } = this.options;
    return showHidden ? !(skipIgnored && /(^|\/)\.git(\/|$)/.test(path)) : !/(^|\/)\./.test(path);
  }

  async #list(walker: Walker): Promise<void> {
    const { index, root, cancellable } = this;
    const numbers = new Map([['', 0]]);
    await walker.list([''], index.coverage, async (path) => {
      const folders: NameId[] = [];
      if (index.full) return folders;
      const parent = numbers.get(path) ?? 0;
      const entries = listRemote(path ? childOf(root, path) : root, index.hasDetails, cancellable);
      for await (const { name, flags, size, time } of entries) {
        if (name[0] === 0x2e && !this.options.showHidden) continue;
        if ((flags & (IS_FOLDER | IS_LINK)) === IS_FOLDER) {
          const id = idFromBytes(name);
          folders.push(id);
          numbers.set(joinPath(path, id), index.folders.length);
        }
        index.add(parent, name, 0, flags, size, time);
      }
      return folders;
    });
  }
}
