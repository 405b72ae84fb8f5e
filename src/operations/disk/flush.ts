/** Makes copies durable. A server cannot be asked to, so a successful close has to be enough. */
import { isLocal } from '../../files/identity.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { flushToDrive } from '../../platform/system-calls.js';
import type { NameId } from '../../files/names.js';
import { chunks } from './commands.js';
import type { Manifest } from './manifest.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

/** For more files than this, it is quicker to have the whole file system written out first. */
const FEW_FILES = 32;

async function flushing({ job }: JobContext, steps: () => Promise<void>): Promise<void> {
  job.enter('flushing');
  try {
    await steps();
  } catch (error) {
    if (isCancelled(error)) throw error;
    throw new Refusal(format(_('The drive did not confirm the copy: %s'), causeOf(error)));
  } finally {
    job.enter('running');
  }
}

/** Linux tells of a failed write only once, so after a failure the copies must be made anew. */
export async function flushCopies(
  work: JobContext,
  folder: Gio.File,
  copies: Manifest,
  placeOf: (path: NameId) => Gio.File,
): Promise<void> {
  if (!isLocal(folder)) return;
  const { cancellable } = work;
  await flushing(work, async () => {
    if (copies.size > FEW_FILES) await flushToDrive('drive', [folder], cancellable);
    // That does not reach FUSE drivers, and its error may have gone to another program.
    const pacer = new Pacer(cancellable);
    for (const part of chunks([...copies])) {
      if (pacer.due) await pacer.rest();
      await work.pause.wait();
      for (const kind of ['file', 'folder'] as const) {
        const places = part.flatMap(([path, copy]) => (copy.kind === kind ? placeOf(path) : []));
        if (places.length > 0) await flushToDrive(kind, places, cancellable);
      }
    }
  });
}

/** Makes the names in a folder durable. */
export async function flushNames(work: JobContext, folder: Gio.File): Promise<void> {
  if (isLocal(folder))
    await flushing(work, () => flushToDrive('folder', [folder], work.cancellable));
}
