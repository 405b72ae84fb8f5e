import Gtk from 'gi://Gtk?version=4.0';

import { pathBelowUri } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';
import type { Tree } from '../../tree/tree.js';
import type { Tabs } from '../pane/tabs.js';
import type { RowPairs } from './row-pairs.js';

/** Makes two panes that have the same rows fold, move their cursors and scroll together. */
export class Lockstep {
  #panes;
  #trees: Tree[] = [];
  #treesScope = new Scope();
  /** For an open folder, the one opposite as of when both were open. */
  #partners = new WeakMap<FolderModel, FolderModel>();
  /** The side that the user scrolled last. GTK also scrolls by itself, as rows come and go. */
  #leader = 0;
  #isHeld = true;
  #catchUp: Timer;

  constructor(
    private readonly tabs: Tabs,
    private readonly pairs: () => RowPairs,
    private readonly scope: Scope,
  ) {
    this.#panes = tabs.sides;
    this.#leader = this.#current;
    this.#catchUp = new Timer(() => this.#align(), scope);
    scope.listen(tabs.rootChanged, () => (this.#leader = this.#current));
    this.#panes.forEach((pane, side) => {
      let { userScrolls } = pane.view;
      scope.listen(pane.viewChanged, () => (userScrolls = 0));
      scope.listen(pane.scrolled, () => {
        if (userScrolls !== pane.view.userScrolls) this.#leader = side;
        ({ userScrolls } = pane.view);
      });
      // Every layout of the window ends so. Before it, GTK may not know where the rows are.
      scope.listen(pane.laidOut, () => side !== this.#leader && this.#followScroll());
      scope.listen(pane.updated, () => this.#watchTrees());
      // A drag scrolls a pane at its edges.
      const drag = new Gtk.DropControllerMotion();
      scope.connect(drag, 'enter', () => void (this.#leader = side));
      pane.add_controller(drag);
      scope.defer(() => pane.remove_controller(drag));
    });
  }

  /** For work that changes the rows of one side and then of the other. */
  async hold(work: () => Promise<void>): Promise<void> {
    this.#isHeld = true;
    try {
      await work();
    } finally {
      this.#isHeld = false;
      this.#align();
    }
  }

  get #current(): number {
    return Math.max(0, this.#panes.indexOf(this.tabs.current));
  }

  #watchTrees(): void {
    if (this.#panes.every(({ tree }, side) => tree === this.#trees[side])) return;
    this.#trees = this.#panes.map(({ tree }) => tree);
    this.#partners = new WeakMap();
    this.#treesScope.close();
    const scope = (this.#treesScope = new Scope(this.scope));
    this.#trees.forEach((tree, side) => {
      scope.listen(tree.changed, () => this.#catchUp.start(0));
      scope.listen(tree.selection.cursorPlaced, () => {
        if (side !== this.#current) return;
        this.#leader = side;
        this.#followCursor();
      });
    });
    this.#catchUp.start(0);
  }

  get #mayAlign(): boolean {
    return !this.#isHeld && !this.scope.closed && this.#trees.every((tree) => !tree.closed);
  }

  #opposite(side: number, uri: string): Gio.File {
    return this.pairs().opposite(side, pathBelowUri(this.#trees[side].root.uri, uri) ?? '');
  }

  #align(): void {
    if (!this.#mayAlign) return;
    for (const side of [0, 1]) this.#followFolds(side);
    this.#followCursor();
  }

  /** A folder that is open on this side only has either just been opened, or been closed opposite. */
  #followFolds(side: number): void {
    const tree = this.#trees[side];
    const other = this.#trees[1 - side];
    let hasCollapsed = false;
    for (const folder of [...tree.folders]) {
      const entry = tree.folders.entryOf(folder);
      const former = this.#partners.get(folder);
      if (!entry || former?.scope.closed === false) continue;
      const opposite = other.folders.entryFor(this.#opposite(side, folder.uri));
      if (!opposite) continue;
      if (former && !other.expanded.has(opposite.uri)) {
        tree.collapse(entry);
        hasCollapsed = true;
      } else {
        const partner = other.expand(opposite);
        if (partner) this.#partners.set(folder, partner).set(partner, folder);
      }
    }
    // Collapse All Below also forgets the folders inside.
    for (const uri of hasCollapsed ? [...tree.expanded] : []) {
      const isForgotten = !other.expanded.has(this.#opposite(side, uri).get_uri());
      if (isForgotten && !tree.folders.at(uri)) tree.expanded.delete(uri);
    }
  }

  /** Several rows that were selected opposite stay so. */
  #followCursor(): void {
    if (!this.#mayAlign) return;
    const side = this.#current;
    const { cursor } = this.#trees[side];
    const { selection, folders } = this.#trees[1 - side];
    const opposite = cursor && folders.entryFor(this.#opposite(side, cursor.uri));
    if (!opposite || opposite === selection.cursor) return;
    if (selection.size > 1) selection.moveCursor(opposite);
    else selection.selectOnly(opposite);
  }

  #followScroll(): void {
    if (!this.#panes.every(({ isNarrowed }) => isNarrowed)) return;
    const { view: leader } = this.#panes[this.#leader];
    const { view } = this.#panes[1 - this.#leader];
    // Grids of unequal widths have lines of unequal lengths.
    const offset = (leader.scrollOffset * leader.stepOf('line')) / view.stepOf('line');
    const distance = Math.round(offset) - view.scrollOffset;
    if (Math.abs(distance) >= 1) view.scrollBy(distance);
  }
}
