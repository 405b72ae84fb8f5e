/** What lies below a folder that is to be put in order, and what of it is better left alone. */
import { HIDDEN_LIST, readHiddenList } from '../../files/hidden.js';
import { childOf, localPathOf } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { idFromText, type NameId } from '../../files/names.js';
import { joinPath, lastName, parentPath, pathsDownTo, relativePath } from '../../files/paths.js';
import { Coverage } from '../../files/walk/coverage.js';
import { countOnDisk } from '../../files/walk/listing-check.js';
import { MAX_DEPTH } from '../../files/walk/policy.js';
import { Walker } from '../../files/walk/walker.js';
import { linkTargetOf } from '../../files/path-resolver.js';
import { decodeLossless } from '../../platform/bytes.js';
import { Explanation, orElse } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { canUse } from '../../platform/requirements.js';
import { Pacer } from '../../platform/schedule.js';
import { inParallel, list, statTarget, type Stat } from '../disk/disk.js';

export const MAX_FILES = 100_000;
/** More files are seen than moved, such as those of repositories. */
const MAX_SEEN = 5 * MAX_FILES;

export const tooManyFiles = () =>
  new Explanation(
    formatCount(
      'There is more than %d file. Choose a smaller folder.',
      'There are more than %d files. Choose a smaller folder.',
      MAX_FILES,
    ),
  );

/** Why an item stays where it is. */
export type Reason =
  | 'hidden'
  | 'repository'
  | 'link'
  | 'linked'
  | 'special'
  | 'drive'
  | 'unread'
  | 'no date'
  | 'blocked'
  | 'obstacle'
  | 'was empty'
  | 'holds hidden';

export interface Item extends Pick<Stat, 'kind' | 'size' | 'modified'> {
  reason?: Reason;
}

const KINDS: Record<string, Stat['kind']> = { f: 'file', d: 'folder', l: 'link' };
/** No NUL may stand inside a record, so a link's target is asked for later. */
const EXPRESSION = [
  '-printf',
  '%y %s %T@ %D %p\\0',
  '(',
  '-name',
  '.*',
  '-prune',
  ',',
  '-true',
  ')',
];
const RECORD = /(.) (\d+) (-?\d+)\.(\d{6})\d* (\d+) ([^\0]*)\0/g;
const IN_REPOSITORY = /\/\.git\/|\.git\/(refs|objects)\//;

export class Survey {
  /** The folders that were read, by path below the root. */
  readonly listings = new Map<NameId, Map<NameId, Item>>();
  /** The paths that the links among them lead to. */
  readonly linked = new Set<NameId>();
  /** How many items have been seen so far. */
  seen = 0;
  #walker!: Walker;
  #usesFind = false;
  #device: string | null | undefined;
  #links: NameId[] = [];
  #hiddenLists: NameId[] = [];
  /** By listing, since a folder may be read a second time. */
  #withFiles = new WeakSet<object>();

  /** With `foldersOnly`, it keeps of a folder's ordinary files just one, and has no limit. */
  constructor(
    readonly root: Gio.File,
    readonly cancellable: Gio.Cancellable,
    private readonly foldersOnly = false,
  ) {}

