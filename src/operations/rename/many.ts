/** Renames many files as if at once, so that chains and swaps work. */
import { idOf, parentOf, parentUri } from '../../files/identity.js';
import { foldedName } from '../../files/names.js';
import { isCancelled } from '../../platform/errors.js';
import { _ } from '../../platform/i18n.js';
import { addTo } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import { prepareSystemCalls } from '../../platform/system-calls.js';
import { inParallel, isTaken, stat, type Stat } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { renameWithMetadata } from '../disk/renaming.js';
import { Refusal } from '../types.js';
import { renameCycle, type Renaming } from './cycles.js';
import { moveTogether } from './moves.js';

/** Looks at a file before it is renamed, and may refuse. */
export type Check<T> = (renaming: T) => Promise<Stat>;

/** The orders in which renames must be made: in each, one frees the name that the next one takes. */
async function sequencesOf<T extends Renaming>(renamings: T[]) {
  const pacer = new Pacer();
  const exact = new Map<string, T>();
  const folded = new Map<string, T>();
  await pacer.each(renamings.length, (at) => {
    const name = idOf(renamings[at].from);
    exact.set(name, renamings[at]);
    folded.set(foldedName(name), renamings[at]);
  });
  const followers = new Map<T, T>();
  const waiting = new Set<T>();
  // On a drive that ignores case, another spelling is in the way too.
  for (const holderOf of [
    (name: string) => exact.get(name),
    (name: string) => folded.get(foldedName(name)),
  ]) {
    await pacer.each(renamings.length, (at) => {
      const renaming = renamings[at];
      const holder = holderOf(idOf(renamings[at].to));
      if (!holder || holder === renaming || followers.has(holder) || waiting.has(renaming)) return;
      followers.set(holder, renaming);
      waiting.add(renaming);
    });
  }
  const left = new Set(renamings);
  const from = (first: T) => {
    const sequence: T[] = [];
    for (let next: T | undefined = first; next && left.delete(next); next = followers.get(next))
      sequence.push(next);
    return sequence;
  };
  const chains = renamings.filter((renaming) => !waiting.has(renaming)).map(from);
  const cycles: T[][] = [];
  for (const first of left) cycles.push(from(first));
  return { chains, cycles };
}

const explained = (error: unknown) =>
  Promise.reject(isTaken(error) ? new Refusal(_('Another item now has its name.')) : error);

/** All are in one folder. Each that is done or given up is passed to `onSettled`. */
export async function renameSiblings<T extends Renaming>(
  work: JobContext,
  renamings: T[],
  check: Check<T> = ({ from }) => stat(from, work.cancellable),
  onSettled: (renaming: T) => void = () => {},
): Promise<void> {
  prepareSystemCalls();
  const { chains, cycles } = await sequencesOf(renamings);
  const record = ({ from, to }: Renaming, entry: Stat) => {
    work.changes.push({ kind: 'renamed', file: to, from, entry });
    work.outcomes.note(from, 'done');
  };
  const settle = (renaming: T) => {
    work.job.advance(1);
    onSettled(renaming);
  };
  await inParallel(chains, async (chain) => {
    for (const renaming of chain) {
      await work.attempt(renaming.from, async () => {
        const entry = await check(renaming);
        await renameWithMetadata(renaming.from, renaming.to).catch(explained);
        record(renaming, entry);
      });
      settle(renaming);
    }
  });
  for (const cycle of cycles) {
    let reason: unknown;
    const isDone = await work.attempt(cycle[0].from, async () => {
      try {
        const steps = [];
        for (const renaming of cycle) steps.push({ ...renaming, entry: await check(renaming) });
        await renameCycle(steps).catch(explained);
        for (const step of steps) record(step, step.entry);
      } catch (error) {
        if (!isCancelled(error)) reason = error;
        throw error;
      }
    });
    if (!isDone) for (const { from } of cycle.slice(1)) work.fail(from, reason);
    cycle.forEach(settle);
  }
}

async function groupedBy(work: JobContext, renamings: Renaming[], end: keyof Renaming) {
  const byFolder = new Map<string, Renaming[]>();
  await new Pacer(work.cancellable).each(renamings.length, (at) => {
    const folder = parentUri(renamings[at][end].get_uri());
    addTo(byFolder, folder, renamings[at]);
  });
  return byFolder;
}

/** The deepest folders come first, so that every path is still true when its turn comes. */
export async function renameAll(work: JobContext, renamings: Renaming[]): Promise<void> {
  const byFolder = await groupedBy(work, renamings, 'from');
  prepareSystemCalls();
  for (const [folder, siblings] of [...byFolder].sort(([a], [b]) => b.length - a.length)) {
    const byTarget = await groupedBy(work, siblings, 'to');
    const staying = byTarget.get(folder) ?? [];
    byTarget.delete(folder);
    const top = parentOf(siblings[0].from);
    // Those that go into folders come first, since the others may take their names.
    await inParallel([...byTarget.values()].flat(), (move) => moveTogether(work, top, [move]));
    await renameSiblings(work, staying);
  }
}
