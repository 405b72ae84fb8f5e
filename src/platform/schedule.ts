import GLib from 'gi://GLib';

import { inBackground, ioError, isCancelled } from './errors.js';
import Gio from './gio.js';
import type { Scope } from './scope.js';

/** How long one stretch of work may hold the main loop, in milliseconds. */
const SLICE = 10;
const LONGEST_STRETCH = 1024;
const MAX_AT_ONCE = 8;
/** How long small tasks may follow one another before the window is drawn, in milliseconds. */
const ROUND = 40;

const waiting: (() => void)[] = [];

/** Resolves once input has been handled and the window drawn. Callers take turns. */
export function idle(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) > 1) return;
    GLib.idle_add(GLib.PRIORITY_DEFAULT_IDLE, () => {
      waiting.shift()?.();
      return waiting.length > 0;
    });
  });
}

const queued: (() => void)[] = [];

/** As `idle`, but one caller follows another without a frame between, which would cost far more. */
function turn(): Promise<void> {
  return new Promise((resolve) => {
    if (queued.push(resolve) === 1) void idle().then(runRound);
  });
}

function runRound(): void {
  const started = Date.now();
  GLib.idle_add(GLib.PRIORITY_HIGH_IDLE, () => {
    queued.shift()?.();
    if (queued.length === 0) return GLib.SOURCE_REMOVE;
    if (Math.abs(Date.now() - started) < ROUND) return GLib.SOURCE_CONTINUE;
    void idle().then(runRound);
    return GLib.SOURCE_REMOVE;
  });
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => new Timer(resolve).start(milliseconds));
}

/** Settles as `promise` does, or rejects as soon as the work is cancelled. */
export async function unlessCancelled<T>(
  promise: Promise<T>,
  cancellable: Gio.Cancellable,
): Promise<T> {
  cancellable.set_error_if_cancelled();
  let handler = 0;
  const cancelled = new Promise<never>((_resolve, reject) => {
    handler = cancellable.connect(() => reject(ioError(Gio.IOErrorEnum.CANCELLED, 'cancelled')));
  });
  try {
    return await Promise.race([promise, cancelled]);
  } finally {
    cancellable.disconnect(handler);
  }
}

/** Gives `work` a cancellable that also ends after so many milliseconds. Null if that happened. */
export async function withTimeLimit<T>(
  milliseconds: number,
  cancellable: Gio.Cancellable,
  work: (limited: Gio.Cancellable) => Promise<T>,
): Promise<T | null> {
  const limited = new Gio.Cancellable();
  const timer = new Timer(() => limited.cancel());
  const handler = cancellable.connect(() => limited.cancel());
  timer.start(milliseconds);
  try {
    return await work(limited);
  } catch (error) {
    if (isCancelled(error) && !cancellable.is_cancelled()) return null;
    throw error;
  } finally {
    timer.stop();
    cancellable.disconnect(handler);
  }
}

/** Cuts long work into slices: `if (pacer.due) await pacer.rest()`. */
export class Pacer {
  #since = Date.now();

  constructor(private readonly cancellable: Gio.Cancellable | null = null) {}

  get due(): boolean {
    return Math.abs(Date.now() - this.#since) >= SLICE;
  }

  /** Throws if the work was cancelled meanwhile. */
  async rest(): Promise<void> {
    await idle();
    this.throwIfCancelled();
    this.#since = Date.now();
  }

  throwIfCancelled(): void {
    this.cancellable?.set_error_if_cancelled();
  }

  /** Calls `step` with each number below `count`, and rests when due. */
  async each(count: number, step: (index: number) => unknown): Promise<void> {
    // Quick steps are run in longer and longer stretches, since reading the clock takes time too.
    for (let done = 0, stretch = 16; done < count;) {
      const started = Date.now();
      done = runSteps(done, Math.min(count, done + stretch), step);
      stretch = Date.now() - started < 2 ? Math.min(stretch * 2, LONGEST_STRETCH) : 16;
      if (this.due) await this.rest();
    }
  }
}

/** A function of its own, because loops in an async function are compiled poorly. */
function runSteps(start: number, end: number, step: (index: number) => unknown): number {
  for (let index = start; index < end; index++) step(index);
  return end;
}

/** Work that never overlaps with itself. Requests that come before it has begun share one run. */
export class SerialTask {
  static #unfinished = 0;
  #runs = 0;
  #isQueued = false;
  /** Resolves when the runs requested so far are over. */
  settled: Promise<void> = Promise.resolve();

  /** Neither function is called once `scope` has closed. `onDone` comes after each run. */
  constructor(
    private readonly work: () => Promise<void>,
    private readonly onDone: () => void,
    private readonly scope: Scope,
  ) {}

  get busy(): boolean {
    return this.#runs > 0;
  }

  request(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#runs++;
    SerialTask.#unfinished++;
    const run = this.settled.then(() => this.#run());
    inBackground(run);
    this.settled = run.catch(() => {});
  }

  async #run(): Promise<void> {
    // Hundreds of small tasks would otherwise add up to one long pause.
    if (SerialTask.#unfinished > MAX_AT_ONCE) await turn();
    this.#isQueued = false;
    try {
      if (!this.scope.closed) await this.work();
    } finally {
      this.#runs--;
      SerialTask.#unfinished--;
    }
    if (!this.scope.closed) this.onDone();
  }
}

/** A one-shot timeout that can be started again. */
export class Timer {
  #source = 0;

  /** Once `scope` has closed it is stopped, and cannot be started. */
  constructor(
    private readonly callback: () => void,
    private readonly scope?: Scope,
  ) {
    scope?.defer(() => this.stop());
  }

  get running(): boolean {
    return this.#source !== 0;
  }

  /** Does nothing while running, so that a stream of calls cannot put the callback off. */
  start(milliseconds: number): void {
    if (this.scope?.closed) return;
    this.#source ||= GLib.timeout_add(GLib.PRIORITY_DEFAULT, milliseconds, () => {
      this.#source = 0;
      this.callback();
      return GLib.SOURCE_REMOVE;
    });
  }

  restart(milliseconds: number): void {
    this.stop();
    this.start(milliseconds);
  }

  stop(): void {
    if (this.#source) GLib.source_remove(this.#source);
    this.#source = 0;
  }
}
