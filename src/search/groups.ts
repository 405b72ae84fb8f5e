/** Groups of duplicates, whether files or folders, and their order. */
import { fitOf, type Match, MATCH_LIMIT, scoreOf } from './matches.js';

export interface Finding {
  members: Match[];
  /** The bytes that its extra copies take. */
  gain: number;
}

/** The number counts from 1. */
export type Numbered<F extends Finding> = F & { number: number };
export type Group = Numbered<Finding>;

/** Of those lists of equal files that hold more than one. */
export const fileFindings = (lists: Match[][]): Finding[] =>
  lists
    .filter(({ length }) => length > 1)
    .map((members) => ({ members, gain: (members[0].size ?? 0) * (members.length - 1) }));

/** With the most to gain first. Only whole groups get rows, and the others' members are `unlisted`. */
export function numbered<F extends Finding>(
  findings: F[],
): { groups: Numbered<F>[]; unlisted: number } {
  const groups: Numbered<F>[] = [];
  let room = MATCH_LIMIT;
  let unlisted = 0;
  const byGain = (a: F, b: F) =>
    b.gain - a.gain || (a.members[0].path < b.members[0].path ? -1 : 1);
  for (const finding of [...findings].sort(byGain)) {
    const { length } = finding.members;
    if (length > room) {
      unlisted += length;
      continue;
    }
    room -= length;
    const number = groups.length + 1;
    // New objects, or the rows on show would not see that their rank has changed. By this score
    // the first groups are the first to get rows.
    const members = finding.members.map((match) => ({
      ...match,
      rank: MATCH_LIMIT + 1 - number,
      score: scoreOf(fitOf(match), 0, 0) - number,
    }));
    groups.push({ ...finding, members, number });
  }
  return { groups, unlisted };
}
