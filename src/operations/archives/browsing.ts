/** To be browsed, an archive is unpacked into the cache, where it stays until the program ends. */
import { cacheFolder } from '../../files/archive/place.js';
import type Gio from '../../platform/gio.js';
import { isUnchanged, makeFolders, type Stat, statTarget } from '../disk/disk.js';
import { makeStage, removeAbandonedStage, removeStage } from '../disk/staging.js';
import { Destination } from '../drives/destination.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import type { Operations } from '../operations.js';
import type { Decisions } from '../types.js';
import { unpackInto } from './jobs.js';
import { WrongPassword } from './run.js';
import { seal } from './saved-work.js';
import { removeAfterExit } from './watchdog.js';

export class UnpackedArchives {
  #copies: { archive: Gio.File; entry: Stat; stage: Gio.File; top: Gio.File }[] = [];

  /** The folder that stands for the archive as it is now, if there is one. */
  async folderFor(file: Gio.File): Promise<Gio.File | undefined> {
    const now = await statTarget(file).catch(() => null);
    return this.#copies.find(
      ({ archive, entry }) => now && archive.equal(file) && isUnchanged(entry, now),
    )?.top;
  }

  /** It changes none of the user's files, so it leaves nothing to undo. */
  unpack(operations: Operations, archive: Gio.File, decisions: Decisions): Job {
    void operations.sweep();
    const run = async (work: JobContext) => {
      work.outcomes.expect(archive);
      await work.attempt(archive, () => this.#unpack(work, archive));
    };
    return operations.start({ verb: 'extract', files: [archive], writes: [], run }, decisions);
  }

  /** What cannot be removed now is tried again after the program has ended, and at its next start. */
  async remove(): Promise<void> {
    for (const { stage } of this.#copies.splice(0))
      await removeAbandonedStage(stage).catch(() => {});
  }

  async #unpack(work: JobContext, archive: Gio.File): Promise<void> {
    const cache = cacheFolder();
    await makeFolders(cache, 0o700);
    const entry = await statTarget(archive);
    const room = await (await Destination.of(work, cache)).freeBytes();
    const stage = await makeStage(cache, work.cancellable);
    try {
      await removeAfterExit(stage);
      const { folder } = await unpackInto(work, archive, stage, room);
      this.#copies.push({ archive, entry, stage, top: await seal(stage, folder, archive) });
      work.outcomes.note(archive, 'done');
    } catch (error) {
      await removeStage(stage);
      if (!(error instanceof WrongPassword)) throw error;
      work.outcomes.note(archive, 'skipped');
    }
  }
}
