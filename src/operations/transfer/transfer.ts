/** Copies and moves: plan, rename what can be renamed, and copy the rest through a hidden folder. */
import { childOf, isLocal } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import type { NameId } from '../../files/names.js';
import { parentPath, topName } from '../../files/paths.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { prepareSystemCalls } from '../../platform/system-calls.js';
import { batchesOf, checkSpace, type Batch } from './batch.js';
import { Restored } from '../history/changes.js';
import {
  inParallel,
  isMissing,
  isOtherDevice,
  isTaken,
  isUnchanged,
  lookUp,
} from '../disk/disk.js';
import { list, remove, stat, type Stat } from '../disk/disk.js';
import { flushNames } from '../disk/flush.js';
import { fingerprintOf, fingerprints, type Manifest } from '../disk/manifest.js';
import { removeOriginals } from './originals.js';
import { PlacedItems } from './placed-items.js';
import { Plan, type Placement, type Request } from './plan.js';
import { deleteTree } from '../removal/removal.js';
import { asideOf, rename, renameWithMetadata } from '../disk/renaming.js';
import { guardReplace } from './replace-guard.js';
import { StagedBatch } from './staged-batch.js';
import { Verifier } from './verifier.js';
import { WaitingItems } from './waiting-items.js';
import { forgetItem, isTrashItem, moveToTrash } from '../removal/trash.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

export class Transfer {
  #placed = new PlacedItems();
  #again: Request[] = [];
  #verifier: Verifier;
  #waiting = new WaitingItems([]);

  constructor(
    private readonly work: JobContext,
    private readonly moves: boolean,
  ) {
    this.#verifier = new Verifier(work);
  }

  run(requests: Request[]): Promise<void> {
    this.#waiting = new WaitingItems(requests.map(({ source }) => source));
    return this.#run(requests).finally(() => this.#verifier.close());
  }

  async #run(requests: Request[]): Promise<void> {
    const { job } = this.work;
    const merged: Placement[][] = [];
    prepareSystemCalls();
    while (requests.length > 0) {
      job.enter('preparing');
      const plan = new Plan(this.work, this.moves, this.#placed);
      await plan.add(requests);
      this.#again = plan.later;
      merged.unshift(plan.merged);

      const toCopy = this.moves ? await this.#renameAll(plan.placements) : plan.placements;
      const batches = await batchesOf(this.work, toCopy);
      for (const batch of batches)
        if (await this.#verifies(batch)) job.verifying.totalBytes += batch.bytes;
      await this.work.scratch.clear();
      if (batches.length > 0) await this.work.takeTurn();
      await checkSpace(this.work, batches);
      for (const batch of batches) await this.#copyAndCommit(batch);
      requests = this.#again;
    }
    await this.work.scratch.clear();
    if (this.moves) for (const placement of merged.flat()) await this.#removeMerged(placement);
  }

  /** It stays if anything in it was skipped, or has appeared since. */
  async #removeMerged({ source, entry }: Placement): Promise<void> {
    await this.work.attempt(source, async () => {
      try {
        if ((await list(source, null)).size > 0) return;
        await remove(source);
        this.work.changes.push({ kind: 'unmade', file: source, entry });
      } catch (error) {
        if (!isMissing(error)) throw error;
      }
    });
  }

  /** Gives the items that need copying after all. */
  async #renameAll(placements: Placement[]): Promise<Placement[]> {
    const { work } = this;
    const near = placements.filter(({ isFar }) => !isFar);
    work.job.expect(near.length);
    if (near.length > 0) work.job.enter('running');
    const move = async (placement: Placement) => {
      await work.attempt(placement.source, async () => {
        try {
          if (!(await this.#put(placement.source, placement))) return;
          await this.#recordMove(placement, placement.entry);
          work.outcomes.note(placement.source, 'done');
        } catch (error) {
          if (!isOtherDevice(error)) throw error;
          placement.isFar = true;
        }
      });
      work.job.advance(1);
    };
    // What is replaced may hold another of the items, so then their order counts.
    if (near.some(({ replaces }) => replaces)) for (const placement of near) await move(placement);
    else await inParallel(near, move);
    return placements.filter(({ isFar }) => isFar);
  }

  async #verifies({ to, destination }: Batch): Promise<boolean> {
    if (this.work.verifiesCopies) return true;
    return this.moves && isLocal(to) && destination.isRemovable();
  }

