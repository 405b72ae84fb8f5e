/**
 * The one proof that another copy stays. Whatever is removed on the strength of a copy is removed
 * here, and only with evidence that was gathered just before. None outlasts a pause.
 */
import { firstDifference, streamed } from '../../files/contents.js';
import { displayPathOf } from '../../files/labels.js';
import { linkTargetOf } from '../../files/path-resolver.js';
import { keyOf, PathSet } from '../../files/path-set.js';
import type { RealPath } from '../../files/real-path.js';
import { doomedFolders, hasDoomedName } from '../../files/temporary-places.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { reading } from '../../platform/reader.js';
import { Pacer } from '../../platform/schedule.js';
import {
  isMissing,
  isOtherDevice,
  isSameInode,
  isTouchedSince,
  isUnchanged,
  lookUp,
  remove,
} from '../disk/disk.js';
import { stat, type Stat } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { whileAside } from '../rename/cycles.js';
import { isInTrash } from './trash.js';
import { Refusal } from '../types.js';

/** `copy` may go if `kept` stays. */
export interface CopyPair {
  copy: Gio.File;
  kept: Gio.File;
}

/** What was true of a pair when it was examined. */
export interface Evidence extends CopyPair {
  copyEntry: Stat;
  keptEntry: Stat;
  copyPath: RealPath;
  keptPath: RealPath;
  /** They may yet be one file under two names, which only a trial can tell. */
  isInDoubt: boolean;
  /** The count of the job's pauses at that time. */
  pauses: number;
}

/** Why no other copy stays. */
export class Disproof extends Refusal {
  constructor(
    readonly reason: 'gone' | 'differs' | 'same' | 'doomed' | 'leaving' | 'untestable',
    kept: Gio.File,
  ) {
    const sentences = {
      gone: _('It stays, because the copy to keep is gone: %s'),
      differs: _('It stays, because it now differs from the copy to keep: %s'),
      same: _('It stays, because it is the only copy. This is just another name for it: %s'),
      doomed: _('It stays, because the copy to keep is in the Trash or in a temporary folder: %s'),
      leaving: _('It stays, because the copy to keep is being removed too: %s'),
      untestable: _('It stays, because this drive cannot show that this is a separate copy: %s'),
    };
    super(format(sentences[reason], displayPathOf(kept)));
  }
}

/** What any job is deleting at this moment, so that two jobs cannot each rely on the other's file. */
const beingDeleted = new Set<RealPath>();

export class Proof {
  /** The job's other items. */
  #leaving = new PathSet();

  constructor(private readonly work: JobContext) {
    work.forgetPaths();
  }

  /** A copy that is one of these items, or lies in one, does not count. */
  async exclude(items: Gio.File[]): Promise<void> {
    const pacer = new Pacer(this.work.cancellable);
    for (const item of items) {
      if (pacer.due) await pacer.rest();
      // What cannot be reached cannot be removed either.
      const path = await this.work.paths.of(item).catch(() => null);
      if (path) this.#leaving.add(path);
    }
  }

  /** Throws if the pair is known to be one entry under two names. */
  async refuseSame({ copy, kept }: CopyPair): Promise<void> {
    const { paths } = this.work;
    if ((await paths.sameness(await paths.of(copy), await paths.of(kept))) === 'same')
      throw new Disproof('same', kept);
  }

  /** Reads both, and throws a `Disproof` unless they are equal and `kept` is there to stay. */
  async byContents(pair: CopyPair, mayBeDoomed = false): Promise<Evidence> {
    const { pause } = this.work;
    for (;;) {
      const evidence = await pause.restarting(async (cancellable) => {
        const found = await this.#examine(pair, await stat(pair.copy, cancellable), mayBeDoomed);
        // If either has gone or changed meanwhile, that is the cause to tell.
        const isEqual = await this.#haveSameContents(found, cancellable).finally(
          () => cancellable.is_cancelled() || this.#checkUnchanged(found),
        );
        if (!isEqual) throw new Disproof('differs', pair.kept);
        return found;
      });
      if (this.#isFresh(evidence)) return evidence;
    }
  }

