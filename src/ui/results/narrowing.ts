import { childOf } from '../../files/identity.js';
import Gio from '../../platform/gio.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { MatchPath } from '../../tree/match-set.js';
import { MatchTree } from '../../tree/match-tree.js';
import type { Pane } from '../pane/pane.js';

interface Options {
  /** The one that gets the cursor; the first if left out. */
  best?: MatchPath;
  /** Replaces all rows at once, rather than updating those on show. */
  afresh?: boolean;
  isFlat?: boolean;
}

/**
 * Each folder that opens in a view costs five times what it does out of sight. So past this many
 * files, a tree that grows by this factor is built anew, unless the user is at work in it.
 */
const MANY = 100;
const GROWTH = 1.25;
/** In milliseconds. The former rows stay in sight for so long, or typing would flicker. */
const FORMER_ROWS_DELAY = 300;

/** Shows a changing set of files in a pane, in place of its whole tree. */
export class Narrowing {
  #tree: MatchTree | null = null;
  #updating: Gio.Cancellable | null = null;
  /** The cursor's count of placements when we last placed it. Any later one was the user's. */
  #placements = 0;
  #count = 0;
  /** Open from `begin` until the former rows have gone. */
  #waiting: Scope | null = null;

  /** `onEmptied` is called when former rows have given way to an empty list. */
  constructor(
    private readonly pane: Pane,
    private readonly scope: Scope,
    private readonly onEmptied: () => void,
  ) {
    scope.defer(() => this.interrupt());
  }

  get isShown(): boolean {
    return this.#tree !== null && this.#tree === this.pane.tree;
  }

  /** The user has gone to the rows, moved the cursor, or selected something. */
  get wasUsed(): boolean {
    const selection = this.#tree?.selection;
    if (!selection) return false;
    if (this.pane.view.holdsFocus) return true;
    return selection.placements !== this.#placements || !selection.followsCursor;
  }

  /**
   * Another set of files has been asked for. From now on the rows on show cannot be selected, and
   * if no `show` replaces them soon, they give way to an empty list.
   */
  begin(): void {
    const { pane } = this;
    this.interrupt();
    const earlier = this.#waiting;
    const waiting = (this.#waiting = new Scope(this.scope));
    waiting.defer(pane.tree.selection.suspend());
    earlier?.close();
    const empty = () => {
      this.#replaceTree(new MatchTree(pane.folder, pane.sortAndFilter));
      this.onEmptied();
    };
    new Timer(empty, waiting).start(FORMER_ROWS_DELAY);
    pane.updated.emit();
  }

  /** The cursor goes to the best file, unless the user has placed it. */
  async show(paths: MatchPath[], { best = paths[0], afresh, isFlat }: Options = {}): Promise<void> {
    const { pane } = this;
    this.scope.cancellable.set_error_if_cancelled();
    this.interrupt();
    const cancellable = (this.#updating = new Gio.Cancellable());
    const shown = this.isShown && !afresh && !this.#waiting ? this.#tree : null;
    const isMuch = !isFlat && paths.length > Math.max(MANY, this.#count * GROWTH);
    let tree = shown;
    if (!tree || (isMuch && !this.wasUsed)) tree = await this.#build(paths, isFlat, cancellable);
    if (shown && tree !== shown && this.wasUsed) {
      tree.close();
      tree = shown;
    }
    const restoreScroll = shown && this.#rememberScroll(shown);
    if (tree === shown) await tree.setMatches(paths, cancellable);
    this.#count = paths.length;

    const { selection, folders } = tree;
    const before = shown?.cursor?.uri;
    if (tree !== shown) this.#replaceTree(tree);
    else if (this.wasUsed) return;
    let first: Entry | null = null;
    // A list that is ranked by size or date is read from the top.
    if (isFlat && pane.sortAndFilter.column !== 'name') first = tree.root.entryAt(0);
    else if (best) first = folders.entryFor(childOf(pane.folder, best.path));
    selection.selectOnly(first);
    if (first?.uri === before) restoreScroll?.(tree);
    this.#placements = selection.placements;
  }

  /** Tells the tree that `work` follows an operation. The cursor then stays where that left it. */
  expect(work: Promise<unknown>): void {
    if (!this.#tree) return;
    this.#tree.pendingUpdate = work.catch(() => {});
    this.#placements = -1;
  }

  /** Gives up the latest `show`, if it is not done. */
  interrupt(): void {
    this.#updating?.cancel();
  }

  #replaceTree(tree: MatchTree): void {
    this.#waiting?.close();
    this.#waiting = null;
    this.#tree = tree;
    this.#placements = tree.selection.placements;
    this.pane.narrow(tree);
  }

  async #build(paths: MatchPath[], isFlat: boolean | undefined, cancellable: Gio.Cancellable) {
    const { pane } = this;
    const tree = new MatchTree(pane.folder, pane.sortAndFilter, isFlat);
    const sorted = pane.ordering.changed.connect(() => tree.setSortAndFilter(pane.sortAndFilter));
    try {
      await tree.setMatches(paths, cancellable);
      cancellable.set_error_if_cancelled();
      return tree;
    } catch (error) {
      tree.close();
      throw error;
    } finally {
      sorted();
    }
  }

  /** Returns what puts the cursor's file, or else the top one, where it is on screen now. */
  #rememberScroll({ cursor }: MatchTree): ((tree: MatchTree) => void) | null {
    const { view } = this.pane;
    const entry = [cursor, ...view.onScreen].find((each) => view.offsetOf(each) !== null);
    // Rows that have not been laid out have no place to keep.
    if (!entry || view.isMoving) return null;
    const offset = view.offsetOf(entry) ?? 0;
    return ({ folders }) => view.putAtTop(folders.entryFor(entry.file), offset);
  }
}
