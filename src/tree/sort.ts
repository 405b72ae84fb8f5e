/** Sorting that lets the main loop run. */
import type { Pacer } from '../platform/schedule.js';
import type { Slot } from './file-table.js';

export type Comparator = (a: Slot, b: Slot) => number;

export interface Order {
  compare: Comparator;
  /**
   * The same order as a string of digits from 0 to 256, most significant first. Slots whose
   * digits all agree up to an `END` are left to `compare`.
   */
  digit(slot: Slot, place: number): number;
}

export const DIGITS = 258;
export const END = DIGITS - 1;

/** Below this, sorting by comparison is quicker. */
const FEW = 12;
const STEP = 16_384;

/** A radix sort. Names in big folders share long beginnings, which comparing reads over and over. */
export async function sortPaced(
  slots: Int32Array,
  order: Order,
  pacer: Pacer,
): Promise<Int32Array> {
  if (slots.length < FEW) return slots.sort(order.compare);
  const digits = new Uint16Array(slots.length);
  const spare = new Int32Array(slots.length);
  const counts = new Int32Array(DIGITS);
  // The start, end and place of each range that is still unsorted.
  const ranges = [0, slots.length, 0];

  function split(start: number, end: number, place: number): void {
    let [low, high] = [END, 0];
    for (let at = start; at < end; at++) {
      const digit = (digits[at] = order.digit(slots[at], place));
      counts[digit]++;
      if (digit < low) low = digit;
      if (digit > high) high = digit;
    }
    for (let digit = low, from = start; digit <= high; digit++) {
      const count = counts[digit];
      if (count > 1) ranges.push(from, from + count, digit === END ? -1 : place + 1);
      counts[digit] = from;
      from += count;
    }
    if (low !== high) {
      for (let at = start; at < end; at++) spare[counts[digits[at]]++] = slots[at];
      for (let at = start; at < end; at++) slots[at] = spare[at];
    }
    counts.fill(0, low, high + 1);
  }

  // A plain function, because the JIT compiles loops inside async ones poorly.
  function advance(): void {
    for (let budget = STEP; budget > 0 && ranges.length > 0;) {
      const place = ranges.pop() as number;
      const end = ranges.pop() as number;
      const start = ranges.pop() as number;
      if (end - start < FEW) insertionSort(slots, start, end, order.compare);
      else if (place < 0) slots.subarray(start, end).sort(order.compare);
      else split(start, end, place);
      budget -= end - start;
    }
  }

  while (ranges.length > 0) {
    advance();
    if (pacer.due) await pacer.rest();
  }
  return slots;
}

function insertionSort(slots: Int32Array, start: number, end: number, compare: Comparator): void {
  for (let next = start + 1; next < end; next++) {
    const slot = slots[next];
    let at = next;
    for (; at > start && compare(slots[at - 1], slot) > 0; at--) slots[at] = slots[at - 1];
    slots[at] = slot;
  }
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
