/** What a running job works with: its questions, its failures and its record of changes. */
import { FileList, fileOf } from '../../files/file-list.js';
import { displayNameOf } from '../../files/labels.js';
import { PathResolver } from '../../files/path-resolver.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Pause } from '../../platform/pause.js';
import { unlessCancelled } from '../../platform/schedule.js';
import { Turns } from '../../platform/turns.js';
import type { Change } from '../history/changes.js';
import type { Job } from './job.js';
import type { Adaptation } from '../drives/name-rules.js';
import { Outcomes } from './outcomes.js';
import type { QueueEntry } from './queue.js';
import { Scratch } from '../disk/scratch.js';
import { Refusal, type Answer, type Conflict, type ConflictChoice } from '../types.js';
import type { Decisions, Failure, SpaceShortage } from '../types.js';
import { failureTitle, type Verb } from './wording.js';

export class JobContext {
  readonly cancellable: Gio.Cancellable;
  /** `attempt` waits for it, and so do the programs that are given `cancellable`. */
  readonly pause: Pause;
  readonly scratch: Scratch;
  readonly changes: Change[] = [];
  readonly failures: Failure[] = [];
  readonly outcomes = new Outcomes();
  /** Deleted for good, and so not among the changes. */
  readonly deleted = new FileList();
  /** Folders that may have changed in ways that the lists above do not tell. */
  readonly touched: Gio.File[] = [];
  /** What undo put in the Trash although it had been changed since. */
  readonly newer: Gio.File[] = [];
  /** How many of the files that arrived were compared with their sources, by where they were read. */
  readonly verified = { fromDrive: 0, perhapsFromCache: 0 };
  /** Whether every copy is read back, and not only those of a move to a removable drive. */
  verifiesCopies = false;
  /** Whether failures are put to the user, or only listed. */
  asksOnFailure = true;
  /** It reverses a step of an earlier run, since when anything may have happened. */
  isCautious = false;

  #answers = new Map<string, string>();
  #questions = new Turns();
  #paths: PathResolver | undefined;
  #known = new Map<string, Promise<unknown>>();

