import { ByteStrings } from '../../files/byte-strings.js';
import { forEachName, type Batch } from '../../files/listing.js';
import { idFromBytes, type NameId } from '../../files/names.js';
import { withRoom } from '../../platform/bytes.js';
import type { SortAttribute } from '../sort-and-filter.js';

/** A file's number in its folder's table. For a listed file, that is its place in the listing. */
export type Slot = number;

const PRESENT = 1;
const FOLDER = 2;
const encoder = new TextEncoder();

/**
 * The files of one listing, and those that came since, as columns of numbers. A string and a `Map`
 * entry for each would take a fifth of a big folder's loading time. Slots are never used again.
 */
export class FileTable {
  readonly names = new ByteStrings();
  /** The names for showing and sorting. */
  readonly labels: ByteStrings;
  /** What the sort column holds for each. */
  readonly values: number[] = [];
  /** How many of the files are still present. */
  size = 0;

  #flags = new Uint8Array(0);
  #hashes = new Int32Array(0);
  /** A hash table with linear probing. It holds a slot plus one, so that zero is empty. */
  #buckets = new Int32Array(16);

  constructor(hasLabels = false) {
    this.labels = hasLabels ? new ByteStrings() : this.names;
  }

  get length(): number {
    return this.names.length;
  }

  isFolder(slot: Slot): boolean {
    return (this.#flags[slot] & FOLDER) !== 0;
  }

  isPresent(slot: Slot): boolean {
    return (this.#flags[slot] & PRESENT) !== 0;
  }

  idOf(slot: Slot): NameId {
    return idFromBytes(this.names.at(slot));
  }

  labelOf(slot: Slot): string | null {
    return this.labels === this.names ? null : this.labels.textAt(slot);
  }

  startsWithDot(slot: Slot): boolean {
    return this.names.bytes[this.names.starts[slot]] === 0x2e;
  }

  /** The newest slot with that name, present or not; -1 if there is none. */
  find(name: Uint8Array, start = 0, end = name.length): Slot {
    return this.#buckets[this.#bucketFor(hashOf(name, start, end), name, start, end)] - 1;
  }

  addBatch(batch: Batch, attribute: SortAttribute | null): void {
    const { names, values, labels } = batch;
    const hasLabels = labels.length > 0;
    forEachName(batch, (start, end, isFolder, index) => {
      const slot = this.add(names, start, end, isFolder, hasLabels ? labels[index] : '');
      if (attribute) this.values[slot] = attribute.parse(values[index]);
    });
  }

  /** It takes the place of an earlier file of that name. */
  add(name: Uint8Array, start: number, end: number, isFolder: boolean, label = ''): Slot {
    const slot = this.length;
    if (slot * 2 >= this.#buckets.length) this.#growBuckets();
    const hash = hashOf(name, start, end);
    const bucket = this.#bucketFor(hash, name, start, end);
    if (this.#buckets[bucket] > 0) this.remove(this.#buckets[bucket] - 1);
    this.#buckets[bucket] = slot + 1;
    (this.#hashes = withRoom(this.#hashes, slot + 1))[slot] = hash;
    (this.#flags = withRoom(this.#flags, slot + 1))[slot] = isFolder ? PRESENT | FOLDER : PRESENT;
    this.names.push(name, start, end);
    if (this.labels !== this.names)
      this.labels.push(label ? encoder.encode(label) : this.names.at(slot));
    this.size++;
    return slot;
  }

  remove(slot: Slot): void {
    if (this.isPresent(slot)) this.size--;
    this.#flags[slot] &= ~PRESENT;
  }

  /** The slots of the present files for which `test` holds. */
  filter(test: (slot: Slot) => boolean): Int32Array {
    const slots = new Int32Array(this.size);
    let count = 0;
    for (let slot = 0; slot < this.length; slot++)
      if (this.isPresent(slot) && test(slot)) slots[count++] = slot;
    return slots.subarray(0, count);
  }

  /** The bucket that holds the name, or the empty one where it belongs. */
  #bucketFor(hash: number, name: Uint8Array, start: number, end: number): number {
    const mask = this.#buckets.length - 1;
    for (let bucket = hash & mask; ; bucket = (bucket + 1) & mask) {
      const slot = this.#buckets[bucket] - 1;
      if (slot < 0 || (this.#hashes[slot] === hash && this.names.equals(slot, name, start, end)))
        return bucket;
    }
  }

  #growBuckets(): void {
    const old = this.#buckets;
    const buckets = new Int32Array(this.#buckets.length * 4);
    const mask = buckets.length - 1;
    for (let at = 0; at < old.length; at++) {
      if (old[at] === 0) continue;
      let bucket = this.#hashes[old[at] - 1] & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = old[at];
    }
    this.#buckets = buckets;
  }
}

/** FNV-1a. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}
