/** What a search leaves out of an index: hidden files, and what git ignores. */
import { HIDDEN_LIST, readHiddenList } from '../files/hidden.js';
import { childOf } from '../files/identity.js';
import { idFromText, losslessTextOf, type NameId } from '../files/names.js';
import type { DiskIndex } from '../index/disk-index.js';
import type { Rules } from '../index/find-output.js';
import type { EntryTest } from '../index/page.js';
import type Gio from '../platform/gio.js';
import type { Pacer } from '../platform/schedule.js';
import { ignoredBelow } from './ignored.js';

/** More folders than this are walked and left out afterwards, which beats testing each name. */
const MAX_PRUNED = 64;
const GIT = '.git';

export interface Visibility {
  showHidden: boolean;
  skipIgnored: boolean;
}

/** Paths below the root, as lossless text. */
export interface ExcludedPaths {
  /** Null if no repository's rules are in effect. */
  ignored: string[] | null;
  /** Those that `.hidden` files name. */
  listed: string[];
}

export class Exclusions {
  readonly paths: ExcludedPaths = { ignored: null, listed: [] };
  /** There is a repository, but no git to tell what it ignores. */
  lacksGit = false;
  /** Rises with each addition, which can undo matches that were already found. */
  version = 0;
  #byFolder = new Map<string, Set<string>>();

  /** `known` are those of an earlier walk. */
  constructor(
    readonly visibility: Visibility,
    known?: ExcludedPaths,
  ) {
    if (known?.ignored && visibility.skipIgnored) this.add('ignored', known.ignored);
    if (known && !visibility.showHidden) this.add('listed', known.listed);
  }

  get skipsIgnored(): boolean {
    return this.paths.ignored !== null;
  }

  /** Leaves out these paths, and all below them. */
  add(kind: keyof ExcludedPaths, paths: string[]): void {
    const list = (this.paths[kind] ??= []);
    for (const path of paths) {
      const cut = path.lastIndexOf('/') + 1;
      const names = this.#byFolder.get(path.slice(0, cut)) ?? new Set();
      this.#byFolder.set(path.slice(0, cut), names.add(path.slice(cut)));
      list.push(path);
    }
    if (paths.length > 0) this.version++;
  }

  has(path: string): boolean {
    let folder = '';
    for (const name of path.split('/')) {
      if (this.#hasName(name) || this.#byFolder.get(folder)?.has(name)) return true;
      folder += `${name}/`;
    }
    return false;
  }

  /** The tests for what is left out of one index. They hold until `version` rises. */
  testsFor(index: DiskIndex): { hasFolder: (folder: number) => boolean; hasEntry: EntryTest } {
    const namesIn = (folder: number) =>
      this.#byFolder.size > 0 ? this.#byFolder.get(index.folderPath(folder)) : undefined;
    const known = new Map([[0, false]]);
    const hasFolder = (folder: number): boolean => {
      let isExcluded = known.get(folder);
      if (isExcluded === undefined) {
        const parent = index.parents[folder];
        const name = index.folderName(folder);
        isExcluded = hasFolder(parent) || this.#hasName(name) || !!namesIn(parent)?.has(name);
        known.set(folder, isExcluded);
      }
      return isExcluded;
    };
    // Entries come folder by folder, so the last folder's answers are nearly always the ones needed.
    let folder = -1;
    let isInside = false;
    let names: ReadonlySet<string> | undefined;
    const hasEntry: EntryTest = (page, at) => {
      if (page.parents[at] !== folder) {
        folder = page.parents[at];
        isInside = hasFolder(folder);
        names = namesIn(folder);
      }
      if (isInside || (page.startsWithDot(at) && this.#hasName(page.name(at)))) return true;
      return names?.has(page.name(at)) ?? false;
    };
    return { hasFolder, hasEntry };
  }

  #hasName(name: string): boolean {
    const { showHidden, skipIgnored } = this.visibility;
    return showHidden ? skipIgnored && name === GIT : name.startsWith('.');
  }
}

const escapeGlob = (text: string) => text.replace(/[\\*?[\]{}]/g, '\\$&');

/** Adds to some exclusions, from the repositories and the `.hidden` files that a walk meets. */
export class ExclusionReader implements Rules {
  /** One after another. */
  #reads: Promise<unknown> = Promise.resolve();
  #noted = new Set<string>();
  #pruned: string[] = [];

  /** Git would wait for the `silent` mounts. */
  constructor(
    private readonly exclusions: Exclusions,
    private readonly root: Gio.File,
    private readonly silent: NameId[],
    private readonly cancellable: Gio.Cancellable,
  ) {}

  /** Resolves when all that was noted so far has been read. */
  get settled(): Promise<unknown> {
    return this.#reads;
  }

  get pruning(): string[] {
    const { showHidden, skipIgnored } = this.exclusions.visibility;
    const tests = this.#pruned.map((path) => ['-path', `./${escapeGlob(path)}`]);
    if (!showHidden) tests.push(['-name', '.*']);
    else if (skipIgnored) tests.push(['-name', GIT]);
    return ['-false', ...tests.flatMap((test) => ['-o', ...test])];
  }

  /** Of the repository around the root. Its ignored folders need not be entered at all. */
  async readRoot(): Promise<void> {
    if (!this.exclusions.visibility.skipIgnored) return;
    const ignored = await this.#ignore('').catch((): string[] => []);
    this.#pruned = ignored
      .filter((each) => each.endsWith('/') && !/[\udc80-\udcff]/u.test(each))
      .sort((a, b) => a.length - b.length)
      .slice(0, MAX_PRUNED)
      .map((each) => each.slice(0, -1));
  }

  /** Of the repositories and the `.hidden` files that an index has. */
  async readIndex(index: DiskIndex, pacer: Pacer): Promise<void> {
    for (const page of index.pages) {
      for (const at of page.dotFiles())
        this.noteDotFile(index.folderPath(page.parents[at]), page.name(at));
      if (pacer.due) await pacer.rest();
    }
    await this.settled;
  }

  noteDotFile(path: string, name: string): void {
    const { showHidden, skipIgnored } = this.exclusions.visibility;
    const isRepository = name === GIT && skipIgnored && path !== '';
    const isList = name === HIDDEN_LIST && !showHidden;
    if (!(isRepository || isList) || this.#noted.has(path + name)) return;
    this.#noted.add(path + name);
    const read = async () => {
      if (!this.exclusions.has(path)) await (isList ? this.#hide(path) : this.#ignore(path));
    };
    this.#reads = this.#reads.then(read).catch(() => {});
  }

  async #ignore(path: string): Promise<string[]> {
    const wouldHang = this.silent.some((mount) => mount.startsWith(idFromText(path)));
    const ignored = wouldHang ? null : await ignoredBelow(this.#folderAt(path), this.cancellable);
    if (ignored === 'no git') this.exclusions.lacksGit = true;
    if (!Array.isArray(ignored)) return [];
    this.exclusions.add(
      'ignored',
      ignored.map((each) => path + each.replace(/\/$/, '')),
    );
    return ignored;
  }

  async #hide(path: string): Promise<void> {
    const ids = await readHiddenList(this.#folderAt(path), this.cancellable);
    this.exclusions.add(
      'listed',
      [...ids].filter((id) => id && !id.includes('/')).map((id) => path + losslessTextOf(id)),
    );
  }

  #folderAt(path: string): Gio.File {
    return path ? childOf(this.root, idFromText(path.slice(0, -1))) : this.root;
  }
}
