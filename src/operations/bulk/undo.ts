/** Undoes and redoes the trashing of many items. */
import { Restored, Trashed, uriChangedBy, type Change } from '../history/changes.js';
import type { JobContext } from '../jobs/job-context.js';
import { inBulk, MIN_BULK } from './batches.js';
import { trashTasks } from './tasks.js';

/**
 * Reverses what it can of the last run of trashed items, or of restored ones, and takes those out
 * of `changes`. The others stay there in their order.
 */
export async function reverseInBulk(work: JobContext, changes: Change[]): Promise<void> {
  const kind = changes.at(-1)?.kind;
  if (kind !== 'trashed' && kind !== 'restored') return;
  let start = changes.length;
  while (changes[start - 1]?.kind === kind) start--;
  const run = changes.slice(start).reverse();
  if (run.length < MIN_BULK) return;

  const isReversed = new Uint8Array(run.length);
  let at = 0;
  // The helper reverses them in their order.
  function record(change: Change, reversal: Change): void {
    at = run.indexOf(change, at);
    isReversed[at] = 1;
    work.changes.push(reversal);
    work.outcomes.addDone(uriChangedBy(change));
  }
  work.job.expect(run.length);
  try {
    if (kind === 'trashed') await restoreAll(work, run as Trashed[], record);
    else await trashAll(work, run as Restored[], record);
  } finally {
    const left = run.filter((_change, index) => !isReversed[index]);
    changes.length = start;
    for (const change of left.reverse()) changes.push(change);
    work.job.expect(-left.length);
  }
}

type Recorder = (change: Change, reversal: Change) => void;

function restoreAll(work: JobContext, run: Trashed[], record: Recorder): Promise<void> {
  return inBulk<Trashed, 'restore'>(work, run, {
    tasksFor: (batch) =>
      Promise.resolve(
        batch.map(({ uri, itemUri, note }) => ({
          kind: 'restore',
          file: uri,
          item: itemUri,
          note,
        })),
      ),
    onDone: (change, entry) => record(change, new Restored(change.uri, change.itemUri, entry)),
    onLeft: () => {},
  });
}

function trashAll(work: JobContext, run: Restored[], record: Recorder): Promise<void> {
  return inBulk<Restored, 'trash'>(work, run, {
    async tasksFor(batch) {
      const files = batch.map(({ uri }) => uri);
      const tasks = await trashTasks(work, files);
      return tasks.map((task, at) => task && { ...task, expected: batch[at].entry });
    },
    onDone: (change, { item, note }) => record(change, new Trashed(change.uri, item, note)),
    onLeft: () => {},
  });
}
