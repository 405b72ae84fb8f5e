import { Signal } from '../platform/signal.js';
import type { Change } from './changes.js';

const MAX_STEPS = 200;

export interface Step {
  /** In plain words: "Moved “a” to “b”". */
  readonly title: string;
  /** Milliseconds since 1970. */
  readonly time: number;
}

type Side = 'done' | 'undone';

/** The steps that can be undone and redone. It lasts as long as the program runs. */
export class History {
  readonly changed = new Signal();

  /** Oldest first, each with the changes that must be reversed to bring it to the other side. */
  #sides = { done: new Map<Step, Change[]>(), undone: new Map<Step, Change[]>() };
  #busy = new Set<Step>();

  /** What can be undone, the next first. */
  get done(): Step[] {
    return this.#list('done');
  }

  /** What can be redone, the next first. */
  get undone(): Step[] {
    return this.#list('undone');
  }

  /** For the engine. */
  add(title: string, changes: Change[]): Step {
    const step = { title, time: Date.now() };
    const { done, undone } = this.#sides;
    undone.clear();
    done.set(step, changes);
    for (const old of [...done.keys()].slice(0, -MAX_STEPS)) done.delete(old);
    this.changed.emit();
    return step;
  }

  /** For the engine: holds a step back until `settle`. Null if it is not on that side. */
  take(side: Side, step: Step): Change[] | null {
    const changes = this.#sides[side].get(step);
    if (!changes || this.#busy.has(step)) return null;
    this.#busy.add(step);
    this.changed.emit();
    return [...changes];
  }

  /** For the engine. A step that was cancelled half-way is on both sides. */
  settle(side: Side, step: Step, left: Change[], made: Change[]): void {
    const [from, to] = [this.#sides[side], this.#sides[side === 'done' ? 'undone' : 'done']];
    if (left.length > 0) from.set(step, left);
    else from.delete(step);
    if (made.length > 0) to.set(step, (to.get(step) ?? []).concat(made));
    this.#busy.delete(step);
    this.changed.emit();
  }

  #list(side: Side): Step[] {
    return [...this.#sides[side].keys()].filter((step) => !this.#busy.has(step)).reverse();
  }
}