  /** Reads the root, and with `isDeep` all below it. It comes first. */
  async open(isDeep: boolean): Promise<void> {
    const walker = (this.#walker = await Walker.at(this.root, 'mount', this.cancellable));
    this.#usesFind = can('walk', this.root) && (await canUse('find'));
    this.#device = await this.#deviceOfRoot();
    const isInRepository = IN_REPOSITORY.test(`${walker.prefix} ${this.root.get_uri()}/`);
    if (!isInRepository) await this.read([''], isDeep);
    if (isInRepository || this.isBareRepository(''))
      throw new Explanation(_('These are a repository’s own files, which must stay as they are.'));
  }

  itemAt(path: NameId): Item | undefined {
    return this.listings.get(parentPath(path))?.get(lastName(path));
  }

  isBareRepository(folder: NameId): boolean {
    return ['HEAD', 'objects', 'refs'].every((name) => this.listings.get(folder)?.has(name));
  }

  isRepository(folder: NameId): boolean {
    const listing = this.listings.get(folder);
    return (
      ['.git', '.hg', '.svn'].some((name) => listing?.has(name)) || this.isBareRepository(folder)
    );
  }

  /** Why an item must not be moved or entered. The working files of a repository may be pruned. */
  reasonFor(path: NameId): Reason | undefined {
    const isClosed = this.foldersOnly ? this.isBareRepository(path) : this.isRepository(path);
    return this.itemAt(path)?.reason ?? (isClosed ? 'repository' : undefined);
  }

  /** The first item on the way to a path, or at its end, that must be left alone. */
  barrierTo(path: NameId): NameId | undefined {
    return pathsDownTo(path).find((each) => this.reasonFor(each));
  }

  /** Reads these folders and those on the way, as far as they exist and may be entered. */
  async readDownTo(folders: Iterable<NameId>): Promise<void> {
    const levels: Set<NameId>[] = [];
    for (const folder of folders)
      if (folder) pathsDownTo(folder).forEach((path, at) => (levels[at] ??= new Set()).add(path));
    for (const level of levels) {
      const unread = [...level].filter((path) => !this.listings.has(path) && this.mayEnter(path));
      await this.read(unread, false);
    }
  }

  mayEnter(path: NameId): boolean {
    return this.itemAt(path)?.kind === 'folder' && !this.barrierTo(path);
  }

  async read(folders: NameId[], isDeep: boolean): Promise<void> {
    if (folders.length === 0) return;
    const coverage = new Coverage();
    for (const folder of folders) this.listings.set(folder, new Map());
    await (this.#usesFind
      ? this.#find(folders, isDeep, coverage)
      : this.#list(folders, isDeep, coverage));
    for (const [path, gap] of coverage.gaps) {
      if (gap.reason === 'not responding' && path && !this.itemAt(path))
        this.#add(path, { kind: 'folder', size: 0, modified: null }, this.#device);
      // A file that cannot be examined leaves a gap in its folder.
      const folder = pathsDownTo(path)
        .reverse()
        .find((each) => this.itemAt(each)?.kind === 'folder');
      const item = folder && this.itemAt(folder);
      if (!item) throw new Explanation(format(_('The folder cannot be read: %s'), gap.cause));
      item.reason ??= 'unread';
    }
    for (const folder of this.#hiddenLists.splice(0)) {
      for (const name of await readHiddenList(childOf(this.root, folder), this.cancellable)) {
        const item = this.listings.get(folder)?.get(name);
        if (item) item.reason ??= 'hidden';
      }
    }
    await inParallel(this.#links.splice(0), (path) => this.#noteLink(path));
  }

  async #deviceOfRoot(): Promise<string | null | undefined> {
    if (!this.#usesFind) return (await statTarget(this.root, this.cancellable)).fileSystem;
    let device;
    await this.#walker.find({
      starts: [''],
      levels: 0,
      expression: ['-printf', '%D\\0'],
      coverage: new Coverage(),
      onRecords: (records) => void (device = decodeLossless(records).slice(0, -1)),
    });
    return device;
  }

  async #find(folders: NameId[], isDeep: boolean, coverage: Coverage): Promise<void> {
    const walker = this.#walker;
    const pacer = new Pacer(this.cancellable);
    await walker.find({
      starts: folders,
      skipsStarts: true,
      levels: isDeep ? MAX_DEPTH : 1,
      expression: EXPRESSION,
      coverage,
      onRecords: async (records) => {
        for (const found of decodeLossless(records).matchAll(RECORD)) {
          const [, type, size, seconds, fraction, device, printed] = found;
          const path = idFromText(printed).slice(walker.prefix.length);
          const modified = Number(seconds) * 1e6 + Number(fraction);
          const item: Item = { kind: KINDS[type] ?? 'special', size: Number(size), modified };
          if (this.#add(path, item, device) && isDeep && coverage.mayDescend(path))
            this.listings.set(path, new Map());
        }
        if (pacer.due) await pacer.rest();
      },
    });
  }

  #list(folders: NameId[], isDeep: boolean, coverage: Coverage): Promise<void> {
    return this.#walker.list(folders, coverage, async (path) => {
      const folder = childOf(this.root, path);
      const entries = await list(folder, this.cancellable);
      await countOnDisk(folder, this.cancellable);
      this.listings.set(path, new Map());
      const open: NameId[] = [];
      for (const [name, { kind, size, modified, fileSystem }] of entries)
        if (this.#add(joinPath(path, name), { kind, size, modified }, fileSystem)) open.push(name);
      return isDeep ? open : [];
    });
  }

  /** Tells whether it is a folder that may be entered. */
  #add(path: NameId, item: Item, device: string | null | undefined): boolean {
    const folder = parentPath(path);
    const name = lastName(path);
    const listing = this.listings.get(folder);
    if (!listing) return false;
    if (++this.seen > MAX_SEEN && !this.foldersOnly) throw tooManyFiles();
    if (item.kind === 'link') this.#links.push(path);
    if (name === HIDDEN_LIST) this.#hiddenLists.push(folder);

    if (name.startsWith('.')) item.reason = 'hidden';
    else if (item.kind === 'link' || item.kind === 'special') item.reason = item.kind;
    // A subvolume is no mount, and is not entered either.
    else if (this.#walker.stopsAt(path) || (item.kind === 'folder' && device !== this.#device))
      item.reason = 'drive';
    else if (this.foldersOnly && item.kind === 'file' && name !== 'HEAD') {
      if (this.#withFiles.has(listing)) return false;
      this.#withFiles.add(listing);
    }
    listing.set(name, item);
    return item.kind === 'folder' && !item.reason;
  }

  /** By the names alone, which touches nothing that the link leads to. */
  async #noteLink(path: NameId): Promise<void> {
    const link = childOf(this.root, path);
    const target = await linkTargetOf(link, this.cancellable).catch(orElse(null));
    if (!target) return;
    const real = this.#walker.prefix;
    const names: NameId[] = [];
    for (const name of (target.startsWith('/') ? target : `${real}${path}/../${target}`).split(
      '/',
    )) {
      if (name === '..') names.pop();
      else if (name !== '' && name !== '.') names.push(name);
    }
    for (const top of [real.slice(0, -1) || '/', localPathOf(this.root)]) {
      const below = top && relativePath(top, `/${names.join('/')}`);
      if (below) this.linked.add(below);
    }
  }
}
