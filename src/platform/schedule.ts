import GLib from 'gi://GLib';

import type Gio from './gio.js';

/** How long one stretch of work may hold the main loop, in milliseconds. */
const SLICE = 10;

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

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => new Timer(resolve).start(milliseconds));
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
    this.cancellable?.set_error_if_cancelled();
    this.#since = Date.now();
  }
}

/** A one-shot timeout that can be started again. */
export class Timer {
  #source = 0;

  constructor(private readonly callback: () => void) {}

  get running(): boolean {
    return this.#source !== 0;
  }

  /** Does nothing while running, so that a stream of calls cannot put the callback off. */
  start(milliseconds: number): void {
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
