/** Sorting that lets the main loop run. Hot loops are plain functions, which compile better. */
import type { Pacer } from '../platform/schedule.js';
import type { SortKeys } from './sort-keys.js';

export type Comparator = (a: number, b: number) => number;

/** How much work is done between looks at the clock. */
const STEP = 16_384;

/** Gives the keys' indexes in their order. Comparing would read shared beginnings over and over. */
export async function radixSort(keys: SortKeys, pacer: Pacer): Promise<Int32Array> {
  const { symbols, starts } = keys;
  const ranks = keys.ranks();
  const count = starts.length - 1;
  const sorted = new Int32Array(count);
  const spare = new Int32Array(count);
  for (let index = 0; index < count; index++) sorted[index] = index;
  const digits = new Uint16Array(count);
  const counts = new Int32Array(ranks.length + 1);
  // The start, end and depth of each range that is still unsorted.
  const ranges = count > 1 ? [0, count, 0] : [];

  function split(start: number, end: number, depth: number): void {
    let low = counts.length;
    let high = 0;
    for (let at = start; at < end; at++) {
      const place = starts[sorted[at]] + depth;
      // A key that has ended comes before the longer ones.
      const digit = (digits[at] = place < starts[sorted[at] + 1] ? ranks[symbols[place]] : 0);
      counts[digit]++;
      if (digit < low) low = digit;
      if (digit > high) high = digit;
    }
    for (let digit = low, from = start; digit <= high; digit++) {
      const size = counts[digit];
      if (size > 1 && digit > 0) ranges.push(from, from + size, depth + 1);
      counts[digit] = from;
      from += size;
    }
    if (low !== high) {
      for (let at = start; at < end; at++) spare[counts[digits[at]]++] = sorted[at];
      for (let at = start; at < end; at++) sorted[at] = spare[at];
    }
    for (let digit = low; digit <= high; digit++) counts[digit] = 0;
  }

  function advance(): void {
    for (let budget = STEP; budget > 0 && ranges.length > 0;) {
      const depth = ranges.pop() as number;
      const end = ranges.pop() as number;
      const start = ranges.pop() as number;
      split(start, end, depth);
      budget -= end - start;
    }
  }

  while (ranges.length > 0) {
    advance();
    if (pacer.due) await pacer.rest();
  }
  return sorted;
}

/** A natural merge sort. Items that are nearly in order need about one comparison each. */
export async function mergeSort(
  items: Int32Array,
  compare: Comparator,
  pacer: Pacer,
): Promise<Int32Array> {
  const runs: Int32Array[] = [];
  let start = 0;
  await pacer.each(items.length, (at) => {
    if (at + 1 === items.length || compare(items[at], items[at + 1]) > 0)
      runs.push(items.subarray(start, (start = at + 1)));
  });
  const mergeAll = async (first: number, end: number): Promise<Int32Array> => {
    if (end - first <= 1) return runs[first] ?? items;
    const middle = (first + end) >> 1;
    return merge(await mergeAll(first, middle), await mergeAll(middle, end), compare, pacer);
  };
  return mergeAll(0, runs.length);
}

/** Takes a stretch from each side in turn, which is quick where the two hardly overlap. */
export async function merge(
  a: Int32Array,
  b: Int32Array,
  compare: Comparator,
  pacer: Pacer,
): Promise<Int32Array> {
  const merged = new Int32Array(a.length + b.length);
  let length = 0;
  while (b.length > 0) {
    const count = countBefore(b[0], a, compare);
    merged.set(a.subarray(0, count), length);
    length += count;
    merged[length++] = b[0];
    a = a.subarray(count);
    b = b.subarray(1);
    [a, b] = [b, a];
    if (pacer.due) await pacer.rest();
  }
  merged.set(a, length);
  return merged;
}

/** Gallops ahead, and then searches by halves. */
function countBefore(item: number, sorted: Int32Array, compare: Comparator): number {
  let low = 0;
  let high = 0;
  while (high < sorted.length && compare(sorted[high], item) < 0) {
    low = high + 1;
    high = Math.min(sorted.length, high * 2 + 1);
  }
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle], item) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
