/** Turns one run of `find` into folder nodes. Unlike `du`, it also tells counts and hard links. */
import { endingOf, kindOfEnding } from '../files/kinds.js';
import { idFromText, type NameId } from '../files/names.js';
import { lastName, parentPath } from '../files/paths.js';
import { Coverage, unreadable } from '../files/walk/coverage.js';
import type { Walker } from '../files/walk/walker.js';
import { decodeLossless } from '../platform/bytes.js';
import { errorFor } from '../platform/errors.js';
import { sleep } from '../platform/schedule.js';
import { FolderNode, noTotals } from './folder-node.js';

const BLOCK = 512;
const [PLAIN_FILE, HARD_LINK, FOLDER] = [...'fhd'].map((kind) => kind.charCodeAt(0));
const SMALL_PIECE = 32 * 1024;
const READ_DELAY = 6;
const EACCES = 13;

// Each record has a kind, a depth and blocks.
const EXPRESSION = [
  ['-type', 'd', '(', '-readable', '-executable', '-printf', 'd', '-o', '-printf', 'x', ')'],
  ['-printf', '%d %b %D %i %C@ %f\\0'],
  ['-o', '-links', '1', '-printf', 'f%d %b %s %f\\0'],
  // Each subvolume numbers its inodes by itself.
  ['-o', '-printf', 'h%d %b %s %D:%i %f\\0'],
].flat();

export interface ScanOptions {
  walker: Walker;
  /** Lists subfolders without going into them. */
  shallow?: boolean;
  /** The device to stay on, unless it has subvolumes; that of the first start unless told. */
  device?: number;
  /** The nodes of the starts, in their order, if a shallow scan has made them already. */
  into?: FolderNode[];
  /** The folder that counts each hard-linked file, by inode, if several scans share a tree. */
  owners?: Map<string, FolderNode>;
  onProgress?: () => void;
}

export class Scan {
  /** A node for each start that is a folder, filled as the scan goes. */
  readonly tops: FolderNode[] = [];
  device: number | undefined;

  /** The folders that lead to the current entry. */
  #open: FolderNode[] = [];
  /** What the innermost of them has gained, and not yet passed up. */
  #pending = noTotals();
  #owners: Map<string, FolderNode>;
  #nextStart = 0;
  /** The depth of what `find` prints as 0. */
  #baseDepth = 0;
  /** Each start's place among them. */
  #starts = new Map<NameId, number>();

  constructor(private readonly options: ScanOptions) {
    this.device = options.device;
    this.#owners = options.owners ?? new Map();
  }

  /** `starts` are below the walker's root. Gives the cause of a failure that no node accounts for. */
  async run(starts: NameId[]): Promise<string | null> {
    const { walker, shallow, onProgress } = this.options;
    this.#starts = new Map(starts.map((path, at) => [path, at]));
    const coverage = new Coverage();
    await walker.find({
      starts,
      levels: shallow ? 1 : undefined,
      expression: EXPRESSION,
      coverage,
      onResume: (folder) => this.#resumeIn(folder),
      onRecords: async (records) => {
        this.#read(decodeLossless(records));
        this.#flush();
        onProgress?.();
        // Letting the pipe fill a little gives fewer, larger pieces, which cost far less.
        if (!shallow && records.length < SMALL_PIECE) await sleep(READ_DELAY);
      },
    });
    this.#leave(0);
    for (const path of walker.stops) this.#nodeAt(path)?.markOtherDevice();
    return this.#markGaps(coverage);
  }

