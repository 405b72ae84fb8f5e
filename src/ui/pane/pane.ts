import Adw from 'gi://Adw?version=1';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import type { Files } from '../../files/file-list.js';
import { childOf, isBelow, parentOf, pathBelow } from '../../files/identity.js';
import type { CopyPair } from '../../operations/removal/proof.js';
import { releaseMemoryLater } from '../../platform/collector.js';
import { inBackground, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { FolderViews, ViewKind } from '../../session/folder-views.js';
import type { SortAndFilter } from '../../tree/sort-and-filter.js';
import type { Entry } from '../../tree/entry.js';
import { ExpandedFolders } from '../../tree/expanded-folders.js';
import { History, relocated, type ViewState } from '../../tree/history.js';
import { Tree } from '../../tree/tree.js';
import type { Commands } from '../commands/commands.js';
import { Ordering } from '../view/ordering.js';
import { type RowState, rowStateOf } from '../view/row-state.js';
import { addTypeAhead } from '../view/type-ahead.js';
import { ViewOptions } from '../view/view-options.js';
import type { View, ViewFactory, ViewHost } from '../view/view.js';
import { pageFor, RootPage, type Page } from './root-page.js';

export interface RemovalCheck {
  /** Each copy that is to go, with one that stays. */
  pairs: CopyPair[];
  /** Says of which files no copy would stay, where the user may think that one does. */
  warning?: string;
}

/** What a pane knows of the results that it shows in place of its whole tree. */
export interface ShownResults {
  readonly scope: Scope;
  /** For the status line. */
  readonly summary: string;
  /** What to say if there are no rows. */
  readonly emptyPage: Page | null;
  /** More may come, or what is shown may yet be corrected. */
  readonly isUnfinished: boolean;
  dropMismatches(uris: string[], cancellable: Gio.Cancellable): Promise<number>;
  checkRemoval(files: Files): Promise<RemovalCheck>;
  /** Results that do not lie below the root are narrowed by name, in place of a search. */
  filter?(text: string): void;
  /** Tells whether they have made something of a double click, which then opens nothing. */
  activate?(entry: Entry): boolean;
  /** The file that a row was compared with. Undefined unless these are the results of Compare. */
  counterpartOf?(entry: Entry): Gio.File | null | undefined;
}

/** What all panes of a window share. */
export interface PaneSetup {
  settings: Gio.Settings;
  commands: Commands;
  views: Record<ViewKind, ViewFactory>;
  folderViews: FolderViews;
  /** The folders that were expanded when a root was last left. */
  expandedIn: (root: string) => string[];
}

/** One tab, or the second pane: a root with its history, and the view of its tree. */
export class Pane extends Gtk.Box implements ViewHost {
  static {
    GObject.registerClass({ GTypeName: 'FileTreePane' }, this);
  }

  readonly scope = new Scope();
  readonly history = new History();
  /** It stays above all bars. */
  readonly heading = new Adw.Bin();
  readonly overlay = new Gtk.Overlay();
  /** Holds the view, whichever that is. Parts add their controllers here. */
  readonly frame = new Adw.Bin();
  readonly settings: Gio.Settings;
  readonly options: ViewOptions;
  readonly ordering: Ordering;
  readonly columnsMenu: Gio.MenuModel;
  view!: View;
  isPicking = false;
  results: ShownResults | null = null;
  /** Set while its results must be in the order of another pane's. Call `sortAgain` after. */
  sharedOrder: Partial<SortAndFilter> | null = null;
  readonly rootChanged = new Signal();
  /** With the state of the root that is being left. */
  readonly leaving = new Signal<[ViewState]>();
  /** With the URI of a root that has been read. */
  readonly visited = new Signal<[string]>();
  /** Another view has taken the place of the former. */
  readonly viewChanged = new Signal();
  readonly refreshed = new Signal();
  /** Anything about the tree on show changed. */
  readonly updated = new Signal();
  /** Parts add to a row's state here, just before it is painted. They must be quick. */
  readonly decorating = new Signal<[RowState]>();
  readonly activated = new Signal<[Entry]>();
  readonly middleClicked = new Signal<[Entry]>();
  readonly menuRequested = new Signal<[x: number, y: number]>();
  readonly laidOut = new Signal();
  readonly scrolled = new Signal();

  #expandedIn: PaneSetup['expandedIn'];
  #views: PaneSetup['views'];
  #viewKind: ViewKind;
  #rootPage: Page | null = null;
  #cover: Page | null = null;
  #viewScope = new Scope();
  #whole!: Tree;
  #narrowed: Tree | null = null;
  #shownScope = new Scope();
  /** Where the whole tree was scrolled to before it was narrowed. */
  #restoreScroll: (() => void) | null = null;
  /** A state whose folders are still loading. */
  #restoring: ViewState | null = null;

  constructor({ settings, commands, views, folderViews, expandedIn }: PaneSetup, state: ViewState) {
    super({ orientation: Gtk.Orientation.VERTICAL });
    const { scope } = this;
    scope.defer(() => {
      this.#shownScope.close();
      this.#narrowed?.close();
      this.#whole.close();
      releaseMemoryLater();
    });
    this.settings = settings;
    this.options = new ViewOptions(settings, folderViews, state.root, scope);
    this.ordering = new Ordering(this.options, scope);
    this.columnsMenu = commands.menus.columns();
    this.#expandedIn = expandedIn;
    commands.addTreeKeys(this.frame, scope);
    addTypeAhead(this.frame, () => this.tree, scope);
    this.#views = views;
    this.#viewKind = this.options.current.kind;
    this.#replaceView(views[this.#viewKind]);
    // While GTK holds the view, GJS keeps all that the view refers to, this pane included.
    scope.defer(() => this.frame.set_child(null));
    this.overlay.set_child(this.frame);
    this.append(this.heading);
    this.append(this.overlay);

    for (const key of ['show-hidden', 'compact-folders'])
      scope.connect(settings, `changed::${key}`, () => this.sortAgain());
    scope.listen(this.ordering.changed, () => this.sortAgain());
    // A grid cannot open the way down to a file that was asked for.
    const folder = state.cursor && parentOf(Gio.File.new_for_uri(state.cursor)).get_uri();
    const isDeep = this.isGrid && folder && isBelow(folder, state.root);
    this.restore(isDeep ? { ...state, root: folder } : state);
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

  /** It shows one level, and results as one list. */
  get isGrid(): boolean {
    return this.options.current.kind === 'grid';
  }

  /** Of the tree on show. */
  get sortAndFilter(): SortAndFilter {
    return { ...this.#ownSortAndFilter, ...this.sharedOrder };
  }

  get #ownSortAndFilter(): SortAndFilter {
    return {
      showHidden: this.settings.get_boolean('show-hidden'),
      joinsChains: !this.isGrid && this.settings.get_boolean('compact-folders'),
      ...this.ordering.order,
      folderSize: this.ordering.folderSize,
      change: this.ordering.changes?.attribute,
      used: this.ordering.used,
    };
  }

  get state(): ViewState {
    const tree = this.#whole;
    const root = tree.root.uri;
    const { cursor, top } = this.#restoring ?? {};
    return {
      root,
      folds: [...tree.expanded].filter((uri) => isBelow(uri, root)),
      cursor: cursor ?? tree.cursor?.uri ?? null,
      top: top ?? (this.#narrowed ? null : (this.view.topEntry?.uri ?? null)),
    };
  }

  /** Where new files go. A grid would not show what went into one of its folders. */
  get targetFolder(): Gio.File {
    return this.isGrid ? (this.tree.cursor?.parentFile ?? this.folder) : this.folderAtCursor;
  }

  /** The cursor's folder, or the cursor itself if it is a folder. */
  get folderAtCursor(): Gio.File {
    const { cursor } = this.tree;
    return cursor?.isFolder && !cursor.isPlaceholder ? cursor.file : this.folderAround(cursor);
  }

  /** The folder that holds a row's file. For a placeholder, it is the nearest that exists. */
  folderAround(entry: Entry | null): Gio.File {
    const parent = entry && this.tree.folders.parentOf(entry);
    return parent?.isPlaceholder ? this.folderAround(parent) : (entry?.parentFile ?? this.folder);
  }

  /** All that an entry's row shows. */
  stateOf(entry: Entry): RowState {
    const state = rowStateOf(this.tree, entry);
    this.decorating.emit(state);
    return state;
  }

  /** Goes to a new root. Expanded folders stay so, and going up opens no others. */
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
      : this.#expandedIn(root).filter((uri) => !isBelow(uri, current.root));
    const folds = [...this.#whole.expanded, ...remembered];
    const cursor = select ?? (goesUp ? rowLeadingTo(this.folder, folder, folds) : null);
    this.restore({ root, folds, cursor: cursor?.get_uri() ?? null, top: null });
  }

  restore(state: ViewState, { isSameRoot = false } = {}): void {
    const old = [this.#narrowed, this.#whole as Tree | undefined];
    if (old[1] && !old[1].root.error && !isSameRoot) this.leaving.emit(this.state);
    this.#shownScope.close();
    this.options.setFolder(state.root);
    const tree = new Tree(
      Gio.File.new_for_uri(state.root),
      this.#ownSortAndFilter,
      new ExpandedFolders(state.folds),
    );
    tree.setOneLevel(this.isGrid);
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
    if (!old) {
      const top = this.view.topEntry;
      const offset = this.view.offsetOf(top) ?? 0;
      this.#restoreScroll = () => this.view.putAtTop(top, offset);
    }
    this.#narrowed = tree;
    this.#show(this.tree);
    old?.close();
    if (tree) return;
    this.#restoreScroll?.();
    releaseMemoryLater();
  }

  /** Sets what is said in place of the root's own reason for having no rows. */
  explainRoot(page: Page | null): void {
    this.#rootPage = page;
    if (!this.scope.closed) this.updated.emit();
  }

  /** Shows a page in place of the rows until `scope` ends. Out of sight, many change far sooner. */
  cover(page: Page, scope: Scope): void {
    const { tree } = this;
    const top = this.view.topEntry;
    this.#cover = page;
    this.view.setTree(null);
    this.updated.emit();
    scope.defer(() => {
      this.#cover = null;
      if (this.scope.closed) return;
      if (tree === this.tree) {
        this.view.setTree(tree);
        this.view.putAtTop(top);
      }
      this.updated.emit();
    });
  }

  /** Resolves when the top rows can be painted with their details. */
  async firstRowsRead(): Promise<void> {
    if (this.results && !this.#narrowed) {
      const waiting = new Scope(this.scope);
      waiting.listen(this.updated, () => this.#narrowed && waiting.close());
      await new Promise<void>((resolve) => waiting.defer(resolve));
    }
    const { tree } = this;
    await tree.settled();
    const loads: Promise<unknown>[] = [];
    for (const entry of tree.folders.entries())
      if (loads.push(entry.loadDetails()) > this.view.screenful) break;
    await Promise.all(loads);
  }

  /** Puts the cursor on a file in the whole tree. */
  async reveal(file: Gio.File): Promise<void> {
    // Until the file has its row, a key such as Delete must not reach the row that had the cursor.
    this.#whole.selection.selectOnly(null);
    this.results?.scope.close();
    const folder = parentOf(file);
    if (this.isGrid && isBelow(folder.get_uri(), this.#whole.root.uri)) this.navigate(folder);
    const tree = this.#whole;
    inBackground(this.#keepInView(tree, await tree.reveal(file)));
  }

  refresh(): void {
    this.#whole.refresh();
    this.#narrowed?.refresh();
    this.refreshed.emit();
  }

  sortAgain(): void {
    this.#whole.setSortAndFilter(this.#ownSortAndFilter);
    this.#narrowed?.setSortAndFilter(this.sortAndFilter);
    this.view.repaint();
    this.updated.emit();
  }

  /** What to say in place of rows, if there are none. */
  #page(): Page | null {
    const { root } = this.tree;
    if (this.#cover) return this.#cover;
    if (root.rowCount > 0 || (root.loading && !root.isSlow)) return null;
    return this.isNarrowed ? (this.results?.emptyPage ?? null) : (this.#rootPage ?? pageFor(root));
  }

  #show(tree: Tree): void {
    this.#shownScope = this.#shownScope.renewed();
    this.#shownScope.listen(tree.updated, () => this.#cover || this.updated.emit());
    this.#shownScope.listen(this.options.changed, () => this.#followKind());
    const { kind } = this.options.current;
    if (kind !== this.#viewKind) this.#replaceView(this.#views[(this.#viewKind = kind)]);
    this.view.setTree(tree);
    this.updated.emit();
  }

  #followKind(): void {
    if (this.options.current.kind === this.#viewKind) return;
    this.view.setTree(null);
    for (const tree of [this.#whole, this.#narrowed]) tree?.setOneLevel(this.isGrid);
    this.#show(this.tree);
    this.sortAgain();
    this.view.bringIntoView(this.tree.cursor);
    inBackground(this.#keepInView(this.tree, this.tree.cursor));
    releaseMemoryLater();
  }

  #replaceView(newView: ViewFactory): void {
    const hadFocus = (this.view as View | undefined)?.holdsFocus;
    this.#viewScope.close();
    this.#viewScope = new Scope(this.scope);
    this.view = newView(this, this.#viewScope);
    this.frame.set_child(this.view);
    if (hadFocus) this.view.takeFocus();
    this.viewChanged.emit();
  }

  async #finishRestoring(tree: Tree, state: ViewState): Promise<void> {
    this.#restoring = state;
    const wanted = state.cursor && Gio.File.new_for_uri(state.cursor);
    const placed = wanted && tree.reveal(this.isGrid ? rowLeadingTo(wanted, tree.file) : wanted);
    await tree.root.settled;
    const parent = tree.file.get_parent();
    if (!tree.closed && parent && isIoError(tree.root.error, Gio.IOErrorEnum.NOT_DIRECTORY)) {
      // It is a file: show it in its folder.
      return this.restore({ ...state, root: parent.get_uri(), cursor: state.root });
    }
    if (!tree.closed && !tree.root.error) this.visited.emit(state.root);
    const cursor = await placed;
    const { userScrolls } = this.view;
    if (state.top) await tree.settled();
    if (this.#restoring === state) this.#restoring = null;
    if (userScrolls !== this.view.userScrolls) return;
    const top = state.top && tree.folders.entryFor(Gio.File.new_for_uri(state.top));
    if (top && tree === this.tree && (!cursor || cursor === tree.cursor)) this.view.putAtTop(top);
    else if (cursor) await this.#keepInView(tree, cursor);
  }

  /** Expanded folders above a row may fill after it was brought into view, and push it out. */
  async #keepInView(tree: Tree, entry: Entry | null): Promise<void> {
    const { placements } = tree.selection;
    const { userScrolls } = this.view;
    await tree.settled();
    if (!entry || tree.closed || tree !== this.tree) return;
    if (entry !== tree.cursor || placements !== tree.selection.placements) return;
    if (userScrolls === this.view.userScrolls) this.view.bringIntoView(entry);
  }
}

/** The file, or the first folder on the way down to it that is not among those `open`. */
function rowLeadingTo(file: Gio.File, root: Gio.File, open: string[] = []): Gio.File {
  let row = root;
  for (const name of pathBelow(root, file)?.split('/') ?? []) {
    row = childOf(row, name);
    if (!open.includes(row.get_uri())) return row;
  }
  return file;
}

export function stateFor(root: Gio.File, select?: Gio.File): ViewState {
  return { root: root.get_uri(), folds: [], cursor: select?.get_uri() ?? null, top: null };
}
