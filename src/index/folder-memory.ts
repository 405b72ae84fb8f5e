/** The stored files that tell of one folder: its own, and those of the folders above it. */
import GLib from 'gi://GLib';

import { losslessTextOf, type NameId } from '../files/names.js';
import { pathsDownTo } from '../files/paths.js';
import { collectSoon } from '../platform/collector.js';
import { inBackground } from '../platform/errors.js';
import { Pacer } from '../platform/schedule.js';
import type { CachedFile, CacheFolder } from './cache-folder.js';
import { type Columns, readColumns } from './column-file.js';
import { type DiskIndex, NO_STAMP } from './disk-index.js';
import { packIndex, type StoredIndex, unpackIndex } from './stored-index.js';
import { Summary, surplusTimes } from './summary.js';

/** Raise one whenever its layout changes, or `hash.ts`, or for `names` also `files/letters.ts`. */
const VERSIONS = { names: 1, rules: 1, sizes: 1, summary: 1, hashes: 1 };
type Kind = keyof typeof VERSIONS;

/**
 * A file is written again for small changes only when it is a second old for each so many of its
 * bytes. Otherwise every search of a large Home would wear the disk.
 */
const BYTES_PER_SECOND = 100_000;
const SMALL_SHARE = 0.01;
const OTHER_DRIVE = 'other-';

export const isOfOtherDrive = (name: string) => name.startsWith(OTHER_DRIVE);
export const isSummary = (name: string) => /\.summary-\d+$/.test(name);

const formatOf = (kind: Kind) => `file-tree ${kind} ${VERSIONS[kind]}`;
const timeOf = ({ name }: CachedFile) => Number(name.slice(name.lastIndexOf('-') + 1));
const isRecent = ({ size, modified }: CachedFile) =>
  Math.abs(Date.now() - modified) < Math.floor(size / BYTES_PER_SECOND) * 1000;

export class FolderMemory {
  #index?: Promise<DiskIndex | null>;
  /** Of the index in this folder's own file. */
  #stored: { size: number; hasDetails: boolean } | null = null;

  constructor(
    private readonly cache: CacheFolder,
    /** With its links resolved. That of `/` is empty. */
    readonly path: NameId,
    readonly isOtherDrive: boolean,
    private readonly isAllowed: () => boolean,
  ) {}

  /** The files of one kind that can be read, the nearest first, each with the way down from it. */
  async *read<Facts>(kind: Kind): AsyncGenerator<[Columns<Facts>, below: NameId]> {
    const present = new Set((await this.cache.list()).map(({ name }) => name));
    for (const top of pathsDownTo(this.path).reverse()) {
      const name = `${this.#keyOf(top)}.${kind}`;
      const found = present.has(name) && (await this.#read<Facts>(name, kind));
      if (found) yield [found, this.path.slice(top.length + 1)];
    }
  }

  /** `pack` runs when its turn has come. A `minor` change may be passed over. */
  write<Facts>(kind: Kind, pack: () => Promise<Columns<Facts>>, change: 'minor' | 'major'): void {
    this.#change(async () => {
      const name = `${this.#keyOf(this.path)}.${kind}`;
      const old = (await this.cache.list()).find((file) => file.name === name);
      if (change === 'major' || !old || !isRecent(old))
        await this.cache.write(name, formatOf(kind), await pack());
    });
  }

  index(): Promise<DiskIndex | null> {
    return (this.#index ??= this.#readIndex());
  }

  /** It must be complete. */
  keepIndex(index: DiskIndex): void {
    if (index.hasLooseFolders || index.isFull) return;
    this.#index = Promise.resolve(index);
    const stored = this.#stored;
    const isMinor =
      stored?.hasDetails === index.hasDetails &&
      Math.abs(stored.size - index.size) < index.size * SMALL_SHARE;
    const pack = () => {
      this.#stored = { size: index.size, hasDetails: index.hasDetails };
      return packIndex(index);
    };
    this.write('names', pack, isMinor ? 'minor' : 'major');
  }

  /** When it, or a folder above it, was measured: in milliseconds, the latest first. */
  async summaryTimes(): Promise<number[]> {
    return (await this.#summaryFiles(pathsDownTo(this.path))).map(timeOf);
  }

  /** That of a time, or else the latest that knows this folder. */
  async summary(time?: number): Promise<Summary | null> {
    for (const file of await this.#summaryFiles(pathsDownTo(this.path))) {
      if (time !== undefined && timeOf(file) !== time) continue;
      const stored = await this.#read<null>(file.name, 'summary');
      const summary = stored && new Summary(timeOf(file), this.path, stored.columns);
      if (summary?.knowsRoot) return summary;
    }
    return null;
  }

  keepSummary(time: number, pack: () => Promise<Columns<null>>): void {
    this.#change(async () => {
      const earlier = await this.#summaryFiles([this.path]);
      if (earlier.some(isRecent)) return;
      const name = `${this.#keyOf(this.path)}.summary-${time}`;
      await this.cache.write(name, formatOf('summary'), await pack());
      const files = await this.#summaryFiles([this.path]);
      const surplus = surplusTimes(files.map(timeOf));
      await this.cache.remove(
        files.filter((file) => surplus.includes(timeOf(file))).map((file) => file.name),
      );
    });
  }

  #change(work: () => Promise<void>): void {
    inBackground(this.cache.change(async () => (this.isAllowed() ? work() : undefined)));
  }

  /** The names of the files give away no path. */
  #keyOf(path: NameId): string {
    const hash = GLib.compute_checksum_for_string(GLib.ChecksumType.SHA256, path, -1) ?? '';
    return (this.isOtherDrive ? OTHER_DRIVE : '') + hash.slice(0, 32);
  }

  #read<Facts>(name: string, kind: Kind): Promise<Columns<Facts> | null> {
    return readColumns<Facts>(this.cache.folder.get_child(name), formatOf(kind));
  }

  async #summaryFiles(paths: NameId[]): Promise<CachedFile[]> {
    const keys = paths.map((path) => this.#keyOf(path));
    return (await this.cache.list())
      .filter(({ name }) => isSummary(name) && keys.includes(name.split('.', 1)[0]))
      .sort((a, b) => timeOf(b) - timeOf(a));
  }

  async #readIndex(): Promise<DiskIndex | null> {
    for await (const [stored, below] of this.read<StoredIndex['facts']>('names')) {
      const whole = unpackIndex(stored);
      if (below === '') {
        this.#stored = { size: whole.size, hasDetails: whole.hasDetails };
        return whole;
      }
      const top = whole.folderAt(`${losslessTextOf(below)}/`);
      const part = top < 0 ? null : await whole.below(top, new Pacer());
      collectSoon();
      if (part && (part.size > 0 || part.stamps[0] !== NO_STAMP)) return part;
    }
    return null;
  }
}
