/** A plan can be stale. Each item is checked against the disk just before it is acted on. */
import { childOf, idOf, parentOf } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import type { NameId } from '../../files/names.js';
import { isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { inParallel, lookUp, type Stat } from '../disk/disk.js';
import { scan } from '../disk/manifest.js';
import type { JobContext } from '../jobs/job-context.js';
import { Disproof, isReachable } from '../removal/proof.js';
import { whileAside } from '../rename/cycles.js';
import { Refusal } from '../types.js';
import type { MirrorItem, MirrorOrder } from './order.js';

export const changedSince = () => new Refusal(_('It has changed since the plan was made.'));

const below = (root: Gio.File, path: NameId) => (path ? childOf(root, path) : root);

export class Checks {
  #running: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | null = null;

  constructor(
    private readonly work: JobContext,
    private readonly order: MirrorOrder,
  ) {}

  sourceOf({ paths }: MirrorItem): Gio.File {
    return childOf(this.order.source, paths[0]);
  }

  targetOf({ paths }: MirrorItem): Gio.File {
    return childOf(this.order.target, paths[1]);
  }

  /** Lists the failure for `file` if the check fails. Trying again would not cure it. */
  async passes(file: Gio.File, check: () => Promise<unknown>): Promise<boolean> {
    this.work.cancellable.set_error_if_cancelled();
    try {
      await check();
      return true;
    } catch (error) {
      if (isCancelled(error)) throw error;
      this.work.fail(file, error);
      return false;
    }
  }

  /** Callers share a check, but only one that begins after they have asked. */
  requireDrives(): Promise<void> {
    return (this.#next ??= this.#running.then(() => {
      this.#next = null;
      this.work.forgetPaths();
      const check = this.order.requireInPlace(this.work.cancellable);
      this.#running = check.catch(() => {});
      return check;
    }));
  }

  /** Tells whether the target has the item. Throws if it has anything but what the plan showed. */
  async requireTarget(item: MirrorItem): Promise<boolean> {
    const { work } = this;
    const target = this.targetOf(item);
    const folder = parentOf(target);
    if (!(await work.realFolder(folder)).equal(folder)) {
      const sentence = _('“%s” no longer leads to the same place.');
      throw new Refusal(format(sentence, displayPathOf(folder)));
    }
    const entry = await lookUp(target, work.cancellable);
    if (!entry) return false;
    if (item.action === 'add') throw new Refusal(_('Another item now has its name.'));
    const name = idOf(target);
    const now: Map<NameId, Stat> =
      entry.kind === 'folder'
        ? await scan(folder, [name], work.cancellable)
        : new Map([[name, entry]]);
    const pacer = new Pacer(work.cancellable);
    for (const [path, { kind, size, modified, unreadable }] of now) {
      if (pacer.due) await pacer.rest();
      const old = item.old.get(path);
      const isAlike = kind === 'folder' || (old?.size === size && old.modified === (modified ?? 0));
      if (old?.kind !== kind || !isAlike || unreadable) throw changedSince();
    }
    return true;
  }

  /** Throws unless the source shows that it lacks the item. Check the drives afterwards. */
  async requireAbsent(item: MirrorItem): Promise<void> {
    const { cancellable } = this.work;
    if (await lookUp(this.sourceOf(item), cancellable))
      throw new Refusal(_('The source has it again.'));
    const folder = below(this.order.source, item.folders[0]);
    if ((await lookUp(folder, cancellable))?.kind !== 'folder')
      throw new Refusal(format(_('“%s” is no longer there.'), displayPathOf(folder)));
  }

  /**
   * Sets each file in doubt aside for a moment, and sees that the source loses nothing by that.
   * Renaming their folder would prove nothing, since a bind mount follows its folder.
   */
  async requireSeparate(item: MirrorItem): Promise<void> {
    const { cancellable } = this.work;
    const folder = parentOf(this.targetOf(item));
    for (const [path, twins] of item.twins) {
      const file = childOf(folder, path);
      const entry = await lookUp(file, cancellable);
      if (!entry) continue;
      await whileAside(file, entry, () =>
        inParallel(twins, async (each) => {
          const twin = childOf(this.order.source, each);
          if (!(await isReachable(twin, { kind: 'file' }))) throw new Disproof('same', twin);
        }),
      );
    }
  }
}
