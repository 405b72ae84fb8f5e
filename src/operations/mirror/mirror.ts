/** Carries out the plan of an Update or a Mirror, as one job. See docs/mirror.md. */
import { childUri } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import type { Operations } from '../operations.js';
import { Refusal, type Answer, type Decisions } from '../types.js';
import { Checks } from './checks.js';
import { Copying } from './copying.js';
import type { MirrorOrder } from './order.js';
import { removeAll } from './removing.js';

export function mirror(operations: Operations, order: MirrorOrder, user: Decisions): Job {
  const { verb, source, target, items } = order;
  let work: JobContext;
  let checks: Checks;
  let copying: Copying;
  let answerForAll: Answer<'delete' | 'skip'> | undefined;

  const decisions: Decisions = {
    conflict: (conflict) => Promise.resolve(copying.resolve(conflict)),
    // Under another name, the next plan would take the copy for something to remove.
    unsupportedName({ file, cause }) {
      work.fail(file, new Refusal(cause));
      return Promise.resolve({ choice: 'skip' });
    },
    // A transfer asks this if the Trash fails it, and would then replace without another look.
    async trashUnavailable(file, job, warning) {
      const item = copying.replacing.get(file.get_uri());
      const answer = answerForAll ?? (await user.trashUnavailable(file, job, warning));
      if (!item) return answer;
      if (answer.all) answerForAll = answer;
      if (answer.choice === 'delete') await checks.requireTarget(item);
      return { choice: answer.choice };
    },
    failure: (...question) => user.failure(...question),
    shortage: (...question) => user.shortage(...question),
    password: (...question) => user.password(...question),
  };

  async function run(context: JobContext): Promise<void> {
    work = context;
    checks = new Checks(work, order);
    copying = new Copying(work, order, checks);
    const tops = [source.get_uri(), target.get_uri()];
    await new Pacer().each(items.length, (at) => {
      const side = items[at].action === 'remove' ? 1 : 0;
      work.outcomes.expect(childUri(tops[side], items[at].paths[side]));
    });
    const removals = items.filter(({ action }) => action === 'remove');
    work.job.expect(removals.length);
    await copying.run(items.filter(({ action }) => action !== 'remove'));
    await checks.requireDrives();
    // What is to go may be the old copy of what did not arrive, under its former name.
    if (work.failures.length > 0 && removals.length > 0)
      throw new Refusal(_('It was not removed, because not everything was copied.'));
    await removeAll(work, checks, removals);
    work.closeAccounts();
    if (work.outcomes.counts.done < items.length || !order.onDone) return;
    work.job.enter('finishing');
    await order.onDone(work.cancellable);
  }

  void operations.sweep();
  const spec = { files: [source], uses: [source, target], writes: [target], run };
  return operations.start({ verb, other: displayNameOf(target), ...spec }, decisions);
}
