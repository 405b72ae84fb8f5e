import { idle, Pacer } from '../platform/schedule.js';
import type { Entry } from './entry.js';

/** So many are taken at once. Commands have limits on the selection's size, and all are lower. */
const FIRST_PART = 25_000;
const PART = 2000;

/** Selects rows in slices, since making the entries of a big folder would be a long pause. */
export class GrowingSelection {
  readonly chosen = new Set<Entry>();
  /** All that it chose, whatever is done to `chosen` later. */
  readonly entries: Promise<Entry[]>;
  isComplete = false;
  #entries: Entry[] = [];

  /** The rows must not change until it is complete. */
  constructor(
    private readonly rows: Iterator<Entry>,
    readonly isWanted: (entry: Entry) => boolean,
  ) {
    this.#take(FIRST_PART);
    this.entries = this.#takeRest();
  }

  completeNow(): void {
    this.#take(Infinity);
  }

  async #takeRest(): Promise<Entry[]> {
    if (!this.isComplete) await idle();
    const pacer = new Pacer();
    while (!this.isComplete) {
      this.#take(PART);
      if (pacer.due) await pacer.rest();
    }
    return this.#entries;
  }

  #take(count: number): void {
    for (let taken = 0; taken < count && !this.isComplete;) {
      const row = this.rows.next();
      if (row.done) {
        this.isComplete = true;
      } else if (this.isWanted(row.value)) {
        this.chosen.add(row.value);
        this.#entries.push(row.value);
        taken++;
      }
    }
  }
}
