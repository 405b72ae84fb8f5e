import Gtk from 'gi://Gtk?version=4.0';

import { childOf, idOf, pathBelow } from '../files/identity.js';
import type { Move } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Signal } from '../platform/signal.js';
import type { Arrangement } from './arrangement.js';
import { Backlog } from './backlog.js';
import { Branch, Branches } from './branch.js';
import { DiskFolder } from './disk-folder.js';
import type { Entry } from './entry.js';
import type { Slot } from './file-table.js';
import type { Folder, FolderHost } from './folder.js';
import { Folds } from './folds.js';
import { Marks } from './marks.js';
import { createModels } from './models.js';
import { ReadAhead } from './read-ahead.js';

export type FolderSource = (file: Gio.File, host: FolderHost) => Folder;

export const fromDisk: FolderSource = (file, host) => new DiskFolder(file, host);

/** The rows below one root, with their folds, cursor and marks. It has no widgets. */
export class Tree {
  /** Before and after rows come, go or move. */
  readonly changing = new Signal();
  readonly changed = new Signal();
  /** Something that rows show has changed: details, a folder's state, the cursor or the marks. */
  readonly updated = new Signal();
  /** The cursor was put somewhere on purpose, and should be brought into view. */
  readonly cursorPlaced = new Signal();
  readonly diskChanged = new Signal<[folder: Gio.File]>();
  readonly folderToggled = new Signal<[folder: Folder, open: boolean]>();

  readonly model: Gtk.TreeListModel;
  readonly selection: Gtk.SingleSelection;
  readonly branches = new Branches((folder, open) => this.folderToggled.emit(folder, open));
  /** `length`, `entryAt` and `positionOf` release it, so that they count every row. */
  readonly backlog = new Backlog((apply) => this.change(apply));
  readonly marks = new Marks(this);
  readonly readAhead = new ReadAhead(this);
  readonly root: Branch;

  #cursor: Entry | null = null;
  /** Counts cursor placements, so that a slow `reveal` yields to a later one. */
  #placements = 0;
  /** False once the user has cleared it: no change may then select a row behind their back. */
  #wantsCursor = true;
  #depth = 0;
  #closed = false;

  constructor(
    file: Gio.File,
    public arrangement: Arrangement,
    readonly folds = new Folds(),
    readonly source = fromDisk,
  ) {
    const { socket, model, selection } = createModels();
    this.model = model;
    this.selection = selection;
    this.root = new Branch(this, file);
    this.root.plug(socket);
  }

  get file(): Gio.File {
    return this.root.folder.file;
  }

