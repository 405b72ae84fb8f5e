import { asciiOf, textOf, type NameId } from '../files/names.js';
import { foldedBytes, KEY_GROWTH, writeKey } from '../files/order.js';

const FOLDER = 1;
const USED = 2;

/** A file's number in its folder's table. */
export type Slot = number;

function grown<T extends Uint8Array | Uint16Array | Int32Array | Float64Array>(
  array: T,
  length: number,
): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/**
 * The files of one folder, as columns of numbers. An object and two strings for each file would
 * take several times the memory, and most of a big folder's loading time.
 */
export class FileTable {
  size = 0;
  flags = new Uint8Array(0);
  /** Its place among the folder's rows, or -1. */
  row = new Int32Array(0);
  /** Its item's place in the folder's listing, or -1. */
  position = new Int32Array(0);
  /** What the sort column holds for it. */
  value = new Float64Array(0);

  /** Each file's `NameId`, followed by its natural key. */
  #text = new Uint8Array(0);
  #textEnd = 0;
  #start = new Int32Array(0);
  #nameLength = new Uint16Array(0);
  #keyLength = new Uint16Array(0);
  /** A hash table of chains. Links are a slot plus one, so that zero ends a chain. */
  #buckets = new Int32Array(1);
  #next = new Int32Array(0);
  #hash = new Int32Array(0);
  #slots = 0;
  #free: Slot[] = [];

  isFolder(slot: Slot): boolean {
    return (this.flags[slot] & FOLDER) !== 0;
  }

  startsWithDot(slot: Slot): boolean {
    return this.#text[this.#start[slot]] === 0x2e;
  }

