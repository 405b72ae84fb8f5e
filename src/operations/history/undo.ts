/** Reverses changes, each only after checking that the disk is still as it was left. */
import { parentOf, parentUri } from '../../files/identity.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { reverseInBulk } from '../bulk/undo.js';
import { uriChangedBy, type Change } from './changes.js';
import { deleteIfAllowed, removeCopy, trash } from './copy-removal.js';
import {
  hasSameDate,
  inParallel,
  isTaken,
  list,
  lookUp,
  makeFolders,
  remove,
} from '../disk/disk.js';
import { setAttributes, setMode, stat, type Stat } from '../disk/disk.js';
import type { Request } from '../transfer/plan.js';
import { renameSiblings } from '../rename/many.js';
import { changeMode, make } from '../single.js';
import { Transfer } from '../transfer/transfer.js';
import { readNote } from '../removal/trash.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

/** Each trashed item of a run needs its `Gio.File`s at once, which must not be very many. */
const MAX_TRASHED_RUN = 1000;

type Relocation = Extract<Change, { kind: 'moved' | 'trashed' | 'uncopied' }>;

const isCarried = (change: Change): change is Relocation =>
  change.kind === 'moved' || change.kind === 'trashed' || change.kind === 'uncopied';

/** Changes of one kind between the same two folders can be reversed in any order. */
function areSiblings(a: Change, b: Change): boolean {
  if (a.kind !== b.kind || parentUri(uriChangedBy(a)) !== parentUri(uriChangedBy(b))) return false;
  return !('from' in a && 'from' in b) || a.from.has_parent(b.from.get_parent());
}

/** Takes each change off the end of `changes` once it is reversed or skipped. */
export async function reverse(work: JobContext, changes: Change[]): Promise<void> {
  const pacer = new Pacer(work.cancellable);
  // The changes from here on are accounted for.
  let start = changes.length;
  const remade: Extract<Change, { kind: 'unmade' }>[] = [];
  try {
    await reverseInBulk(work, changes);
    for (let change = changes.at(-1); change; change = changes.at(-1)) {
      let first = changes.length - 1;
      const comesInRuns = isCarried(change) || change.kind === 'renamed';
      const limit = change.kind === 'trashed' ? Math.max(0, changes.length - MAX_TRASHED_RUN) : 0;
      for (; comesInRuns && first > limit && areSiblings(changes[first - 1], change); first--)
        if (pacer.due) await pacer.rest();
      start = first;
      if (isCarried(change)) {
        await moveBack(work, changes, start);
      } else if (change.kind === 'renamed') {
        await renameBack(work, changes, start);
      } else {
        const current = change;
        work.outcomes.expect(change.file);
        work.job.enter('running');
        work.job.expect(Math.max(0, changes.length - pending(work)));
        const known = work.changes.length;
        await work.complete(change.file, () => reverseOne(work, current));
        if (current.kind === 'unmade' && work.changes.length > known) remade.push(current);
        work.job.advance(1);
        changes.pop();
      }
      // An earlier change may be to the same file.
      work.closeAccounts();
    }
    // What came back into a folder has changed its date again.
    await inParallel(remade, ({ file, entry }) => setDate(file, entry.modified));
  } catch (error) {
    work.closeAccounts(error);
    const left = changes.slice(0, start);
    await new Pacer().each(left.length, (at) => work.outcomes.expect(uriChangedBy(left[at])));
    throw error;
  }
}

const pending = ({ job: { progress } }: JobContext) => progress.totalFiles - progress.files;

/** Makes the folders that an item needs to return to its place. */
export async function makeWay(work: JobContext, file: Gio.File): Promise<void> {
  for (const folder of await makeFolders(parentOf(file)))
    work.changes.push({ kind: 'made', file: folder, entry: await stat(folder) });
}

/** Reverses a run of siblings in one transfer, which is far quicker than one for each. */
async function moveBack(work: JobContext, changes: Change[], start: number): Promise<void> {
  const run = changes.slice(start).filter(isCarried);
  const requests = new Map<Change, Request>();
  for (const change of run) work.outcomes.expect(change.file, { alias: sourceOf(change) });
  let way: Promise<void> | undefined;
  await inParallel([...run].reverse(), async (change) => {
    await work.attempt(change.file, async () => {
      const request = await requestFor(work, change);
      await (way ??= makeWay(work, request.target)).catch((error: unknown) => {
        way = undefined;
        throw error;
      });
      requests.set(change, request);
    });
  });
  const inOrder = run.flatMap((change) => requests.get(change) ?? []).reverse();
  const known = work.changes.length;
  try {
    await new Transfer(work, run[0].kind !== 'uncopied').run(inOrder);
    changes.length = start;
  } catch (error) {
    const whole = work.changes.slice(known).filter((made) => !('partly' in made && made.partly));
    const reached = new Set(whole.map(uriChangedBy));
    changes.length = start;
    for (const change of run) {
      const request = requests.get(change);
      if (!request || reached.has(request.target.get_uri())) continue;
      changes.push(change.kind === 'moved' ? { ...change, partly: true } : change);
    }
    throw error;
  }
}

