/** The folders below a root, with what each holds. Only files that could decide anything are read. */
import { isLitter } from '../../files/litter.js';
import { idFromText, type NameId } from '../../files/names.js';
import { lastName, pathsDownTo } from '../../files/paths.js';
import { Coverage } from '../../files/walk/coverage.js';
import { examine } from '../../files/walk/examine.js';
import { Walker } from '../../files/walk/walker.js';
import { IS_FILE, IS_LINK, type Page } from '../../index/page.js';
import { decodeLossless } from '../../platform/bytes.js';
import type Gio from '../../platform/gio.js';
import { addTo } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import type { Match } from '../matches.js';
import type { Survey } from '../walk.js';

/** A regular file or a link. Only a file has a size. */
export interface HeldFile extends Match {
  size: number;
  modified: number;
  /** Equal files have the same number. */
  content: number;
  /** Hard links have the same, as has a file that a mount shows twice. */
  identity: number;
}

export interface Folder {
  path: NameId;
  parent: Folder | null;
  folders: Folder[];
  /** Its own. If it `isUnique`, some may be left out. */
  files: HeldFile[];
  /** The names of its own. */
  litter: NameId[];
  /** Of all files below it. */
  size: number;
  /** It may be named in a finding. */
  isWanted: boolean;
  /** Something below it has no copy, or could not be read. */
  isUnique: boolean;
  /** It is a mount or holds one, and so cannot be removed. */
  hasMount: boolean;
}

/** Gives the groups of equal files within each list of files of one size. */
export type Compare = (bySize: Match[][]) => Promise<Match[][]>;

function markUnique(first: Folder): void {
  for (let folder: Folder | null = first; folder && !folder.isUnique; folder = folder.parent)
    folder.isUnique = true;
}

/** Only entries with the same number can be equal. A link's size is the length of its target. */
const classOf = ({ flags, sizes }: Page, at: number) =>
  flags[at] & IS_LINK ? -1 - sizes[at] : sizes[at];

export class Inventory {
  /** By their numbers in the index, so the root is first and parents precede their children. */
  readonly folders: Folder[] = [];
  readonly #pacer: Pacer;

  /** `survey` must leave nothing out. */
  constructor(
    private readonly root: Gio.File,
    private readonly survey: Survey,
    private readonly cancellable: Gio.Cancellable,
  ) {
    this.#pacer = new Pacer(cancellable);
  }

