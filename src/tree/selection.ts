import { idOf } from '../files/identity.js';
import type { Move } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import { Signal } from '../platform/signal.js';
import type { Entry } from './entry.js';
import { GrowingSelection } from './growing-selection.js';
import type { OpenFolders } from './open-folders.js';

/** A folder that only leads to a match would bring along all that it holds. */
const isSelectable = (entry: Entry) => !entry.isContext && !entry.isPlaceholder;

/**
 * The cursor, and the rows that an action works on. A row stays selected only while it is there, so
 * an action never reaches a file that is hidden, or inside a collapsed folder.
 */
export class Selection {
  readonly changed = new Signal();
  /** The cursor was put somewhere on purpose, and should be brought into view. */
  readonly cursorPlaced = new Signal();
  /** Counts those placements, so that slow work can yield to a later one. */
  placements = 0;

  #cursor: Entry | null = null;
  /** Null while the selection is the cursor's row, and follows it. */
  #chosenSoFar: Set<Entry> | null = null;
  /** It fills that set, unless another has been chosen since. */
  #growing: GrowingSelection | null = null;
  /** Where a range starts. */
  #anchor: Entry | null = null;
  /** False once the user has cleared it: no change may then select a row behind their back. */
  #wantsCursor = true;
  #suspensions = 0;

  constructor(private readonly folders: OpenFolders) {}

  get cursor(): Entry | null {
    return this.#cursor;
  }

  get isSuspended(): boolean {
    return this.#suspensions > 0;
  }

  get entries(): Entry[] {
    if (this.isSuspended) return [];
    return [...(this.#chosen ?? (this.#cursorIfReal ? [this.#cursorIfReal] : []))];
  }

  /** The `entries` of this moment, without a pause if very many are still being selected. */
  async awaitEntries(): Promise<Entry[]> {
    return this.#stillGrowing && !this.isSuspended ? this.#stillGrowing.entries : this.entries;
  }

  /** As their rows stand, from the top. */
  get entriesInOrder(): Entry[] {
    return this.entries.sort((a, b) =>
      a.folder === b.folder ? a.index - b.index : this.folders.compare(a, b),
    );
  }

  /** For a moment after very many were selected, it is still rising. */
  get size(): number {
    if (this.isSuspended) return 0;
    return this.#chosenSoFar?.size ?? (this.#cursorIfReal ? 1 : 0);
  }

  /** Whether the selection is simply the cursor's row. */
  get followsCursor(): boolean {
    return this.#chosenSoFar === null;
  }

  has(entry: Entry): boolean {
    if (this.isSuspended) return false;
    return (
      this.#stillGrowing?.isWanted(entry) ??
      this.#chosenSoFar?.has(entry) ??
      entry === this.#cursorIfReal
    );
  }

  /**
   * Nothing is selected, and only the cursor can move, until the returned function brings back what
   * was selected. The start is not announced, so that a short suspension is never drawn.
   */
  suspend(): () => void {
    this.#suspensions++;
    return () => {
      this.#suspensions--;
      this.changed.emit();
    };
  }

  selectOnly(entry: Entry | null): void {
    this.#chosen = this.#anchor = null;
    this.#placeCursor(entry);
  }

  /** Leaves the selection as it is. */
  moveCursor(entry: Entry): void {
    if (this.isSuspended) return;
    this.#chosen ??= new Set(this.entries);
    this.#placeCursor(entry);
  }

  /** Adds a row to the selection or takes it out, and moves the cursor there. */
  setSelected(entry: Entry, isSelected: boolean): void {
    if (this.isSuspended) return;
    this.#chosen ??= new Set(this.entries);
    if (isSelected && !entry.isPlaceholder) this.#chosen.add(entry);
    else this.#chosen.delete(entry);
    this.#anchor = entry;
    this.#placeCursor(entry);
  }

  /** Selects the rows from the anchor to `entry`, in place of the others unless `adding`. */
  extendTo(entry: Entry, adding = false): void {
    if (this.isSuspended) return;
    this.#anchor ??= this.#cursor ?? entry;
    const [first, last] = [this.#anchor, entry].sort((a, b) => this.folders.compare(a, b));
    this.#withRows(first, last, () => {
      const range = this.#selectable(first, last);
      this.#chosen = new Set(adding ? [...this.entries, ...range] : range);
      this.#placeCursor(entry);
    });
  }

  selectAll(): void {
    if (this.isSuspended) return;
    this.#withRows(null, null, () => this.#grow(isSelectable));
  }

  invert(): void {
    if (this.isSuspended) return;
    const before = this.#chosen ?? new Set(this.entries);
    this.#withRows(null, null, () =>
      this.#grow((entry) => isSelectable(entry) && !before.has(entry)),
    );
  }