/** Reverses a run of renames in one folder together, since they may be a swap. */
async function renameBack(work: JobContext, changes: Change[], start: number): Promise<void> {
  const run = changes.slice(start).filter((change) => change.kind === 'renamed');
  const left = new Set(run.map((change) => ({ from: change.file, to: change.from, change })));
  for (const { from } of left) work.outcomes.expect(from);
  work.job.enter('running');
  work.job.expect(Math.max(0, changes.length - pending(work)));
  try {
    await renameSiblings(
      work,
      [...left],
      ({ from, change }) => expectSame(work, from, change.entry),
      (renaming) => left.delete(renaming),
    );
  } finally {
    changes.length = start;
    for (const { change } of left) changes.push(change);
  }
}

const sourceOf = (change: Relocation) =>
  change.kind === 'trashed' ? change.item : change.kind === 'uncopied' ? change.from : change.file;

async function requestFor(work: JobContext, change: Relocation): Promise<Request> {
  const { file } = change;
  if (change.kind === 'uncopied')
    return { source: change.from, target: file, onConflict: 'refuse' };
  if (change.kind === 'moved') {
    await expectSame(work, file, change.entry);
    return { source: file, target: change.from, onConflict: change.partly ? 'merge' : 'refuse' };
  }
  // After the Trash was emptied, another item may have got the same name there.
  const note = await readNote(change.item).catch(() => null);
  if (note !== change.note || !(await lookUp(change.item, work.cancellable)))
    throw new Refusal(_('It is no longer in the Trash.'));
  return { source: change.item, target: file, onConflict: 'refuse' };
}

/** An edited file keeps its inode. One that was copied back from another drive keeps its date. */
async function expectSame(work: JobContext, file: Gio.File, before: Stat): Promise<Stat> {
  const now = await lookUp(file, work.cancellable);
  if (!now) throw new Refusal(_('It has since been moved or deleted.'));
  const hasBirth = !!now.created && !!before.created;
  // Inode numbers are reused, so for a step of an earlier run the number is not enough.
  const isSameInode =
    !!now.inode &&
    now.inode === before.inode &&
    (hasBirth ? now.created === before.created : !work.isCautious);
  const isAlike =
    now.kind === 'file'
      ? now.size === before.size && hasSameDate(now, before)
      : !(work.isCautious && hasBirth && now.created !== before.created);
  if (now.kind === before.kind && (isAlike || isSameInode)) return now;
  throw new Refusal(_('It has since been replaced by another item.'));
}

async function reverseOne(work: JobContext, change: Change): Promise<void> {
  const { file } = change;
  try {
    if (change.kind === 'made') await removeCreated(work, file, change.entry);
    else if (change.kind === 'unmade') await recreate(work, file, change.entry);
    else if (change.kind === 'copied') await removeCopy(work, change);
    else if (change.kind === 'restored') {
      await expectSame(work, file, change.entry);
      if (!(await trash(work, file))) await deleteIfAllowed(work, file);
    } else if (change.kind === 'mode') {
      if ((await stat(file, work.cancellable)).mode !== change.after)
        throw new Refusal(_('Its permissions have since been changed.'));
      await changeMode(work, file, change.before, 0o7777);
    }
  } catch (error) {
    throw isTaken(error) ? new Refusal(_('Another item now has its name.')) : error;
  }
}

async function removeCreated(work: JobContext, file: Gio.File, made: Stat): Promise<void> {
  const entry = await lookUp(file, work.cancellable);
  if (!entry) return;
  if (entry.kind !== made.kind) throw new Refusal(_('It has since been replaced by another item.'));
  const size = entry.kind === 'folder' ? (await list(file, work.cancellable)).size : entry.size;
  if (size > 0) throw new Refusal(_('It is no longer empty.'));
  await remove(file);
  work.changes.push({ kind: 'unmade', file, entry });
}

async function recreate(
  work: JobContext,
  file: Gio.File,
  { kind, mode, modified }: Stat,
): Promise<void> {
  if (kind === 'folder' && (await lookUp(file, work.cancellable))?.kind === 'folder') return;
  await makeWay(work, file);
  await make(work, file, kind === 'folder');
  if (mode !== null) await setMode(file, mode).catch(() => {});
  await setDate(file, modified);
}

async function setDate(file: Gio.File, modified: number | null): Promise<void> {
  if (modified === null || modified <= 0) return;
  const info = new Gio.FileInfo();
  info.set_attribute_uint64('time::modified', Math.floor(modified / 1e6));
  info.set_attribute_uint32('time::modified-usec', modified % 1e6);
  info.set_attribute_uint32('time::modified-nsec', (modified % 1e6) * 1000);
  await setAttributes(file, info).catch(() => {});
}
