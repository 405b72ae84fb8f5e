import Gtk from 'gi://Gtk?version=4.0';

import { diskChanged } from '../files/disk-change.js';
import { FileList } from '../files/file-list.js';
import { childOf, idOfUri, pathBelow } from '../files/identity.js';
import type { Changes, Move } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import { nameIn } from '../platform/files.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';
import { Chains, type Join } from './chains.js';
import { DirectorySource } from './directory-source.js';
import type { Entry } from './entry.js';
import { ExpandedFolders } from './expanded-folders.js';
import { FolderModel, type LostRows } from './folder/folder-model.js';
import { createModels } from './models.js';
import { OpenFolders } from './open-folders.js';
import { Selection } from './selection.js';
import type { SortAndFilter } from './sort-and-filter.js';
import type { SourceFactory } from './source.js';

/**
 * The rows below one root. It has no widgets. `expanded` alone says which folders are to be open;
 * the tree opens their models, and expands their rows again whenever GTK has dropped them.
 */
export class Tree {
  /** Before and after rows come, go or move. */
  readonly changing = new Signal();
  readonly changed = new Signal();
  /** Something that rows show has changed: details, a folder's state or the selection. */
  readonly updated = new Signal();
  /** It has no rows yet. Its `scope` ends when it closes. */
  readonly folderOpened = new Signal<[FolderModel]>();
  /** Rows of its own came, went or moved. */
  readonly folderChanged = new Signal<[FolderModel]>();

  /** Otherwise an expanded folder waits until `expand` is called for its row. */
  protected opensAtOnce = true;

  /** No folder opens. `expanded` is left as it is, for when they may again. */
  #isOneLevel = false;
  #chains: Chains;

  readonly root: FolderModel;
  readonly folders: OpenFolders;
  readonly selection: Selection;
  readonly model: Gtk.TreeListModel;
  readonly singleSelection: Gtk.SingleSelection;

