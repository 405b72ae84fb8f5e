import Adw from 'gi://Adw?version=1';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import type { FileList, Files } from '../../files/file-list.js';
import { isBelow } from '../../files/identity.js';
import type { CopyPair } from '../../operations/removal/proof.js';
import { releaseMemoryLater } from '../../platform/collector.js';
import { inBackground, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { SortAndFilter } from '../../tree/sort-and-filter.js';
import type { Entry } from '../../tree/entry.js';
import { ExpandedFolders } from '../../tree/expanded-folders.js';
import { History, relocated, type ViewState } from '../../tree/history.js';
import { Tree } from '../../tree/tree.js';
import type { Commands } from '../commands/commands.js';
import { Pointer } from '../tree/pointer.js';
import { TreeView } from '../tree/tree-view.js';
import { addTypeAhead } from '../tree/type-ahead.js';
import { pageFor, RootPage, type Page } from './root-page.js';

export interface LeavingDuplicates {
  /** Each copy that is to go, with one that stays. */
  pairs: CopyPair[];
  /** The number of groups of which no copy would stay. */
  emptied: number;
}

/** One tab, or the second pane: a root with its history, and the view of its tree. */
export class Pane extends Gtk.Box {
  static {
    GObject.registerClass({ GTypeName: 'FileTreePane' }, this);
  }

  readonly scope = new Scope();
  readonly history = new History();
  /** It stays above all bars. */
  readonly heading = new Adw.Bin();
  readonly overlay = new Gtk.Overlay();
  readonly view: TreeView;
  readonly pointer: Pointer;
  /** Another tree is on show: a new root's, or a narrowed one. */
  readonly treeReplaced = new Signal();
  readonly rootChanged = new Signal();
  /** With the state of the root that is being left. */
  readonly leaving = new Signal<[ViewState]>();
  /** With the URI of a root that has been read. */
  readonly visited = new Signal<[string]>();
  readonly refreshed = new Signal();
  /** An operation has made, removed or replaced these, anywhere. */
  readonly filesChanged = new Signal<[FileList]>();
  /** Anything about the tree on show changed. */
  readonly updated = new Signal();
  /** What to say when a narrowed tree has no rows. */
  emptyPage: Page | null = null;
  rootPage: Page | null = null;
  /** What the status line says of a narrowed tree. */
  summary = '';
  /** Set while duplicates are shown. It takes the files that are to go. */
  duplicatesAmong: ((files: Files) => Promise<LeavingDuplicates>) | null = null;

  #whole!: Tree;
  #narrowed: Tree | null = null;
  #shownScope = new Scope();
  /** Where the whole tree was scrolled to before it was narrowed. */
  #restoreScroll: (() => void) | null = null;
  /** A state whose folders are still loading. */
  #restoring: ViewState | null = null;
  #folderSize: SortAndFilter['folderSize'];

  constructor(
    private readonly settings: Gio.Settings,
    commands: Commands,
    private readonly expandedIn: (root: string) => string[],
    state: ViewState,
  ) {
    super({ orientation: Gtk.Orientation.VERTICAL });
    const { scope } = this;
    scope.defer(() => {
      this.#shownScope.close();
      this.#narrowed?.close();
      this.#whole.close();
      releaseMemoryLater();
    });
    this.view = new TreeView(settings, commands.menus.columns(), scope);
    commands.addTreeKeys(this.view, scope);
    addTypeAhead(this.view, scope);
    this.pointer = new Pointer(this.view, scope);
    this.overlay.set_child(this.view);
    this.append(this.heading);
    this.append(this.overlay);

    scope.connect(settings, 'changed', (_settings, key) => {
      if (key === 'show-hidden') this.sortAgain();
    });
    scope.listen(this.view.columns.orderChanged, () => this.sortAgain());
    this.restore(state);
    const page = new RootPage(this.overlay);
    scope.listen(this.updated, () => page.show(this.#page()));
  }

  /** The root. */
  get folder(): Gio.File {
    return this.#whole.file;
  }

  /** The tree on show. */
  get tree(): Tree {
    return this.#narrowed ?? this.#whole;
  }

  /** The tree of all files, which stays open behind a narrowed one. */
  get wholeTree(): Tree {
    return this.#whole;
  }

  get isNarrowed(): boolean {
    return this.#narrowed !== null;
  }

  get sortAndFilter(): SortAndFilter {
    return {
      showHidden: this.settings.get_boolean('show-hidden'),
      ...this.view.columns.order,
      folderSize: this.#folderSize,
    };
  }

  get state(): ViewState {
    const tree = this.#whole;
    const root = tree.root.uri;
    const { offset, rowHeight } = this.view.scroller;
    const topPosition = this.#narrowed || offset < 1 ? -1 : Math.round(offset / rowHeight);
    const { cursor, top: topUri } = this.#restoring ?? {};
    return {
      root,
      folds: [...tree.expanded].filter((uri) => isBelow(uri, root)),
      cursor: cursor ?? tree.cursor?.uri ?? null,
      top:
        topUri ??
        tree.entryOf(topPosition < 0 ? null : tree.model.get_row(topPosition))?.uri ??
        null,
    };
  }

  /** Where new files go: the cursor's folder, or the cursor itself if it is a folder. */
  get targetFolder(): Gio.File {
    const { cursor } = this.tree;
    if (!cursor) return this.folder;
    return cursor.isFolder ? cursor.file : cursor.parentFile;
  }

  /** Goes to a new root. Expanded folders stay so, and going up leaves the old root open. */
  navigate(folder: Gio.File, select?: Gio.File): void {
    const current = this.state;
    const root = folder.get_uri();
    if (root === current.root) {
      if (select) inBackground(this.reveal(select));
      else if (this.#whole.root.error) this.#whole.refresh();
      return;
    }
    this.history.leave(current);
    const goesUp = isBelow(current.root, root);
    // What is on show now beats what was remembered of it.
    const remembered = isBelow(root, current.root)
      ? []
      : this.expandedIn(root).filter((uri) => !isBelow(uri, current.root));
    const folds = [...this.#whole.expanded, ...remembered, ...(goesUp ? [current.root] : [])];
    const cursor = select?.get_uri() ?? (goesUp ? current.root : null);
    this.restore({ root, folds, cursor, top: null });
  }

  restore(state: ViewState, { isSameRoot = false } = {}): void {
    const old = [this.#narrowed, this.#whole as Tree | undefined];
    if (old[1] && !old[1].root.error && !isSameRoot) this.leaving.emit(this.state);
    const tree = new Tree(
      Gio.File.new_for_uri(state.root),
      this.sortAndFilter,
      new ExpandedFolders(state.folds),
    );
    this.#whole = tree;
    this.#narrowed = null;
    this.#restoreScroll = null;
    this.#show(tree);
    this.rootChanged.emit();
    // Afterwards, so that the watches which both trees need are never let go of.
    for (const each of old) each?.close();
    if (old[1]) releaseMemoryLater();
    inBackground(this.#finishRestoring(tree, state));
  }

  /** Goes with the root, if that was renamed or moved. */
  relocate(placeOf: (uri: string) => string): void {
    this.history.relocate(placeOf);
    if (placeOf(this.#whole.root.uri) !== this.#whole.root.uri)
      this.restore(relocated(this.state, placeOf), { isSameRoot: true });
  }

  /** Shows a part of the files in place of all; null brings the whole tree back as it was. */
  narrow(tree: Tree | null): void {
    const old = this.#narrowed;
    if (tree === old) return;
    if (!old) this.#restoreScroll = this.view.rememberScroll();
    this.#narrowed = tree;
    this.#show(this.tree);
    old?.close();
    if (tree) return;
    this.#restoreScroll?.();
    releaseMemoryLater();
  }

  /** Sets what is said in place of the root's own reason for having no rows. */
  explainRoot(page: Page | null): void {
    this.rootPage = page;
    if (!this.scope.closed) this.updated.emit();
  }

  /** Sets what is said of the narrowed tree. */
  describe(summary: string, emptyPage: Page | null): void {
    this.summary = summary;
    this.emptyPage = emptyPage;
    this.tree.updated.emit();
  }

  /** Resolves when the top rows can be painted with their details. */
  async firstRowsRead(): Promise<void> {
    const tree = this.#whole;
    await tree.settled();
    const loads: Promise<unknown>[] = [];
    for (const entry of tree.folders.entries())
      if (loads.push(entry.loadDetails()) > this.view.scroller.screenful) break;
    await Promise.all(loads);
  }

  /** Puts the cursor on a file in the whole tree. */
  async reveal(file: Gio.File): Promise<void> {
    // Until the file has its row, a key such as Delete must not reach the row that had the cursor.
    this.#whole.selection.selectOnly(null);
    this.narrow(null);
    const tree = this.#whole;
    inBackground(this.#keepInView(tree, await tree.reveal(file)));
  }

  refresh(): void {
    this.#whole.refresh();
    this.#narrowed?.refresh();
    this.refreshed.emit();
  }

  orderFoldersBy(size: SortAndFilter['folderSize']): void {
    this.#folderSize = size;
    this.sortAgain();
  }

  sortAgain(): void {
    const { sortAndFilter } = this;
    this.#whole.setSortAndFilter(sortAndFilter);
    this.#narrowed?.setSortAndFilter(sortAndFilter);
    this.updated.emit();
  }

  /** What to say in place of rows, if there are none. */
  #page(): Page | null {
    const { root } = this.tree;
    if (root.rowCount > 0 || (root.loading && !root.isSlow)) return null;
    return this.isNarrowed ? this.emptyPage : (this.rootPage ?? pageFor(root));
  }

  #show(tree: Tree): void {
    this.#shownScope.close();
    this.#shownScope = new Scope();
    this.#shownScope.listen(tree.updated, () => this.updated.emit());
    this.view.setTree(tree);
    this.treeReplaced.emit();
    this.updated.emit();
  }

  async #finishRestoring(tree: Tree, state: ViewState): Promise<void> {
    this.#restoring = state;
    const placed = state.cursor && tree.reveal(Gio.File.new_for_uri(state.cursor));
    await tree.root.settled;
    const parent = tree.file.get_parent();
    if (!tree.closed && parent && isIoError(tree.root.error, Gio.IOErrorEnum.NOT_DIRECTORY)) {
      // It is a file: show it in its folder.
      return this.restore({ ...state, root: parent.get_uri(), cursor: state.root });
    }
    if (!tree.closed && !tree.root.error) this.visited.emit(state.root);
    const cursor = await placed;
    const { userScrolls } = this.view.scroller;
    if (state.top) await tree.settled();
    if (this.#restoring === state) this.#restoring = null;
    if (userScrolls !== this.view.scroller.userScrolls) return;
    const top = state.top && tree.folders.entryFor(Gio.File.new_for_uri(state.top));
    if (top && tree === this.tree && (!cursor || cursor === tree.cursor)) {
      this.view.scroller.putAtTop(top);
      this.view.repaint();
    } else if (cursor) {
      await this.#keepInView(tree, cursor);
    }
  }

  /** Expanded folders above a row may fill after it was brought into view, and push it out. */
  async #keepInView(tree: Tree, entry: Entry | null): Promise<void> {
    const { scroller } = this.view;
    const { placements } = tree.selection;
    const { userScrolls } = scroller;
    await tree.settled();
    if (!entry || tree.closed || tree !== this.tree) return;
    if (entry !== tree.cursor || placements !== tree.selection.placements) return;
    if (userScrolls !== scroller.userScrolls) return;
    scroller.bringIntoView(entry);
    this.view.repaint();
  }
}

export function stateFor(root: Gio.File, select?: Gio.File): ViewState {
  return { root: root.get_uri(), folds: [], cursor: select?.get_uri() ?? null, top: null };
}
