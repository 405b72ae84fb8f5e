import type { Move } from '../files/watcher.js';
import type { Entry } from './entry.js';
import type { Tree } from './tree.js';

/**
 * Several selected rows, on top of the cursor. With no marks, the cursor's row is the selection.
 * A mark ends with its row, so an action never reaches a file that is folded away or hidden.
 */
export class Marks {
  #entries = new Set<Entry>();
  /** Where a range starts. */
  #anchor: Entry | null = null;

  constructor(private readonly tree: Tree) {}

  [Symbol.iterator](): Iterator<Entry> {
    return this.#entries.values();
  }

  get size(): number {
    return this.#entries.size;
  }

  isSelected(entry: Entry): boolean {
    return this.size > 0 ? this.#entries.has(entry) : entry === this.tree.cursor;
  }

  /** Selects one row alone. */
  pick(entry: Entry | null): void {
    this.#entries.clear();
    this.#anchor = null;
    this.tree.placeCursor(entry);
  }

  /** Moves the cursor and leaves the selection as it is. */
  pass(entry: Entry): void {
    this.#entries = new Set(this.tree.selected);
    this.tree.placeCursor(entry);
  }

  toggle(entry: Entry): void {
    // With nothing marked, the cursor's row is selected already and this makes it stay so.
    const wasMarked = this.#entries.has(entry);
    this.#entries = new Set(this.tree.selected);
    if (wasMarked) this.#entries.delete(entry);
    else this.#entries.add(entry);
    this.#anchor = entry;
    this.tree.placeCursor(entry);
  }

  /** Selects the rows from the anchor to `entry`, in place of the others unless `adding`. */
  extendTo(entry: Entry, adding = false): void {
    const { tree } = this;
    this.#anchor ??= tree.cursor ?? entry;
    const ends = [tree.positionOf(this.#anchor), tree.positionOf(entry)];
    const range = this.#between(Math.min(...ends), Math.max(...ends));
    this.#entries = new Set(adding ? [...tree.selected, ...range] : range);
    tree.placeCursor(entry);
  }

  selectAll(): void {
    this.set(this.#between());
  }

  /** A folder that only leads to a match would bring along all that it holds. */
  #between(first?: number, last?: number): Entry[] {
    return this.tree.entriesBetween(first, last).filter((entry) => !entry.isContext);
  }

  set(entries: Entry[]): void {
    this.#entries = new Set(entries);
    this.tree.updated.emit();
  }

  followMoves(moves: Move[]): void {
    if (this.size === 0) return;
    for (const { from, to } of moves) {
      const old = [...this.#entries].find((entry) => entry.index < 0 && entry.file.equal(from));
      const successor = old && this.tree.entryFor(to);
      if (successor) this.#entries.add(successor);
    }
  }

  prune(): void {
    for (const entry of this.#entries) if (!this.tree.hasRow(entry)) this.#entries.delete(entry);
    if (this.#anchor && !this.tree.hasRow(this.#anchor)) this.#anchor = null;
  }
}
