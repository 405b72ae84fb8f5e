/**
 * What one measurement found, small enough to keep for months: which paths there were, and the sizes
 * of folders and of large files. It holds hashes of paths, and no names.
 */
import { bytesOf, idFromText, type NameId } from '../files/names.js';
import type { Pacer } from '../platform/schedule.js';
import { type Column, type Columns } from './column-file.js';
import type { DiskIndex } from './disk-index.js';
import { hashOf } from './hash.js';
import type { EntryTest } from './page.js';

/** In bytes on disk. Smaller files are summarized without their sizes. */
export const LARGE_FILE = 256 << 10;
/** In place of the size of a folder that was not looked into. */
export const UNSEEN = -1;

const MAX_SUMMARIES = 6;
const YEAR = 365 * 24 * 3600 * 1000;
const ROOM = 1.25;

export const hashBelow = (folder: number, name: NameId) => hashOf(folder, bytesOf(name));

/** Of a path from `/`, so that a summary serves every folder below its root. */
export const hashOfPath = (path: NameId) => path.split('/').reduce(hashBelow, 0);

/** Where a table has a hash, or would have it. Its place stands for the bits that are not kept. */
function slotOf(keys: Int32Array, hash: number): number {
  const key = hash | 0 || 1;
  let slot = Math.floor(hash / 256) % keys.length;
  while (keys[slot] !== 0 && keys[slot] !== key) slot = (slot + 1) % keys.length;
  return slot;
}

function insert(keys: Int32Array, hash: number): number {
  const slot = slotOf(keys, hash);
  keys[slot] = hash | 0 || 1;
  return slot;
}

const tableFor = (count: number) => new Int32Array(Math.ceil(count * ROOM) + 1);

/** `sizes` are by the hashes of paths. Without an index it cannot tell what is new. */
export async function packSummary(
  root: NameId,
  index: DiskIndex | null,
  sizes: [hash: number, bytes: number][],
  pacer: Pacer,
): Promise<Columns<null>> {
  const paths = index ? tableFor(index.size) : new Int32Array(0);
  const folders = new Float64Array(index?.folderCount ?? 1).fill(hashOfPath(root));
  await index?.each(pacer, ({ text, starts, parents }, at, folder) => {
    const hash = hashOf(folders[parents[at]], text, starts[at], starts[at + 1] - 1);
    insert(paths, hash);
    if (folder >= 0) folders[folder] = hash;
  });
  const sized = tableFor(sizes.length);
  const bytes = new Float64Array(sized.length);
  await pacer.each(sizes.length, (at) => (bytes[insert(sized, sizes[at][0])] = sizes[at][1]));
  return { facts: null, columns: [paths, sized, bytes] };
}

/** Of these times, the latest first, those to forget. The rest lie ever further apart. */
export function surplusTimes(times: number[]): number[] {
  const kept = times.filter((time, at) => at < 2 || times[0] - time < YEAR);
  while (kept.length > MAX_SUMMARIES) {
    const gapWithout = (at: number) => (kept[at - 1] - kept[at + 1]) / (kept[0] - kept[at + 1]);
    const inner = [...kept.keys()].slice(2, -1);
    kept.splice(inner.sort((a, b) => gapWithout(a) - gapWithout(b))[0], 1);
  }
  return times.filter((time) => !kept.includes(time));
}

export interface Change {
  bytes: number;
  /** The file was too small for its size to be kept, so it has grown by at least so much. */
  isLowerBound: boolean;
}

export class Summary {
  #paths: Int32Array;
  #sized: Int32Array;
  #bytes: Float64Array;
  /** Null if the measurement did not look there. */
  #rootHash: number | null;

  /** `time` is in milliseconds. Paths are below `root`, which may lie below the measured folder. */
  constructor(
    readonly time: number,
    root: NameId,
    columns: Column[],
  ) {
    [this.#paths, this.#sized, this.#bytes] = columns as [Int32Array, Int32Array, Float64Array];
    this.#rootHash = this.#unlessUnseen(this.#hashDown(0, root.split('/')));
  }

  get knowsRoot(): boolean {
    return this.#rootHash !== null;
  }

  get knowsPaths(): boolean {
    return this.#paths.length > 0;
  }

  /** For what takes so many bytes now. Null if that cannot be told. */
  changeOf(path: NameId, bytes: number): Change | null {
    const hash = this.#unlessUnseen(this.#hashDown(this.#rootHash, path ? path.split('/') : []));
    if (hash === null) return null;
    const before = this.#bytesOf(hash) ?? (this.#lacks(hash) ? 0 : null);
    if (before !== null) return { bytes: bytes - before, isLowerBound: false };
    return bytes > LARGE_FILE ? { bytes: bytes - LARGE_FILE, isLowerBound: true } : null;
  }

  /** The test for entries whose paths were not there. */
  newIn(index: DiskIndex): EntryTest {
    const hashes = new Map([[0, this.#rootHash]]);
    const hashOfFolder = (folder: number): number | null => {
      let hash = hashes.get(folder);
      if (hash === undefined) {
        const name = idFromText(index.folderName(folder));
        hash = this.#unlessUnseen(this.#hashDown(hashOfFolder(index.parents[folder]), [name]));
        hashes.set(folder, hash);
      }
      return hash;
    };
    return ({ text, starts, parents }, at) => {
      const folder = hashOfFolder(parents[at]);
      if (folder === null) return false;
      const hash = hashOf(folder, text, starts[at], starts[at + 1] - 1);
      // A mount that did not answer has a size only.
      return this.#lacks(hash) && this.#bytesOf(hash) === undefined;
    };
  }

  #hashDown(folder: number | null, names: NameId[]): number | null {
    return names.reduce(
      (above, name) => (above === null || this.#isUnseen(above) ? null : hashBelow(above, name)),
      folder,
    );
  }

  #unlessUnseen(hash: number | null): number | null {
    return hash === null || this.#isUnseen(hash) ? null : hash;
  }

  #isUnseen(hash: number): boolean {
    return this.#bytesOf(hash) === UNSEEN;
  }

  #lacks(hash: number): boolean {
    return this.knowsPaths && this.#paths[slotOf(this.#paths, hash)] === 0;
  }

  #bytesOf(hash: number): number | undefined {
    const slot = slotOf(this.#sized, hash);
    return this.#sized[slot] === 0 ? undefined : this.#bytes[slot];
  }
}
