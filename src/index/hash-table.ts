/** The hashes of files, by their stamps. It is stored as it lies in memory, so loading it takes no work. */
import type { Columns } from './column-file.js';

/** 104 bits of a hash, as two whole numbers. */
export type Digest = [high: number, low: number];

/** What is known of one file's contents. A hash that is not known is 0. */
export interface Hashes {
  /** It changes whenever the file does. With 0, nothing is kept. */
  stamp: number;
  size: number;
  /** Of its start. */
  head: number;
  /** Of all of it. */
  high: number;
  low: number;
}

/** A slot holds the fields of `Hashes`, in their order. */
const WIDTH = 5;
const FIRST_SLOTS = 1 << 10;
const MAX_SLOTS = 1 << 20;
const MAX_LOAD = 0.75;

export class HashTable {
  /** It has learnt something since it was last packed. */
  isChanged = false;
  private slots: Float64Array;
  private count: number;
  /** By slot: the files that were met since it was loaded. Only they stay when it is full. */
  private met: Uint8Array;
  private metCount = 0;

  constructor(
    stored?: Columns<number> | null,
    private readonly maxSlots = MAX_SLOTS,
  ) {
    this.slots = (stored?.columns[0] as Float64Array) ?? new Float64Array(FIRST_SLOTS * WIDTH);
    this.count = stored?.facts ?? 0;
    this.met = new Uint8Array(this.slots.length / WIDTH);
  }

  /** Fills in the hashes that it has for that stamp and size. */
  recall(file: Hashes): void {
    const slot = this.slotOf(file.stamp);
    const { slots } = this;
    const at = slot * WIDTH;
    if (slots[at] === 0 || slots[at + 1] !== file.size) return;
    this.meet(slot);
    file.head = slots[at + 2];
    file.high = slots[at + 3];
    file.low = slots[at + 4];
  }

  keep(file: Hashes): void {
    if (file.stamp === 0 || !this.makeRoom()) return;
    const slot = this.slotOf(file.stamp);
    if (this.slots[slot * WIDTH] === 0) this.count++;
    this.slots.set([file.stamp, file.size, file.head, file.high, file.low], slot * WIDTH);
    this.meet(slot);
    this.isChanged = true;
  }

  pack(): Columns<number> {
    this.isChanged = false;
    return { facts: this.count, columns: [this.slots.slice()] };
  }

  /** The one that has this stamp, or else the free one where it belongs. */
  private slotOf(stamp: number): number {
    const { slots } = this;
    const mask = this.met.length - 1;
    let slot = stamp & mask;
    while (slots[slot * WIDTH] !== 0 && slots[slot * WIDTH] !== stamp) slot = (slot + 1) & mask;
    return slot;
  }

  private meet(slot: number): void {
    if (!this.met[slot]) this.metCount++;
    this.met[slot] = 1;
  }

  private makeRoom(): boolean {
    const { slots, met } = this;
    if (this.count < met.length * MAX_LOAD) return true;
    const grows = met.length < this.maxSlots;
    if (!grows && this.metCount === this.count) return false;
    this.slots = new Float64Array(slots.length * (grows ? 2 : 1));
    this.met = new Uint8Array(this.slots.length / WIDTH);
    this.count = 0;
    for (let old = 0; old < met.length; old++) {
      if (slots[old * WIDTH] === 0 || !(grows || met[old])) continue;
      const slot = this.slotOf(slots[old * WIDTH]);
      for (let field = 0; field < WIDTH; field++)
        this.slots[slot * WIDTH + field] = slots[old * WIDTH + field];
      this.met[slot] = met[old];
      this.count++;
    }
    return true;
  }
}
