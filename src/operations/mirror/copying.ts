/** The first half of a mirror: adding and replacing, in rounds between which the disk is checked. */
import { childOf } from '../../files/identity.js';
import { joinPath, lastName, parentPath, pathsDownTo, relativePath } from '../../files/paths.js';
import { _ } from '../../platform/i18n.js';
import { inParallel, lookUp, setMode, stat } from '../disk/disk.js';
import { Destination } from '../drives/destination.js';
import type { JobContext } from '../jobs/job-context.js';
import { canTrash } from '../removal/trash.js';
import { make } from '../single.js';
import { Transfer } from '../transfer/transfer.js';
import { Refusal, type Answer, type Conflict, type ConflictChoice } from '../types.js';
import { changedSince, type Checks } from './checks.js';
import type { MirrorItem, MirrorOrder } from './order.js';

const ROUND_ITEMS = 500;
const ROUND_BYTES = 256 << 20;
const OWNER_ALL = 0o700;

const sumOf = (items: MirrorItem[], what: 'entries' | 'bytes') =>
  items.reduce((sum, { totals }) => sum + totals[0][what], 0);

function roundsOf(items: MirrorItem[]): MirrorItem[][] {
  const rounds: MirrorItem[][] = [];
  let bytes = Infinity;
  for (const item of items) {
    bytes += item.totals[0].bytes;
    if (bytes > ROUND_BYTES || rounds.at(-1)?.length === ROUND_ITEMS) {
      rounds.push([]);
      bytes = item.totals[0].bytes;
    }
    rounds.at(-1)?.push(item);
  }
  return rounds;
}

export class Copying {
  /** The items that a transfer is replacing, by their targets' URIs. */
  readonly replacing = new Map<string, MirrorItem>();
  /** Those of them that have been checked, and whose conflict has not come up yet. */
  #unanswered = new Set<MirrorItem>();
  /** The user has agreed to lose these for good. */
  #doomed = new Set<MirrorItem>();

  constructor(
    private readonly work: JobContext,
    private readonly order: MirrorOrder,
    private readonly checks: Checks,
  ) {}

  async run(items: MirrorItem[]): Promise<void> {
    const { work, checks } = this;
    work.job.expect(sumOf(items, 'entries'), sumOf(items, 'bytes'));
    const rounds = roundsOf(items);
    await checks.requireDrives();
    if (rounds.length > 0) await work.takeTurn();
    // A transfer sees to its own round.
    if (rounds.length > 1) await this.#checkSpace(items);
    for (const round of rounds) {
      const agreed = await this.#askAboutTrash(round);
      await checks.requireDrives();
      const ready = await this.#check(agreed);
      work.job.expect(-sumOf(round, 'entries'), -sumOf(round, 'bytes'));
      const requests = ready.map((item) => ({
        source: checks.sourceOf(item),
        target: checks.targetOf(item),
      }));
      await new Transfer(work, false).run(requests);
      this.replacing.clear();
    }
  }

  /** The plan is the answer. A conflict that it did not show, or that comes again, is a failure. */
  resolve({ incoming, existing, choices, recoverable }: Conflict): Answer<ConflictChoice> {
    const item = this.replacing.get(existing.file.get_uri());
    const old = item?.old.get(lastName(item.paths[1]));
    const isAsChecked =
      old?.kind === existing.kind &&
      (old.kind === 'folder' ||
        (old.size === existing.size &&
          Math.floor((old.modified ?? 0) / 1e6) === (existing.modified ?? 0)));
    let refusal: Refusal | undefined;
    if (!item) refusal = new Refusal(_('Another item now has its name.'));
    else if (!isAsChecked || !this.#unanswered.delete(item)) refusal = changedSince();
    else if (!choices.includes('replace') || !(recoverable || this.#doomed.has(item)))
      refusal = new Refusal(_('Nothing can be replaced safely in this place.'));
    if (refusal) this.work.fail(incoming.file, refusal);
    return { choice: refusal ? 'skip' : 'replace' };
  }

  async #checkSpace(items: MirrorItem[]): Promise<void> {
    const { work, order } = this;
    const destination = await Destination.of(work, order.target);
    const needed = sumOf(items, 'bytes');
    for (let free; needed > (free = (await destination.freeBytes()) ?? Infinity);)
      if ((await work.onShortage({ folder: order.target, needed, free })) === 'proceed') break;
  }

  /** This comes before the checks, since anything may happen while a question is open. */
  async #askAboutTrash(items: MirrorItem[]): Promise<MirrorItem[]> {
    const { work, checks } = this;
    const refused = new Set<MirrorItem>();
    const replaced = items.filter(({ action }) => action === 'replace');
    await inParallel(replaced, async (item) => {
      const target = checks.targetOf(item);
      if ((await canTrash(work, target)) || !(await lookUp(target).catch(() => null))) return;
      if (await work.mayDelete(target)) return void this.#doomed.add(item);
      refused.add(item);
      work.outcomes.note(checks.sourceOf(item), 'skipped');
    });
    return items.filter((item) => !refused.has(item));
  }

  async #check(items: MirrorItem[]): Promise<MirrorItem[]> {
    const { checks } = this;
    const ready = new Set<MirrorItem>();
    await inParallel(items, async (item) => {
      if (await checks.passes(checks.sourceOf(item), () => checks.requireTarget(item)))
        ready.add(item);
    });
    for (const item of items.filter((each) => ready.has(each))) {
      const isReady = await checks.passes(checks.sourceOf(item), async () => {
        await checks.requireSeparate(item);
        await this.#makeFoldersFor(item);
      });
      if (!isReady) ready.delete(item);
      if (!isReady || item.action !== 'replace') continue;
      this.replacing.set(checks.targetOf(item).get_uri(), item);
      this.#unanswered.add(item);
    }
    return items.filter((item) => ready.has(item));
  }

  /** A new folder that holds something which is never mirrored is not copied as a whole. */
  async #makeFoldersFor({ paths, folders }: MirrorItem): Promise<void> {
    const { work, order } = this;
    const missing = relativePath(folders[1], parentPath(paths[1]));
    for (const path of missing ? pathsDownTo(missing) : []) {
      const [model, folder] = [order.source, order.target].map((root, side) =>
        childOf(root, joinPath(folders[side], path)),
      );
      if (await lookUp(folder, work.cancellable)) continue;
      const { mode } = await stat(model, work.cancellable);
      await make(work, folder, true);
      if (mode !== null) await setMode(folder, mode | OWNER_ALL).catch(() => {});
    }
  }
}