  constructor(
    readonly job: Job,
    readonly verb: Verb,
    private readonly decisions: Decisions,
    private readonly ticket: QueueEntry,
  ) {
    this.cancellable = job.cancellable;
    this.pause = job.pausing;
    this.scratch = new Scratch(job.cancellable);
    this.pause.changed.connect(() => this.#forgetAtPause());
  }

  async takeTurn(): Promise<void> {
    this.job.enter('waiting');
    await this.ticket.takeTurn();
    this.job.enter('running');
  }

  /** Finds something out once for the whole job. A failure is not remembered. */
  once<T>(key: string, find: () => Promise<T>): Promise<T> {
    let known = this.#known.get(key) as Promise<T> | undefined;
    if (!known) {
      this.#known.set(key, (known = find()));
      known.catch(() => this.#known.delete(key));
    }
    return known;
  }

  get paths(): PathResolver {
    return (this.#paths ??= new PathResolver(this.cancellable));
  }

  /** For when links may have been moved. */
  forgetPaths(): void {
    this.#paths = undefined;
  }

  /** The folder's place with every link resolved. */
  async realFolder(folder: Gio.File): Promise<Gio.File> {
    return (await this.paths.ofTarget(folder)).file;
  }

  /** Lists a failure that trying again cannot cure. */
  fail(file: Gio.File, error: unknown): void {
    this.#list(this.#failure(file, error));
  }

  /**
   * Counts the items so far. `reason` is what broke the job off, if anything did, and so accounts
   * for those that it never reached. Any other such item is a fault of ours, and never passes as done.
   */
  closeAccounts(reason?: unknown): void {
    if (isCancelled(reason)) this.outcomes.skipUnaccounted();
    const left = this.outcomes.unaccounted;
    if (left.length > 0 && !reason) logError(new Error(`No outcome for ${left.uris[0]}`));
    for (const file of left)
      this.fail(file, reason ?? new Refusal(_('It was left out, for an unknown reason.')));
    this.outcomes.close();
  }

  /** Repeats `step` for as long as the user says Retry. False if the file was skipped. */
  async attempt(file: Gio.File, step: () => Promise<unknown>): Promise<boolean> {
    for (;;) {
      if (this.pause.isOn) await this.pause.wait();
      this.cancellable.set_error_if_cancelled();
      try {
        await step();
        return true;
      } catch (error) {
        if (isCancelled(error)) throw error;
        const failure = this.#failure(file, error);
        let choice = 'skip';
        try {
          if (this.asksOnFailure)
            choice = await this.#ask('failure', () => this.decisions.failure(failure, this.job));
        } finally {
          if (choice === 'skip') this.#list(failure);
        }
        if (choice === 'skip') return false;
      }
    }
  }

  /** An answer for all covers only conflicts with the same choices and the same risk. */
  async resolve(conflict: Conflict): Promise<ConflictChoice> {
    const { choices, recoverable, existing } = conflict;
    const topic = [...choices, recoverable, existing.kind === 'folder'].join();
    const choice = await this.#ask(topic, () => this.decisions.conflict(conflict, this.job));
    return choices.includes(choice) ? choice : 'skip';
  }

  /** An answer for all items does not cover one that comes with a warning. */
  async mayDelete(file: Gio.File, warning?: string): Promise<boolean> {
    const ask = () => this.decisions.trashUnavailable(file, this.job, warning);
    return (await this.#ask(warning ? 'trash with a warning' : 'trash', ask)) === 'delete';
  }

  /** If not, the file counts as skipped. */
  async mayAdapt(file: Gio.File, adaptation: Adaptation): Promise<boolean> {
    const ask = () => this.decisions.unsupportedName({ file, ...adaptation }, this.job);
    const isAgreed = (await this.#ask('unsupportedName', ask)) === 'adapt';
    if (!isAgreed) this.outcomes.note(file, 'skipped');
    return isAgreed;
  }

  async askPassword(archive: Gio.File, wasWrong: boolean): Promise<string | null> {
    let password: string | null = null;
    await this.#ask('password', async () => {
      password = await this.decisions.password(archive, wasWrong, this.job);
      return { choice: 'retry' };
    });
    return password;
  }

  onShortage(shortage: SpaceShortage): Promise<'retry' | 'proceed'> {
    return this.#ask('shortage', () => this.decisions.shortage(shortage, this.job));
  }

  /** As `attempt`, for a step that is all there is to do to the file. */
  async complete(file: Gio.File, step: () => Promise<unknown>): Promise<void> {
    if (await this.attempt(file, step)) this.outcomes.note(file, 'done');
  }

  /** Anything may happen during a pause. "Replace all" was not said of what is edited then. */
  #forgetAtPause(): void {
    this.forgetPaths();
    if (!this.pause.isAsked) return;
    for (const [topic, choice] of this.#answers)
      if (choice === 'replace') this.#answers.delete(topic);
  }

  #list(failure: Failure): void {
    this.failures.push(failure);
    this.outcomes.note(failure.file, 'failed');
  }

  #failure(file: Gio.File, error: unknown): Failure {
    const cause = error instanceof Refusal ? error.message : causeOf(error);
    // All of very many items may fail, so it holds a URI, as a `FileList` does.
    const uri = file.get_uri();
    return {
      get file() {
        return fileOf(uri);
      },
      title: failureTitle(this.verb, displayNameOf(file)),
      cause,
    };
  }

  #ask<Choice extends string>(topic: string, ask: () => Promise<Answer<Choice>>): Promise<Choice> {
    return this.#questions.take(async () => {
      this.cancellable.set_error_if_cancelled();
      const known = this.#answers.get(topic);
      if (known) return known as Choice;
      const state = this.job.state;
      this.job.enter('asking');
      try {
        const { choice, all } = await unlessCancelled(ask(), this.cancellable);
        if (choice === 'cancel') this.job.cancel();
        this.cancellable.set_error_if_cancelled();
        // Retry is never applied to all, since that could loop for ever.
        if (all && choice !== 'retry') this.#answers.set(topic, choice);
        return choice as Choice;
      } finally {
        // Anything may have happened while the question was open.
        this.forgetPaths();
        this.job.enter(state);
      }
    });
  }
}
