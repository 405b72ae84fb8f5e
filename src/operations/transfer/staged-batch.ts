/** The copies of one batch, from their first byte until they have their names or are removed. */
import { childOf, idOf, isLocal } from '../../files/identity.js';
import { locationOf } from '../../files/location.js';
import type { NameId } from '../../files/names.js';
import { parentPath, topName } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Batch } from './batch.js';
import { chunks, runOnPaths } from '../disk/commands.js';
import { Copier } from './copier.js';
import { inParallel, isTouchedSince, isUnchanged, lookUp, pathOf, setMode } from '../disk/disk.js';
import { flushCopies } from '../disk/flush.js';
import type { Manifest } from '../disk/manifest.js';
import { discard, makeStage, nameStage, removeStage } from '../disk/staging.js';
import type { Verifier } from './verifier.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

export class StagedBatch {
  /** By the paths of their sources. */
  copies: Manifest = new Map();
  #copier!: Copier;
  /** The hidden folder or name. There is none where copies must be made under their final names. */
  #stage: Gio.File | null = null;
  #isDirect = false;
  /** By item, how many of its files were read back and found equal. */
  #verified = new Map<NameId, JobContext['verified']>();
  #bytesVerified = 0;

  /** With a `verifier`, the copies are read back. They must then be flushed. */
  constructor(
    private readonly work: JobContext,
    private readonly batch: Batch,
    private readonly verifier: Verifier | null,
  ) {}

  /** Each call starts from nothing, since no copy can be trusted after a failure. */
  async make(flushes: boolean): Promise<void> {
    await this.clear();
    const { work, batch } = this;
    const { to, items, destination } = batch;
    const staging = await destination.staging();
    if (staging === 'folder') this.#stage = await makeStage(to, work.cancellable);
    if (staging === 'beside') this.#stage = await nameStage(to);

    const names = new Map<NameId, NameId>();
    for (const [name, { target, entry }] of items) {
      if (staging !== 'folder') names.set(name, idOf(this.#stage ?? target));
      else if (await destination.adapt(name, entry.kind === 'folder'))
        names.set(name, idOf(target));
    }
    const folder = staging === 'folder' ? (this.#stage ?? to) : to;
    const copier = (this.#copier = new Copier(work, batch, folder, names));
    this.#isDirect = staging === 'direct';
    const isFromArchive = locationOf(batch.from).kind === 'archive';
    try {
      if (isLocal(to)) this.verifier?.prepare();
      this.copies = await copier.copy();
      if (isFromArchive) await this.#makeWritable();
      if (flushes) await this.#flush(this.copies);
      const isMended = this.verifier !== null && (await this.#verify(this.verifier));
      if (isMended && isFromArchive) await this.#makeWritable();
    } catch (error) {
      copier.rewind();
      this.#showVerified(-this.#bytesVerified);
      throw error;
    }
  }

  #flush(copies: Manifest): Promise<void> {
    return flushCopies(this.work, this.batch.to, copies, (path) => this.placeOf(path));
  }

  /** Afterwards each file among the copies is equal to its source. Tells whether any was not. */
  async #verify(verifier: Verifier): Promise<boolean> {
    const { copies } = this;
    const files = [...copies].flatMap(([path, { kind }]) => (kind === 'file' ? path : []));
    this.#verified.clear();
    const faults = await this.#readBack(verifier, files, (bytes) => this.#showVerified(bytes));
    this.#showVerified(this.batch.bytes - this.#bytesVerified);
    for (const [path, fault] of faults) {
      const entry = await this.#copier.redo(path, fault, async () => {
        const changed = [...copies].filter(([each]) => each === path || each === parentPath(path));
        await this.#flush(new Map(changed));
        const again = await this.#readBack(verifier, [path], () => {});
        if (again.has(path)) throw again.get(path);
      });
      if (entry) copies.set(path, entry);
      else copies.delete(path);
    }
    await this.#copier.closeFolders();
    return faults.size > 0;
  }

  /** Gives what is wrong with each copy that is not equal to its source. */
  async #readBack(verifier: Verifier, paths: NameId[], onBytes: (bytes: number) => void) {
    const { from, destination } = this.batch;
    const faults = new Map<NameId, unknown>();
    this.work.job.enter('verifying');
    for (const some of chunks(paths)) {
      const pairs = some.map((path) => ({ source: childOf(from, path), copy: this.placeOf(path) }));
      for (const [at, verdict] of (await verifier.compare(pairs, onBytes)).entries()) {
        const path = some[at];
        if ('error' in verdict) {
          // The drive is not to blame for a source that was edited meanwhile.
          const isEdited = await this.#isEdited(path);
          faults.set(
            path,
            isEdited ? new Refusal(_('It changed while it was being copied.')) : verdict.error,
          );
          continue;
        }
        const counts = this.#verified.get(topName(path)) ?? { fromDrive: 0, perhapsFromCache: 0 };
        const isFromDrive = verdict.isUncached && destination.hasOnlyKernelCache;
        counts[isFromDrive ? 'fromDrive' : 'perhapsFromCache']++;
        this.#verified.set(topName(path), counts);
      }
    }
    this.work.job.enter('running');
    return faults;
  }

