/** Natural order: blind to case and accents, with numbers compared by value. */

/** Text without its case and accents. */
export function foldText(text: string): string {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower) ? lower.normalize('NFKD').replace(/\p{M}/gu, '') : lower;
}

/** A string whose plain `<` order is the natural order of the text. */
export function naturalKey(text: string): string {
  const folded = foldText(text);
  const key: number[] = [];
  for (let at = 0; at < folded.length;) {
    const code = folded.charCodeAt(at);
    if (isDigit(code)) {
      while (folded.charCodeAt(at) === 0x30 && isDigit(folded.charCodeAt(at + 1))) at++;
      let end = at;
      while (isDigit(folded.charCodeAt(end))) end++;
      // A longer number is a larger one, so its length goes first.
      key.push(0x40, end - at);
      while (at < end) key.push(folded.charCodeAt(at++));
    } else {
      key.push(rank(code));
      at++;
    }
  }
  return String.fromCharCode(...key);
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** The dot first, so that `a.txt` precedes `a b.txt`; then punctuation, numbers and letters. */
function rank(code: number): number {
  if (code === 0x2e) return 0;
  if (code >= 0x3a && code <= 0x40) return code - 0x0a;
  if (code >= 0x5b && code <= 0x60) return code - 0x24;
  return code;
}

export function compareKeys<T extends string | number>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** For short lists; long ones should compute each `naturalKey` once. */
export function compareNatural(a: string, b: string): number {
  return compareKeys(naturalKey(a), naturalKey(b)) || compareKeys(a, b);
}
