/**
 * A browsed archive is only listed. Entries are unpacked into the cache when something needs their
 * contents, and stay there until the program ends.
 */
import { Catalog } from '../../files/archive/catalog.js';
import { cacheFolder } from '../../files/archive/place.js';
import { explainFault } from '../../files/archive/wording.js';
import { childOf, pathBelow } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { Explanation } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { pauseOf } from '../../platform/pause.js';
import { Signal } from '../../platform/signal.js';
import { Turns } from '../../platform/turns.js';
import { mountVirtualFolder, type VirtualFolder } from '../../platform/virtual-folders.js';
import { isUnchanged, makeFolders, type Stat, statTarget } from '../disk/disk.js';
import { hiddenNameIn, makeStage, removeAbandonedStage, removeStage } from '../disk/staging.js';
import { Destination } from '../drives/destination.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import type { Operations } from '../operations.js';
import { type Decisions, Refusal } from '../types.js';
import { NoPassword, OpenedArchive } from './opened-archive.js';
import { seal, topIn } from './saved-work.js';
import { removeAfterExit } from './watchdog.js';

/** Runs work as a job that asks nothing, and throws if that fails. */
type Runner = (
  archive: Gio.File,
  cancellable: Gio.Cancellable,
  run: (work: JobContext) => Promise<void>,
) => Promise<void>;

/** The password was asked for when the archive was opened. */
const NO_QUESTIONS = { password: async () => null } as unknown as Decisions;

/**
 * Makes a stage with the entries at these places of the listing, and gives their folder to `finish`.
 * If it throws, the stage is gone.
 */
async function unpackInCache(
  work: JobContext,
  archive: OpenedArchive,
  stage: Gio.File,
  wanted: number[],
  finish: (contents: Gio.File) => Promise<void>,
) {
  const cache = cacheFolder();
  await makeFolders(cache, 0o700);
  const room = await (await Destination.of(work, cache)).freeBytes();
  await makeStage(cache, work.cancellable, stage);
  try {
    await removeAfterExit(stage);
    await finish((await archive.unpack(work, stage, room, wanted)).folder);
  } catch (error) {
    await removeStage(stage);
    throw error;
  }
}

class BrowsedArchive implements VirtualFolder {
  readonly top: Gio.File;
  /** Each with the places in the listing that it holds. */
  readonly stages: { stage: Gio.File; holds: Set<number> }[] = [];
  readonly unmount: () => void;
  /** The one in which its own addresses lie. It is made only if all must be on disk. */
  #home = hiddenNameIn(cacheFolder());
  #turns = new Turns();

