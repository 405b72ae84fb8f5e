/** Which rows are on show, and where the changes are among them. */
import type { Row } from './protocol.js';

/** So many equal lines stay beside each change. */
const CONTEXT = 3;
/** A fold takes a row itself. */
const MIN_FOLDED = 4;

/** One row, or a fold that stands for `count` rows. */
export interface Stretch {
  start: number;
  count: number;
}

/** The index of the first row of each run of changed ones. */
export function changesIn(rows: Row[]): number[] {
  const starts: number[] = [];
  rows.forEach(({ isChanged }, at) => isChanged && !rows[at - 1]?.isChanged && starts.push(at));
  return starts;
}

export function folded(rows: Row[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = 0; at < rows.length;) {
    let end = at;
    while (end < rows.length && !rows[end].isChanged) end++;
    const start = at === 0 ? 0 : at + CONTEXT;
    const count = (end === rows.length ? end : end - CONTEXT) - start;
    for (const last = Math.min(end, rows.length - 1); at <= last;) {
      const stretch = { start: at, count: at === start && count >= MIN_FOLDED ? count : 1 };
      stretches.push(stretch);
      at += stretch.count;
    }
  }
  return stretches;
}
