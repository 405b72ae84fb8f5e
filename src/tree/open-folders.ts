import { idOf, pathBelow } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import type { Entry } from './entry.js';
import type { FolderModel } from './folder/folder-model.js';

/**
 * The folders of a tree that are listed now, and the ways from one of their rows to another. The
 * folders of a chain are entries like any other, which share a row as its parts.
 */
export class OpenFolders {
  #byUri = new Map<string, FolderModel>();
  #byEntry = new Map<Entry, FolderModel>();
  #entries = new Map<Entry['folder'], Entry>();
  #nextParts = new Map<Entry, Entry>();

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
    const entry = this.#entries.get(folder) as Entry;
    this.#byEntry.delete(entry);
    this.#nextParts.delete(entry);
    this.#entries.delete(folder);
  }

  clear(): void {
    for (const map of [this.#byUri, this.#byEntry, this.#entries, this.#nextParts]) map.clear();
  }

  /** For the tree: `next` follows an open folder in its row. With null, the row ends there. */
  join(entry: Entry, next: Entry | null): void {
    if (next) this.#nextParts.set(entry, next);
    else this.#nextParts.delete(entry);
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

  partAfter(entry: Entry): Entry | null {
    return this.#nextParts.get(entry) ?? null;
  }

  partBefore(entry: Entry): Entry | null {
    const parent = this.parentOf(entry);
    return parent && this.partAfter(parent) === entry ? parent : null;
  }

  /** The part of its row that GTK has as the row's item. */
  firstPart(entry: Entry): Entry {
    for (let before; (before = this.partBefore(entry));) entry = before;
    return entry;
  }

  /** The part of its row that expands and collapses. */
  lastPart(entry: Entry): Entry {
    for (let after; (after = this.partAfter(entry));) entry = after;
    return entry;
  }

  /** All that share its row, outermost first. Outside a chain, that is the entry alone. */
  partsOf(entry: Entry): Entry[] {
    const parts = [this.firstPart(entry)];
    for (let part: Entry | null = parts[0]; (part = this.partAfter(part));) parts.push(part);
    return parts;
  }

  /** The row below, by its last part. Null stands before the first row, and after the last. */
  entryAfter(entry: Entry | null): Entry | null {
    const next = this.#following(entry && this.lastPart(entry));
    return next && this.lastPart(next);
  }

  entryBefore(entry: Entry | null): Entry | null {
    entry &&= this.firstPart(entry);
    let previous = entry && this.#siblingOf(entry, -1);
    if (entry && !previous) return this.parentOf(entry);
    for (let inside; (inside = this.childrenOf(previous))?.rowCount;)
      previous = inside.entryAt(inside.rowCount - 1);
    return previous;
  }

  /** From `first` down to `last`, or to the end, with every part of a chain on the way. */
  *entries(first = this.#following(null), last?: Entry): Generator<Entry> {
    for (let entry = first; entry; entry = entry === last ? null : this.#following(entry))
      yield entry;
  }

  /** Negative if the row of `a` is above that of `b`. */
  compare(a: Entry, b: Entry): number {
    const [wayA, wayB] = [a, b].map((entry) => this.lineageOf(entry).reverse());
    const fork = wayA.findIndex((entry, depth) => entry !== wayB[depth]);
    if (fork < 0 || fork >= wayB.length) return wayA.length - wayB.length;
    return wayA[fork].index - wayB[fork].index;
  }

  #following(entry: Entry | null): Entry | null {
    let next = this.childrenOf(entry)?.entryAt(0);
    for (; entry && !next; entry = this.parentOf(entry)) next = this.#siblingOf(entry, 1);
    return next ?? null;
  }

  #siblingOf(entry: Entry, offset: number): Entry | null {
    return this.at(entry.folder.uri)?.entryAt(entry.index + offset) ?? null;
  }
}