  constructor(
    readonly archive: OpenedArchive,
    readonly stat: Stat,
    private readonly catalog: Catalog,
    private readonly run: Runner,
  ) {
    this.top = topIn(this.#home, archive.file);
    this.unmount = mountVirtualFolder(this.top, this);
  }

  infoOf(file: Gio.File, followsLinks: boolean): Gio.FileInfo {
    return this.catalog.infoOf(this.#pathOf(file), followsLinks);
  }

  itemsIn(folder: Gio.File): Iterable<Gio.FileInfo> {
    return this.catalog.itemsIn(this.#pathOf(folder));
  }

  sizeOf(files: Gio.File[]): number {
    const indexes = this.catalog.indexesFor(files.map((file) => this.#pathOf(file)));
    return indexes.reduce((sum, index) => sum + this.archive.entries[index].size, 0);
  }

  copiesOf(files: Gio.File[], cancellable: Gio.Cancellable) {
    const paths = files.map((file) => this.catalog.realPathOf(this.#pathOf(file)));
    const wanted = this.catalog.indexesFor(paths);
    const known = this.stages.find(({ holds }) => wanted.every((index) => holds.has(index)));
    const stage = known?.stage ?? hiddenNameIn(cacheFolder());
    const top = topIn(stage, this.archive.file);
    return {
      copies: paths.map((path) => childOf(top, path)),
      made: known ? Promise.resolve() : this.#unpack(stage, wanted, cancellable),
    };
  }

  putOnDisk(cancellable: Gio.Cancellable): Promise<void> {
    return this.#turns.take(async () => {
      if (this.stages.some(({ stage }) => stage === this.#home)) return;
      await this.#unpack(this.#home, this.catalog.indexesFor(['']), cancellable);
      this.unmount();
    });
  }

  #pathOf(file: Gio.File): NameId {
    return pathBelow(this.top, file) ?? '';
  }

  #unpack(stage: Gio.File, wanted: number[], cancellable: Gio.Cancellable): Promise<void> {
    const { archive } = this;
    return this.run(archive.file, cancellable, async (work) => {
      if (!isUnchanged(this.stat, await statTarget(archive.file)))
        throw new Refusal(_('The archive has changed since it was opened. Open it again.'));
      const finish = (contents: Gio.File) => seal(stage, contents, archive.file);
      await unpackInCache(work, archive, stage, wanted, finish).catch((error: unknown) => {
        throw error instanceof NoPassword
          ? new Refusal(explainFault({ reason: 'encrypted' }))
          : error;
      });
      this.stages.push({ stage, holds: new Set(wanted) });
    });
  }
}

export class BrowsedArchives {
  /** A job has begun to unpack some entries. */
  readonly unpacking = new Signal<[Job]>();
  #browsed: BrowsedArchive[] = [];

  constructor(private readonly operations: Operations) {}

  /** The folder that stands for the archive as it is now, if there is one. */
  async folderFor(file: Gio.File): Promise<Gio.File | undefined> {
    const now = await statTarget(file).catch(() => null);
    return this.#browsed.find(
      ({ archive, stat }) => now && archive.file.equal(file) && isUnchanged(stat, now),
    )?.top;
  }

  /** It changes none of the user's files, so it leaves nothing to undo. */
  open(file: Gio.File, decisions: Decisions): Job {
    void this.operations.sweep();
    const run = async (work: JobContext) => {
      work.outcomes.expect(file);
      await work.attempt(file, () =>
        this.#open(work, file).catch((error: unknown) => {
          if (!(error instanceof NoPassword)) throw error;
          work.outcomes.note(file, 'skipped');
        }),
      );
    };
    return this.operations.start({ verb: 'extract', files: [file], writes: [], run }, decisions);
  }

  /** What cannot be removed now is tried again after the program has ended, and at its next start. */
  async remove(): Promise<void> {
    for (const { stages, unmount } of this.#browsed.splice(0)) {
      unmount();
      for (const { stage } of stages) await removeAbandonedStage(stage).catch(() => {});
    }
  }

  async #open(work: JobContext, file: Gio.File): Promise<void> {
    const stat = await statTarget(file);
    const archive = new OpenedArchive(file);
    const plan = await archive.list(work);
    const { entries } = archive;
    // Unpacking the smallest such file finds the password, and shows that it is right.
    const smallest = entries.reduce(
      (best, { isEncrypted, size }, at) =>
        isEncrypted && size > 0 && (best < 0 || size < entries[best].size) ? at : best,
      -1,
    );
    if (smallest >= 0) {
      const stage = hiddenNameIn(cacheFolder());
      // It is not sealed, since a sweep takes a sealed stage that is half removed for saved work.
      await unpackInCache(work, archive, stage, [smallest], () => removeStage(stage));
    }
    const catalog = await Catalog.of(entries, plan);
    this.#browsed.push(new BrowsedArchive(archive, stat, catalog, this.#run));
    work.outcomes.note(file, 'done');
  }

  #run: Runner = async (archive, cancellable, step) => {
    const run = (work: JobContext) => {
      work.asksOnFailure = false;
      work.outcomes.expect(archive);
      return work.complete(archive, () => step(work));
    };
    // The job that waits for this one may use the folder in which the archive lies.
    const job = this.operations.start(
      { verb: 'extract', files: [archive], uses: [], writes: [], run },
      NO_QUESTIONS,
    );
    const handler = cancellable.connect(() => job.cancel());
    const disconnect = pauseOf(cancellable)?.follow((isOn) => (isOn ? job.pause() : job.resume()));
    this.unpacking.emit(job);
    const { failures, cancelled } = await job.result;
    disconnect?.();
    cancellable.disconnect(handler);
    cancellable.set_error_if_cancelled();
    if (cancelled) throw new Explanation(_('Unpacking was stopped.'));
    if (failures.length > 0) throw new Explanation(failures[0].cause);
  };
}
