/** Copies and moves: plan, rename what can be renamed, and bring the rest over through a stage. */
import { childOf, idOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { MAX_PATHS } from './commands.js';
import { Copier } from './copier.js';
import { inParallel, isOtherDevice, isTaken, isUnchanged, lookUp } from './disk.js';
import { parentOf, remove, type Stat } from './disk.js';
import { bytesIn, fingerprints, scan, topName, type Manifest } from './manifest.js';
import { flush, removeOriginals } from './originals.js';
import { Plan, type Placement, type Request } from './plan.js';
import { deleteTree } from './removal.js';
import { asideOf, rename } from './renaming.js';
import { makeStage, removeStage } from './staging.js';
import { forgetItem, isTrashItem, moveToTrash } from './trash.js';
import { Refusal } from './types.js';
import type { Work } from './work.js';

/** Items appear, and a move frees its sources, batch by batch. */
const BATCH_BYTES = 64 << 20;

/** Items that come from one folder and go to one folder. */
interface Batch {
  items: Map<NameId, Placement>;
  from: Gio.File;
  to: Gio.File;
  wanted: Manifest;
  bytes: number;
}

export class Transfer {
  #placed = new Set<string>();
  #again: Request[] = [];

  constructor(
    private readonly work: Work,
    private readonly moves: boolean,
  ) {}

  async run(requests: Request[]): Promise<void> {
    const { job } = this.work;
    const merged: Placement[][] = [];
    while (requests.length > 0) {
      job.enter('preparing');
      const plan = new Plan(this.work, this.moves, this.#placed);
      await plan.add(requests);
      this.#again = plan.later;
      merged.unshift(plan.merged);

      const toCopy = this.moves ? await this.#renameAll(plan.placements) : plan.placements;
      const batches = await this.#scan(toCopy);
      if (batches.length > 0) await this.work.takeTurn();
      for (const batch of batches) await this.#bringOver(batch);
      requests = this.#again;
    }
    if (!this.moves) return;
    for (const { source, entry } of merged.flat()) {
      // It stays if anything in it was skipped.
      await remove(source).then(
        () => this.work.changes.push({ kind: 'unmade', file: source, entry }),
        () => {},
      );
    }
  }

  /** Gives the items that need copying after all. */
  async #renameAll(placements: Placement[]): Promise<Placement[]> {
    const near = placements.filter(({ isFar }) => !isFar);
    this.work.job.expect(near.length);
    if (near.length > 0) this.work.job.enter('running');
    for (const placement of near) {
      await this.work.attempt(placement.source, async () => {
        try {
          if (await this.#put(placement.source, placement))
            await this.#recordMove(placement, placement.entry);
        } catch (error) {
          if (!isOtherDevice(error)) throw error;
          placement.isFar = true;
        }
      });
      this.work.job.advance(1);
    }
    return placements.filter(({ isFar }) => isFar);
  }

  async #scan(placements: Placement[]): Promise<Batch[]> {
    const { cancellable, job } = this.work;
    const batches: Batch[] = [];
    const pacer = new Pacer(cancellable);
    let size = 0;
    for (const placement of placements) {
      if (pacer.due) await pacer.rest();
      const { source, target, entry } = placement;
      let batch = batches.at(-1);
      size += entry.kind === 'folder' ? BATCH_BYTES / 16 : entry.size;
      const fits = batch && size <= BATCH_BYTES && batch.items.size < MAX_PATHS;
      if (!batch || !fits || !source.has_parent(batch.from) || !target.has_parent(batch.to)) {
        const [from, to] = [parentOf(source), parentOf(target)];
        batches.push((batch = { items: new Map(), from, to, wanted: new Map(), bytes: 0 }));
        size = bytesIn(entry);
      }
      batch.items.set(idOf(source), placement);
    }
    for (const batch of batches) {
      const items = [...batch.items];
      const folders = items
        .filter(([, { entry }]) => entry.kind === 'folder')
        .map(([name]) => name);
      if (folders.length > 0) batch.wanted = await scan(batch.from, folders, cancellable);
      for (const [name, { entry }] of items) {
        if (!batch.wanted.has(name))
          batch.wanted.set(name, { ...entry, unreadable: entry.kind === 'folder' });
      }
      for (const entry of batch.wanted.values()) batch.bytes += bytesIn(entry);
      job.expect(batch.wanted.size, batch.bytes);
    }
    return batches;
  }

  async #bringOver(batch: Batch): Promise<void> {
    const { work } = this;
    const { items, from, to, wanted, bytes } = batch;
    const stages: Gio.File[] = [];
    let reason: unknown;
    const [first, ...others] = [...items.values()].map(({ source }) => source);
    try {
      let present: Manifest = new Map();
      const isStaged = await work.attempt(first, async () => {
        try {
          for (const old of stages.splice(0)) await removeStage(old);
          stages.push(await makeStage(to, work.cancellable));
          const copier = new Copier(work, from, wanted, stages[0], bytes);
          present = await copier.copy([...items.keys()]);
        } catch (error) {
          throw (reason = error);
        }
      });
      if (isStaged) return await this.#commit(batch, stages[0], present);
      for (const source of others) work.fail(source, reason);
      work.job.advance(wanted.size, bytes);
    } finally {
      for (const stage of stages) await removeStage(stage);
      wanted.clear();
    }
  }

  /** Gives the whole copies their names, and only then lets a move remove the originals. */
  async #commit(batch: Batch, stage: Gio.File, present: Manifest): Promise<void> {
    const { work } = this;
    const { items, wanted } = batch;
    const [prints, sourcePrints] = [await fingerprints(present), await fingerprints(wanted)];
    const arrived = new Map<NameId, Placement>();
    let left = new Map<NameId, 'all' | 'some'>();
    try {
      await inParallel([...items], async ([name, placement]) => {
        if (!present.has(name)) return;
        await work.attempt(placement.source, async () => {
          if (!(await this.#put(childOf(stage, name), placement))) return;
          arrived.set(name, placement);
          left.set(name, 'all');
        });
      });
      if (!this.moves || arrived.size === 0) return;

      work.job.enter('finishing');
      const targetOf = (path: NameId) => {
        const target = arrived.get(topName(path))?.target;
        return target && idOf(target) + path.slice(topName(path).length);
      };
      const [{ source }] = arrived.values();
      if (await work.attempt(source, () => flush(batch.to, present, targetOf, work.cancellable)))
        left = await removeOriginals(work, batch.from, wanted, (path) => {
          return arrived.has(topName(path)) && present.has(path);
        });
      work.job.enter('running');
    } finally {
      for (const [name, placement] of items) {
        const entry = present.get(name);
        if (!entry || !arrived.has(name)) continue;
        if (left.get(name) !== 'all') {
          await this.#recordMove(placement, entry, left.has(name));
        } else {
          const [print = '', sourcePrint = ''] = [prints.get(name), sourcePrints.get(name)];
          const { source: from, target: file } = placement;
          work.changes.push({ kind: 'copied', file, from, print, sourcePrint });
        }
      }
    }
  }

  async #recordMove({ source: from, target: file }: Placement, entry: Stat, partly = false) {
    if (partly || !isTrashItem(from)) {
      this.work.changes.push({ kind: 'moved', file, from, entry, partly });
    } else {
      this.work.changes.push({ kind: 'restored', file, from, entry });
      await forgetItem(from);
    }
  }

  /** False if the target is no longer as planned; the item is then planned anew. */
  async #put(file: Gio.File, placement: Placement): Promise<boolean> {
    const { target, replaces, request } = placement;
    const existing = replaces && (await lookUp(target));
    let isPut = false;
    try {
      if (!replaces || !existing) await rename(file, target);
      else if (isUnchanged(replaces.entry, existing)) return await this.#replace(file, placement);
      isPut = !existing;
    } catch (error) {
      if (!isTaken(error) || !(await lookUp(target))) throw error;
    }
    if (isPut) this.#placed.add(target.get_uri());
    else this.#again.push(request);
    return isPut;
  }

  /** The old item leaves only when the new one is ready, and comes back if that fails. */
  async #replace(file: Gio.File, { source, target, replaces }: Placement): Promise<boolean> {
    const { work } = this;
    const trashed = replaces?.recoverable ? await moveToTrash(work, target) : null;
    if (!trashed && replaces?.recoverable && !(await work.mayDelete(target))) return false;
    const old = trashed?.item ?? asideOf(target);
    if (!trashed) await rename(target, old);
    try {
      // Two addresses can lead to one file, say on a server that shares this very disk.
      if (!(await lookUp(source))) throw new Refusal(_('It would replace itself.'));
      await rename(file, target);
    } catch (error) {
      try {
        await rename(old, target);
        await forgetItem(old);
      } catch {
        if (trashed) work.changes.push(trashed);
      }
      throw error;
    }
    this.#placed.add(target.get_uri());
    if (trashed) work.changes.push(trashed);
    else await deleteTree(work, old).catch((error) => isCancelled(error) || work.fail(old, error));
    return true;
  }
}