  id(slot: Slot): NameId {
    const start = this.#start[slot];
    return asciiOf(this.#text, start, start + this.#nameLength[slot]);
  }

  /** The newest slot with the name that stands in `names` from `start` to `end`, or -1. */
  find(names: Uint8Array, start = 0, end = names.length): Slot {
    const hash = hashOf(names, start, end);
    for (
      let slot = this.#buckets[hash & (this.#buckets.length - 1)] - 1;
      slot >= 0;
      slot = this.#next[slot] - 1
    ) {
      if (this.#hash[slot] !== hash) continue;
      if (
        compareBytes(
          this.#text,
          this.#start[slot],
          this.#nameLength[slot],
          names,
          start,
          end - start,
        ) === 0
      )
        return slot;
    }
    return -1;
  }

  /** A `label` orders it in place of its name. */
  add(names: Uint8Array, start: number, end: number, isFolder: boolean, label?: string): Slot {
    let plain = label === undefined;
    for (let at = start; at < end && plain; at++) plain = names[at] !== 0x5c;
    const folded = plain ? null : foldedBytes(label ?? textOf(asciiOf(names, start, end)));
    this.#makeRoom(end - start + (folded?.length ?? end - start) * KEY_GROWTH);

    const slot = this.#free.pop() ?? this.#slots++;
    const text = this.#text;
    let at = (this.#start[slot] = this.#textEnd);
    for (let from = start; from < end; from++) text[at++] = names[from];
    this.#textEnd = folded
      ? writeKey(folded, 0, folded.length, text, at)
      : writeKey(names, start, end, text, at);
    this.#nameLength[slot] = end - start;
    this.#keyLength[slot] = this.#textEnd - at;
    this.flags[slot] = isFolder ? USED | FOLDER : USED;
    this.row[slot] = this.position[slot] = -1;
    this.value[slot] = 0;
    this.#hash[slot] = hashOf(names, start, end);
    this.#link(slot);
    this.size++;
    return slot;
  }

  remove(slot: Slot): void {
    const bucket = this.#hash[slot] & (this.#buckets.length - 1);
    let before = this.#buckets[bucket] - 1;
    if (before === slot) {
      this.#buckets[bucket] = this.#next[slot];
    } else {
      while (this.#next[before] - 1 !== slot) before = this.#next[before] - 1;
      this.#next[before] = this.#next[slot];
    }
    this.flags[slot] = 0;
    this.#free.push(slot);
    this.size--;
  }

  /** The slots in use for which `test` holds. */
  filter(test: (slot: Slot) => boolean): Int32Array {
    const slots = new Int32Array(this.size);
    let count = 0;
    for (let slot = 0; slot < this.#slots; slot++) {
      if (this.flags[slot] !== 0 && test(slot)) slots[count++] = slot;
    }
    return slots.subarray(0, count);
  }

  /** A byte of its natural key; -1 just past the key's end, and less beyond that. */
  keyByte(slot: Slot, at: number): number {
    const left = this.#keyLength[slot] - at;
    return left > 0 ? this.#text[this.#start[slot] + this.#nameLength[slot] + at] : left - 1;
  }

  /** Natural order, and where that ties, the order of the names' bytes. */
  compareNames(a: Slot, b: Slot): number {
    const text = this.#text;
    const startA = this.#start[a];
    const startB = this.#start[b];
    const lengthA = this.#nameLength[a];
    const lengthB = this.#nameLength[b];
    return (
      compareBytes(
        text,
        startA + lengthA,
        this.#keyLength[a],
        text,
        startB + lengthB,
        this.#keyLength[b],
      ) || compareBytes(text, startA, lengthA, text, startB, lengthB)
    );
  }

  #link(slot: Slot): void {
    const bucket = this.#hash[slot] & (this.#buckets.length - 1);
    this.#next[slot] = this.#buckets[bucket];
    this.#buckets[bucket] = slot + 1;
  }

  #makeRoom(bytes: number): void {
    if (this.#textEnd + bytes > this.#text.length) this.#growText(bytes);
    if (this.#slots < this.flags.length || this.#free.length > 0) return;
    const capacity = Math.max(16, this.#slots * 2);
    this.flags = grown(this.flags, capacity);
    this.row = grown(this.row, capacity);
    this.position = grown(this.position, capacity);
    this.value = grown(this.value, capacity);
    this.#start = grown(this.#start, capacity);
    this.#nameLength = grown(this.#nameLength, capacity);
    this.#keyLength = grown(this.#keyLength, capacity);
    this.#hash = grown(this.#hash, capacity);

    // From the end of each chain, so that the newest of two equal names stays first.
    const [buckets, next] = [this.#buckets, this.#next];
    this.#buckets = new Int32Array(capacity);
    this.#next = new Int32Array(capacity);
    const relink = (link: number): void => {
      if (link === 0) return;
      relink(next[link - 1]);
      this.#link(link - 1);
    };
    buckets.forEach(relink);
  }

  /** Leaves out the names of removed files, or a busy folder would grow all day. */
  #growText(bytes: number): void {
    const old = this.#text;
    const lengthOf = (slot: Slot) =>
      this.flags[slot] ? this.#nameLength[slot] + this.#keyLength[slot] : 0;
    let used = 0;
    for (let slot = 0; slot < this.#slots; slot++) used += lengthOf(slot);
    this.#text = new Uint8Array(Math.max(512, (used + bytes) * 2));
    if (used === this.#textEnd) return this.#text.set(old.subarray(0, used));

    this.#textEnd = 0;
    for (let slot = 0; slot < this.#slots; slot++) {
      const start = this.#start[slot];
      this.#start[slot] = this.#textEnd;
      for (let at = 0, length = lengthOf(slot); at < length; at++)
        this.#text[this.#textEnd++] = old[start + at];
    }
  }
}

/** FNV-1a. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

function compareBytes(
  a: Uint8Array,
  startA: number,
  lengthA: number,
  b: Uint8Array,
  startB: number,
  lengthB: number,
): number {
  const shared = lengthA < lengthB ? lengthA : lengthB;
  for (let at = 0; at < shared; at++) {
    const difference = a[startA + at] - b[startB + at];
    if (difference !== 0) return difference;
  }
  return lengthA - lengthB;
}
