/** New items that we make ourselves. Each grows in a hidden folder, and gets its name only when whole. */
import { cacheFolder } from '../../files/archive/place.js';
import { childOf, idOf, parentOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { Destination } from '../drives/destination.js';
import { isTaken, lookUp, makeFolders, stat } from '../disk/disk.js';
import { flushCopies, flushNames } from '../disk/flush.js';
import type { JobContext } from '../jobs/job-context.js';
import { fingerprints, scan, type Manifest } from '../disk/manifest.js';
import { numberedNames } from '../../files/naming.js';
import { sideOf } from './plan.js';
import { rename } from '../disk/renaming.js';
import { makeStage, removeStage } from '../disk/staging.js';
import { Refusal } from '../types.js';
import { Transfer } from './transfer.js';

export interface Product {
  /** In the stage. */
  item: Gio.File;
  name: NameId;
  /** Whether a name that is taken is put to the user. Otherwise it gets a number. */
  asks?: boolean;
  /** May refuse it, once it is listed. */
  check?(manifest: Manifest): void;
}

/** `room` is how many bytes it may take, if that is known. */
type Maker = (stage: Gio.File, room: number | null) => Promise<Product>;

/** Null if the user skips it. Nothing that exists is ever replaced. */
async function freeTarget(work: JobContext, folder: Gio.File, { item, name, asks }: Product) {
  const entry = await stat(item);
  let target = childOf(folder, name);
  const existing = await lookUp(target, work.cancellable);
  if (existing && asks) {
    const sides = { incoming: sideOf(item, entry), existing: sideOf(target, existing) };
    const choice = await work.resolve({
      ...sides,
      choices: ['skip', 'keep-both'],
      recoverable: true,
    });
    if (choice === 'skip') return null;
  }
  const others = numberedNames(name, entry.kind === 'folder');
  while (await lookUp(target, work.cancellable)) target = childOf(folder, others.next().value);
  return target;
}

/** Makes one item in `folder`, and notes what became of `subjects`. It throws if that fails. */
export async function produce(
  work: JobContext,
  folder: Gio.File,
  subjects: Gio.File[],
  make: Maker,
) {
  const destination = await Destination.of(work, folder);
  // Other drives refuse names, and tell of failures late. A copy from here copes with all that.
  const workshop = destination.isPosix ? folder : cacheFolder();
  if (workshop !== folder) await makeFolders(workshop, 0o700);
  const rooms = [
    await destination.freeBytes(),
    await (await Destination.of(work, workshop)).freeBytes(),
  ];
  const room = Math.min(...rooms.map((bytes) => bytes ?? Infinity));
  const stage = await makeStage(workshop, work.cancellable);
  const note = (outcome: 'done' | 'skipped' | 'failed') =>
    subjects.forEach((subject) => work.outcomes.note(subject, outcome));
  try {
    const product = await make(stage, room === Infinity ? null : room);
    const { item } = product;
    const manifest = await scan(parentOf(item), [idOf(item)], work.cancellable);
    // What lies below the limit could be neither checked nor flushed.
    for (const { gap } of manifest.values())
      if (gap?.reason === 'too deep') throw new Refusal(gap.cause);
    product.check?.(manifest);
    const flushes = workshop === folder && (await destination.isRemovable());
    if (flushes) await flushCopies(work, folder, manifest, (path) => childOf(parentOf(item), path));
    const print = (await fingerprints(manifest)).get(idOf(item)) ?? '';
    for (;;) {
      const target = await freeTarget(work, folder, product);
      if (!target) return note('skipped');
      if (workshop !== folder) return note(await copyOut(work, item, target));
      try {
        await rename(item, target);
      } catch (error) {
        if (isTaken(error)) continue;
        throw error;
      }
      // With no source, undo never takes it for a copy that could be made again.
      work.changes.push({ kind: 'copied', file: target, from: target, print, sourcePrint: '' });
      const failure = flushes && (await flushNames(work, folder).catch((error: unknown) => error));
      return failure ? work.fail(subjects[0], failure) : note('done');
    }
  } finally {
    await removeStage(stage);
  }
}

async function copyOut(work: JobContext, item: Gio.File, target: Gio.File) {
  const failures = work.failures.length;
  const changes = work.changes.length;
  await new Transfer(work, false).run([{ source: item, target, onConflict: 'refuse' }]);
  for (const change of work.changes.slice(changes))
    if (change.kind === 'copied') Object.assign(change, { from: change.file, sourcePrint: '' });
  if (work.failures.length > failures) return 'failed';
  const made = work.changes.at(changes)?.file;
  const countIn = async (top: Gio.File) => (await scan(parentOf(top), [idOf(top)], null)).size;
  return made && (await countIn(made)) === (await countIn(item)) ? 'done' : 'skipped';
}
