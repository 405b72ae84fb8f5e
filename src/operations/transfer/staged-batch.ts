/** The copies of one batch, from their first byte until they have their names or are removed. */
import { idOf, isLocal } from '../../files/identity.js';
import { locationOf } from '../../files/location.js';
import type { NameId } from '../../files/names.js';
import { topName } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Batch } from './batch.js';
import { chunks, runOnPaths } from '../disk/commands.js';
import { Copier } from './copier.js';
import { inParallel, pathOf, setMode } from '../disk/disk.js';
import { flushCopies } from '../disk/flush.js';
import type { Manifest } from '../disk/manifest.js';
import { discard, makeStage, nameStage, removeStage } from '../disk/staging.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

export class StagedBatch {
  /** By the paths of their sources. */
  copies: Manifest = new Map();
  #copier!: Copier;
  /** The hidden folder or name. There is none where copies must be made under their final names. */
  #stage: Gio.File | null = null;
  #isDirect = false;

  constructor(
    private readonly work: JobContext,
    private readonly batch: Batch,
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
    try {
      this.copies = await copier.copy();
      if (locationOf(batch.from).kind === 'archive') await this.#makeWritable();
      if (flushes) await flushCopies(work, to, this.copies, (path) => copier.placeOf(path));
    } catch (error) {
      copier.rewind();
      throw error;
    }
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