  #markGaps({ gaps }: Coverage): string | null {
    let failure: string | null = null;
    for (const [path, gap] of gaps) {
      // What could not even be examined has no node.
      let node = this.#nodeAt(path);
      const parent = this.#nodeAt(parentPath(path));
      if (!node && parent && gap.reason === 'not responding') {
        node = new FolderNode(lastName(path), '', 0);
        node.markOtherDevice();
        parent.adopt(node);
      }
      if (node ?? parent) (node ?? parent)?.markUnread(gap);
      else failure ??= gap.cause;
    }
    return failure;
  }

  /** The nodes from a start down to a folder. Empty if this scan has not met it. */
  #nodesDownTo(path: NameId): FolderNode[] {
    const names: NameId[] = [];
    for (; path !== '' && !this.#starts.has(path); path = parentPath(path))
      names.push(lastName(path));
    const place = this.#starts.get(path);
    if (place === undefined) return [];
    // Starts that have no nodes yet lie in one folder.
    const isStart = ({ name }: FolderNode) => path === '' || name === lastName(path);
    const nodes = [this.options.into?.[place] ?? this.tops.find(isStart)];
    for (const name of names.reverse()) nodes.push(nodes.at(-1)?.children?.get(name));
    return nodes.every((node) => node !== undefined) ? nodes : [];
  }

  #nodeAt(path: NameId): FolderNode | undefined {
    return this.#nodesDownTo(path).at(-1);
  }

  #resumeIn(folder: NameId): void {
    this.#leave(0);
    this.#open.push(...this.#nodesDownTo(folder));
    for (const node of this.#open) node.finished = false;
    this.#baseDepth = this.#open.length;
  }

  /** Runs for every file, so plain ones are read without making a string. */
  #read(records: string): void {
    const open = this.#open;
    const pending = this.#pending;
    const numbers = [0, 0, 0];
    for (let at = 0; at < records.length;) {
      const kind = records.charCodeAt(at++);
      for (let field = 0; field < 3; field++) {
        let value = 0;
        for (let code; (code = records.charCodeAt(at++)) >= 0x30;) value = value * 10 + code - 0x30;
        numbers[field] = value;
      }
      const depth = this.#baseDepth + numbers[0];
      if (depth < open.length) this.#leave(depth);
      const bytes = numbers[1] * BLOCK;
      const start = at;
      at = records.indexOf('\0', at) + 1 || records.length;
      const folder = open[open.length - 1] as FolderNode | undefined;
      if (folder && bytes > folder.largestBytes && (kind === PLAIN_FILE || kind === HARD_LINK)) {
        folder.largestBytes = bytes;
        folder.largestKind = kindOfEnding(endingOf(records.slice(start, at - 1)));
      }
      if (kind === PLAIN_FILE) {
        pending.bytes += bytes;
        pending.length += numbers[2];
        pending.files++;
        continue;
      }
      const rest = records.slice(start, at - 1);
      if (kind === HARD_LINK) this.#addLink(bytes, numbers[2], rest.slice(0, rest.indexOf(' ')));
      else this.#enter(kind === FOLDER, bytes, numbers[2], rest);
    }
  }

  #addFile(bytes: number, length: number): void {
    this.#pending.bytes += bytes;
    this.#pending.length += length;
    this.#pending.files++;
  }

  #addLink(bytes: number, length: number, inode: string): void {
    const folder = this.#open.at(-1);
    if (!folder) return;
    const links = (folder.links ??= { checksum: 0, bytes: 0, length: 0 });
    const number = Number(inode.slice(inode.indexOf(':') + 1).slice(-9));
    links.checksum = (links.checksum + Math.imul(number, 0x9e3779b1) + length + bytes) | 0;
    folder.markLinks();
    const owner = this.#owners.get(inode);
    if (owner && owner.rank <= folder.rank) return this.#addFile(0, 0);
    if (owner?.links) {
      // Going by rank keeps the outcome the same whichever scan is faster.
      owner.add({ ...noTotals(), bytes, length }, -1);
      owner.links.bytes -= bytes;
      owner.links.length -= length;
    }
    this.#owners.set(inode, folder);
    links.bytes += bytes;
    links.length += length;
    this.#addFile(bytes, length);
  }

  #enter(readable: boolean, bytes: number, device: number, fields: string): void {
    this.#flush();
    const first = fields.indexOf(' ');
    const second = fields.indexOf(' ', first + 1);
    const name = idFromText(fields.slice(second + 1));
    const parent = this.#open.at(-1);
    const node = new FolderNode(
      name,
      fields.slice(0, first),
      parseFloat(fields.slice(first, second)),
    );
    const known = parent ? undefined : this.#knownStart(node);
    if (known) return void this.#open.push(known);
    node.rank = parent?.rank ?? 0;
    this.device ??= device;
    node.bytes = bytes;
    if (device !== this.device && !this.options.walker.crossesDevices) node.markOtherDevice();
    else if (!readable) node.markUnread(unreadable(errorFor(EACCES).message));
    if (parent) parent.adopt(node);
    else this.tops.push(node);
    this.#open.push(node);
  }

  /** `find` passes over starts that have vanished. */
  #knownStart({ name, inode }: FolderNode): FolderNode | undefined {
    const { into = [] } = this.options;
    for (let at = this.#nextStart; at < into.length; at++) {
      if (into[at].name !== name || into[at].inode !== inode) continue;
      this.#nextStart = at + 1;
      return into[at];
    }
    return undefined;
  }

  #leave(depth: number): void {
    this.#flush();
    for (const node of this.#open.splice(depth)) node.finished ||= !this.options.shallow;
  }

  #flush(): void {
    const pending = this.#pending;
    if (pending.files === 0) return;
    this.#open.at(-1)?.add(pending);
    pending.bytes = pending.length = pending.files = 0;
  }
}
