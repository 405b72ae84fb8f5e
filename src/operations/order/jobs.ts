/** Carries out a plan: its moves, and then the removal of the folders that are empty. */
import { FileList } from '../../files/file-list.js';
import { childOf, childUri } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { printable, type NameId } from '../../files/names.js';
import { depthOf, parentPath } from '../../files/paths.js';
import { parseComplaint } from '../../files/walk/complaints.js';
import { causeOf } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { prepareSystemCalls } from '../../platform/system-calls.js';
import { chunks, runOnPaths } from '../disk/commands.js';
import { inParallel, isMissing, list, lookUp, pathOf, remove, type Stat } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import type { Operations } from '../operations.js';
import { moveTogether, requireWay } from '../rename/moves.js';
import { Refusal, type Decisions } from '../types.js';
import type { Plan } from './plan.js';

export type OrderVerb = 'sort' | 'flatten' | 'prune';

export function putInOrder(
  operations: Operations,
  verb: OrderVerb,
  plan: Plan,
  decisions: Decisions,
): Job {
  const { root, groups, removed } = plan;
  const run = async (work: JobContext) => {
    const top = root.get_uri();
    const moved = groups.flat().map(({ from }) => from);
    // Where files move, the emptied folders are not counted among the items.
    const items = verb === 'prune' ? [...removed.keys()] : moved;
    await new Pacer().each(items.length, (at) => work.outcomes.expect(childUri(top, items[at])));
    work.job.expect(moved.length + removed.size);
    if (moved.length > 0) prepareSystemCalls();
    await inParallel(groups, (group) => {
      const moves = group.map(({ from, to }) => ({
        from: childOf(root, from),
        to: childOf(root, to),
      }));
      return moveTogether(work, root, moves, true);
    });

    const levels: NameId[][] = [];
    for (const path of removed.keys()) (levels[depthOf(path)] ??= []).push(path);
    for (const level of levels.filter(Boolean).reverse())
      for (const paths of chunks(level)) await removeFolders(work, plan, paths);
  };
  return operations.start({ verb, files: new FileList([root.get_uri()]), run }, decisions);
}

/** Unlike GIO, `rmdir` leaves alone a file that has taken a folder's place. */
async function rmdir(folders: Gio.File[]): Promise<void> {
  if (!can('walk', folders[0])) return inParallel(folders, (folder) => remove(folder));
  const argv = ['rmdir', '--', ...folders.map(pathOf)];
  // It is not cancelled, since what it has removed must be recorded.
  const { status, errors } = await runOnPaths(argv, { env: { LC_ALL: 'C' } });
  if (status !== 0) throw new Refusal(printable(parseComplaint(errors.split('\n')[0]).cause));
}

/** One that is gone, or that holds something by now, is skipped. */
async function removeFolders(work: JobContext, { root, removed }: Plan, paths: NameId[]) {
  const skip = (file: Gio.File) => work.outcomes.note(file, 'skipped');
  const found: { file: Gio.File; entry: Stat }[] = [];
  await inParallel(paths, async (path) => {
    const file = childOf(root, path);
    await work.attempt(file, async () => {
      await requireWay(work, root, parentPath(path)).catch((error: unknown) => {
        if (!isMissing(error)) throw error;
      });
      const entry = await lookUp(file);
      if (entry?.kind !== 'folder') return skip(file);
      found.push({ file, entry: { ...entry, modified: removed.get(path) ?? entry.modified } });
    });
  });
  const record = ({ file, entry }: (typeof found)[number]) => {
    work.changes.push({ kind: 'unmade', file, entry });
    work.outcomes.note(file, 'done');
  };

  const doubtful: typeof found = [];
  try {
    if (found.length > 0) await rmdir(found.map(({ file }) => file));
    found.forEach(record);
  } catch {
    await inParallel(found, async (each) => {
      if ((await lookUp(each.file).catch(() => each.entry)) === null) record(each);
      else doubtful.push(each);
    });
  }
  for (const each of doubtful) {
    const { file } = each;
    await work.attempt(file, async () => {
      if ((await lookUp(file))?.kind !== 'folder' || (await list(file, null)).size > 0)
        return skip(file);
      await rmdir([file]).catch((error: unknown) => {
        if (work.verb === 'prune') throw error;
        throw new Refusal(
          format(_('Its files have moved, but the folder stays: %s'), causeOf(error)),
        );
      });
      record(each);
    });
  }
  work.job.advance(paths.length);
}