  /** With none, the selection follows the cursor again. */
  set(entries: Entry[]): void {
    const real = entries.filter((entry) => !entry.isPlaceholder);
    this.#chosen = entries.length > 0 ? new Set(real) : null;
    this.changed.emit();
  }

  deselect(entries: Set<Entry>): void {
    this.#chosen = new Set(this.entries.filter((entry) => !entries.has(entry)));
    this.changed.emit();
  }

  /** For the tree, before rows change. */
  stopGrowing(): void {
    this.#growing?.completeNow();
    this.#growing = null;
  }

  /** For the tree: these have lost their rows, perhaps only to come back under another name. */
  drop(lost: Entry[], moves: Move[] = []): void {
    if (this.#anchor && this.#anchor.index < 0) this.#anchor = null;
    const chosen = this.#chosen;
    const dropped = lost.filter((entry) => chosen?.delete(entry));
    if (!chosen || dropped.length === 0) return;
    for (const { from, to } of moves) {
      const id = idOf(from);
      const successor = this.folders.entryFor(to);
      if (successor && dropped.some((entry) => entry.id === id && entry.file.equal(from)))
        chosen.add(successor);
    }
    if (chosen.size === 0) this.#chosen = null;
  }

  /** For the tree, when it closes. */
  clear(): void {
    this.#cursor = this.#chosen = this.#anchor = null;
  }

  /** For the tree, after rows changed: takes the first of these that has a row, or the top row. */
  recoverCursor(candidates: (Entry | null)[]): void {
    const { folders } = this;
    // The top row is only a default, until the folder is complete or someone moves the cursor.
    const isDefault = folders.root.loading && this.placements === 0;
    this.#cursor =
      candidates.find((entry) => entry && !isDefault && folders.hasRow(entry)) ??
      (this.#wantsCursor ? folders.root.entryAt(0) : null);
  }

  get #cursorIfReal(): Entry | null {
    return this.#cursor?.isPlaceholder ? null : this.#cursor;
  }

  get #chosen(): Set<Entry> | null {
    this.#stillGrowing?.completeNow();
    return this.#chosenSoFar;
  }

  set #chosen(entries: Set<Entry> | null) {
    this.#chosenSoFar = entries;
  }

  get #stillGrowing(): GrowingSelection | null {
    const growing = this.#growing;
    return growing && !growing.isComplete && growing.chosen === this.#chosenSoFar ? growing : null;
  }

  /** Nothing is selected meanwhile, so that no key can act on a part of what was asked for. */
  #withRows(first: Entry | null, last: Entry | null, select: () => void): void {
    const opening = this.folders.openBetween?.(first, last);
    if (!opening) return select();
    const opened = opening.finally(this.suspend());
    inBackground(opened.then((areAllOpen) => areAllOpen && !this.isSuspended && select()));
  }

  #grow(isWanted: (entry: Entry) => boolean): void {
    this.stopGrowing();
    const growing = new GrowingSelection(this.folders.entries(), isWanted);
    this.#chosen = growing.chosen;
    this.changed.emit();
    if (growing.isComplete) return;
    this.#growing = growing;
    const announce = () => {
      if (this.#growing === growing) this.#growing = null;
      if (this.#chosenSoFar === growing.chosen) this.changed.emit();
    };
    inBackground(growing.entries.then(announce));
  }

  #selectable(first: Entry, last: Entry): Entry[] {
    return [...this.folders.entries(first, last)].filter(isSelectable);
  }

  #placeCursor(entry: Entry | null): void {
    this.placements++;
    this.#cursor = entry;
    this.#wantsCursor = entry !== null || this.folders.root.rowCount === 0;
    this.cursorPlaced.emit();
    this.changed.emit();
  }
}
