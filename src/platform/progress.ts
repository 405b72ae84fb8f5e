/** How far long work has come. Its texts are for the user. */
export type Progress =
  /** More may come. */
  | { state: 'running'; text: string }
  /** There is a whole answer, which the work may yet correct. */
  | { state: 'checking'; text: string }
  | { state: 'complete' }
  /** It has ended without seeing everything. */
  | { state: 'incomplete'; gaps: string[] }
  | { state: 'failed'; error: unknown };

export const isOver = ({ state }: Progress) => state !== 'running' && state !== 'checking';

/** The end of work, which is complete only if none of these is a gap. */
export function endedWith(candidates: (string | false | undefined)[]): Progress {
  const gaps = candidates.filter((gap): gap is string => !!gap);
  return gaps.length > 0 ? { state: 'incomplete', gaps } : { state: 'complete' };
}

export function phrasesOf(progress: Progress): string[] {
  if (progress.state === 'incomplete') return progress.gaps;
  return 'text' in progress ? [progress.text] : [];
}
