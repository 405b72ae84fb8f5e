/** The application's one entry to file operations. See docs/operations.md. */
import { diskChanged } from '../files/disk-change.js';
import { fileOf, type FileOrUri, type Files, membersOf, uriOf } from '../files/file-list.js';
import { childOf, fileAt, idOf, parentOf, TRASH_URI, trashFolder } from '../files/identity.js';
import { displayNameOf } from '../files/labels.js';
import { type Ability, can, isTrash, locationOf } from '../files/location.js';
import { printable, textOf, type NameId } from '../files/names.js';
import { onDisk } from '../files/trash-items.js';
import { isCancelled } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';
import { realFiles } from '../platform/virtual-folders.js';
import { urisChangedBy, type Change } from './history/changes.js';
import { Destination } from './drives/destination.js';
import { removeDuplicates } from './removal/duplicate-removal.js';
import { History, type Step } from './history/history.js';
import { Job } from './jobs/job.js';
import { nameProblem, typedName } from '../files/naming.js';
import type { Request } from './transfer/plan.js';
import type { CopyPair } from './removal/proof.js';
import { outermost, Queue } from './jobs/queue.js';
import { deleteItems, emptyTrash, trashItems } from './removal/removal.js';
import { diskChangeOf, resultOf, titleOf } from './jobs/result.js';
import { changeMode, checkName, make, renameItem } from './single.js';
import { sweepStages } from './disk/staging.js';
import { Transfer } from './transfer/transfer.js';
import { isTrashItem, originalLocation } from './removal/trash.js';
import { Refusal, type Decisions, type Result } from './types.js';
import { makeWay, reverse } from './history/undo.js';
import { jobTitle, type Verb } from './jobs/wording.js';
import { JobContext } from './jobs/job-context.js';

/** An item's path below the target folder, where that is not just its name. */
export type PathFor = (file: Gio.File) => NameId;

export interface JobSpec {
  verb: Verb;
  files: Files;
  /** The target folder or new name, for the job's title. */
  other?: string;
  /** What it must not share with another running job, if that is more than `files`. */
  uses?: Iterable<FileOrUri>;
  /** Where it makes or changes anything. With neither this nor `removes`, that is `files`. */
  writes?: Gio.File[];
  /** What it deletes, or moves away. */
  removes?: Files;
  run(work: JobContext): Promise<unknown>;
  /** In place of adding a step to the history. */
  record?(work: JobContext): void;
}

/** Every method returns at once. `decisions` are those of the window that started the job. */
export class Operations {
  readonly history = new History();
  /** A job was added to `jobs` or left it, or was paused or resumed. */
  readonly changed = new Signal();
  readonly finished = new Signal<[Job, Result]>();
  /** Whether every copy is read back and compared. It is asked when a job is started. */
  verifiesCopies = () => false;

  #jobs = new Set<Job>();
  #unrecorded = new Set<JobContext>();
  #queue = new Queue();
  #sweeping: Promise<void> | null = null;