  /** For pairs that go together. Those that were read before a pause are read again. */
  async byContentsOfAll(pairs: CopyPair[]): Promise<Evidence[]> {
    const all: Evidence[] = [];
    for (const pair of pairs) all.push(await this.byContents(pair));
    while (!all.every((evidence) => this.#isFresh(evidence)))
      for (const [at, evidence] of all.entries()) all[at] = await this.#renewed(evidence);
    return all;
  }

  /**
   * For a move, whose job has just made `kept` and verified it as `made`. The original was listed
   * as `listed` before that, and is `copyEntry` now.
   */
  async byMaking(pair: CopyPair, made: Stat, listed: Stat, copyEntry: Stat): Promise<Evidence> {
    // Undo may return a file to a folder in the Trash.
    const evidence = await this.#examine(pair, copyEntry, isInTrash(pair.kept));
    const { keptEntry, keptPath, copyPath } = evidence;
    // A server may set the date later.
    const isAsMade = keptPath.isOpaque
      ? keptEntry.kind === made.kind && keptEntry.size === made.size
      : isUnchanged(made, keptEntry);
    if (!isAsMade) throw new Disproof('differs', pair.kept);
    // A pause leaves time for edits that keep the size, and even the date.
    const { since } = this.work.pause;
    const mayBeEdited =
      since !== null && (!isUnchanged(made, keptEntry) || (await isTouchedSince(pair.copy, since)));
    if (mayBeEdited) return this.byContents(pair, isInTrash(pair.kept));
    // A file that was there before the copy is not that copy.
    if (!copyPath.isOpaque && copyEntry.inode === listed.inode) evidence.isInDoubt = false;
    return evidence;
  }

  /** Settles a doubt by trial, and leaves the copy where it is. */
  async settle(evidence: Evidence): Promise<void> {
    await this.work.pause.wait();
    if (evidence.isInDoubt) await this.#tryWithout(evidence, async () => {});
  }

  /** Deletes the copy, unless either file has changed since the evidence was gathered. */
  async deleteUnchanged(gathered: Evidence): Promise<void> {
    const evidence = await this.#renewed(gathered);
    await this.#whileDeleting(evidence, async () => {
      await this.#checkUnchanged(evidence);
      await this.#delete(evidence);
    });
  }

  /** As `deleteUnchanged`, for evidence that was gathered this very moment. */
  deleteAtOnce(evidence: Evidence): Promise<void> {
    return this.#whileDeleting(evidence, () => this.#delete(evidence));
  }

  /** For a copy that has just gone to the Trash, and can still be put back. */
  async checkAfterTrashing(evidence: Evidence): Promise<void> {
    if (!evidence.isInDoubt) return;
    await checkKeptRemains(evidence);
    // A bind mount follows its folder into the Trash.
    this.work.forgetPaths();
    if (await this.#isDoomed(await this.work.paths.of(evidence.kept)))
      throw new Disproof('same', evidence.kept);
  }

  #isFresh({ pauses }: Evidence): boolean {
    return pauses === this.work.pause.count;
  }

