/** Comparisons and ranges of sizes and dates. */

/** From `from` on, and below `to`. Either may be infinite. */
export interface Span {
  from: number;
  to: number;
}

export type Comparison = '' | '<' | '<=' | '>' | '>=';

/** Gives what lies in that relation to one value; null if the text is no value. */
export type ValueReader = (text: string, comparison: Comparison) => Span | null;

/** `value` is all that the text stands for: a year, say, has many moments. */
export function compared(value: Span, comparison: Comparison): Span {
  return {
    '': value,
    '<': { from: -Infinity, to: value.from },
    '<=': { from: -Infinity, to: value.to },
    '>': { from: value.to, to: Infinity },
    '>=': { from: value.from, to: Infinity },
  }[comparison];
}

/** Small letters, Latin digits, and the signs that a keyboard has. */
export function normalized(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/≥|=>/, '>=')
    .replace(/≤|=</, '<=')
    .replace('٫', ',')
    .replace(/[\u200e\u200f]/g, '')
    .trim();
}

/** Reads `X`, `<X` and the like, and `X..Y` with either end left out. A range holds both its ends. */
export function readSpan(typed: string, read: ValueReader): Span | null {
  const text = normalized(typed);
  const ends = text.split(/\s*\.{2,3}\s*/);
  if (ends.length === 1) {
    const [, sign, value] = /^([<>]=?|=?)\s*(.*)$/s.exec(text) as string[];
    return read(value, sign === '=' ? '' : (sign as Comparison));
  }
  if (ends.length > 2) return null;
  const [first, last] = ends;
  if (!first || !last) return read(first || last, first ? '>=' : '<=');
  // The ends may come in either order.
  for (const [low, high] of [ends, [last, first]]) {
    const a = read(low, '>=');
    const b = read(high, '<=');
    const span = a && b && { from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) };
    if (span && span.from < span.to) return span;
  }
  return null;
}
