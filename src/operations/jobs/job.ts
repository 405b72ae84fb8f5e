import Gio from '../../platform/gio.js';
import { Pause } from '../../platform/pause.js';
import { Timer } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import type { Result } from '../types.js';

export type JobState =
  'waiting' | 'preparing' | 'running' | 'asking' | 'flushing' | 'verifying' | 'finishing' | 'done';

export interface Progress {
  bytes: number;
  totalBytes: number;
  /** Folders and links count as files. */
  files: number;
  totalFiles: number;
}

const UPDATE_INTERVAL = 100;
/** Making a file takes about as long as copying so many bytes. */
const FILE_WEIGHT = 32 * 1024;
/** After so many milliseconds without progress, the pace so far says nothing of the time left. */
const STANDSTILL = 3000;
/** After so many, the work is said to be stalled. */
const STALL = 10_000;
/** Fewer bytes than this are no sign that the work goes on. */
const LEAST_ADVANCE = 4096;

/** One operation, as the user interface sees it. */
export class Job {
  /** The state or the progress changed; the latter is told ten times a second at most. */
  readonly changed = new Signal();
  readonly cancellable = new Gio.Cancellable();
  /** For the engine, which stops wherever it waits for this. */
  readonly pausing = new Pause(this.cancellable);
  readonly progress: Progress = { bytes: 0, totalBytes: 0, files: 0, totalFiles: 0 };
  /** How far its copies have been read back. */
  readonly verifying = { bytes: 0, totalBytes: 0 };
  /** Never rejects: failures and cancellation are part of the result. */
  readonly result: Promise<Result>;

  /** For the engine: the earlier job on the same files, while this one waits for it. */
  waitsFor: Job | null = null;

  #state: JobState = 'waiting';
  /** Whether the time counts as work. That of questions and pauses does not. */
  #isWorking = false;
  #since = Date.now();
  /** Milliseconds of work before `#since`. */
  #worked = 0;
  /** When the work last went on, and how long it had been running by then. */
  #lastAdvance = { time: 0, worked: 0 };
  #bytesSince = 0;
  #update = new Timer(() => this.changed.emit());

  constructor(
    readonly title: string,
    run: (job: Job) => Promise<Result>,
  ) {
    this.pausing.changed.connect(() => this.#noteChange());
    this.result = Promise.resolve(this).then(run);
  }

  get state(): JobState {
    return this.#state;
  }

  /** From `pause` to `resume`. It may take a moment to stop. */
  get isPaused(): boolean {
    return this.pausing.isAsked && this.#state !== 'done' && !this.cancellable.is_cancelled();
  }

  /** It is paused, and reads and writes no more. */
  get hasStopped(): boolean {
    return this.isPaused && (this.pausing.hasStopped || this.waitsFor !== null);
  }

  /** It cannot begin until another job is resumed or cancelled. */
  get isBehindPause(): boolean {
    return this.waitsFor !== null && (this.waitsFor.isPaused || this.waitsFor.isBehindPause);
  }

  /** From 0 to 1; null while the amount of work is unknown. */
  get fraction(): number | null {
    const { bytes, totalBytes, files, totalFiles } = this.progress;
    const total = totalBytes + this.verifying.totalBytes + totalFiles * FILE_WEIGHT;
    const done = bytes + this.verifying.bytes + files * FILE_WEIGHT;
    return total > 0 ? Math.min(1, done / total) : null;
  }

  /** Null until there is enough to go by, and while the work stands still. */
  get secondsLeft(): number | null {
    const { fraction, progress } = this;
    const { time, worked } = this.#lastAdvance;
    if (!this.#isWorking || !fraction || worked < 1000) return null;
    if (progress.files === 0 && progress.bytes < FILE_WEIGHT) return null;
    if (Date.now() - time > STANDSTILL) return null;
    return Math.ceil(((worked / fraction) * (1 - fraction)) / 1000);
  }

  /** It should be going on, and has not for a while. */
  get isStalled(): boolean {
    const stillSince = Math.max(this.#lastAdvance.time, this.#since);
    return this.#isWorking && Date.now() - stillSince > STALL;
  }

  cancel(): void {
    this.cancellable.cancel();
  }

  pause(): void {
    this.pausing.setAsked(true);
  }

  resume(): void {
    this.pausing.setAsked(false);
  }

  /** For the engine. */
  enter(state: JobState): void {
    if (state === this.#state) return;
    this.#state = state;
    this.#noteChange();
  }

  /** For the engine: more work was found. */
  expect(files: number, bytes = 0): void {
    this.progress.totalFiles += files;
    this.progress.totalBytes += bytes;
    this.#update.start(UPDATE_INTERVAL);
  }

  /** For the engine: work was done or skipped, or with negative amounts must be done again. */
  advance(files: number, bytes = 0): void {
    const { progress } = this;
    progress.files = Math.min(progress.files + files, progress.totalFiles);
    progress.bytes = Math.min(progress.bytes + bytes, progress.totalBytes);
    this.#noteAdvance(files, bytes);
  }

  /** For the engine: as `advance`, for bytes that were read back. */
  advanceVerifying(bytes: number): void {
    const { verifying } = this;
    verifying.bytes = Math.min(verifying.bytes + bytes, verifying.totalBytes);
    this.#noteAdvance(0, bytes);
  }

  #noteChange(): void {
    if (this.#isWorking) this.#worked += Date.now() - this.#since;
    this.#since = Date.now();
    this.#isWorking = ['running', 'verifying'].includes(this.#state) && !this.pausing.isOn;
    this.#update.stop();
    this.changed.emit();
  }

  #noteAdvance(files: number, bytes: number): void {
    this.#bytesSince += Math.max(0, bytes);
    if (files > 0 || this.#bytesSince >= LEAST_ADVANCE) {
      const time = Date.now();
      const running = this.#isWorking ? time - this.#since : 0;
      this.#lastAdvance = { time, worked: this.#worked + running };
      this.#bytesSince = 0;
    }
    if (this.#state !== 'done') this.#update.start(UPDATE_INTERVAL);
  }
}
