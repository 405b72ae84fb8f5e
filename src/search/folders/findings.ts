/** Which folders are equal, and which are held whole by another. docs/duplicates.md has the rules. */
import type { NameId } from '../../files/names.js';
import { isPathWithin, parentPath } from '../../files/paths.js';
import type { Pacer } from '../../platform/schedule.js';
import { byOriginality, type Lasts } from '../extra-copies.js';
import type { Finding, Group, Numbered } from '../groups.js';
import type { Match } from '../matches.js';
import type { Folder, HeldFile } from './inventory.js';

export interface FolderCopy extends Match {
  size: number;
  /** All that lie below it. */
  files: HeldFile[];
  litter: NameId[];
}

/** A folder that holds all that some others do, and more. */
export interface Holder {
  path: NameId;
  /** Only its copies of their files. */
  files: HeldFile[];
}

export interface FolderFinding extends Finding {
  /** They are equal, and the likely original is first. With a holder, one is enough. */
  members: FolderCopy[];
  holder?: Holder;
  /** How many different files each has. An outer folder has more than one inside it. */
  variety: number;
  /** The same files lie under other names, or in other subfolders. */
  namesDiffer: boolean;
}

export type FolderGroup = Numbered<FolderFinding>;

export const isOfFolders = (group: Group): group is FolderGroup => 'variety' in group;

/** Without the folders that all its files lie in, so that `Backup/Album` reads as `Album` does. */
async function layoutOf({ files }: FolderCopy, pacer: Pacer): Promise<Map<NameId, number>> {
  let top = parentPath(files[0].path);
  await pacer.each(files.length, (at) => {
    while (!isPathWithin(files[at].path, top)) top = parentPath(top);
  });
  const layout = new Map<NameId, number>();
  await pacer.each(files.length, (at) =>
    layout.set(files[at].path.slice(top.length), files[at].content),
  );
  return layout;
}

async function differInNames([first, ...others]: FolderCopy[], pacer: Pacer): Promise<boolean> {
  if (others.length === 0) return false;
  const ours = await layoutOf(first, pacer);
  for (const other of others) {
    const theirs = await layoutOf(other, pacer);
    if (theirs.size !== ours.size) return true;
    for (const [path, content] of theirs) {
      if (ours.get(path) !== content) return true;
      if (pacer.due) await pacer.rest();
    }
  }
  return false;
}

/** The different values that some files have, in ascending order. */
async function distinct(files: HeldFile[], key: 'content' | 'identity', pacer: Pacer) {
  const values = new Set<number>();
  await pacer.each(files.length, (at) => values.add(files[at][key]));
  return Int32Array.from(values).sort();
}

/** Null if there is no space to gain. Each file counts once, whatever names it has. */
export async function findingOf(
  { members, holder }: Pick<FolderFinding, 'members' | 'holder'>,
  pacer: Pacer,
): Promise<FolderFinding | null> {
  const [kept, ...extra] = holder ? [holder, ...members] : members;
  if (extra.length === 0) return null;
  const counted = new Set<number>();
  let gain = 0;
  for (const folder of [kept, ...extra]) {
    await pacer.each(folder.files.length, (at) => {
      const { identity, size } = folder.files[at];
      if (folder !== kept && !counted.has(identity)) gain += size;
      counted.add(identity);
    });
  }
  if (gain === 0) return null;
  const variety = (await distinct(members[0].files, 'content', pacer)).length;
  return { members, holder, gain, variety, namesDiffer: await differInNames(members, pacer) };
}

/** A folder with all that lie below it. */
function subtreeOf(top: Folder): Folder[] {
  const all = [top];
  for (const { folders } of all) for (const folder of folders) all.push(folder);
  return all;
}

const filesBelow = (top: Folder) => subtreeOf(top).flatMap(({ files }) => files);

function copyOf(folder: Folder): FolderCopy {
  const { path, size } = folder;
  const litter = subtreeOf(folder).flatMap((each) => each.litter);
  return { path, isFolder: true, score: 0, size, files: filesBelow(folder), litter };
}

/**
 * Equal folders may lie in one another. One that holds just one of the others stands for it. One
 * that holds several gives way to them, since they are copies of each other.
 */
function separate(equal: Folder[]): Folder[] {
  const all = new Set(equal);
  const above = new Map<Folder, Folder>();
  const counts = new Map<Folder, number>();
  for (const folder of equal) {
    let outer = folder.parent;
    while (outer && !all.has(outer)) outer = outer.parent;
    if (!outer) continue;
    above.set(folder, outer);
    counts.set(outer, (counts.get(outer) ?? 0) + 1);
  }
  const outermost = (folder: Folder): Folder => {
    const outer = above.get(folder);
    return outer && counts.get(outer) === 1 ? outermost(outer) : folder;
  };
  return equal.filter((folder) => !counts.has(folder)).map(outermost);
}

/** One folder under several names counts once, by the first of them. */
async function withoutAliases(copies: FolderCopy[], pacer: Pacer): Promise<FolderCopy[]> {
  const byFiles = new Map<string, FolderCopy>();
  for (const copy of copies) {
    const files = copy.files.filter(({ size }) => size > 0);
    const key = (await distinct(files, 'identity', pacer)).join();
    if (!byFiles.has(key)) byFiles.set(key, copy);
  }
  return [...byFiles.values()];
}

