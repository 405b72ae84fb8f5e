import { Timer } from './schedule.js';

/** Runs pieces of work in the order given, a few at a time. One that fails does not stop the next. */
export class Turns {
  #waiting: (() => void)[] = [];

  /** After `patience` milliseconds a piece goes on, but no longer holds up the next. */
  constructor(
    private free = 1,
    private readonly patience?: number,
  ) {}

  async take<T>(work: () => Promise<T>): Promise<T> {
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      this.#admit();
    });
    let holdsTurn = true;
    const passOn = () => {
      if (holdsTurn) this.free++;
      holdsTurn = false;
      this.#admit();
    };
    const timer = new Timer(passOn);
    if (this.patience) timer.start(this.patience);
    try {
      return await work();
    } finally {
      timer.stop();
      passOn();
    }
  }

  #admit(): void {
    for (; this.free > 0 && this.#waiting.length > 0; this.free--) this.#waiting.shift()?.();
  }
}
