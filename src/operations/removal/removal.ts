/** Deleting for good, and moving to the Trash with the question when there is none. */
import { fileOf } from '../../files/file-list.js';
import { childOf, childUri, idOf, isLocal, parentOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { Coverage } from '../../files/walk/coverage.js';
import { Walker } from '../../files/walk/walker.js';
import { isIoError, orElse } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { canUse } from '../../platform/requirements.js';
import { Pacer } from '../../platform/schedule.js';
import { inBulk } from '../bulk/batches.js';
import { deleteTasks, trashTasks } from '../bulk/tasks.js';
import { Trashed } from '../history/changes.js';
import { OPEN_FOLDERS } from '../disk/commands.js';
import { inParallel, isEditedSince, isMissing, lookUp, remove } from '../disk/disk.js';
import { listWhole, scan } from '../disk/manifest.js';
import { Destination } from '../drives/destination.js';
import { trashContents } from './trash-places.js';
import { forgetItem, isInTrash, moveToTrash } from './trash.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

/** Runs find on a folder in the walker's root, and counts the entries for which `action` succeeds. */
function count(walker: Walker, name: NameId, action: string[], add: (found: number) => void) {
  return walker.find({
    starts: [name],
    expression: [...action, '-printf', '\\0'],
    // What it leaves is tried again one by one.
    coverage: new Coverage(),
    onRecords: (records) => add(records.length),
  });
}

/** Follows no link and enters no other drive. False if anything was skipped. */
export async function deleteTree(work: JobContext, file: Gio.File, cancellable = work.cancellable) {
  const entry = await lookUp(file, cancellable).catch(() => null);
  if (entry?.kind !== 'folder') return deleteOneByOne(work, file, { cancellable, mounts: [] });
  work.touched.push(file);
  // A walker follows a link at its root, and the folder might just have become one.
  const walker = await Walker.at(parentOf(file), 'mount', cancellable);
  const name = idOf(file);
  const mounts = walker.stops
    .filter((path) => path.startsWith(`${name}/`))
    .map((path) => childOf(walker.root, path));
  const { mayFollowLinks } = await Destination.of(work, walker.root);
  // `find` cannot both delete and prune, and a bind mount has the device number of its source.
  const needsCare = mounts.length > 0 || mayFollowLinks;
  if (!needsCare && name !== '' && isLocal(file) && (await canUse('find'))) {
    let left = 0;
    try {
      await count(walker, name, [], (found) => {
        left += found;
        work.job.expect(found);
      });
      // In the Trash, a read-only folder protects nothing any more.
      if (isInTrash(file)) await count(walker, name, OPEN_FOLDERS, () => {});
      await count(walker, name, ['-delete'], (found) => {
        left -= found;
        work.job.advance(found);
      });
    } catch (error) {
      // After a pause they are counted again.
      work.job.expect(-Math.max(0, left));
      throw error;
    }
  }
  // Whatever find left is tried one by one, so that each failure gets its cause and its question.
  const { fileSystem } = entry;
  return deleteOneByOne(work, file, { cancellable, mounts, mayFollowLinks, fileSystem });
}

/** Where deleting stops. */
interface Bounds {
  cancellable: Gio.Cancellable;
  mounts: Gio.File[];
  mayFollowLinks?: boolean;
  fileSystem?: string | null;
}

async function deleteOneByOne(work: JobContext, file: Gio.File, bounds: Bounds) {
  const { cancellable, mounts, mayFollowLinks, fileSystem } = bounds;
  const { job } = work;
  let isEmptied = true;
  const isDone = await work.attempt(file, async () => {
    cancellable.set_error_if_cancelled();
    if (mounts.some((mount) => mount.equal(file)) && (await isMountPoint(file)))
      throw new Refusal(_('Another drive is mounted there.'));
    const entry = await lookUp(file, cancellable);
    if (!entry) return;
    if (entry.kind === 'folder') {
      if (fileSystem && entry.fileSystem !== fileSystem)
        throw new Refusal(_('It is another drive or a subvolume.'));
      if (mayFollowLinks && (await removeAtOnce(file))) return;
      const names = [...(await listWhole(file, cancellable)).keys()];
      if (!isLocal(file)) job.expect(names.length);
      const inside = { ...bounds, fileSystem: entry.fileSystem };
      for (const name of names) {
        if (!(await deleteOneByOne(work, childOf(file, name), inside))) isEmptied = false;
        job.advance(1);
      }
    }
    if (isEmptied) await remove(file);
  });
  return isDone && isEmptied;
}

/**
 * False if the folder must be emptied first. A server that shows a link as a folder cannot remove it
 * as one, which gives it away before anything behind it is deleted.
 */
async function removeAtOnce(folder: Gio.File): Promise<boolean> {
  try {
    await remove(folder);
    return true;
  } catch (error) {
    if (isMissing(error))
      throw new Refusal(_('It is a link that the server shows as a folder. Delete it there.'));
    if (isIoError(error, Gio.IOErrorEnum.PERMISSION_DENIED)) throw error;
    return false;
  }
}

/** Asked anew, since the user may unmount it and retry. */
async function isMountPoint(file: Gio.File): Promise<boolean> {
  return (await Walker.at(parentOf(file), 'mount', null)).stopsAt(idOf(file));
}

/** Nobody has agreed to lose what was saved then. */
async function isEditedInPause(work: JobContext, file: Gio.File, cancellable: Gio.Cancellable) {
  const { since } = work.pause;
  if (since === null) return false;
  // What fails here fails again in the deletion, and is asked about then.
  const entry = await lookUp(file, cancellable).catch(orElse(null));
  if (entry?.kind !== 'folder') return entry !== null && isEditedSince(entry, since);
  const contents = await scan(parentOf(file), [idOf(file)], cancellable).catch(orElse(null));
  return [...(contents?.values() ?? [])].some((each) => isEditedSince(each, since));
}

export async function deleteItem(work: JobContext, file: Gio.File): Promise<void> {
  if (!file.has_parent(null))
    return work.fail(file, new Refusal(_('Select the items inside it instead.')));
  // During a pause a folder may be moved to safety, or become a link. A walk that went on where it
  // stopped would delete there.
  const isDeleted = await work.pause.restarting(async (cancellable) => {
    if (!(await isEditedInPause(work, file, cancellable)))
      return deleteTree(work, file, cancellable);
    work.fail(file, new Refusal(_('It was changed during the pause, so it was kept.')));
    return false;
  });
  if (!isDeleted) return;
  work.outcomes.note(file, 'done');
  work.deleted.uris.push(file.get_uri());
  await forgetItem(file);
}

async function trashItem(work: JobContext, file: Gio.File): Promise<void> {
  await work.complete(file, async () => {
    const trashed = await moveToTrash(work, file);
    if (trashed) work.changes.push(trashed);
    else if (await work.mayDelete(file)) await deleteItem(work, file);
    else work.outcomes.note(file, 'skipped');
  });
}

function oneByOne(work: JobContext, uris: string[], step: typeof deleteItem): Promise<void> {
  return inParallel(uris, async (uri) => {
    await step(work, fileOf(uri));
    work.job.advance(1);
  });
}

export function deleteItems(work: JobContext, uris: string[]): Promise<void> {
  work.job.expect(uris.length);
  return inBulk<string, 'delete'>(work, uris, {
    tasksFor: (batch) => Promise.resolve(deleteTasks(batch, work.pause.since)),
    onDone(uri) {
      work.deleted.uris.push(uri);
      work.outcomes.note(uri, 'done');
    },
    onLeft: (left) => oneByOne(work, left, deleteItem),
  });
}

export function trashItems(work: JobContext, uris: string[]): Promise<void> {
  work.job.expect(uris.length);
  return inBulk<string, 'trash'>(work, uris, {
    tasksFor: (batch) => trashTasks(work, batch),
    onDone(uri, { item, note }) {
      work.changes.push(new Trashed(uri, item, note));
      work.outcomes.note(uri, 'done');
    },
    onLeft: (left) => oneByOne(work, left, trashItem),
  });
}

export async function emptyTrash(work: JobContext): Promise<void> {
  for (const files of await trashContents(work.cancellable)) {
    await work.attempt(files, async () => {
      if ((await lookUp(files))?.kind !== 'folder') return;
      const names = [...(await listWhole(files, work.cancellable)).keys()];
      const items: string[] = [];
      await new Pacer(work.cancellable).each(names.length, (at) => {
        items.push(childUri(files.get_uri(), names[at]));
        work.outcomes.expect(items[at]);
      });
      await deleteItems(work, items);
    });
    // Other programs' cache of folder sizes.
    await remove(childOf(parentOf(files), 'directorysizes')).catch(() => {});
  }
}