interface Occurrence {
  file: HeldFile;
  folder: Folder;
  /** Of that folder, as in `#spans`. */
  place: number;
}

/**
 * Goes from the folders with the most different files to those with the fewest, and so from outer
 * to inner. Once a finding has made a folder spare, nothing in it is reported or relied on again.
 * So the gains add up, and can all be had together.
 */
class Comparison {
  /** The places of the first and the last folder of each subtree, in a walk that goes depth first. */
  #spans = new Map<Folder, [first: number, last: number]>();
  /** By content, in the order of their places. Only those that will last. */
  #occurrences = new Map<number, Occurrence[]>();
  #spare = new Set<Folder>();

  constructor(
    private readonly lasts: Lasts,
    private readonly pacer: Pacer,
  ) {}

  async findingsAmong(folders: Folder[]): Promise<FolderFinding[]> {
    await this.#place(folders[0]);
    const findings: FolderFinding[] = [];
    for (const { contents, equal } of await this.#classesOf(folders)) {
      if (this.pacer.due) await this.pacer.rest();
      const apart = separate(equal.filter((folder) => !this.#spare.has(folder)));
      if (apart.length === 0) continue;
      const members = await withoutAliases(this.#inOrder(apart), this.pacer);
      const finding =
        (await this.#heldWhole(members, apart, contents)) ??
        (await findingOf({ members }, this.pacer));
      if (finding) findings.push(finding);
      for (const folder of apart) {
        if (!finding?.holder && folder.path === members[0].path) continue;
        for (const each of subtreeOf(folder)) this.#spare.add(each);
      }
    }
    return findings;
  }

  /** The likely original first, which is none in a Trash, nor a mount that shows it again. */
  #inOrder(folders: Folder[]): FolderCopy[] {
    const all = folders.map((folder) => {
      const copy = copyOf(folder);
      return { copy, doubt: this.lasts(copy.files[0]) ? Number(folder.hasMount) : 2 };
    });
    all.sort((a, b) => a.doubt - b.doubt || byOriginality(a.copy, b.copy));
    return all.map(({ copy }) => copy);
  }

  async #place(folder: Folder, first = 0): Promise<number> {
    if (this.pacer.due) await this.pacer.rest();
    for (const file of folder.files.length > 0 && this.lasts(folder.files[0]) ? folder.files : []) {
      const occurrence = { file, folder, place: first };
      if (!this.#occurrences.get(file.content)?.push(occurrence))
        this.#occurrences.set(file.content, [occurrence]);
    }
    let last = first;
    for (const child of folder.folders) last = await this.#place(child, last + 1);
    this.#spans.set(folder, [first, last]);
    return last;
  }

  async #classesOf(folders: Folder[]) {
    const classes = new Map<string, { contents: Int32Array; equal: Folder[] }>();
    for (const folder of folders) {
      if (!folder.isWanted || folder.isUnique || folder.size === 0) continue;
      const contents = await distinct(filesBelow(folder), 'content', this.pacer);
      const key = contents.join();
      if (!classes.get(key)?.equal.push(folder)) classes.set(key, { contents, equal: [folder] });
    }
    return [...classes.values()].sort((a, b) => b.contents.length - a.contents.length);
  }

  /** Looks around each copy of the rarest file, for the innermost folder that has all the others too. */
  async #heldWhole(members: FolderCopy[], folders: Folder[], contents: Int32Array) {
    const lists = Array.from(contents, (content) => this.#occurrences.get(content) ?? []);
    const rarest = lists.reduce((a, b) => (a.length <= b.length ? a : b));
    const barred = new Set(folders.flatMap(subtreeOf));
    for (let { parent } of folders) for (; parent; parent = parent.parent) barred.add(parent);

    const holders = new Set<Folder>();
    for (const { folder: start } of rarest) {
      if (this.pacer.due) await this.pacer.rest();
      if (this.#spare.has(start)) continue;
      let folder = start;
      // The root is barred, so this ends there at the latest.
      for (const list of lists) {
        while (!barred.has(folder) && this.#within(folder, list).next().done)
          folder = folder.parent as Folder;
        if (barred.has(folder)) break;
        if (this.pacer.due) await this.pacer.rest();
      }
      if (!barred.has(folder) && folder.isWanted) holders.add(folder);
    }
    for (const folder of [...holders].sort(byOriginality)) {
      const holder: Holder = { path: folder.path, files: [] };
      await this.pacer.each(lists.length, (at) => {
        for (const file of this.#within(folder, lists[at])) holder.files.push(file);
      });
      const finding = await findingOf({ members, holder }, this.pacer);
      if (finding) return finding;
    }
    return null;
  }

  /** Those below a folder, unless they are spare. */
  *#within(folder: Folder, list: Occurrence[]): Generator<HeldFile> {
    const [first, last] = this.#spans.get(folder) as [number, number];
    let at = 0;
    for (let end = list.length; at < end;) {
      const middle = (at + end) >> 1;
      if (list[middle].place < first) at = middle + 1;
      else end = middle;
    }
    for (; at < list.length && list[at].place <= last; at++)
      if (!this.#spare.has(list[at].folder)) yield list[at].file;
  }
}

/** `folders` are those of an `Inventory`. */
export const findingsAmong = (folders: Folder[], lasts: Lasts, pacer: Pacer) =>
  new Comparison(lasts, pacer).findingsAmong(folders);
