import Gio from '../../platform/gio.js';
import { Timer } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import type { Result } from '../types.js';

export type JobState =
  'waiting' | 'preparing' | 'running' | 'asking' | 'flushing' | 'finishing' | 'done';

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
const PAUSE = 3000;
/** After so many, the work is said to be stalled. */
const STALL = 10_000;
/** Fewer bytes than this are no sign that the work goes on. */
const LEAST_ADVANCE = 4096;

/** One operation, as the user interface sees it. */
export class Job {
  /** The state or the progress changed; the latter is told ten times a second at most. */
  readonly changed = new Signal();
  readonly cancellable = new Gio.Cancellable();
  readonly progress: Progress = { bytes: 0, totalBytes: 0, files: 0, totalFiles: 0 };
  /** Never rejects: failures and cancellation are part of the result. */
  readonly result: Promise<Result>;

  #state: JobState = 'waiting';
  #since = Date.now();
  /** Milliseconds spent running before the present state, so that questions do not count. */
  #worked = 0;
  /** When the work last went on, and how long it had been running by then. */
  #lastAdvance = { time: 0, worked: 0 };
  #bytesSince = 0;
  #update = new Timer(() => this.changed.emit());

  constructor(
    readonly title: string,
    run: (job: Job) => Promise<Result>,
  ) {
    this.result = Promise.resolve(this).then(run);
  }

  get state(): JobState {
    return this.#state;
  }

  /** From 0 to 1; null while the amount of work is unknown. */
  get fraction(): number | null {
    const { bytes, totalBytes, files, totalFiles } = this.progress;
    const total = totalBytes + totalFiles * FILE_WEIGHT;
    return total > 0 ? Math.min(1, (bytes + files * FILE_WEIGHT) / total) : null;
  }

  /** Null until there is enough to go by, and while the work stands still. */
  get secondsLeft(): number | null {
    const { fraction, progress } = this;
    const { time, worked } = this.#lastAdvance;
    if (this.#state !== 'running' || !fraction || worked < 1000) return null;
    if (progress.files === 0 && progress.bytes < FILE_WEIGHT) return null;
    if (Date.now() - time > PAUSE) return null;
    return Math.ceil(((worked / fraction) * (1 - fraction)) / 1000);
  }

  /** It should be going on, and has not for a while. */
  get isStalled(): boolean {
    const stillSince = Math.max(this.#lastAdvance.time, this.#since);
    return this.#state === 'running' && Date.now() - stillSince > STALL;
  }

  cancel(): void {
    this.cancellable.cancel();
  }

  /** For the engine. */
  enter(state: JobState): void {
    if (state === this.#state) return;
    if (this.#state === 'running') this.#worked += Date.now() - this.#since;
    this.#since = Date.now();
    this.#state = state;
    this.#update.stop();
    this.changed.emit();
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
    this.#bytesSince += Math.max(0, bytes);
    if (files > 0 || this.#bytesSince >= LEAST_ADVANCE) {
      const time = Date.now();
      const running = this.#state === 'running' ? time - this.#since : 0;
      this.#lastAdvance = { time, worked: this.#worked + running };
      this.#bytesSince = 0;
    }
    progress.files = Math.min(progress.files + files, progress.totalFiles);
    progress.bytes = Math.min(progress.bytes + bytes, progress.totalBytes);
    if (this.#state !== 'done') this.#update.start(UPDATE_INTERVAL);
  }
}
