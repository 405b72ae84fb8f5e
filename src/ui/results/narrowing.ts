import { childOf, pathBelow } from '../../files/identity.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, formatCount } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { MatchPath } from '../../tree/match-set.js';
import { MatchTree, type ContentsFactory } from '../../tree/match-tree.js';
import type { Pane } from '../pane/pane.js';

interface Options {
  /** The one that gets the cursor; the first if left out. */
  best?: MatchPath;
  /** Replaces all rows at once, rather than updating those on show. */
  afresh?: boolean;
  isFlat?: boolean;
  /** The cursor stays on its file, if that is still among them. */
  keepsCursor?: boolean;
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
  /** Set it at the start, if folders that match are not to open as they are on disk. */
  contentsOf?: ContentsFactory;
  #tree: MatchTree | null = null;
  #updating: Gio.Cancellable | null = null;
  /** The cursor's count of placements when we last placed it. Any later one was the user's. */
  #placements = 0;
  #count = 0;
  /** Open from `begin` until the former rows have gone. */
  #waiting: Scope | null = null;
  /** What was last asked for, and the end of the work on it. */
  #latest: { paths: MatchPath[]; options: Options; ended: Promise<unknown> } | null = null;

  /** `onNews` is called when former rows have given way to an empty list, and for `activity`. */
  constructor(
    private readonly pane: Pane,
    private readonly scope: Scope,
    private readonly onNews: () => void,
  ) {
    scope.defer(() => this.interrupt());
    scope.listen(pane.viewChanged, () => inBackground(this.#followView()));
    scope.listen(pane.laidOut, () => {
      const { onScreen, screenful } = pane.view;
      if (this.isShown) void this.#tree?.waiting.openNear(onScreen.at(-1) ?? null, screenful);
    });
  }

  get isShown(): boolean {
    return this.#tree !== null && this.#tree === this.pane.tree;
  }

  /** For the status line, while a selection waits for its rows. */
  get activity(): string | false {
    const opened = this.#tree?.waiting.opened;
    return !!opened && formatCount('Selecting… %d folder', 'Selecting… %d folders', opened);
  }

  /** The user has gone to the rows, is naming one, has moved the cursor, or has selected something. */
  get wasUsed(): boolean {
    const selection = this.#tree?.selection;
    if (!selection) return false;
    const { view, overlay, frame } = this.pane;
    const isNaming = (overlay.get_focus_child() ?? frame) !== frame;
    if (view.holdsFocus || isNaming) return true;
    return selection.placements !== this.#placements || !selection.followsCursor;
  }

  /**
   * Another set of files has been asked for. From now on the rows on show cannot be selected, and
   * if no `show` replaces them soon, they give way to an empty list.
   */
  begin(): void {
    const { pane } = this;
    this.interrupt();
    this.#latest = null;
    const earlier = this.#waiting;
    const waiting = (this.#waiting = new Scope(this.scope));
    waiting.defer(pane.tree.selection.suspend());
    earlier?.close();
    const empty = () => {
      this.#replaceTree(new MatchTree(pane.folder, pane.sortAndFilter, false, this.contentsOf));
      this.onNews();
    };
    new Timer(empty, waiting).start(FORMER_ROWS_DELAY);
    pane.updated.emit();
  }

  /** The cursor goes to the best file, unless the user has placed it. */
  show(paths: MatchPath[], options: Options = {}): Promise<void> {
    const work = this.#show(paths, options);
    this.#latest = { paths, options, ended: work.catch(() => {}) };
    return work;
  }

  /** A grid has no rows for the folders between, and so shows every kind of results as a list. */
  #isFlat(options: Options): boolean {
    return this.pane.isGrid || !!options.isFlat;
  }

  async #followView(): Promise<void> {
    const latest = this.#latest;
    await latest?.ended;
    if (!latest || latest !== this.#latest || this.scope.closed || !this.isShown) return;
    if (this.#tree?.folders.isFlat === this.#isFlat(latest.options)) return;
    await this.show(latest.paths, { ...latest.options, afresh: false, keepsCursor: true });
  }

  async #show(paths: MatchPath[], options: Options): Promise<void> {
    const { pane } = this;
    const { best = paths.at(0), afresh, keepsCursor } = options;
    const isFlat = this.#isFlat(options);
    this.scope.cancellable.set_error_if_cancelled();
    this.interrupt();
    const cancellable = (this.#updating = new Gio.Cancellable());
    const current = this.isShown && !afresh && !this.#waiting ? this.#tree : null;
    const shown = current?.folders.isFlat === isFlat ? current : null;
    const isMuch = !isFlat && paths.length > Math.max(MANY, this.#count * GROWTH);
    let tree = shown;
    if (!tree || (isMuch && !this.wasUsed)) tree = await this.#build(paths, isFlat, cancellable);
    if (shown && tree !== shown && this.wasUsed) {
      tree.close();
      tree = shown;
    }
    const anchor = shown && this.#anchorIn(shown);
    const before = current?.cursor?.file;
    if (tree === shown) await tree.setMatches(paths, cancellable);
    this.#count = paths.length;
    if (tree === shown && this.wasUsed) return;

    const former = keepsCursor && before ? pathBelow(pane.folder, before) : null;
    const kept = former === null ? undefined : paths.find(({ path }) => path === former);
    const wanted = best ? childOf(pane.folder, (kept ?? best).path) : pane.folder;
    try {
      for (const file of [wanted, anchor?.file ?? wanted]) await tree.waiting.openTo(file);
      await tree.waiting.openNear(tree.folders.entryFor(wanted), pane.view.screenful);
      cancellable.set_error_if_cancelled();
    } catch (error) {
      if (tree !== shown) tree.close();
      throw error;
    }

    const { selection, folders } = tree;
    if (tree !== shown) this.#replaceTree(tree);
    else if (this.wasUsed) return;
    let first: Entry | null = null;
    // A list that is ranked by size or date is read from the top.
    if (!kept && isFlat && pane.sortAndFilter.column !== 'name') first = tree.root.entryAt(0);
    else if (best) first = folders.entryFor(wanted);
    selection.selectOnly(first);
    if (anchor && first?.uri === before?.get_uri())
      pane.view.putAtTop(folders.entryFor(anchor.file), anchor.offset);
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
    this.#followWaitingFolders(tree);
    this.#placements = tree.selection.placements;
    this.pane.narrow(tree);
  }

  #followWaitingFolders(tree: MatchTree): void {
    let covering: Scope | null = null;
    tree.root.scope.listen(tree.waiting.progressed, () => {
      if (tree.waiting.opened === null) {
        covering?.close();
        covering = null;
      } else if (!covering && this.isShown) {
        covering = new Scope(this.scope);
        covering.defer(tree.root.scope.defer(() => covering?.close()));
        const text = _(
          'The matches lie in very many folders. As a list they are selected at once.',
        );
        this.pane.cover(
          { icon: 'edit-select-all-symbolic', title: _('Selecting…'), text },
          covering,
        );
      }
      this.onNews();
      if (covering) this.pane.updated.emit();
    });
    // Folders that open above the cursor must not push it out of the window.
    tree.root.scope.listen(tree.changing, () => {
      const { view } = this.pane;
      const offset = tree.waiting.isBusy && !view.isMoving ? view.offsetOf(tree.cursor) : null;
      if (offset !== null) view.putAtTop(tree.cursor, offset);
    });
  }

  async #build(paths: MatchPath[], isFlat: boolean, cancellable: Gio.Cancellable) {
    const { pane } = this;
    const tree = new MatchTree(pane.folder, pane.sortAndFilter, isFlat, this.contentsOf);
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

  /** The cursor's file, or else the top one, and where it is on screen now. */
  #anchorIn({ cursor }: MatchTree): { file: Gio.File; offset: number } | null {
    const { view } = this.pane;
    const entry = [cursor, ...view.onScreen].find((each) => view.offsetOf(each) !== null);
    // Rows that have not been laid out have no place to keep.
    if (!entry || view.isMoving) return null;
    return { file: entry.file, offset: view.offsetOf(entry) ?? 0 };
  }
}