  get cursor(): Entry | null {
    return this.#cursor;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The rows that an action works on. */
  get selected(): Entry[] {
    if (this.marks.size > 0) return [...this.marks];
    return this.#cursor ? [this.#cursor] : [];
  }

  get length(): number {
    this.backlog.release();
    return this.model.get_n_items();
  }

  entryOf(row: Gtk.TreeListRow | null): Entry | null {
    const info = row?.get_item() as Gio.FileInfo | null | undefined;
    if (!row || !info) return null;
    const parent = row.get_parent();
    const branch = parent ? this.branches.under(parent) : this.root;
    return branch?.folder.entryNamed(info.get_attribute_as_string('standard::name') ?? '') ?? null;
  }

  entryAt(position: number): Entry | null {
    if (position < 0) return null;
    this.backlog.release();
    return this.entryOf(this.model.get_row(position));
  }

  /** The entry for a file, if it has a row now. */
  entryFor(file: Gio.File): Entry | null {
    const entry = this.branches
      .at(file.get_parent()?.get_uri() ?? '')
      ?.folder.entryNamed(idOf(file));
    return entry && entry.index >= 0 ? entry : null;
  }

  rowOf(entry: Entry): Gtk.TreeListRow | null {
    return this.branches.holding(entry)?.rowOf(entry) ?? null;
  }

  /** -1 if it has no row. */
  positionOf(entry: Entry | null): number {
    this.backlog.release();
    return this.modelPositionOf(entry);
  }

  /** Among the rows that GTK has now. */
  modelPositionOf(entry: Entry | null): number {
    return (entry && this.rowOf(entry)?.get_position()) ?? -1;
  }

  hasRow(entry: Entry): boolean {
    return entry.index >= 0 && this.branches.holding(entry) !== undefined;
  }

  parentOf(entry: Entry): Entry | null {
    return this.branches.holding(entry)?.entry ?? null;
  }

  /** The entry's own branch, if it is open. */
  branchOf(entry: Entry): Branch | undefined {
    return entry.isFolder ? this.branches.holding(entry)?.children.get(entry) : undefined;
  }

  /** Visits the rows from top to bottom, making no entries. It stops when `visit` returns true. */
  walk(visit: (folder: Folder, slot: Slot) => boolean, branch = this.root): boolean {
    const { folder, children } = branch;
    const open = new Map([...children].map(([entry, child]) => [entry.slot, child]));
    return folder.rows.slots.some((slot) => {
      const child = folder.table.isFolder(slot) && open.get(slot);
      return visit(folder, slot) || (child ? this.walk(visit, child) : false);
    });
  }

  /** The entries of the rows from `first` to `last`. */
  entriesBetween(first = 0, last = Infinity): Entry[] {
    const entries: Entry[] = [];
    let position = 0;
    this.walk((folder, slot) => {
      if (position >= first) entries.push(folder.entry(slot));
      return position++ >= last;
    });
    return entries;
  }

  /** Marks stay; see `Marks.pick` for an ordinary move. */
  placeCursor(entry: Entry | null): void {
    this.#placements++;
    this.#cursor = entry;
    this.#wantsCursor = entry !== null || this.root.folder.rows.length === 0;
    this.#select();
    this.cursorPlaced.emit();
    this.updated.emit();
  }

  /** Opens the way down to a file and puts the cursor on it, unless it was moved meanwhile. */
  async reveal(file: Gio.File): Promise<Entry | null> {
    const placement = ++this.#placements;
    let entry: Entry | null = null;
    for (const id of pathBelow(this.file, file)?.split('/') ?? []) {
      const branch: Branch | undefined = entry ? this.expand(entry) : this.root;
      entry = (await branch?.folder.find(id)) ?? null;
      if (!entry || !this.hasRow(entry) || placement !== this.#placements) return null;
    }
    if (entry) this.marks.pick(entry);
    return entry;
  }

  expand(entry: Entry): Branch | undefined {
    if (!entry.isFolder || !this.hasRow(entry)) return undefined;
    this.folds.add(entry.uri);
    return this.branchOf(entry) ?? this.change(() => this.branches.holding(entry)?.open(entry));
  }

  /** The folds inside it are kept for when it opens again. */
  collapse(entry: Entry): void {
    this.folds.delete(entry.uri);
    this.change(() => this.branchOf(entry)?.close());
  }

  /** Follows files that were renamed or moved, so that folders keep their folds. */
  followMoves(moves: Move[]): void {
    this.change(() => {
      for (const { from, to } of moves) this.folds.move(from.get_uri(), to.get_uri());
      const parents = new Set(moves.map(({ to }) => to.get_parent()?.get_uri() ?? ''));
      for (const uri of parents) this.branches.at(uri)?.sync();
    });
  }

  rearrange(arrangement: Arrangement): void {
    this.arrangement = arrangement;
    this.readAhead.drop();
    for (const { folder } of this.branches) folder.rearrange();
  }

  refresh(): void {
    for (const { folder } of this.branches) folder.refresh();
  }

  /** Resolves once no folder has work left. */
  async settled(): Promise<void> {
    for (;;) {
      const busy = [...this.branches].filter(({ folder }) => folder.busy);
      if (busy.length === 0) return;
      await Promise.all(busy.map(({ folder }) => folder.settled));
    }
  }

  close(): void {
    this.#closed = true;
    this.#cursor = null;
    this.selection.set_model(null);
    this.readAhead.drop();
    this.root.close();
  }

  /** Runs something that changes rows. A cursor that loses its row moves up to an ancestor. */
  change<T>(apply: () => T): T {
    if (this.#depth > 0) return apply();
    const lineage = this.#lineage();
    this.changing.emit();
    this.#depth++;
    try {
      return apply();
    } finally {
      this.#depth--;
      const candidates = this.#cursor ? [this.#cursor, ...lineage] : [];
      const fallback = this.#wantsCursor ? this.root.folder.entryAtRow(0) : null;
      this.#cursor = candidates.find((entry) => this.hasRow(entry)) ?? fallback;
      this.marks.prune();
      // The release is a change too. Forcing it now would join two long steps into one pause.
      const waits = this.#cursor && this.branches.holding(this.#cursor)?.holdsBack(this.#cursor);
      if (!waits) this.#select();
      this.changed.emit();
      this.updated.emit();
    }
  }

  /** For a branch whose folder changes. The cursor follows a rename, or takes a neighbour. */
  changeRows(branch: Branch, moves: Move[], apply: () => void): void {
    const { folder } = branch;
    const before = folder.rows.slots;
    const holder = this.#lineage().find((entry) => entry.folder === folder);
    const place = holder?.index ?? -1;
    // The first row is only a default, until the folder is complete or someone moves the cursor.
    if (folder.loading && branch === this.root && this.#placements === 0) this.#cursor = null;
    this.change(() => {
      apply();
      this.followMoves(moves);
      branch.sync();
      this.marks.followMoves(moves);
      if (!holder || holder.index >= 0) return;

      const move = moves.find(({ from }) => from.equal(holder.file));
      const successor = this.entryFor(move?.to ?? holder.file);
      const inside = this.#cursor && pathBelow(holder.file, this.#cursor.file);
      const survives = (slot: Slot) => folder.table.row[slot] >= 0;
      const neighbour =
        before.subarray(place).find(survives) ?? before.slice(0, place).reverse().find(survives);
      this.#cursor = successor ?? (neighbour === undefined ? holder : folder.entry(neighbour));
      if (successor?.isFolder && inside) inBackground(this.reveal(childOf(successor.file, inside)));
    });
  }

  /** The cursor's entry and its ancestors, innermost first. */
  #lineage(): Entry[] {
    const lineage: Entry[] = [];
    for (let entry = this.#cursor; entry; entry = this.parentOf(entry)) lineage.push(entry);
    return lineage;
  }

  #select(): void {
    const position = this.modelPositionOf(this.#cursor);
    this.selection.set_selected(position < 0 ? Gtk.INVALID_LIST_POSITION : position);
  }
}
