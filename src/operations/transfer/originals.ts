/** The end of a move between devices, once the copies are durable. */
import { childOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { parentPath, topName } from '../../files/paths.js';
import { isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { inParallel, isUnchanged, lookUp, remove, type Stat } from '../disk/disk.js';
import type { Manifest } from '../disk/manifest.js';
import { Disproof, Proof } from '../removal/proof.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

/** An original's copy, under its final name, and as it was verified. */
export interface Arrival {
  file: Gio.File;
  entry: Stat;
}

/**
 * Removes each unchanged original whose copy is proven to stay. Gives the items of which
 * something is left. It does not throw when cancelled, since the caller must record what it did.
 */
export async function removeOriginals(
  work: JobContext,
  folder: Gio.File,
  originals: Manifest,
  arrivalOf: (path: NameId) => Arrival | null,
): Promise<Map<NameId, 'all' | 'some'>> {
  const proof = new Proof(work);
  const kept = new Set<NameId>();
  const begun = new Set<NameId>();
  const keep = (path: NameId) => {
    for (; path !== '' && !kept.has(path); path = parentPath(path)) kept.add(path);
  };
  const skip = (path: NameId) => {
    keep(path);
    work.outcomes.note(childOf(folder, path), 'skipped');
  };
  const removeOne = async (path: NameId) => {
    const file = childOf(folder, path);
    const before = originals.get(path);
    const arrival = arrivalOf(path);
    const step = async () => {
      const now = await lookUp(file, work.cancellable);
      if (!now || !before || !arrival) return;
      if (before.kind === 'folder' ? now.kind !== 'folder' : !isUnchanged(before, now))
        throw new Refusal(_('It changed while it was being moved, so the original was kept.'));
      if (before.kind === 'folder') return remove(file);
      const pair = { copy: file, kept: arrival.file };
      try {
        await proof.deleteAtOnce(await proof.byMaking(pair, arrival.entry, before, now));
      } catch (error) {
        if (!(error instanceof Disproof && error.reason === 'untestable')) throw error;
        const warning = _(
          'It has been copied, but this drive cannot show that the copy is a separate file.',
        );
        if (!(await work.mayDelete(file, warning))) throw error;
        await remove(file);
      }
    };
    const isRemoved = await work
      .attempt(file, step)
      .catch((error: unknown) => (isCancelled(error) ? false : Promise.reject(error)));
    if (isRemoved) begun.add(topName(path));
    else skip(path);
  };

  const files: NameId[] = [];
  const folders: NameId[] = [];
  const pacer = new Pacer();
  for (const [path, { kind }] of originals) {
    if (pacer.due) await pacer.rest();
    if (!arrivalOf(path)) keep(path);
    else (kind === 'folder' ? folders : files).push(path);
  }
  await inParallel(files, async (path) => {
    if (pacer.due) await pacer.rest();
    if (work.cancellable.is_cancelled()) skip(path);
    else await removeOne(path);
  });
  for (const path of folders.reverse()) if (!kept.has(path)) await removeOne(path);

  const names = [...kept].filter((path) => !path.includes('/'));
  return new Map(names.map((name) => [name, begun.has(name) ? 'some' : 'all']));
}