  async #copyAndCommit(batch: Batch): Promise<void> {
    const { work } = this;
    const placements = [...batch.items.values()];
    const isReplacedForGood = placements.some(({ replaces }) => replaces?.recoverable === false);
    const verifies = await this.#verifies(batch);
    const flushes =
      verifies || this.moves || isReplacedForGood || (await batch.destination.isRemovable());
    const staged = new StagedBatch(work, batch, verifies ? this.#verifier : null);
    let reason: unknown;
    try {
      const isReady = await work.attempt(placements[0].source, () =>
        staged.make(flushes).catch((error: unknown) => Promise.reject((reason = error))),
      );
      if (isReady) return await this.#commit(batch, staged, flushes);
      for (const { source } of placements.slice(1)) work.fail(source, reason);
      work.job.advance(batch.wanted.size, batch.bytes);
      if (verifies) work.job.advanceVerifying(batch.bytes);
    } finally {
      await staged.clear();
      batch.wanted.clear();
    }
  }

  /** Gives the proven copies their names, and only then lets a move remove the originals. */
  async #commit(batch: Batch, staged: StagedBatch, flushes: boolean): Promise<void> {
    const { work } = this;
    const { items, wanted } = batch;
    const { copies } = staged;
    const prints = await fingerprints(copies, (path) => staged.pathOf(path));
    const sourcePrints = await fingerprints(wanted);
    /** How much of each item that has arrived is still at its source. */
    const left = new Map<NameId, 'all' | 'some' | 'none'>();
    try {
      await inParallel([...items], async ([name, placement]) => {
        if (!copies.has(name)) return;
        if (placement.replaces && !staged.isWhole(name)) {
          const cause = _('The copy is incomplete, so the existing item was kept.');
          return work.fail(placement.source, new Refusal(cause));
        }
        await work.attempt(placement.source, async () => {
          if (await this.#put(staged.placeOf(name), placement)) left.set(name, 'all');
        });
      });
      if (left.size === 0) return;

      // A second flush would prove nothing, and the copies have their names, so there is no Retry.
      const failure =
        flushes && (await flushNames(work, batch.to).catch((error: unknown) => error));
      if (isCancelled(failure)) throw failure;
      for (const [name, { source }] of items) {
        if (!left.has(name)) continue;
        if (failure) {
          work.fail(source, failure);
        } else {
          work.outcomes.note(source, 'done');
          staged.countVerified(name);
        }
      }
      if (!this.moves || failure) return;

      work.job.enter('finishing');
      const arrivalOf = (path: NameId) => {
        const entry = copies.get(path);
        const placement = items.get(topName(path));
        if (!entry || !placement || !left.has(topName(path))) return null;
        const inside = staged.pathOf(path).replace(/^[^/]*\/?/, '');
        return { entry, file: inside ? childOf(placement.target, inside) : placement.target };
      };
      const kept = await removeOriginals(work, batch.from, wanted, arrivalOf);
      for (const name of left.keys()) left.set(name, kept.get(name) ?? 'none');
      work.job.enter('running');
    } finally {
      for (const [name, placement] of items) {
        const entry = copies.get(name);
        const { source: from, target: file } = placement;
        if (!entry || !left.has(name)) continue;
        staged.keep(name);
        if (left.get(name) === 'all') {
          const print = prints.get(name) ?? '';
          const sourcePrint = sourcePrints.get(name) ?? '';
          work.changes.push({ kind: 'copied', file, from, print, sourcePrint });
        } else {
          this.#recordAdaptedNames(batch, copies, name);
          await this.#recordMove(
            placement,
            await stat(file).catch(() => entry),
            left.get(name) === 'some',
          );
        }
      }
    }
  }

  /** As if they had been renamed before the move, so that undoing it brings the old names back. */
  #recordAdaptedNames({ from, exceptions }: Batch, copies: Manifest, item: NameId): void {
    for (const [path, name] of [...exceptions].reverse()) {
      const entry = copies.get(path);
      if (name === null || !entry || topName(path) !== item) continue;
      const file = childOf(from, `${parentPath(path)}/${name}`);
      this.work.changes.push({ kind: 'renamed', file, from: childOf(from, path), entry });
    }
  }

  async #recordMove({ source: from, target: file }: Placement, entry: Stat, partly = false) {
    if (partly || !isTrashItem(from)) {
      this.work.changes.push({ kind: 'moved', file, from, entry, partly });
    } else {
      this.work.changes.push(new Restored(file.get_uri(), from.get_uri(), entry));
      await forgetItem(from);
    }
  }

  /** False if it is not there: skipped, or to be planned anew because the target has changed. */
  async #put(file: Gio.File, placement: Placement): Promise<boolean> {
    const put = () => this.#putNow(file, placement);
    // The old item is examined, set aside and removed with no pause between.
    const isPut = await (placement.replaces ? this.work.pause.postponedFor(put) : put());
    if (isPut) this.#waiting.noteArrival(placement.source);
    return isPut;
  }

  async #putNow(file: Gio.File, placement: Placement): Promise<boolean> {
    const { source, target, replaces, request } = placement;
    const existing = replaces && (await lookUp(target));
    const hasMetadata = file === source && !isTrashItem(source);
    let isPut = false;
    try {
      if (existing && isUnchanged(replaces.entry, existing))
        return await this.#replace(file, placement);
      // Where nothing can be renamed, the copy was made under its final name.
      if (!existing && !file.equal(target))
        await (hasMetadata ? renameWithMetadata : rename)(file, target);
      isPut = !existing;
    } catch (error) {
      if (!isTaken(error) || !(await lookUp(target))) throw error;
    }
    if (isPut) this.#placed.add(target);
    else this.#again.push(request);
    return isPut;
  }

  /** The old item leaves only when the new one is ready, and comes back if that fails. */
  async #replace(file: Gio.File, placement: Placement): Promise<boolean> {
    const { work } = this;
    const { source, target, replaces, destination } = placement;
    let check = await guardReplace(work, placement, !replaces?.recoverable);
    const checkOthers = await this.#waiting.guard(target);
    // A folder's own date does not show what has arrived further down while we copied.
    if (replaces?.print && replaces.print !== (await fingerprintOf(target, work.cancellable))) {
      work.fail(source, new Refusal(_('The folder that it was to replace has since changed.')));
      return false;
    }
    const trashed = replaces?.recoverable ? await moveToTrash(work, target) : null;
    if (!trashed && replaces?.recoverable) {
      // The plan counted on a Trash when it offered to replace what has no other copy.
      if (await this.#placed.mayInclude(target))
        throw new Refusal(_('Another item now has its name.'));
      if (!(await work.mayDelete(target))) {
        work.outcomes.note(source, 'skipped');
        return false;
      }
      check = await guardReplace(work, placement, true);
    }
    const old = trashed?.item ?? asideOf(target, await destination.longestName());
    if (!trashed) await rename(target, old);
    try {
      await check(old);
      await checkOthers();
      await rename(file, target);
    } catch (error) {
      try {
        await rename(old, target);
        await forgetItem(old);
      } catch {
        if (trashed) work.changes.push(trashed);
        const sentence = trashed
          ? _('%1$s. The item that it was to replace is in the Trash, as “%2$s”.')
          : _('%1$s. The item that it was to replace is now called “%2$s”.');
        throw new Refusal(format(sentence, causeOf(error), displayNameOf(old)));
      }
      // The check may have made a mark in it. The next try must not take that for a change.
      if (replaces?.entry.kind === 'folder')
        replaces.entry = await stat(target).catch(() => replaces.entry);
      throw error;
    }
    this.#placed.add(target);
    if (trashed) work.changes.push(trashed);
    else await deleteTree(work, old).catch((error) => isCancelled(error) || work.fail(old, error));
    return true;
  }
}
