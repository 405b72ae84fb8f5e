import { endingOf, type Kind, kindOfEnding } from '../files/kinds.js';
import { type NameId, textOf } from '../files/names.js';
import { Coverage, type Gap } from '../files/walk/coverage.js';
import { LARGE_FILE } from '../index/summary.js';

/** What lies in a folder at every depth, the folder's own blocks included. */
export interface Totals {
  /** Space on the disk, as `du` counts it. */
  bytes: number;
  /** The sum of the files' lengths, which a sparse or compressed file makes larger. */
  length: number;
  files: number;
  /** Not counting the folder itself. */
  folders: number;
  /** Folders that could not be read, and whose contents are missing from these totals. */
  unreadable: number;
}

export const noTotals = (): Totals => ({
  bytes: 0,
  length: 0,
  files: 0,
  folders: 0,
  unreadable: 0,
});

export function addTotals(to: Totals, from: Totals, sign = 1): void {
  to.bytes += sign * from.bytes;
  to.length += sign * from.length;
  to.files += sign * from.files;
  to.folders += sign * from.folders;
  to.unreadable += sign * from.unreadable;
}

/** The files directly in a folder that have other names too. Only one name of each is counted. */
export interface HardLinks {
  /** Changes when one of them comes, goes or changes its size. */
  checksum: number;
  bytes: number;
  length: number;
}

/** Only folders get a node, so a million files cost no memory. */
export class FolderNode implements Totals {
  bytes = 0;
  length = 0;
  files = 0;
  folders = 0;
  unreadable = 0;
  finished = false;
  otherDevice = false;
  /** Why this folder itself could not be read. */
  gap: Gap | null = null;
  children: Map<NameId, FolderNode> | null = null;
  links: HardLinks | null = null;
  /** True also if one lies deeper. */
  holdsLinks = false;
  /** Of the folders that hold the same file, the one of lowest rank counts it. */
  rank = 0;
  parent: FolderNode | null = null;
  /** Of the largest file directly in it. */
  largestBytes = 0;
  largestKind: Kind | undefined;
  /** The bytes of each file in it that a summary keeps the size of. */
  largeFiles: Map<NameId, number> | null = null;
  /** In the index that its scan fills, if it is there. */
  number = -1;

  constructor(
    readonly name: NameId,
    readonly inode: string,
    /** Changes when an entry comes or goes, and with the permissions. */
    public stamp: number,
  ) {}

  /** The way here from the top node. */
  get path(): NameId {
    const names = this.parent ? [this.name] : [];
    for (let node = this.parent; node?.parent; node = node.parent) names.push(node.name);
    return names.reverse().join('/');
  }

  /** Adds to this folder and to all above it. */
  add(totals: Totals, sign = 1): void {
    addTotals(this, totals, sign);
    for (let node = this.parent; node; node = node.parent) addTotals(node, totals, sign);
  }

  /** For a file that is large, or the largest so far. */
  noteFile(name: NameId, bytes: number): void {
    if (bytes >= LARGE_FILE) (this.largeFiles ??= new Map()).set(name, bytes);
    if (bytes <= this.largestBytes) return;
    this.largestBytes = bytes;
    this.largestKind = kindOfEnding(endingOf(textOf(name)));
  }

  markUnread(gap: Gap): void {
    if (!this.gap) this.add({ ...noTotals(), unreadable: 1 });
    this.gap = gap;
  }

  markOtherDevice(): void {
    this.add(this.ownTotals(), -1);
    this.gap = null;
    this.otherDevice = true;
    this.finished = true;
  }

  /** What its totals lack. */
  get coverage(): Coverage {
    const coverage = new Coverage();
    const nodes: FolderNode[] = [this];
    for (const node of nodes) {
      if (node.gap) coverage.add(node.path, node.gap);
      for (const child of node.children?.values() ?? [])
        if (child.unreadable > 0) nodes.push(child);
    }
    return coverage;
  }

  markLinks(): void {
    this.holdsLinks = true;
    for (let node = this.parent; node && !node.holdsLinks; node = node.parent)
      node.holdsLinks = true;
  }

  adopt(child: FolderNode): void {
    child.parent = this;
    (this.children ??= new Map()).set(child.name, child);
    this.#addChild(child, 1);
    if (child.holdsLinks) this.markLinks();
  }

  drop(child: FolderNode): void {
    child.parent = null;
    this.children?.delete(child.name);
    this.#addChild(child, -1);
  }

  #addChild(child: FolderNode, sign: number): void {
    const totals = totalsOf(child);
    totals.folders++;
    this.add(totals, sign);
  }

  /** The totals less those of the subfolders. */
  ownTotals(): Totals {
    const own = totalsOf(this);
    for (const child of this.children?.values() ?? []) addTotals(own, child, -1);
    return { ...own, folders: 0 };
  }
}

export function totalsOf({ bytes, length, files, folders, unreadable }: Totals): Totals {
  return { bytes, length, files, folders, unreadable };
}
