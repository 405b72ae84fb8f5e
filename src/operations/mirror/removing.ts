/** The second half of a mirror: what the source lacks goes to the Trash. */
import { inBulk } from '../bulk/batches.js';
import { trashTasks } from '../bulk/tasks.js';
import { inParallel } from '../disk/disk.js';
import { Trashed } from '../history/changes.js';
import type { JobContext } from '../jobs/job-context.js';
import { deleteItem } from '../removal/removal.js';
import { moveToTrash } from '../removal/trash.js';
import type { Checks } from './checks.js';
import type { MirrorItem } from './order.js';

/** As `trashItems`, but each item is checked just before it goes, and again after a question. */
export async function removeAll(work: JobContext, checks: Checks, all: MirrorItem[]) {
  const uriOf = (item: MirrorItem) => checks.targetOf(item).get_uri();

  /** False if it has gone by itself. */
  async function isToGo(item: MirrorItem): Promise<boolean> {
    await checks.requireAbsent(item);
    return checks.requireTarget(item);
  }

  async function mayGo(item: MirrorItem): Promise<boolean> {
    const target = checks.targetOf(item);
    let isThere = true;
    const isValid = await checks.passes(target, async () => (isThere = await isToGo(item)));
    // A drive that has left also says that it has no such item.
    await checks.requireDrives();
    if (!isThere) work.outcomes.note(target, 'done');
    return isValid && isThere;
  }

  async function removeOne(item: MirrorItem): Promise<void> {
    const target = checks.targetOf(item);
    let hasNoTrash = false as boolean;
    await checks.requireDrives();
    await work.attempt(target, async () => {
      if (!(await mayGo(item))) return;
      const trashed = await moveToTrash(work, target);
      hasNoTrash = !trashed;
      if (!trashed) return;
      work.changes.push(trashed);
      work.outcomes.note(target, 'done');
    });
    if (!hasNoTrash) return;
    if (!(await work.mayDelete(target))) work.outcomes.note(target, 'skipped');
    else if (await mayGo(item)) await deleteItem(work, target);
  }

  const items: MirrorItem[] = [];
  for (const item of all) {
    const isSeparate =
      item.twins.length === 0 ||
      ((await mayGo(item)) &&
        (await checks.passes(checks.targetOf(item), () => checks.requireSeparate(item))));
    if (isSeparate) items.push(item);
    else work.job.advance(1);
  }
  await inBulk<MirrorItem, 'trash'>(work, items, {
    async tasksFor(batch) {
      const tasks = await trashTasks(work, batch.map(uriOf));
      await inParallel([...batch.entries()], async ([at, item]) => {
        work.cancellable.set_error_if_cancelled();
        // What fails here fails again one by one, and is reported then.
        if (tasks[at] && !(await isToGo(item).catch(() => false))) tasks[at] = null;
      });
      await checks.requireDrives();
      return tasks;
    },
    onDone(item, { item: trashed, note }) {
      const uri = uriOf(item);
      work.changes.push(new Trashed(uri, trashed, note));
      work.outcomes.note(uri, 'done');
    },
    onLeft: (left) =>
      inParallel(left, async (item) => {
        await removeOne(item);
        work.job.advance(1);
      }),
  });
}
