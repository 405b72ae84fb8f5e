/** Lays two texts side by side. It can take seconds, and so runs only in the helper. */
import { diffArrays } from 'diff';

import { printable } from '../files/names.js';
import type { Line, Row } from './protocol.js';

/** Scripts that are written without spaces go by single characters. */
const TOKEN =
  /(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}_]\p{M}*){1,100}|\s+|.\p{M}{0,10}/gsu;
/** In milliseconds: for the words of one line, and for those of all. */
const LINE_TIME = 200;
const WORDS_TIME = 5000;
/** Longer lines are not taken apart into words. */
const MAX_TOKENIZED = 100_000;
/** Larger blocks of changed lines are paired in their order. */
const MAX_PAIRINGS = 40_000;
const MIN_LIKENESS = 0.4;
/** GTK lays out a whole line at once. */
const MAX_COLUMNS = 3000;
const KEPT_COLUMNS = 100;

type Pair = [number | null, number | null];

const tokensOf = (line: string) => line.match(TOKEN) ?? [];

/** For each line of one block that has a like one in the other, the indexes of both, in order. */
function likeLines(blocks: string[][]): [number, number][] {
  const [left, right] = blocks.map((lines) =>
    lines.map((line) => new Set(tokensOf(line.slice(0, 500)).filter((token) => token.trim()))),
  );
  const likeness = (a: Set<string>, b: Set<string>) => {
    let shared = 0;
    for (const word of a) if (b.has(word)) shared++;
    const share = (2 * shared) / (a.size + b.size);
    return share >= MIN_LIKENESS ? share : 0;
  };
  // The best sum of likenesses from each pair of lines on.
  const best = Array.from({ length: left.length + 1 }, () => new Float64Array(right.length + 1));
  for (let a = left.length - 1; a >= 0; a--) {
    for (let b = right.length - 1; b >= 0; b--) {
      const paired = best[a + 1][b + 1] + likeness(left[a], right[b]);
      best[a][b] = Math.max(paired, best[a + 1][b], best[a][b + 1]);
    }
  }
  const pairs: [number, number][] = [];
  for (let a = 0, b = 0; a < left.length && b < right.length;) {
    if (best[a][b] === best[a + 1][b]) a++;
    else if (best[a][b] === best[a][b + 1]) b++;
    else pairs.push([a++, b++]);
  }
  return pairs;
}

/** Lines that are alike stand side by side, and those between them as they come. */
function* pairsOf(left: string[], right: string[], hasTime: boolean): Generator<Pair> {
  const pairings = left.length * right.length;
  const like = hasTime && pairings > 1 && pairings <= MAX_PAIRINGS ? likeLines([left, right]) : [];
  let a = 0;
  let b = 0;
  for (const [nextA, nextB] of [...like, [left.length, right.length]]) {
    while (a < nextA || b < nextB) yield [a < nextA ? a++ : null, b < nextB ? b++ : null];
    if (a < left.length) yield [a++, b++];
  }
}

/** Marks all between what the two lines share at their beginnings and at their ends. */
function byEnds(a: string, b: string): string[][] {
  const most = Math.min(a.length, b.length);
  let start = 0;
  while (start < most && a[start] === b[start]) start++;
  if (/[\ud800-\udbff]/.test(a.charAt(start - 1))) start--;
  let end = 0;
  while (end < most - start && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  if (/[\udc00-\udfff]/.test(a.charAt(a.length - end))) end--;
  return [a, b].map((line) => {
    const last = line.length - end;
    return [line.slice(0, start), line.slice(start, last), line.slice(last)];
  });
}

function byWords(a: string, b: string): string[][] | null {
  if (a.length + b.length > MAX_TOKENIZED) return null;
  const changes = diffArrays(tokensOf(a), tokensOf(b), { timeout: LINE_TIME });
  if (!changes) return null;
  const sides = [[''], ['']];
  changes.forEach(({ value, added, removed }, at) => {
    const text = value.join('');
    // A space between two changed words would only chop the mark up.
    const isGap = text === ' ' && at > 0 && at < changes.length - 1;
    sides.forEach((parts, side) => {
      if (side === 0 ? added : removed) return;
      const isInChange = parts.length % 2 === 0;
      const goesOn = isGap && isInChange && changesAgain(changes, at, side);
      if ((added || removed || goesOn) === isInChange) parts[parts.length - 1] += text;
      else parts.push(text);
    });
  });
  return sides;
}

function changesAgain(changes: { added: boolean; removed: boolean }[], at: number, side: number) {
  const next = changes.slice(at + 1, at + 3).find((each) => !(side ? each.removed : each.added));
  return !!next && (next.added || next.removed);
}

/** Keeps the changes of a very long line, with a little of what is around them. */
function shortened(parts: string[]): string[] {
  const kept: string[] = [];
  let room = MAX_COLUMNS;
  for (const part of parts) {
    if (room <= 0) return [...kept.slice(0, -1), `${kept.at(-1)}…`];
    const isLong = part.length > 3 * KEPT_COLUMNS;
    kept.push(isLong ? `${part.slice(0, KEPT_COLUMNS)} … ${part.slice(-KEPT_COLUMNS)}` : part);
    room -= kept[kept.length - 1].length;
  }
  return kept;
}

/** Bytes that are no text are lone surrogates here. */
const legible = (text: string) =>
  text.replace(/[^\t]+/g, printable).replace(/[\ud800-\udfff]/gu, '\ufffd');

/** Null if the changed lines cannot be found within so many seconds. */
export function rowsOf(
  texts: string[][],
  seconds: number,
): { rows: Row[]; hasShortenedLines: boolean; hasOtherForms: boolean } | null {
  const changes = diffArrays(texts[0], texts[1], { timeout: seconds * 1000 });
  if (!changes) return null;
  const deadline = Date.now() + WORDS_TIME;
  const rows: Row[] = [];
  const counts = [0, 0];
  let hasShortenedLines = false;
  let hasOtherForms = false;

  function addRow(sides: (string[] | null)[], isChanged: boolean): void {
    const [left, right] = sides.map((parts, side): Line | null => {
      if (!parts) return null;
      const isLong = parts.reduce((sum, part) => sum + part.length, 0) > MAX_COLUMNS;
      hasShortenedLines ||= isLong;
      return { number: ++counts[side], parts: (isLong ? shortened(parts) : parts).map(legible) };
    });
    rows.push({ lines: [left, right], isChanged });
  }

  function addBlock(left: string[], right: string[]): void {
    for (const [a, b] of pairsOf(left, right, Date.now() < deadline)) {
      if (a === null || b === null) {
        addRow([a === null ? null : [left[a]], b === null ? null : [right[b]]], true);
      } else {
        hasOtherForms ||= left[a] !== right[b] && left[a].normalize() === right[b].normalize();
        const words = Date.now() < deadline ? byWords(left[a], right[b]) : null;
        addRow(words ?? byEnds(left[a], right[b]), true);
      }
    }
  }

  let block: string[][] = [[], []];
  for (const { value, added, removed } of changes) {
    if (added || removed) {
      block[Number(added)] = block[Number(added)].concat(value);
      continue;
    }
    addBlock(block[0], block[1]);
    block = [[], []];
    for (const line of value) addRow([[line], [line]], false);
  }
  addBlock(block[0], block[1]);
  return { rows, hasShortenedLines, hasOtherForms };
}
