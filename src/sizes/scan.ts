/** Turns one run of `find` into folder nodes. Unlike `du`, it also tells counts and hard links. */
import { idFromBytes, type NameId } from '../files/names.js';
import { lastName, parentPath } from '../files/paths.js';
import { Coverage, unreadable } from '../files/walk/coverage.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import type { Walker } from '../files/walk/walker.js';
import type { DiskIndex } from '../index/disk-index.js';
import { hashOf } from '../index/hash.js';
import { IS_FILE, IS_FOLDER, IS_LINK } from '../index/page.js';
import { STAMP, stampOf } from '../index/stamps.js';
import { LARGE_FILE } from '../index/summary.js';
import { latin1Of } from '../platform/bytes.js';
import { errorFor } from '../platform/errors.js';
import { sleep } from '../platform/schedule.js';
import { FolderNode, noTotals } from './folder-node.js';

const BLOCK = 512;
const [PLAIN_FILE, HARD_LINK, FOLDER, LINK, SPACE, MINUS] = [...'fhdl -'].map((letter) =>
  letter.charCodeAt(0),
);
const SMALL_PIECE = 32 * 1024;
const READ_DELAY = 6;
const EACCES = 13;

// Each record has a kind and a type, a depth, blocks, a size or a device, and a date.
const EXPRESSION = [
  ['-type', 'd', '(', '-readable', '-executable', '-printf', 'd', '-o', '-printf', 'x', ')'],
  ['-printf', `d%d %b %D %T@ ${STAMP} %f\\0`],
  ['-o', '-links', '1', '-printf', 'f%y%d %b %s %T@ %f\\0'],
  // Each subvolume numbers its inodes by itself.
  ['-o', '-printf', 'h%y%d %b %s %T@ %D:%i %f\\0'],
].flat();

export interface ScanOptions {
  walker: Walker;
  /** Lists subfolders without going into them. */
  shallow?: boolean;
  /** The device to stay on, unless it has subvolumes; that of the first start unless told. */
  device?: number;
  /** The nodes of the starts, in their order, if a shallow scan has made them already. */
  into?: FolderNode[];
  /** The folder that counts each hard-linked file, by a hash of its inode, if several scans share a tree. */
  owners?: Map<number, FolderNode>;
  /** Gets every entry, for later searches. */
  index?: DiskIndex;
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
  #owners: Map<number, FolderNode>;
  #startedAt = Date.now();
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
        this.#read(records);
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
  #read(records: Uint8Array): void {
    const open = this.#open;
    const numbers = [0, 0, 0, 0];
    for (let at = 0; at < records.length;) {
      const kind = records[at++];
      const type = records[at++];
      for (let field = 0; field < numbers.length; field++) {
        const sign = records[at] === MINUS ? -1 : 1;
        let value = 0;
        if (sign < 0) at++;
        while (records[at] >= 0x30) value = value * 10 + records[at++] - 0x30;
        // A date has a fraction.
        while (at < records.length && records[at++] !== SPACE);
        numbers[field] = sign * value;
      }
      const depth = this.#baseDepth + numbers[0];
      if (depth < open.length) this.#leave(depth);
      const bytes = numbers[1] * BLOCK;
      const identity = at;
      if (kind !== PLAIN_FILE) at = records.indexOf(SPACE, at) + 1;
      if (type === FOLDER) at = records.indexOf(SPACE, at) + 1;
      const start = at;
      while (at < records.length && records[at++] !== 0);

      const folder = open[open.length - 1] as FolderNode | undefined;
      const flags =
        type === FOLDER ? IS_FOLDER : type === LINK ? IS_LINK : type === PLAIN_FILE ? IS_FILE : 0;
      const number = this.#record(folder, records, start, flags, numbers[2], numbers[3]);
      if (type === FOLDER) {
        const name = idFromBytes(records.subarray(start, at - 1));
        const stamp = latin1Of(records.subarray(identity, start - 1));
        this.#enter(name, stamp, number, kind === FOLDER, bytes, numbers[2]);
        continue;
      }
      if (folder && (bytes > folder.largestBytes || bytes >= LARGE_FILE))
        folder.noteFile(idFromBytes(records.subarray(start, at - 1)), bytes);
      if (kind === HARD_LINK) this.#addLink(bytes, numbers[2], hashOf(0, records, identity, start));
      else this.#addFile(bytes, numbers[2]);
    }
  }

  /** As `DiskIndex.add`, if there is an index that has the folder, and room. */
  #record(
    folder: FolderNode | undefined,
    records: Uint8Array,
    start: number,
    flags: number,
    size: number,
    time: number,
  ): number {
    const { index } = this.options;
    const parent = folder ? folder.number : -1;
    if (!index || parent < 0 || index.isFull || index.depths[parent] >= MAX_DEPTH) return -1;
    return index.add(parent, records, start, flags, flags === IS_FOLDER ? 0 : size, time);
  }

  #addFile(bytes: number, length: number): void {
    this.#pending.bytes += bytes;
    this.#pending.length += length;
    this.#pending.files++;
  }

  #addLink(bytes: number, length: number, inode: number): void {
    const folder = this.#open.at(-1);
    if (!folder) return;
    const links = (folder.links ??= { checksum: 0, bytes: 0, length: 0 });
    links.checksum = (links.checksum + (inode | 0) + length + bytes) | 0;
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

  #enter(
    name: NameId,
    stamp: string,
    number: number,
    readable: boolean,
    bytes: number,
    device: number,
  ): void {
    this.#flush();
    const { index } = this.options;
    const parent = this.#open.at(-1);
    const node = new FolderNode(name, stamp.slice(stamp.indexOf(' ') + 1), parseFloat(stamp));
    const known = parent ? undefined : this.#knownStart(node);
    if (known) return void this.#open.push(known);
    node.rank = parent?.rank ?? 0;
    node.number = parent || this.options.into ? number : 0;
    if (index && node.number >= 0) index.stamps[node.number] = stampOf(stamp, this.#startedAt);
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
