/** Turns one run of `find` into folder nodes. Unlike `du`, it also tells counts and hard links. */
import { bytesOf, idFromText, type NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { streamProgram } from '../platform/subprocess.js';
import { FolderNode, noTotals } from './folder-node.js';

const BLOCK = 512;

// Each record has a kind, a depth and blocks. Plain files, the bulk, say as little as possible.
const EXPRESSION = [
  ['-type', 'd', '(', '-readable', '-executable', '-printf', 'd', '-o', '-printf', 'x', ')'],
  ['-printf', '%d %b %D %i %C@ %f\\0'],
  ['-o', '-links', '1', '-printf', 'f%d %b %s\\0'],
  ['-o', '-printf', 'h%d %b %s %i\\0'],
].flat();

export interface ScanOptions {
  cancellable: Gio.Cancellable;
  /** Lists subfolders without going into them. */
  shallow?: boolean;
  /** Follows a link given as a start. */
  followStart?: boolean;
  /** The device to stay on; that of the first start unless told. */
  device?: string;
  onProgress?: () => void;
}

export class Scan {
  /** A node for each start that is a folder, filled as the scan goes. */
  readonly tops: FolderNode[] = [];
  device: string | undefined;

  /** The folders that lead to the current entry. */
  #open: FolderNode[] = [];
  /** What the innermost of them has gained, and not yet passed up. */
  #pending = noTotals();
  #seenLinks = new Set<string>();

  constructor(private readonly options: ScanOptions) {
    this.device = options.device;
  }

  /** Gives the first error, in the user's language, or null if there was none. */
  async run(starts: NameId[]): Promise<string | null> {
    const { cancellable, shallow, followStart, onProgress } = this.options;
    const argv = ['find', followStart ? '-H' : '-P', '-files0-from', '-', '-xdev'];
    argv.push('-ignore_readdir_race', ...(shallow ? ['-maxdepth', '1'] : []), ...EXPRESSION);
    const pacer = new Pacer(cancellable);
    const input = bytesOf(starts.join('\\x00'));
    const { status, errors } = await streamProgram(
      argv,
      { input, cancellable },
      async (records) => {
        this.#read(records);
        this.#flush();
        onProgress?.();
        if (pacer.due) await pacer.rest();
      },
    );
    this.#leave(0);
    return status === 0 ? null : errors.split('\n')[0].replace(/^.*: /, '');
  }

  #read(records: string): void {
    let at = 0;
    const number = () => {
      let value = 0;
      for (let code; (code = records.charCodeAt(at++)) >= 0x30;) value = value * 10 + code - 0x30;
      return value;
    };
    const text = (end: string) => {
      const start = at;
      at = records.indexOf(end, at) + 1 || records.length;
      return records.slice(start, at - 1);
    };
    while (at < records.length) {
      const kind = records[at++];
      const depth = number();
      const bytes = number() * BLOCK;
      if (depth < this.#open.length) this.#leave(depth);
      if (kind === 'f') this.#addFile(bytes, number());
      else if (kind === 'h') this.#addLink(bytes, number(), text('\0'));
      else this.#enter(kind === 'd', bytes, text('\0'));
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
    links.checksum =
      (links.checksum + Math.imul(Number(inode.slice(-9)), 0x9e3779b1) + length + bytes) | 0;
    folder.markLinks();
    if (this.#seenLinks.has(inode)) return this.#addFile(0, 0);
    this.#seenLinks.add(inode);
    links.bytes += bytes;
    links.length += length;
    this.#addFile(bytes, length);
  }

  #enter(readable: boolean, bytes: number, fields: string): void {
    this.#flush();
    const [device, inode, stamp] = fields.split(' ', 3);
    const name = fields.slice(device.length + inode.length + stamp.length + 3);
    const node = new FolderNode(idFromText(name), inode, stamp);
    this.device ??= device;
    node.otherDevice = device !== this.device;
    if (!node.otherDevice) Object.assign(node, { bytes, unreadable: readable ? 0 : 1 });
    const parent = this.#open.at(-1);
    if (parent) parent.adopt(node);
    else this.tops.push(node);
    this.#open.push(node);
  }

  #leave(depth: number): void {
    this.#flush();
    for (const node of this.#open.splice(depth)) node.finished = true;
  }

  #flush(): void {
    if (this.#pending.files === 0) return;
    this.#open.at(-1)?.add(this.#pending);
    this.#pending = noTotals();
  }
}
