/** Natural order: blind to case and accents, with numbers compared by value. */

const encoder = new TextEncoder();

/** A key is at most this many times as long as its text. */
export const KEY_GROWTH = 3;

/** Text without its case and accents. */
export function foldText(text: string): string {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower) ? lower.normalize('NFKD').replace(/\p{M}/gu, '') : lower;
}

export function foldedBytes(text: string): Uint8Array {
  return encoder.encode(foldText(text));
}

/**
 * Writes at `at` the key of some ASCII text or `foldedBytes`, and returns where the key ends. The
 * plain order of keys is the natural order of their texts.
 */
export function writeKey(
  text: Uint8Array,
  start: number,
  end: number,
  key: Uint8Array,
  at: number,
): number {
  while (start < end) {
    if (!isDigit(text[start])) {
      key[at++] = rank(text[start++]);
      continue;
    }
    while (text[start] === 0x30 && start + 1 < end && isDigit(text[start + 1])) start++;
    let after = start;
    while (after < end && isDigit(text[after])) after++;
    // A longer number is a larger one, so its length goes first.
    key[at++] = 0x40;
    key[at++] = Math.min(after - start, 0xff);
    while (start < after) key[at++] = text[start++];
  }
  return at;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** The dot first, so that `a.txt` precedes `a b.txt`; then punctuation, numbers and letters. */
function rank(code: number): number {
  if (code === 0x2e) return 0;
  if (code >= 0x3a && code <= 0x40) return code - 0x0a;
  if (code >= 0x41 && code <= 0x5a) return code + 0x20;
  if (code >= 0x5b && code <= 0x60) return code - 0x24;
  return code;
}

/** A string whose plain `<` order is the natural order of the text. */
export function naturalKey(text: string): string {
  const bytes = foldedBytes(text);
  const key = new Uint8Array(bytes.length * KEY_GROWTH);
  return String.fromCharCode(...key.subarray(0, writeKey(bytes, 0, bytes.length, key, 0)));
}

export function compareKeys<T extends string | number>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** For short lists; long ones should compute each key once. */
export function compareNatural(a: string, b: string): number {
  return compareKeys(naturalKey(a), naturalKey(b)) || compareKeys(a, b);
}