  async take(isWanted: (folder: Folder) => boolean, compare: Compare): Promise<void> {
    const { folders } = this;
    await this.#addFolders();
    await this.#markUnread();
    await this.#pacer.each(folders.length, (at) => {
      folders[at].isWanted = at > 0 && isWanted(folders[at]);
    });
    const classes = await this.#addFiles();
    const keys = await this.#keysOf(classes, compare);

    const numbers = new Map<string | HeldFile, number>();
    const counts: number[] = [];
    const files = classes.flat();
    await this.#pacer.each(files.length, (at) => {
      const key = keys.get(files[at]) ?? files[at];
      if (!numbers.has(key)) numbers.set(key, counts.push(0) - 1);
      counts[(files[at].content = numbers.get(key) as number)]++;
    });
    await this.#pacer.each(folders.length, (at) => {
      if (folders[at].files.some(({ content }) => counts[content] < 2)) markUnique(folders[at]);
    });
  }

  async #addFolders(): Promise<void> {
    const { folders } = this;
    const { index } = this.survey;
    await this.#pacer.each(index.folderCount, (at) => {
      const parent = at > 0 ? folders[index.parents[at]] : null;
      const path = idFromText(index.folderPath(at).slice(0, -1));
      const folder = {
        path,
        parent,
        folders: [],
        files: [],
        litter: [],
        size: 0,
        isWanted: false,
        isUnique: false,
        hasMount: false,
      };
      folders.push(folder);
      parent?.folders.push(folder);
    });
    await index.each(this.#pacer, (page, at, number) => {
      const folder = folders[page.parents[at]];
      const isFile = (page.flags[at] & IS_FILE) !== 0;
      if (isFile && isLitter(page.name(at))) folder.litter.push(page.name(at));
      else if (isFile) folder.size += page.sizes[at];
      // What a pipe or a device holds cannot be compared.
      else if (number < 0 && !(page.flags[at] & IS_LINK)) markUnique(folder);
    });
    for (let at = folders.length - 1; at > 0; at--)
      folders[index.parents[at]].size += folders[at].size;
  }

  async #markUnread(): Promise<void> {
    const { folders } = this;
    const { gaps } = this.survey.coverage;
    const [{ stops }, { stops: mounts }] = await Promise.all([
      Walker.at(this.root, 'drive', this.cancellable),
      Walker.at(this.root, 'mount', this.cancellable),
    ]);
    const aroundMounts = new Set(mounts.flatMap(pathsDownTo));
    const unread = new Set([...gaps.keys(), ...stops].flatMap(pathsDownTo));
    await this.#pacer.each(folders.length, (at) => {
      folders[at].hasMount = aroundMounts.has(folders[at].path);
      // A gap at the root may lie anywhere.
      if (gaps.has('') || unread.has(folders[at].path)) markUnique(folders[at]);
    });
  }

  /** Those that may equal a file of a folder that may be a copy, in lists of one class each. */
  async #addFiles(): Promise<HeldFile[][]> {
    const { folders } = this;
    const { index } = this.survey;
    const eachFileIn = (
      test: (folder: Folder) => boolean,
      visit: (page: Page, at: number) => void,
    ) => {
      const isIn = new Uint8Array(folders.length);
      for (let at = 1; at < folders.length; at++)
        isIn[at] = isIn[index.parents[at]] || Number(test(folders[at]));
      return index.each(this.#pacer, (page, at) => {
        const { litter } = folders[page.parents[at]];
        if (!isIn[page.parents[at]] || !(page.flags[at] & (IS_FILE | IS_LINK))) return;
        if (litter.length === 0 || !litter.includes(page.name(at))) visit(page, at);
      });
    };
    const isWanted = (folder: Folder) => folder.isWanted;

    const counts = new Map<number, number>();
    await eachFileIn(isWanted, (page, at) =>
      counts.set(classOf(page, at), (counts.get(classOf(page, at)) ?? 0) + 1),
    );
    await eachFileIn(isWanted, (page, at) => {
      if (counts.get(classOf(page, at)) === 1) markUnique(folders[page.parents[at]]);
    });
    const classes = new Map<number, HeldFile[]>();
    let count = 0;
    await eachFileIn(
      (folder) => folder.isWanted && !folder.isUnique && folder.size > 0,
      (page, at) => classes.has(classOf(page, at)) || classes.set(classOf(page, at), []),
    );
    await eachFileIn(isWanted, (page, at) => {
      const list = classes.get(classOf(page, at));
      if (!list) return;
      const path = index.idOf(page, at);
      const isLink = (page.flags[at] & IS_LINK) !== 0;
      const file = {
        path,
        isFolder: false,
        isLink,
        score: 0,
        size: isLink ? 0 : page.sizes[at],
        modified: page.times[at],
        content: -1,
        identity: count++,
      };
      list.push(file);
      folders[page.parents[at]].files.push(file);
    });
    return [...classes.values()];
  }

  /** Equal files get the same text. One that gets none equals no other. */
  async #keysOf(classes: HeldFile[][], compare: Compare): Promise<Map<HeldFile, string>> {
    const walker = await Walker.at(this.root, 'drive', this.cancellable);
    const keys = new Map<HeldFile, string>();
    const sized = classes.filter(([{ size }]) => size > 0);
    const files = sized.flat();
    const paths = files.map(({ path }) => path);
    const inodes = new Map<string, number>();
    await examine(walker, paths, ['-readable'], '%D:%i', (at, inode) => {
      inodes.set(inode, (files[at].identity = inodes.get(inode) ?? files[at].identity));
    });

    // Comparing gives one name for each file, and its other names have the same contents.
    const names = new Map<number, HeldFile[]>();
    await this.#pacer.each(files.length, (at) => addTo(names, files[at].identity, files[at]));
    const firstNames: HeldFile[][] = [];
    await this.#pacer.each(sized.length, (at) => {
      const list = sized[at].filter((file) => names.get(file.identity)?.[0] === file);
      if (list.length > 1) firstNames.push(list);
    });
    const equal = (await compare(firstNames)) as HeldFile[][];
    await this.#pacer.each(files.length, (at) => keys.set(files[at], `file ${files[at].identity}`));
    await this.#pacer.each(equal.length, (at) => {
      for (const { identity } of equal[at])
        for (const file of names.get(identity) ?? []) keys.set(file, `equal ${at}`);
    });

    const rest = classes.filter(([{ size }]) => size === 0).flat();
    const links = rest.filter(({ isLink }) => isLink).map(({ path }) => path);
    const targets = await targetsOf(walker, links);
    await this.#pacer.each(rest.length, (at) => {
      const { path, isLink } = rest[at];
      // Its name is all that an empty file has to say.
      if (!isLink) keys.set(rest[at], `empty ${lastName(path)}`);
      else if (targets.has(path)) keys.set(rest[at], `link ${targets.get(path)}`);
    });
    return keys;
  }
}

async function targetsOf(walker: Walker, links: NameId[]): Promise<Map<NameId, string>> {
  const targets = new Map<NameId, string>();
  if (links.length === 0) return targets;
  await walker.find({
    starts: links,
    levels: 0,
    isRelative: true,
    // No path has two slashes together.
    expression: ['-type', 'l', '-printf', '%p//%l\\0'],
    coverage: new Coverage(),
    onRecords(records) {
      for (const [, path, target] of decodeLossless(records).matchAll(
        /\.\/([^\0]*?)\/\/([^\0]+)\0/g,
      ))
        targets.set(idFromText(path), target);
    },
  });
  return targets;
}