  /** The unfinished jobs, oldest first. */
  get jobs(): Job[] {
    return [...this.#jobs];
  }

  /** The running jobs that have changed something, and will become a step. */
  get unrecorded(): { job: Job; changes: Change[] }[] {
    return [...this.#unrecorded].filter(({ changes }) => changes.length > 0);
  }

  newFolder(folder: Gio.File, name: string, decisions: Decisions): Job {
    return this.named('create', folder, name, null, decisions, (w, file) => make(w, file, true));
  }

  newFile(folder: Gio.File, name: string, decisions: Decisions): Job {
    return this.named('create', folder, name, null, decisions, (w, file) => make(w, file, false));
  }

  rename(file: Gio.File, name: string, decisions: Decisions): Job {
    return this.named('rename', parentOf(file), name, file, decisions, async (work, to) => {
      if (!to.equal(file)) await renameItem(work, file, to);
    });
  }

  duplicate(files: Gio.File[], decisions: Decisions): Job {
    return this.#transfer('duplicate', files, null, decisions);
  }

  /** With `pathFor`, the folders on the way to each item's place are made too. */
  copy(files: Gio.File[], folder: Gio.File, decisions: Decisions, pathFor?: PathFor): Job {
    return this.#transfer('copy', files, folder, decisions, pathFor);
  }

  move(files: Gio.File[], folder: Gio.File, decisions: Decisions, pathFor?: PathFor): Job {
    if (isTrash(folder)) return this.trash(files, decisions);
    return this.#transfer('move', files, folder, decisions, pathFor);
  }

  /** The copy of each of `duplicates` goes only if the other is proven to stay. */
  trash(files: Files, decisions: Decisions, duplicates: CopyPair[] = []): Job {
    return this.#remove('trash', files, decisions, duplicates);
  }

  /** For good, and without asking: the caller confirms. */
  delete(files: Files, decisions: Decisions, duplicates: CopyPair[] = []): Job {
    return this.#remove('delete', files, decisions, duplicates);
  }

  /** Takes files in `trash:///`, or in a Trash folder on disk. */
  restore(files: Files, decisions: Decisions): Job {
    const run = async (work: JobContext) => {
      const requests: Request[] = [];
      for (const item of await itemsOf(work, membersOf(files))) {
        const source = fileOf(item);
        await work.attempt(source, async () => {
          const target = await originalLocation(source, work.cancellable);
          if (!target) throw new Refusal(_('Its original location is not known.'));
          await makeWay(work, target);
          requests.push({ source, target });
        });
      }
      await new Transfer(work, true).run(requests);
    };
    return this.start({ verb: 'restore', files, removes: files, run }, decisions);
  }

  /** Without asking: the caller confirms. */
  emptyTrash(decisions: Decisions): Job {
    const files = [trashFolder()];
    return this.start({ verb: 'empty', files, removes: files, run: emptyTrash }, decisions);
  }

  /** Sets the bits of `mask` as they are in `mode`, on these items and not on what they hold. */
  setPermissions(files: Gio.File[], mode: number, decisions: Decisions, mask = 0o7777): Job {
    const run = async (work: JobContext) => {
      // Only the owner may change permissions, so Retry is not offered.
      work.asksOnFailure = false;
      work.job.expect(files.length);
      for (const file of files) work.outcomes.expect(file);
      for (const file of files) {
        await work.complete(file, () => changeMode(work, file, mode, mask));
        work.job.advance(1);
      }
    };
    return this.start({ verb: 'permissions', files, run }, decisions);
  }

  /** Undoes the given step, or the latest. Null if there is none, or it is undone already. */
  undo(decisions: Decisions, step = this.history.nextUndo): Job | null {
    return step ? this.#reverse('undo', step, decisions) : null;
  }

  redo(decisions: Decisions, step = this.history.nextRedo): Job | null {
    return step ? this.#reverse('redo', step, decisions) : null;
  }

  #remove(
    verb: 'trash' | 'delete',
    files: Files,
    decisions: Decisions,
    duplicates: CopyPair[],
  ): Job {
    const run = async (work: JobContext) => {
      const items = await itemsOf(work, membersOf(files));
      if (duplicates.length > 0) await removeDuplicates(work, verb, items.map(fileOf), duplicates);
      else await (verb === 'trash' ? trashItems : deleteItems)(work, items.map(uriOf));
    };
    const uses = membersOf(files).concat(duplicates.map(({ kept }) => kept));
    return this.start({ verb, files, uses, removes: files, run }, decisions);
  }

  #reverse(verb: 'undo' | 'redo', step: Step, decisions: Decisions): Job | null {
    const side = verb === 'undo' ? 'done' : 'undone';
    const changes = this.history.take(side, step);
    if (!changes) return null;
    function* uses(all: Change[]) {
      // All reversals use the Trash, which also keeps them in the order they were asked for.
      yield TRASH_URI;
      yield* urisChangedBy(all);
    }
    const order: JobSpec = {
      verb,
      files: [],
      other: step.title,
      uses: uses([...changes]),
      run: (work) => {
        work.isCautious = this.history.isEarlier(step);
        return reverse(work, changes);
      },
      record: (work) => this.history.settle(side, step, changes, work.changes),
    };
    return this.start(order, decisions);
  }

  /** For the engine. A bad name is never put to the user as a question: it is the result's only failure. */
  named(
    verb: Verb,
    folder: Gio.File,
    text: string,
    renamed: Gio.File | null,
    decisions: Decisions,
    step: (work: JobContext, file: Gio.File) => Promise<void>,
  ): Job {
    const name = typedName(text, renamed ? idOf(renamed) : undefined);
    const file = nameProblem(name) ? (renamed ?? folder) : childOf(folder, name);
    const subject = renamed ?? file;
    const run = (work: JobContext) => {
      work.asksOnFailure = false;
      work.outcomes.expect(subject);
      return work.complete(subject, async () => {
        const adapted = nameProblem(name) ? null : await adaptedName(work, folder, name);
        const problem = await checkName(
          folder,
          adapted ? textOf(adapted.name) : text,
          renamed,
          work.cancellable,
        );
        if (adapted && problem) throw new Refusal(adapted.cause);
        if (problem) throw new Refusal(problem);
        if (!adapted) return step(work, file);
        if (!(await work.mayAdapt(subject, adapted))) return;
        order.other = printable(textOf(adapted.name));
        await step(work, childOf(folder, adapted.name));
      });
    };
    const order = { verb, files: [subject], other: printable(text), uses: [subject, file], run };
    return this.start(order, decisions);
  }

