/** Sorting that lets the main loop run. */
import type { Pacer } from '../platform/schedule.js';
import type { Slot } from './file-table.js';

export type Comparator = (a: Slot, b: Slot) => number;

const STEP = 16_384;

/** Merges two sorted runs of `from`, the first ending at `middle`, into the same places of `to`. */
class Merge {
  #left = 0;
  #right = 0;
  #middle = 0;
  #end = 0;
  #at = 0;

  constructor(private readonly compare: Comparator) {}

  begin(start: number, middle: number, end: number): void {
    this.#left = this.#at = start;
    this.#right = this.#middle = middle;
    this.#end = end;
  }

  /** Places up to `most` slots, and tells how many. */
  step(from: Int32Array, to: Int32Array, most: number): number {
    const { compare } = this;
    const middle = this.#middle;
    const end = this.#end;
    const count = Math.min(most, end - this.#at);
    let left = this.#left;
    let right = this.#right;
    for (let at = this.#at, stop = at + count; at < stop; at++) {
      const takeLeft = right === end || (left < middle && compare(from[left], from[right]) <= 0);
      to[at] = takeLeft ? from[left++] : from[right++];
    }
    this.#left = left;
    this.#right = right;
    this.#at += count;
    return count;
  }
}

/** Sorts by merging ever longer runs. It may reuse `slots`. */
export async function sortPaced(
  slots: Int32Array,
  compare: Comparator,
  pacer: Pacer,
): Promise<Int32Array> {
  const { length } = slots;
  const merge = new Merge(compare);
  let [from, to]: Int32Array[] = [slots, new Int32Array(length)];
  let [width, next] = [1, 0];
  // A plain function, because the JIT compiles loops inside async ones poorly.
  const advance = () => {
    for (let budget = STEP; budget > 0 && width < length;) {
      budget -= merge.step(from, to, budget);
      if (budget === 0) return;
      if (next >= length) {
        [from, to, width, next] = [to, from, width * 2, 0];
      } else {
        merge.begin(next, Math.min(length, next + width), Math.min(length, next + width * 2));
        next += width * 2;
      }
    }
  };
  while (width < length) {
    advance();
    if (pacer.due) await pacer.rest();
  }
  return from;
}

/** Puts a few sorted slots among many. */
export function insertSorted(many: Int32Array, few: Int32Array, compare: Comparator): Int32Array {
  const all = new Int32Array(many.length + few.length);
  let done = 0;
  few.forEach((slot, placed) => {
    let [low, high] = [done, many.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(many[middle], slot) < 0) low = middle + 1;
      else high = middle;
    }
    all.set(many.subarray(done, low), done + placed);
    all[low + placed] = slot;
    done = low;
  });
  all.set(many.subarray(done), done + few.length);
  return all;
}
