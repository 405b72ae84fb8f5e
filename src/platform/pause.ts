/** Holds work up until it is resumed. Whoever has the work's cancellable can find its pause. */
import { isCancelled } from './errors.js';
import Gio from './gio.js';
import { unlessCancelled } from './schedule.js';
import { type Disconnect, Signal } from './signal.js';

const pauses = new WeakMap<Gio.Cancellable, Pause>();

export const pauseOf = (cancellable?: Gio.Cancellable | null) =>
  cancellable ? pauses.get(cancellable) : undefined;

/** Whatever waits here throws as soon as the work is cancelled. */
export class Pause {
  readonly changed = new Signal();
  #isAsked = false;
  #lacksTurn = false;
  #isOn = false;
  #count = 0;
  #since: number | null = null;
  #postponements = 0;
  #waiting = 0;

  constructor(private readonly cancellable: Gio.Cancellable) {
    pauses.set(cancellable, this);
  }

  /** By the user. */
  get isAsked(): boolean {
    return this.#isAsked;
  }

  /** Other work must end first. That holds this work up as a pause does. */
  get lacksTurn(): boolean {
    return this.#lacksTurn;
  }

  /** The work must stop where it can. */
  get isOn(): boolean {
    return this.#isOn;
  }

  /** The work has come to such a place. */
  get hasStopped(): boolean {
    return this.#isOn && this.#waiting > 0;
  }

  /** How often it has come on. What was learnt under another count may be long out of date. */
  get count(): number {
    return this.#count;
  }

  /** When it was first asked for, in milliseconds since 1970. */
  get since(): number | null {
    return this.#since;
  }

  setAsked(isAsked: boolean): void {
    if (isAsked === this.#isAsked) return;
    this.#isAsked = isAsked;
    this.#since ??= Date.now();
    this.#update();
  }

  setLacksTurn(lacksTurn: boolean): void {
    if (lacksTurn === this.#lacksTurn) return;
    this.#lacksTurn = lacksTurn;
    this.#update();
  }

  /** A place where the work can stop. */
  async wait(): Promise<void> {
    while (this.#isOn) await this.#nextChange();
  }

  /** Waits out a pause, and lets none begin until `steps` are over. Such calls must not nest. */
  async postponedFor<T>(steps: () => Promise<T>): Promise<T> {
    // Were it to pass while others postpone the pause, overlapping calls could do so for ever.
    while (this.#isAsked || this.#lacksTurn) await this.#nextChange();
    this.#postponements++;
    try {
      return await steps();
    } finally {
      this.#postponements--;
      if (this.#isAsked || this.#lacksTurn) this.#update();
    }
  }

  /** For a step that cannot go on where it stopped. A pause cancels it, and it then begins anew. */
  async restarting<T>(step: (cancellable: Gio.Cancellable) => Promise<T>): Promise<T> {
    for (;;) {
      await this.wait();
      const own = new Gio.Cancellable();
      const handler = this.cancellable.connect(() => own.cancel());
      const disconnect = this.changed.connect(() => this.#isOn && own.cancel());
      if (this.#isOn) own.cancel();
      try {
        return await step(own);
      } catch (error) {
        const isPaused = own.is_cancelled() && !this.cancellable.is_cancelled();
        if (!isPaused || !isCancelled(error)) throw error;
      } finally {
        disconnect();
        this.cancellable.disconnect(handler);
      }
    }
  }

  /** For work that goes on elsewhere, which `setStopped` stops and continues. */
  follow(setStopped: (isStopped: boolean) => void): Disconnect {
    let isStopped = false;
    const update = () => {
      if (isStopped !== this.#isOn) setStopped((isStopped = this.#isOn));
    };
    const disconnect = this.changed.connect(update);
    this.#waiting++;
    update();
    return () => {
      disconnect();
      this.#waiting--;
    };
  }

  async #nextChange(): Promise<void> {
    let disconnect: Disconnect = () => {};
    const changed = new Promise<void>((resolve) => (disconnect = this.changed.connect(resolve)));
    this.#waiting++;
    try {
      await unlessCancelled(changed, this.cancellable);
    } finally {
      this.#waiting--;
      disconnect();
    }
  }

  #update(): void {
    const isOn = (this.#isAsked || this.#lacksTurn) && this.#postponements === 0;
    if (isOn && !this.#isOn) this.#count++;
    this.#isOn = isOn;
    this.changed.emit();
  }
}
