/**
 * Hands many items to the bulk helper. Each GIO call of our own waits its turn in the main loop,
 * which is far slower than the disk. What the helper leaves is done one by one, with its questions.
 */
import { Coprocess } from '../../platform/coprocess.js';
import { helperCommand } from '../../platform/helpers.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Results, Task } from './protocol.js';

/** Fewer items are done before the helper has started. */
export const MIN_BULK = 50;
const BATCH_SIZE = 3000;

export interface BulkWork<Item, Kind extends Task['kind']> {
  /** Null for an item that is not for the helper. */
  tasksFor(items: Item[]): Promise<(Extract<Task, { kind: Kind }> | null)[]>;
  onDone(item: Item, result: Results[Kind]): void;
  onLeft(items: Item[]): Promise<void> | void;
}

export async function inBulk<Item, Kind extends Task['kind']>(
  { job, cancellable, pause }: JobContext,
  items: Item[],
  bulk: BulkWork<Item, Kind>,
): Promise<void> {
  if (items.length < MIN_BULK) return bulk.onLeft(items);
  const helper = new Coprocess(helperCommand('bulk'), { env: { GIO_USE_VFS: 'local' } });
  helper.widenPipes();
  try {
    for (let start = 0; start < items.length;) {
      await pause.wait();
      const batch = items.slice(start, start + BATCH_SIZE);
      const tasks = await bulk.tasksFor(batch);
      cancellable.set_error_if_cancelled();
      // It is not cancellable: what took place must never be reported as cancelled.
      const answer = await helper.ask(JSON.stringify(tasks), null);
      const results = JSON.parse(answer) as (Results[Kind] | null)[];
      const left: Item[] = [];
      results.forEach((result, at) => {
        if (result) bulk.onDone(batch[at], result);
        else left.push(batch[at]);
      });
      job.advance(results.length - left.length);
      start += results.length;
      await bulk.onLeft(left);
    }
  } finally {
    helper.close();
  }
}
