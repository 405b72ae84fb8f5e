import { idOf, pathBelow } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import type { Entry } from './entry.js';
import type { FolderModel } from './folder/folder-model.js';

/** The folders of a tree that are listed now, and the ways from one of their rows to another. */
export class OpenFolders {
  #byUri = new Map<string, FolderModel>();
  #byEntry = new Map<Entry, FolderModel>();
  #entries = new Map<Entry['folder'], Entry>();

  /**
   * Set while some folders are expanded but wait to be opened. It opens those from one row to
   * another, or with nulls all, and tells whether it got there before the cursor was moved.
   */
  openBetween: ((first: Entry | null, last: Entry | null) => Promise<boolean>) | null = null;

  constructor(readonly root: FolderModel) {
    this.#byUri.set(root.uri, root);
  }

  [Symbol.iterator](): Iterator<FolderModel> {
    return this.#byUri.values();
  }

  get isFlat(): boolean {
    return this.root.source.matches?.isFlat ?? false;
  }

  add(folder: FolderModel, entry: Entry): void {
    this.#byUri.set(folder.uri, folder);
    this.#byEntry.set(entry, folder);
    this.#entries.set(folder, entry);
  }

  delete(folder: FolderModel): void {
    this.#byUri.delete(folder.uri);
    this.#byEntry.delete(this.#entries.get(folder) as Entry);
    this.#entries.delete(folder);
  }

  clear(): void {
    for (const map of [this.#byUri, this.#byEntry, this.#entries]) map.clear();
  }

  at(uri: string): FolderModel | undefined {
    return this.#byUri.get(uri);
  }

  /** The open folder in which a file would have its row. */
  holding(file: Gio.File): FolderModel | undefined {
    return this.isFlat ? this.root : this.at(file.get_parent()?.get_uri() ?? '');
  }

  /** What the file is called there. */
  idOf(file: Gio.File): NameId {
    return this.isFlat ? (pathBelow(this.root.file, file) ?? '') : idOf(file);
  }

  /** The rows inside an entry, if it is open; with null, those of the root. */
  childrenOf(entry: Entry | null): FolderModel | undefined {
    return entry ? this.#byEntry.get(entry) : this.root;
  }

  /** The row of an open folder; null for the root. */
  entryOf(folder: Entry['folder']): Entry | null {
    return this.#entries.get(folder) ?? null;
  }

  parentOf(entry: Entry): Entry | null {
    return this.entryOf(entry.folder);
  }

  /** The entry and its ancestors, innermost first. */
  lineageOf(entry: Entry | null): Entry[] {
    const lineage: Entry[] = [];
    for (; entry; entry = this.parentOf(entry)) lineage.push(entry);
    return lineage;
  }

  /** The entry for a file, if it has a row now. */
  entryFor(file: Gio.File): Entry | null {
    return this.holding(file)?.entryNamed(this.idOf(file)) ?? null;
  }

  /** False also for an entry of another tree. */
  hasRow(entry: Entry): boolean {
    return entry.index >= 0 && this.at(entry.folder.uri) === entry.folder;
  }

  /** The row below. Null stands before the first row, and after the last. */
  entryAfter(entry: Entry | null): Entry | null {
    let next = this.childrenOf(entry)?.entryAt(0);
    for (; entry && !next; entry = this.parentOf(entry)) next = this.#siblingOf(entry, 1);
    return next ?? null;
  }

  entryBefore(entry: Entry | null): Entry | null {
    let previous = entry && this.#siblingOf(entry, -1);
    if (entry && !previous) return this.parentOf(entry);
    for (let inside; (inside = this.childrenOf(previous))?.rowCount;)
      previous = inside.entryAt(inside.rowCount - 1);
    return previous;
  }

  /** The rows from `first` down to `last`, or to the end. */
  *entries(first = this.entryAfter(null), last?: Entry): Generator<Entry> {
    for (let entry = first; entry; entry = entry === last ? null : this.entryAfter(entry))
      yield entry;
  }

  /** Negative if the row of `a` is above that of `b`. */
  compare(a: Entry, b: Entry): number {
    const [wayA, wayB] = [a, b].map((entry) => this.lineageOf(entry).reverse());
    const fork = wayA.findIndex((entry, depth) => entry !== wayB[depth]);
    if (fork < 0 || fork >= wayB.length) return wayA.length - wayB.length;
    return wayA[fork].index - wayB[fork].index;
  }

  #siblingOf(entry: Entry, offset: number): Entry | null {
    return this.at(entry.folder.uri)?.entryAt(entry.index + offset) ?? null;
  }
}
