/** Settles where each item of a copy or move goes, asking about conflicts, before any is written. */
import { childOf, idOf, parentOf, parentUri } from '../../files/identity.js';
import { Spellings } from '../../files/spellings.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { Destination } from '../drives/destination.js';
import { inParallel, lookUp, stat, type Stat, statTarget } from '../disk/disk.js';
import { fingerprintOf, listWhole } from '../disk/manifest.js';
import type { Adaptation } from '../drives/name-rules.js';
import { numberedNames } from '../../files/naming.js';
import { type PlacedItems, targetKey } from './placed-items.js';
import { canTrash, isTrashItem } from '../removal/trash.js';
import { Refusal, type ConflictChoice, type ConflictSide } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

export interface Request {
  source: Gio.File;
  target: Gio.File;
  /** For undo, which never asks: the target must be free, or else a folder to merge with. */
  onConflict?: 'refuse' | 'merge';
}

export interface Placement extends Request {
  entry: Stat;
  /** The request before Keep Both, to start over with if the target changes meanwhile. */
  request: Request;
  /** Whether the target is on another file system. */
  isFar: boolean;
  destination: Destination;
  /** A folder that is to be deleted has the `print` of what the user agreed to lose. */
  replaces?: { entry: Stat; recoverable: boolean; print?: string };
}

export const sideOf = (file: Gio.File, { kind, size, modified }: Stat): ConflictSide => ({
  file,
  kind,
  size,
  modified: modified === null ? null : Math.floor(modified / 1e6),
});

export class Plan {
  readonly placements: Placement[] = [];
  /** Source folders that are merged into others, innermost first. */
  readonly merged: Placement[] = [];
  /** These want a name that an earlier item gets, and must wait until that is there. */
  readonly later: Request[] = [];

  #claimed = new Set<string>();
  #folders = new Map<string, Stat>();
  #spellings: Spellings;

  constructor(
    private readonly work: JobContext,
    private readonly moves: boolean,
    private readonly placed: PlacedItems,
  ) {
    work.forgetPaths();
    this.#spellings = new Spellings(work.cancellable);
  }

  async add(asked: Request[]): Promise<void> {
    const { cancellable, pause } = this.work;
    const requests = await this.#withFittingNames(asked);
    // Most items have no conflict. Finding those side by side is several times faster.
    const plain = new Map<Request, Stat>();
    await inParallel(requests, async (request) => {
      await pause.wait();
      cancellable.set_error_if_cancelled();
      const looks = [stat(request.source, cancellable), lookUp(request.target, cancellable)];
      const [entry, existing] = await Promise.all(looks).catch(() => []);
      if (entry && !existing) plain.set(request, entry);
    });
    const pacer = new Pacer(cancellable);
    for (const request of requests) {
      if (pacer.due) await pacer.rest();
      if (!this.#claim(request.target)) this.later.push(request);
      else await this.work.attempt(request.source, () => this.#place(request, plain.get(request)));
    }
  }

  /** Leaves out those whose name the target cannot hold, unless another is agreed to. */
  async #withFittingNames(requests: Request[]): Promise<Request[]> {
    const { work } = this;
    const fitting: Request[] = [];
    const pacer = new Pacer(work.cancellable);
    for (const request of requests) {
      if (pacer.due) await pacer.rest();
      await work.pause.wait();
      const { source, target } = request;
      // What fails here fails again when the item is placed, and is asked about then.
      const adapted = await this.#adaptationFor(request).catch(() => null);
      if (!adapted) fitting.push(request);
      else if (await work.mayAdapt(source, adapted))
        fitting.push({ ...request, target: childOf(parentOf(target), adapted.name) });
    }
    return fitting;
  }

  async #adaptationFor({ source, target }: Request): Promise<Adaptation | null> {
    const destination = await this.#destinationOf(target);
    if (destination.isPosix || (await this.#folderOf(source)).fileSystem === destination.id)
      return null;
    return destination.adapt(idOf(target), (await stat(source)).kind === 'folder');
  }

  #destinationOf(target: Gio.File): Promise<Destination> {
    const key = `target in ${parentUri(target.get_uri())}`;
    return this.work.once(key, () => Destination.of(this.work, parentOf(target)));
  }

  #claim(target: Gio.File): boolean {
    const key = targetKey(target);
    return !this.#claimed.has(key) && Boolean(this.#claimed.add(key));
  }

