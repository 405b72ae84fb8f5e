import type Gtk from 'gi://Gtk?version=4.0';

import { idOfUri } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import type { Move } from '../files/watcher.js';
import type Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import type { Arrangement } from './arrangement.js';
import type { Entry } from './entry.js';
import type { Folder, FolderHost } from './folder.js';
import type { Tree } from './tree.js';

/** In milliseconds. A spinner that showed at once would flash, and its frames would slow the load. */
const SLOW = 300;

/** An open folder's place in a tree. It outlives its row, which GTK drops whenever rows move. */
export class Branch implements FolderHost {
  readonly watches = true;
  readonly folder: Folder;
  readonly children = new Map<Entry, Branch>();
  row: Gtk.TreeListRow | null = null;
  #patience = new Timer(() => this.noteUpdate());
  #socket: Gtk.SliceListModel | null = null;

  constructor(
    private readonly tree: Tree,
    file: Gio.File,
    readonly entry: Entry | null = null,
    readonly parent: Branch | null = null,
  ) {
    this.folder = tree.readAhead.take(entry, this) ?? tree.source(file, this);
    this.#patience.start(SLOW);
    tree.branches.add(this);
  }

  get arrangement(): Arrangement {
    return this.tree.arrangement;
  }

  /** It has been loading long enough to deserve a spinner. */
  get isSlow(): boolean {
    return this.folder.loading && !this.#patience.running;
  }

  changeRows(apply: () => void, moves: Move[]): void {
    this.tree.changeRows(this, moves, () => {
      apply();
      this.#fill();
    });
  }

  noteUpdate(): void {
    if (!this.folder.loading) this.#patience.stop();
    this.tree.updated.emit();
  }

  noteDiskChange(names: ReadonlySet<NameId> | null): void {
    // Our own date changed too, and the parent's watch does not hear of that.
    if (this.entry) this.parent?.folder.recheck(this.entry.id);
    for (const [{ id }, { folder }] of this.children) {
      if (folder.error && (!names || names.has(id))) folder.refresh();
    }
    this.tree.diskChanged.emit(this.folder.file);
  }

  holdsBack({ index }: Entry): boolean {
    return this.#socket !== null && this.tree.backlog.holds(this.#socket, index);
  }

  rowOf(entry: Entry): Gtk.TreeListRow | null {
    if (entry.index < 0) return null;
    if (this.holdsBack(entry)) this.tree.backlog.release();
    return (this.row ?? this.tree.model).get_child_row(entry.index);
  }

  /** Puts the folder's rows into `socket`, the child model that GTK holds for it. */
  plug(socket: Gtk.SliceListModel): void {
    this.#empty();
    this.#socket = socket;
    this.#fill();
    this.sync();
  }

  /** Makes the branches below agree with the rows and the folds. */
  sync(): void {
    const { folds } = this.tree;
    for (const [entry, child] of this.children) {
      if (entry.index < 0 || !folds.has(entry.uri)) child.close();
    }
    for (const uri of folds.directlyIn(this.folder.uri)) {
      const entry = this.folder.entryNamed(idOfUri(uri));
      if (entry?.isFolder && entry.index >= 0) this.open(entry);
    }
  }

  open(entry: Entry): Branch {
    const child = this.children.get(entry) ?? new Branch(this.tree, entry.file, entry, this);
    this.children.set(entry, child);
    const row = this.rowOf(entry);
    if (row && (row !== child.row || !row.get_expanded())) {
      this.tree.branches.setRow(child, row);
      row.set_expanded(true);
      child.plug(row.get_children() as Gtk.SliceListModel);
    }
    return child;
  }

  /** Gives up the folder's watch and memory, and those of all below. */
  close(): void {
    // All rows go in one change, before the branches below would take theirs one by one.
    this.#empty();
    if (this.entry && this.parent?.rowOf(this.entry) === this.row) this.row?.set_expanded(false);
    this.#release();
    if (this.entry) this.parent?.children.delete(this.entry);
  }

  #release(): void {
    for (const child of this.children.values()) child.#release();
    this.children.clear();
    this.#patience.stop();
    this.#empty();
    this.tree.branches.delete(this);
    this.folder.close();
    this.folder.rows.clear();
  }

  #fill(): void {
    const { model } = this.folder.rows;
    if (!this.#socket || this.#socket.get_model() === model) return;
    // In two steps: told of both at once, GTK searches every new row for the old selection.
    this.#empty();
    this.tree.backlog.fill(this.#socket, model);
  }

  #empty(): void {
    if (this.#socket) this.tree.backlog.empty(this.#socket);
  }
}

/** The open folders of one tree. */
export class Branches {
  #byUri = new Map<string, Branch>();
  #byRow = new Map<Gtk.TreeListRow, Branch>();

  constructor(private readonly onChange: (folder: Folder, open: boolean) => void) {}

  [Symbol.iterator](): Iterator<Branch> {
    return this.#byUri.values();
  }

  at(uri: string): Branch | undefined {
    return this.#byUri.get(uri);
  }

  /** The branch that holds an entry, unless it has been closed. */
  holding(entry: Entry): Branch | undefined {
    const branch = this.#byUri.get(entry.folder.uri);
    return branch?.folder === entry.folder ? branch : undefined;
  }

  under(row: Gtk.TreeListRow): Branch | undefined {
    return this.#byRow.get(row);
  }

  add(branch: Branch): void {
    this.#byUri.set(branch.folder.uri, branch);
    this.onChange(branch.folder, true);
  }

  setRow(branch: Branch, row: Gtk.TreeListRow | null): void {
    if (branch.row) this.#byRow.delete(branch.row);
    branch.row = row;
    if (row) this.#byRow.set(row, branch);
  }

  delete(branch: Branch): void {
    this.setRow(branch, null);
    this.#byUri.delete(branch.folder.uri);
    this.onChange(branch.folder, false);
  }
}