  constructor(
    readonly file: Gio.File,
    private sortAndFilter: SortAndFilter,
    readonly expanded = new ExpandedFolders(),
    private readonly sourceFor: SourceFactory = (...args) => new DirectorySource(...args),
  ) {
    this.root = new FolderModel(file);
    this.folders = new OpenFolders(this.root);
    this.selection = new Selection(this.folders);
    ({ model: this.model, singleSelection: this.singleSelection } = createModels(this.folders));
    this.root.scope.listen(this.selection.changed, () => this.#showCursor());
    this.root.scope.listen(this.changing, () => this.selection.stopGrowing());
    this.#chains = new Chains(this.folders, (joins) => this.change(() => this.#join(joins)));
    this.#start(this.root);
    this.#followChainSetting();
  }

  get cursor(): Entry | null {
    return this.selection.cursor;
  }

  get closed(): boolean {
    return this.root.scope.closed;
  }

  /** Of a chain, the first part. */
  entryOf(row: Gtk.TreeListRow | null): Entry | null {
    const info = row?.get_item() as Gio.FileInfo | null | undefined;
    const folder = (row?.get_parent()?.get_children() ?? this.root) as FolderModel;
    if (!info || this.folders.at(folder.uri) !== folder) return null;
    return folder.entryNamed(nameIn(info));
  }

  /** Null also while a view holds the row back from GTK. */
  rowOf(entry: Entry | null): Gtk.TreeListRow | null {
    if (!entry || !this.folders.hasRow(entry)) return null;
    const first = this.folders.firstPart(entry);
    const parent = this.folders.parentOf(first);
    return (parent ? this.rowOf(parent) : this.model)?.get_child_row(first.index) ?? null;
  }

  /** In GTK's model; -1 if it has no row there. */
  positionOf(entry: Entry | null): number {
    return this.rowOf(entry)?.get_position() ?? -1;
  }

  expand(entry: Entry): FolderModel | undefined {
    if (this.#isOneLevel || !entry.isExpandable || !this.folders.hasRow(entry)) return undefined;
    this.expanded.add(entry.uri);
    if (!this.folders.childrenOf(entry)) this.change(() => this.#open(entry));
    return this.folders.childrenOf(entry);
  }

  /** The folders inside them stay in `expanded`, for when they open again. */
  collapse(...entries: Entry[]): void {
    for (const entry of entries) this.expanded.delete(entry.uri);
    this.change(() => entries.forEach((entry) => this.#close(entry)));
  }

  /** Opens the way down to a file and selects it, unless the cursor was moved meanwhile. */
  async reveal(file: Gio.File): Promise<Entry | null> {
    const { selection } = this;
    const placement = ++selection.placements;
    let entry: Entry | null = null;
    const path = pathBelow(this.file, file);
    for (const id of path === null ? [] : this.folders.isFlat ? [path] : path.split('/')) {
      entry = (await (entry ? this.expand(entry) : this.root)?.reveal(id)) ?? null;
      if (!entry || !this.folders.hasRow(entry) || placement !== selection.placements) return null;
    }
    if (entry) selection.selectOnly(entry);
    return entry;
  }

  /** Follows files that were renamed or moved, so that folders stay expanded. */
  followMoves(moves: Move[]): void {
    this.change(() => this.#followMoves(moves));
  }

  setSortAndFilter(sortAndFilter: SortAndFilter): void {
    this.sortAndFilter = sortAndFilter;
    for (const folder of this.folders) folder.setSortAndFilter(sortAndFilter);
    this.#followChainSetting();
  }

  /** For a view that can show only the root's own rows. */
  setOneLevel(isOneLevel: boolean): void {
    if (isOneLevel === this.#isOneLevel) return;
    this.#isOneLevel = isOneLevel;
    const open = [...this.folders].flatMap((folder) => this.folders.entryOf(folder) ?? []);
    this.change(() => open.forEach((entry) => this.#close(entry)), [this.root]);
  }

  /** Looks at one file again, if its folder is open. */
  recheck(file: Gio.File): void {
    this.folders.holding(file)?.recheck(this.folders.idOf(file));
  }

  refresh(): void {
    for (const folder of this.folders) folder.refresh();
  }

  /** Resolves once no folder has work left. */
  async settled(): Promise<void> {
    const atWork = () => [...this.folders, this.#chains].filter((each) => each.busy);
    for (let busy; (busy = atWork()).length > 0;)
      await Promise.all(busy.map((each) => each.settled));
  }

  /** Runs something that changes GTK's rows, and then expands those that came to `folders`. */
  change(apply: () => void, folders: Iterable<FolderModel> = []): void {
    const lineage = this.folders.lineageOf(this.cursor);
    this.changing.emit();
    apply();
    for (const folder of folders) this.#restore(folder);
    this.#finishChange(lineage);
  }

  close(): void {
    this.selection.stopGrowing();
    this.singleSelection.set_model(null);
    const folders = [...this.folders];
    this.folders.clear();
    this.selection.clear();
    // The root is first, and is closed at once. A tree of matches may have ten thousand more.
    inBackground(new Pacer().each(folders.length, (at) => folders[at].close()));
  }

  #start(folder: FolderModel): void {
    const { scope } = folder;
    folder.open(this.sourceFor, this.sortAndFilter);
    scope.listen(folder.changing, () => this.changing.emit());
    scope.listen(folder.changed, (lost, moves) => this.#onRowsChanged(folder, lost, moves));
    scope.listen(folder.changed, () => this.folderChanged.emit(folder));
    scope.listen(folder.updated, () => this.updated.emit());
    scope.listen(folder.updated, () => this.#chains.checkSoon());
    scope.listen(folder.source.changed, (changes) => this.#onDiskChanged(folder, changes));
    this.folderOpened.emit(folder);
  }

  /** Results are never joined: a folder that has one match may hold much else. */
  #followChainSetting(): void {
    this.#chains.setOn(!!this.sortAndFilter.joinsChains && !this.root.source.matches);
  }

  /** GTK asks for a row's children only as it expands, so each row is collapsed meanwhile. */
  #join(joins: Join[]): void {
    for (const [entry, next] of joins) this.#setNextPart(entry, next);
    for (const [entry] of joins) this.#open(entry);
  }

  #setNextPart(entry: Entry, next: Entry | null): void {
    this.rowOf(entry)?.set_expanded(false);
    this.folders.join(entry, next);
  }

  #open(entry: Entry): void {
    const open = this.folders.childrenOf(entry);
    if (open && this.folders.partAfter(entry)) return this.#restore(open);
    const row = this.rowOf(entry);
    if (open && (!row || row.get_expanded())) return;
    row?.set_expanded(true);
    if (open) return this.#restore(open);
    const folder = (row?.get_children() as FolderModel | null) ?? new FolderModel(entry.file);
    this.folders.add(folder, entry);
    this.#start(folder);
  }

  /** Opens those of a folder's rows that are to be expanded. */
  #restore(folder: FolderModel): void {
    if (this.closed || this.#isOneLevel) return;
    for (const uri of this.expanded.directlyIn(folder.uri)) {
      const entry = folder.entryNamed(idOfUri(uri));
      if (entry?.isFolder && (this.opensAtOnce || this.folders.childrenOf(entry)))
        this.#open(entry);
    }
  }

  #close(entry: Entry): void {
    const folder = this.folders.childrenOf(entry);
    if (!folder) return;
    this.rowOf(entry)?.set_expanded(false);
    this.#release(folder);
  }

  #release(folder: FolderModel): void {
    this.folders.delete(folder);
    const lost = folder.close();
    this.selection.drop(lost);
    for (const entry of lost) this.#close(entry);
  }

  #followMoves(moves: Move[]): void {
    const parents = new Set<FolderModel | undefined>();
    for (const { from, to } of moves) {
      if (this.expanded.move(from.get_uri(), to.get_uri())) parents.add(this.folders.holding(to));
      // Its row may stay for a moment, or belong to a new folder of that name by now.
      const open = this.folders.at(from.get_uri());
      const entry = open && this.folders.entryOf(open);
      if (entry) this.#close(entry);
    }
    for (const parent of parents) if (parent && !parent.scope.closed) this.#restore(parent);
  }

  /** A cursor that lost its row follows a rename, or takes a neighbour, or moves up. */
  #onRowsChanged(folder: FolderModel, lost: LostRows, moves: Move[]): void {
    const lineage = this.folders.lineageOf(this.cursor);
    // A chain may join later, but must split at once, or the new rows would have no place.
    const owner = this.folders.entryOf(folder);
    const next = owner && this.folders.partAfter(owner);
    const splits = next && (next.index < 0 || folder.rowCount > 1);
    if (splits) this.#setNextPart(owner, null);
    for (const entry of lost.entries) this.#close(entry);
    this.#followMoves(moves);
    if (splits && this.folders.childrenOf(owner)) this.#open(owner);
    this.#restore(folder);
    this.selection.drop(lost.entries, moves);
    const gone = lineage.find((entry) => entry.folder === folder && entry.index < 0);
    if (!gone) return this.#finishChange(lineage);

    const move = moves.find(({ from }) => from.equal(gone.file));
    const successor = this.folders.entryFor(move?.to ?? gone.file);
    const inside = pathBelow(gone.file, lineage[0].file);
    this.#finishChange([successor, lost.neighbourOf(gone), ...lineage]);
    if (successor?.isFolder && inside) inBackground(this.reveal(childOf(successor.file, inside)));
  }

  #onDiskChanged(folder: FolderModel, { everything, names }: Changes): void {
    if (folder.source.matches) return;
    // The folder's own date changed too, and its parent's watch does not report that.
    const entry = this.folders.entryOf(folder);
    if (entry) this.folders.childrenOf(this.folders.parentOf(entry))?.recheck(entry.id);
    for (const uri of this.expanded.directlyIn(folder.uri)) {
      const child = this.folders.at(uri);
      if (!child || !(everything || names.has(idOfUri(uri)))) continue;
      // Its permissions may let it be read now, or its name may lead to another folder.
      if (child.error) child.refresh();
      else child.source.verify?.();
    }
    diskChanged.emit({ isOurs: false, folders: new Set([folder.uri]), files: new FileList() });
  }

  #finishChange(cursorCandidates: (Entry | null)[]): void {
    this.selection.recoverCursor(cursorCandidates);
    this.changed.emit();
    this.#showCursor();
  }

  #showCursor(): void {
    const position = this.positionOf(this.cursor);
    this.singleSelection.set_selected(position < 0 ? Gtk.INVALID_LIST_POSITION : position);
    this.updated.emit();
  }
}