  async #isEdited(path: NameId): Promise<boolean> {
    const source = childOf(this.batch.from, path);
    const before = this.batch.wanted.get(path);
    const now = await lookUp(source).catch(() => null);
    if (!before || !now) return false;
    const { since } = this.work.pause;
    return !isUnchanged(before, now) || (since !== null && (await isTouchedSince(source, since)));
  }

  #showVerified(bytes: number): void {
    this.#bytesVerified += bytes;
    this.work.job.advanceVerifying(bytes);
  }

  /** Adds an item that has arrived for good to the job's count of verified files. */
  countVerified(name: NameId): void {
    const counts = this.#verified.get(name);
    this.work.verified.fromDrive += counts?.fromDrive ?? 0;
    this.work.verified.perhapsFromCache += counts?.perhapsFromCache ?? 0;
  }

  /** A browsed archive's files are read-only so that nothing is saved there. Their copies are not. */
  async #makeWritable(): Promise<void> {
    const copies = [...this.copies].filter(([, { kind }]) => kind !== 'link');
    // A drive that keeps no permissions refuses this, and has no need of it.
    if (isLocal(this.batch.to)) {
      const items = copies.filter(([path]) => !path.includes('/'));
      for (const some of chunks(items.map(([name]) => pathOf(this.placeOf(name)))))
        await runOnPaths(['chmod', '-R', 'u+w', ...some], { cancellable: this.work.cancellable });
    } else {
      await inParallel(copies, async ([path]) => {
        const mode = this.batch.wanted.get(path)?.mode;
        if (mode) await setMode(this.placeOf(path), mode | 0o200).catch(() => {});
      });
    }
  }

  /** Whether nothing inside the item was left out. */
  isWhole(name: NameId): boolean {
    return ![...this.#copier.skipped].some((path) => topName(path) === name);
  }

  placeOf(path: NameId): Gio.File {
    return this.#copier.placeOf(path);
  }

  /** With the names that the copies have. */
  pathOf(path: NameId): NameId {
    return this.#copier.stagedPath(path);
  }

  /** The item has arrived, so `clear` must leave it. */
  keep(name: NameId): void {
    this.#copier.begun.delete(name);
  }

  /** Removes all that has not arrived. It never fails. */
  async clear(): Promise<void> {
    if (this.#stage) await removeStage(this.#stage);
    for (const name of this.#isDirect ? this.#copier.begun : []) {
      const copy = this.placeOf(name);
      await discard(copy).catch(() =>
        this.work.fail(copy, new Refusal(_('An unfinished copy could not be removed.'))),
      );
    }
    this.#stage = null;
    this.#isDirect = false;
  }
}
