/** What a running job works with: its questions, its failures and its record of changes. */
import { displayNameOf } from '../files/identity.js';
import { causeOf, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import type { Change } from './changes.js';
import { realFolder } from './commands.js';
import type { Job } from './job.js';
import { unlessCancelled, type Ticket } from './queue.js';
import { Refusal, type Answer, type Conflict, type ConflictChoice } from './types.js';
import type { Decisions, Failure } from './types.js';
import { failureTitle, type Verb } from './wording.js';

export class Work {
  readonly cancellable: Gio.Cancellable;
  readonly changes: Change[] = [];
  readonly failures: Failure[] = [];
  /** Deleted for good, and so not among the changes. */
  readonly deleted: Gio.File[] = [];
  /** Folders that may have changed in ways that the lists above do not tell. */
  readonly touched: Gio.File[] = [];
  /** What undo put in the Trash although it had been changed since. */
  readonly newer: Gio.File[] = [];
  /** Whether failures are put to the user, or only listed. */
  asksOnFailure = true;

  #answers = new Map<string, string>();
  #lastQuestion: Promise<unknown> = Promise.resolve();
  #known = new Map<string, Promise<unknown>>();

  constructor(
    readonly job: Job,
    readonly verb: Verb,
    private readonly decisions: Decisions,
    private readonly ticket: Ticket,
  ) {
    this.cancellable = job.cancellable;
  }

  async takeTurn(): Promise<void> {
    this.job.enter('waiting');
    await this.ticket.takeTurn(this.cancellable);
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

  realFolder(folder: Gio.File): Promise<Gio.File> {
    return this.once(`real ${folder.get_uri()}`, () => realFolder(folder, this.cancellable));
  }

  /** Lists a failure that trying again cannot cure. */
  fail(file: Gio.File, error: unknown): void {
    this.failures.push(this.#failure(file, error));
  }

  /** Repeats `step` for as long as the user says Retry. False if the file was skipped. */
  async attempt(file: Gio.File, step: () => Promise<unknown>): Promise<boolean> {
    for (;;) {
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
          if (choice === 'skip') this.failures.push(failure);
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

  async mayDelete(file: Gio.File): Promise<boolean> {
    const ask = () => this.decisions.trashUnavailable(file, this.job);
    return (await this.#ask('trash', ask)) === 'delete';
  }

  #failure(file: Gio.File, error: unknown): Failure {
    const cause = error instanceof Refusal ? error.message : causeOf(error);
    return { file, title: failureTitle(this.verb, displayNameOf(file)), cause };
  }

  #ask<Choice extends string>(topic: string, ask: () => Promise<Answer<Choice>>): Promise<Choice> {
    const question = this.#lastQuestion.then(async () => {
      this.cancellable.set_error_if_cancelled();
      const known = this.#answers.get(topic);
      if (known) return known as Choice;
      const state = this.job.state;
      this.job.enter('asking');
      try {
        const { choice, all } = await unlessCancelled(ask(), this.cancellable);
        if (choice === 'cancel') this.job.cancel();
        this.cancellable.set_error_if_cancelled();
        // Retrying all for ever would never end.
        if (all && choice !== 'retry') this.#answers.set(topic, choice);
        return choice as Choice;
      } finally {
        this.job.enter(state);
      }
    });
    this.#lastQuestion = question.catch(() => {});
    return question;
  }
}