  /** Removes what crashed jobs have left. It never fails. */
  sweep(): Promise<void> {
    return (this.#sweeping ??= sweepStages().finally(() => (this.#sweeping = null)));
  }

  #transfer(
    verb: Verb,
    files: Gio.File[],
    folder: Gio.File | null,
    decisions: Decisions,
    pathFor?: PathFor,
  ): Job {
    void this.sweep();
    const pathOf = (file: Gio.File) => pathFor?.(file) ?? idOf(file);
    function* uses() {
      yield* files;
      if (folder) for (const file of files) yield childOf(folder, pathOf(file));
    }
    const run = async (work: JobContext) => {
      const requests: Request[] = [];
      const pacer = new Pacer(work.cancellable);
      for (const source of await itemsOf(work, await realFiles(files, work.cancellable))) {
        if (pacer.due) await pacer.rest();
        // The Trash may have given it another name.
        const named = (isTrashItem(source) && (await originalLocation(source))) || source;
        const target = folder ? childOf(folder, pathOf(named)) : source;
        if (!pathFor) requests.push({ source, target });
        else
          await work.attempt(source, async () => {
            await makeWay(work, target);
            requests.push({ source, target });
          });
      }
      await new Transfer(work, verb === 'move').run(requests);
    };
    const other = folder ? displayNameOf(folder) : '';
    const writes = folder ? [folder] : files;
    const removes = verb === 'move' ? files : [];
    return this.start({ verb, files, other, uses: uses(), writes, removes, run }, decisions);
  }

  /** For the engine. */
  start(order: JobSpec, decisions: Decisions): Job {
    const { verb, files } = order;
    const job = new Job(jobTitle(verb, files, order.other), async (job) => {
      const work = new JobContext(job, verb, decisions, ticket);
      work.verifiesCopies = this.verifiesCopies();
      if (!order.record) this.#unrecorded.add(work);
      let reason: unknown;
      let hasStarted = false;
      try {
        await requireAbility('write', order.writes ?? (order.removes ? [] : files));
        await requireAbility('remove', order.removes ?? []);
        await ticket.start();
        hasStarted = true;
        job.enter('running');
        await order.run(work);
        job.cancellable.set_error_if_cancelled();
      } catch (error) {
        reason = error;
        if (!hasStarted) for (const file of membersOf(files)) work.outcomes.expect(file);
        if (!isCancelled(error) && work.outcomes.unaccounted.length === 0)
          work.fail(files.at(0) ?? fileAt('/'), error);
      }
      await work.scratch.clear();
      work.closeAccounts(reason);
      const { other = '' } = order;
      const result = await resultOf(work, other, isCancelled(reason));
      const change = await diskChangeOf(result);
      this.#unrecorded.delete(work);
      if (order.record) order.record(work);
      else if (work.changes.length > 0)
        result.step = this.history.add(titleOf(work, other), work.changes);
      ticket.release();
      this.#jobs.delete(job);
      job.enter('done');
      this.changed.emit();
      this.finished.emit(job, result);
      diskChanged.emit(change);
      return result;
    });
    const ticket = this.#queue.join(job, order.uses ?? membersOf(files));
    job.pausing.changed.connect(() => this.changed.emit());
    this.#jobs.add(job);
    this.changed.emit();
    return job;
  }
}

/** Refuses the whole job, before it has changed anything. */
async function requireAbility(ability: Ability, files: Files): Promise<void> {
  const places = membersOf(files);
  await new Pacer().each(places.length, (at) => {
    if (!can(ability, places[at])) throw new Refusal(locationOf(places[at]).refusal?.());
  });
}

async function adaptedName(work: JobContext, folder: Gio.File, name: NameId) {
  return (await Destination.of(work, folder)).adapt(name, false);
}

/** The items to act on: those on disk for any in `trash:///`, and none inside another. */
export async function itemsOf<T extends FileOrUri>(work: JobContext, files: T[]): Promise<T[]> {
  const items: T[] = [];
  const pacer = new Pacer();
  for (const file of await outermost(files)) {
    if (pacer.due) await pacer.rest();
    const item = uriOf(file).startsWith(TRASH_URI) ? await itemOnDisk(work, file) : file;
    if (!item) continue;
    work.outcomes.expect(item);
    items.push(item);
  }
  work.cancellable.set_error_if_cancelled();
  return items;
}

async function itemOnDisk<T extends FileOrUri>(work: JobContext, file: T): Promise<T | null> {
  try {
    const item = await onDisk(fileOf(file), work.cancellable);
    return (typeof file === 'string' ? item.get_uri() : item) as T;
  } catch (error) {
    work.outcomes.expect(file);
    if (!isCancelled(error)) work.fail(fileOf(file), error);
    return null;
  }
}