  async #renewed(evidence: Evidence): Promise<Evidence> {
    return this.#isFresh(evidence) ? evidence : this.byContents(evidence);
  }

  async #examine(pair: CopyPair, copyEntry: Stat, mayBeDoomed: boolean): Promise<Evidence> {
    const { copy, kept } = pair;
    const { paths } = this.work;
    const pauses = this.work.pause.count;
    const keptEntry = await lookUp(kept, this.work.cancellable);
    if (!keptEntry) throw new Disproof('gone', kept);
    const copyPath = await paths.of(copy);
    const keptPath = await paths.of(kept);
    const standsForKept = keptEntry.kind === 'link' && copyEntry.kind !== 'link';
    const sameness = await paths.sameness(
      copyPath,
      standsForKept ? await paths.ofTarget(kept) : keptPath,
    );
    if (sameness === 'same') throw new Disproof('same', kept);
    if (standsForKept) throw new Disproof('gone', kept);
    if (!mayBeDoomed && (await this.#isDoomed(keptPath))) throw new Disproof('doomed', kept);
    if (await this.#leaving.holds(keptPath, paths)) throw new Disproof('leaving', kept);
    // One inode under two paths should be hard links, and the trial makes sure of that.
    const isInDoubt = sameness === 'unknown' || isSameInode(copyEntry, keptEntry);
    return { copy, kept, copyEntry, keptEntry, copyPath, keptPath, isInDoubt, pauses };
  }

  async #isDoomed(path: RealPath): Promise<boolean> {
    if (hasDoomedName(path.path)) return true;
    const { paths } = this.work;
    for (const folder of doomedFolders())
      if (await paths.holds(await paths.ofTarget(folder), path)) return true;
    return false;
  }

  async #haveSameContents(evidence: Evidence, cancellable: Gio.Cancellable): Promise<boolean> {
    const { copy, kept, copyEntry, keptEntry } = evidence;
    const { job } = this.work;
    if (copyEntry.kind !== keptEntry.kind) return false;
    if (copyEntry.kind === 'link')
      return (await linkTargetOf(copy, cancellable)) === (await linkTargetOf(kept, cancellable));
    if (copyEntry.kind !== 'file') return copyEntry.kind === 'special';
    if (copyEntry.size !== keptEntry.size) return false;
    job.expect(0, copyEntry.size);
    const [ours, theirs] = [copy, kept].map((file) => streamed(file, cancellable));
    let left = copyEntry.size;
    const count = (bytes: number) => {
      left -= bytes;
      job.advance(0, bytes);
    };
    return !(await firstDifference(ours, theirs, count).finally(() => job.expect(0, -left)));
  }

  async #checkUnchanged({ copy, kept, copyEntry, keptEntry, keptPath }: Evidence): Promise<void> {
    const [copyNow, keptNow] = await Promise.all([stat(copy), lookUp(kept)]);
    if (!keptNow) throw new Disproof('gone', kept);
    if (isSameInode(copyNow, keptNow) && !isSameInode(copyEntry, keptEntry))
      throw new Disproof('same', kept);
    const isReplaced = !keptPath.isOpaque && keptNow.created !== keptEntry.created;
    if (isReplaced || !isUnchanged(copyEntry, copyNow) || !isUnchanged(keptEntry, keptNow))
      throw new Disproof('differs', kept);
  }

  async #whileDeleting(evidence: Evidence, steps: () => Promise<void>): Promise<void> {
    const { copyPath, keptPath, kept } = evidence;
    if ([...beingDeleted].some((other) => keyOf(other) === keyOf(keptPath)))
      throw new Disproof('leaving', kept);
    beingDeleted.add(copyPath);
    await steps().finally(() => beingDeleted.delete(copyPath));
  }

  #delete(evidence: Evidence): Promise<void> {
    return evidence.isInDoubt ? this.#tryWithout(evidence, remove) : remove(evidence.copy);
  }

  /**
   * Sets the copy aside, and sees that the other is still there. This is done file by file, since
   * renaming a folder proves nothing: on a share it may be a link, and deleting in it would follow that.
   */
  async #tryWithout(evidence: Evidence, next: (aside: Gio.File) => Promise<void>): Promise<void> {
    const { copy, copyEntry, kept } = evidence;
    try {
      await whileAside(copy, copyEntry, async (aside) => {
        await checkKeptRemains(evidence);
        await next(aside);
      });
    } catch (error) {
      throw isOtherDevice(error) ? new Disproof('untestable', kept) : error;
    }
  }
}

async function checkKeptRemains({ kept, keptEntry }: Evidence): Promise<void> {
  if (!(await isReachable(kept, keptEntry))) throw new Disproof('same', kept);
}

/** It reads from a file, because a share may answer other questions from its memory. */
export async function isReachable(file: Gio.File, { kind }: Pick<Stat, 'kind'>): Promise<boolean> {
  if (kind !== 'file') return (await lookUp(file)) !== null;
  try {
    await reading(file, null, (read) => read(1));
    return true;
  } catch (error) {
    if (isMissing(error)) return false;
    throw error;
  }
}
