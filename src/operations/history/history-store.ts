/** Keeps the undo history in its file, so that it outlives the program. */
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import { StateFile, stateFileNamed } from '../../platform/state-file.js';
import { decodeHistory, encodeHistory, SIZE_LIMIT } from './history-format.js';
import type { StepRecord } from './history.js';
import type { Operations } from '../operations.js';

/** A crash loses the record of this many milliseconds of a running job. */
const CHECKPOINT = 1000;

export class HistoryStore {
  /** With the name under which an unreadable file was kept. */
  readonly setAside = new Signal<[name: string]>();
  /** With the work of writing the file, which the program must stay for. */
  readonly saving = new Signal<[Promise<void>]>();
  #file: StateFile;
  #isOn = true;
  #loaded: Promise<void> | undefined;
  #queued: Promise<void> | undefined;
  #checkpointed = 0;
  #timer = new Timer(() => this.#checkpoint());

  constructor(
    private readonly operations: Operations,
    file = stateFileNamed('history.jsonl'),
  ) {
    this.#file = new StateFile(file, SIZE_LIMIT);
    operations.history.changed.connect(() => this.#saveSoon());
    operations.changed.connect(() => this.#timer.start(CHECKPOINT));
  }

  /** Adds the earlier runs' steps to the history. Nothing reads the file before they are needed. */
  load(): Promise<void> {
    return (this.#loaded ??= (async () => {
      const aside = await this.#file.load(async (bytes) => {
        const records = await decodeHistory(bytes);
        if (this.#isOn) this.operations.history.addEarlier(records);
      });
      if (aside) this.setAside.emit(aside);
    })());
  }

  /** Turning it off removes the file and the earlier runs' steps. */
  setOn(isOn: boolean): Promise<void> {
    this.#isOn = isOn;
    if (isOn) return this.save();
    this.#loaded ??= Promise.resolve();
    this.operations.history.forgetEarlier();
    return this.#file.erase();
  }

  /** Calls that come before the writing has begun share it. */
  save(): Promise<void> {
    return (this.#queued ??= this.load().then(() =>
      this.#file.save(async () => {
        this.#queued = undefined;
        return this.#isOn ? encodeHistory(this.#records()) : null;
      }),
    ));
  }

  #records(): StepRecord[] {
    const { history, unrecorded } = this.operations;
    const interrupted = unrecorded.map(({ job, changes }): StepRecord => {
      const step = { title: format(_('Interrupted: %s'), job.title), time: Date.now() };
      return { step, side: 'done', changes };
    });
    return [...history.records, ...interrupted];
  }

  #saveSoon(): void {
    if (this.#isOn && !this.#queued) this.saving.emit(this.save());
  }

  #checkpoint(): void {
    const count = this.operations.unrecorded.reduce((sum, { changes }) => sum + changes.length, 0);
    if (count > 0 && count !== this.#checkpointed) this.#saveSoon();
    this.#checkpointed = count;
    if (this.operations.jobs.length > 0) this.#timer.start(CHECKPOINT);
  }
}