  async #folderOf(file: Gio.File): Promise<Stat> {
    const key = parentUri(file.get_uri());
    const entry =
      this.#folders.get(key) ?? (await statTarget(parentOf(file), this.work.cancellable));
    this.#folders.set(key, entry);
    return entry;
  }

  /** Whether `file` is `folder` or lies anywhere in it, by whatever way either was reached. */
  async #holds(folder: Gio.File, file: Gio.File): Promise<boolean> {
    const { paths } = this.work;
    return paths.holds(await paths.of(folder), await paths.of(file));
  }

  async #place(request: Request, known?: Stat): Promise<void> {
    const { source, target } = request;
    const { cancellable, outcomes } = this.work;
    const entry = known ?? (await stat(source, cancellable));
    if (
      entry.kind === 'folder' &&
      (await this.#holds(source, target)) &&
      !(await this.#holds(target, source))
    )
      return this.work.fail(source, new Refusal(_('A folder cannot be put inside itself.')));
    if (!source.has_parent(null))
      return this.work.fail(source, new Refusal(_('Select the items inside it instead.')));

    const from = await this.#folderOf(source);
    const to = await this.#folderOf(target);
    const isFar = from.fileSystem !== to.fileSystem;
    const destination = await this.#destinationOf(target);
    const placement = { ...request, request, entry, isFar, destination };
    const existing = known ? null : await lookUp(target, cancellable);
    if (!existing) return void this.placements.push(placement);

    const isItself = (await this.#holds(source, target)) && (await this.#holds(target, source));
    if (isItself && this.moves) return outcomes.note(source, 'skipped');
    // Where case is ignored, the old item may be spelt otherwise. Undo must bring it back as it was.
    const listed = destination.isPosix ? target : await this.#spellings.of(target);
    const onExisting = { ...placement, target: listed };
    const choice = isItself ? 'keep-both' : await this.#choose(onExisting, existing);
    if (choice === 'keep-both') {
      this.placements.push({ ...placement, target: await this.#freeName(placement) });
    } else if (choice === 'replace') {
      this.placements.push(onExisting);
    } else if (choice === 'merge') {
      const names = [...(await listWhole(source, cancellable)).keys()].sort();
      const requests: Request[] = [];
      const pacer = new Pacer(cancellable);
      for (const name of names) {
        if (pacer.due) await pacer.rest();
        requests.push({ ...request, source: childOf(source, name), target: childOf(listed, name) });
        outcomes.expect(childOf(source, name), { isPart: true });
      }
      outcomes.note(source, 'done');
      await this.add(requests);
      this.merged.push(placement);
    } else {
      outcomes.note(source, 'skipped');
    }
  }

  async #choose(placement: Placement, existing: Stat): Promise<ConflictChoice> {
    const { source, target, entry, onConflict } = placement;
    const areFolders = entry.kind === 'folder' && existing.kind === 'folder';
    if (onConflict === 'merge' && areFolders) return 'merge';
    if (onConflict) throw new Refusal(_('Another item now has its name.'));

    const recoverable = await canTrash(this.work, target);
    const choices: ConflictChoice[] = ['skip', 'keep-both'];
    if (existing.kind !== 'folder' || !(await this.#holds(target, source))) {
      // A file that this job has just moved there has no other copy, so it is not replaced.
      const isSafe = recoverable || !(await this.placed.mayInclude(target));
      if (isSafe && (await placement.destination.staging()) !== 'direct') choices.push('replace');
      if (areFolders && !isTrashItem(source)) choices.push('merge');
    }
    const sides = { incoming: sideOf(source, entry), existing: sideOf(target, existing) };
    const choice = await this.work.resolve({ ...sides, choices, recoverable });
    if (choice !== 'replace') return choice;
    placement.replaces = { entry: existing, recoverable };
    if (!recoverable && existing.kind === 'folder')
      placement.replaces.print = await fingerprintOf(target, this.work.cancellable);
    return choice;
  }

  async #freeName({ target: taken, entry, destination }: Placement): Promise<Gio.File> {
    const names = numberedNames(
      idOf(taken),
      entry.kind === 'folder',
      await destination.longestName(),
    );
    for (;;) {
      const file = childOf(parentOf(taken), names.next().value);
      if (!(await lookUp(file, this.work.cancellable)) && this.#claim(file)) return file;
    }
  }
}
