/** Moves files between the folders below one, by renaming alone and never through a link. */
import { childOf, parentUri, pathBelowUri } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import type { NameId } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import { causeOf } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { isOtherDevice, isTaken, lookUp, makeFolder, stat, type Stat } from '../disk/disk.js';
import { renameWithMetadata } from '../disk/renaming.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';
import type { Renaming } from './cycles.js';

/** Why nothing can go into this item; null if it is a folder. */
export function wayProblem(name: string, { kind }: Pick<Stat, 'kind'>): string | null {
  if (kind === 'folder') return null;
  const sentence =
    kind === 'link' ? _('“%s” is a link, which is not followed.') : _('“%s” is not a folder.');
  return format(sentence, name);
}

/** By a job's `paths`, which it replaces whenever it has waited for the user. */
const checks = new WeakMap<object, number>();
let lastCheck = 0;

/** Sees that real folders lead from `top` down to `path`. With `makes`, the missing ones are made. */
export async function requireWay(work: JobContext, top: Gio.File, path: NameId, makes = false) {
  if (path === '') return;
  if (!checks.has(work.paths)) checks.set(work.paths, ++lastCheck);
  await work.once(`way ${checks.get(work.paths)} ${makes} ${top.get_uri()} ${path}`, async () => {
    await requireWay(work, top, parentPath(path), makes);
    const folder = childOf(top, path);
    if (makes && !(await lookUp(folder))) {
      try {
        await makeFolder(folder);
        work.changes.push({ kind: 'made', file: folder, entry: await stat(folder) });
      } catch (error) {
        if (!isTaken(error)) throw error;
      }
    }
    const problem = wayProblem(displayNameOf(folder), await stat(folder));
    if (problem) throw new Refusal(problem);
  });
}

function explained(error: unknown): unknown {
  if (isTaken(error)) return new Refusal(_('Another item now has its name.'));
  return isOtherDevice(error) ? new Refusal(_('It could get there only as a copy.')) : error;
}

/** All come from one folder and go to one, at or below `top`. They all move, or none does. */
export async function moveTogether(
  work: JobContext,
  top: Gio.File,
  moves: Renaming[],
  onlyFiles = false,
): Promise<void> {
  const [source, target] = [moves[0].from, moves[0].to].map(
    (file) => pathBelowUri(top.get_uri(), parentUri(file.get_uri())) ?? '',
  );
  const done: (Renaming & { entry: Stat })[] = [];
  let subject = moves[0].from;
  let reason: unknown;

  async function moveRest(): Promise<void> {
    await requireWay(work, top, source);
    const rest: typeof done = [];
    for (const move of moves.slice(done.length)) {
      const entry = await stat((subject = move.from));
      if (onlyFiles && entry.kind !== 'file')
        throw new Refusal(_('It has since been replaced by another item.'));
      rest.push({ ...move, entry });
    }
    await requireWay(work, top, target, true);
    for (const move of rest) {
      await renameWithMetadata((subject = move.from), move.to);
      done.push(move);
    }
  }

  async function moveBack(): Promise<void> {
    for (let last; (last = done.at(-1)); done.pop()) await renameWithMetadata(last.to, last.from);
  }

  try {
    const isDone = await work.attempt(moves[0].from, async () => {
      try {
        await moveRest();
      } catch (error) {
        // What cannot even go back is recorded where it is.
        await moveBack().catch(() => {});
        reason = explained(error);
        if (moves.length === 1) throw reason;
        const cause = reason instanceof Refusal ? reason.message : causeOf(reason);
        throw (reason = new Refusal(format(_('%1$s: %2$s'), displayNameOf(subject), cause)));
      }
    });
    if (!isDone)
      for (const { from } of moves.slice(Math.max(1, done.length))) work.fail(from, reason);
  } finally {
    for (const { from, to, entry } of done) {
      work.changes.push({ kind: 'moved', file: to, from, entry });
      work.outcomes.note(from, 'done');
    }
  }
  work.job.advance(moves.length);
}
