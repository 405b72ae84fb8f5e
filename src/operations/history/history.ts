import { Signal } from '../../platform/signal.js';
import type { Change } from './changes.js';

const MAX_STEPS = 200;

export interface Step {
  /** In plain words: "Moved “a” to “b”". */
  readonly title: string;
  /** Milliseconds since 1970. */
  readonly time: number;
}

type Side = 'done' | 'undone';

export interface StepRecord {
  step: Step;
  side: Side;
  changes: Change[];
}

/** The steps that can be undone and redone. */
export class History {
  readonly changed = new Signal();

  /** Oldest first, each with the changes that must be reversed to bring it to the other side. */
  #sides = { done: new Map<Step, Change[]>(), undone: new Map<Step, Change[]>() };
  #busy = new Set<Step>();
  #earlier = new Set<Step>();

  /** What can be undone, the next first. */
  get done(): Step[] {
    return this.#list('done');
  }

  /** What can be redone, the next first. */
  get undone(): Step[] {
    return this.#list('undone');
  }

  /** What plain Undo takes: never a step of an earlier run, which the user may have forgotten. */
  get nextUndo(): Step | undefined {
    return this.done.find((step) => !this.isEarlier(step));
  }

  get nextRedo(): Step | undefined {
    return this.undone.find((step) => !this.isEarlier(step));
  }

  /** Oldest first. */
  get records(): StepRecord[] {
    return (['done', 'undone'] as const).flatMap((side) =>
      [...this.#sides[side]].map(([step, changes]) => ({ step, side, changes })),
    );
  }

  /** Whether it comes from an earlier run, and has not been wholly reversed in this one. */
  isEarlier(step: Step): boolean {
    return this.#earlier.has(step);
  }

  addEarlier(records: StepRecord[]): void {
    const ours = this.records;
    for (const side of Object.values(this.#sides)) side.clear();
    // A new step ends redo.
    const earlier = records.filter(({ side }) => side === 'done' || ours.length === 0);
    for (const { step } of earlier) this.#earlier.add(step);
    for (const { step, side, changes } of [...earlier, ...ours])
      this.#sides[side].set(step, changes);
    this.#trim();
  }

  forgetEarlier(): void {
    for (const step of this.#earlier)
      for (const side of Object.values(this.#sides)) side.delete(step);
    this.changed.emit();
  }

  /** For the engine. */
  add(title: string, changes: Change[]): Step {
    const step = { title, time: Date.now() };
    const { done, undone } = this.#sides;
    undone.clear();
    done.set(step, changes);
    this.#trim();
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
    const from = this.#sides[side];
    const to = this.#sides[side === 'done' ? 'undone' : 'done'];
    if (left.length > 0) from.set(step, left);
    else from.delete(step);
    if (left.length === 0) this.#earlier.delete(step);
    if (made.length > 0) to.set(step, (to.get(step) ?? []).concat(made));
    this.#busy.delete(step);
    this.changed.emit();
  }

  #trim(): void {
    const { done } = this.#sides;
    for (const old of [...done.keys()].slice(0, -MAX_STEPS)) done.delete(old);
  }

  #list(side: Side): Step[] {
    return [...this.#sides[side].keys()].filter((step) => !this.#busy.has(step)).reverse();
  }
}
