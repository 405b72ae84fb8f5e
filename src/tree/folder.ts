import { detailsOf, queryDetails, type Details } from '../files/details.js';
import { childOf } from '../files/identity.js';
import type { Access } from '../files/listing.js';
import { asciiBytes, asciiOf, textOf, type NameId } from '../files/names.js';
import type { Move } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { idle, Pacer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { orderFor, type Arrangement } from './arrangement.js';
import type { Chosen } from './chosen.js';
import { Entry } from './entry.js';
import { FileTable, type Slot } from './file-table.js';
import { RowStore } from './row-store.js';
import { sortPaced } from './sort.js';

const CROWD = 8;
let unfinishedPasses = 0;

/** The tree's side of a folder. */
export interface FolderHost {
  readonly arrangement: Arrangement;
  /** Whether the folder is to follow the disk. */
  readonly watches: boolean;
  /** Calls `apply`, which changes the rows. */
  changeRows(apply: () => void, moves: Move[]): void;
  /** The folder's state, or details of its entries, changed. */
  noteUpdate(): void;
  /** Something in it changed on disk: the named entries, or with null any. */
  noteDiskChange(names: ReadonlySet<NameId> | null): void;
}

/** The entries of one open folder. Subclasses say where they come from. */
export abstract class Folder {
  readonly uri: string;
  readonly table = new FileTable();
  readonly rows = new RowStore(this);
  /** In a narrowed tree, what was chosen to be shown in it. */
  readonly chosen: Chosen | null = null;
  /** Holds the model items of the files that have a `position` in the table. */
  listed: Gio.ListModel | null = null;
  /** True until its rows are first complete. */
  loading = true;
  error: unknown = null;
  access: Access = { searchable: true, writable: true };

  protected readonly scope = new Scope();
  /** Details that were read at another age are out of date. */
  protected age = 0;
  #entries = new Map<Slot, Entry>();
  #labels = new Map<Slot, string>();
  #work: Promise<void> = Promise.resolve();
  #queued: Promise<void> | null = null;
  #passes = 0;

  constructor(
    readonly file: Gio.File,
    protected host: FolderHost,
  ) {
    this.uri = file.get_uri();
  }

  get busy(): boolean {
    return this.#passes > 0;
  }

  /** Resolves when the work asked for so far is done. */
  get settled(): Promise<void> {
    return this.#work;
  }

  /** Reads everything again. */
  abstract refresh(): void;
  /** Looks at one name again. */
  abstract recheck(id: NameId): void;
  /** Follows a change of the host's arrangement. */
  abstract rearrange(): void;
  /** The entry of that name, given a row even if it is hidden or has only just appeared. */
  abstract find(id: NameId): Promise<Entry | null>;
  /** Does whatever work is waiting. Passes never overlap. */
  protected abstract pass(): Promise<void>;

  entry(slot: Slot): Entry {
    let entry = this.#entries.get(slot);
    if (!entry) this.#entries.set(slot, (entry = new Entry(this, slot)));
    return entry;
  }

  entryNamed(id: NameId): Entry | null {
    const slot = this.table.find(asciiBytes(id));
    return slot < 0 ? null : this.entry(slot);
  }

  entryAtRow(index: number): Entry | null {
    return index >= 0 && index < this.rows.length ? this.entry(this.rows.slots[index]) : null;
  }

  /** Folders come first, so these are the first rows. */
  get folderRows(): number {
    const firstFile = this.rows.slots.findIndex((slot) => !this.table.isFolder(slot));
    return firstFile < 0 ? this.rows.length : firstFile;
  }

  labelOf(slot: Slot, id = this.table.id(slot)): string {
    return this.#labels.get(slot) ?? textOf(id);
  }

  /** The listing's item; for a file that no listing has, one made like it. */
  itemOf(slot: Slot): Gio.FileInfo {
    const { table } = this;
    if (this.listed && table.position[slot] >= 0)
      return this.listed.get_item(table.position[slot]) as Gio.FileInfo;
    const info = new Gio.FileInfo();
    info.set_attribute_object('standard::file', childOf(this.file, table.id(slot)));
    info.set_file_type(table.isFolder(slot) ? Gio.FileType.DIRECTORY : Gio.FileType.REGULAR);
    // As text, the way GIO would print the bytes, which GJS could not set.
    info.set_attribute_string('standard::name', table.id(slot));
    return info;
  }

  fileOf({ slot, id }: Entry): Gio.File {
    const isListed = slot >= 0 && this.table.position[slot] >= 0 && !this.scope.closed;
    const file = isListed ? this.itemOf(slot).get_attribute_object('standard::file') : null;
    return (file as Gio.File | null) ?? childOf(this.file, id);
  }

  /** Reads an entry's details, unless they are current. Null if the file does not answer. */
  loadDetails(entry: Entry): Promise<Details | null> {
    if (entry.reading?.age === this.age) return entry.reading.result;
    const result: Promise<Details | null> = queryDetails(entry.file, this.scope.cancellable).then(
      (info) => {
        if (entry.reading?.result === result) this.setDetails(entry, info);
        return entry.details;
      },
      () => null,
    );
    entry.reading = { result, age: this.age };
    return result;
  }

  handTo(host: FolderHost): void {
    this.host = host;
    // What it has is drawn first.
    this.#work = this.#work.then(idle);
    this.refresh();
  }

  close(): void {
    this.scope.close();
  }

  protected add(
    names: Uint8Array,
    start: number,
    end: number,
    isFolder: boolean,
    label?: string,
  ): Slot {
    if (!label || label === textOf(asciiOf(names, start, end))) label = undefined;
    const slot = this.table.add(names, start, end, isFolder, label);
    if (label) this.#labels.set(slot, label);
    return slot;
  }

  protected addNamed(id: NameId, isFolder: boolean, label?: string): Slot {
    return this.add(asciiBytes(id), 0, id.length, isFolder, label);
  }

  /** Only once their rows are gone, since a row finds its entry by name. */
  protected forget(slots: Iterable<Slot>): void {
    for (const slot of slots) {
      const entry = this.#entries.get(slot);
      if (entry) entry.slot = -1;
      this.#entries.delete(slot);
      this.#labels.delete(slot);
      this.table.remove(slot);
    }
  }

  protected setDetails(entry: Entry, info: Gio.FileInfo): void {
    entry.details = detailsOf(info);
    entry.reading = { result: Promise.resolve(entry.details), age: this.age };
    this.host.noteUpdate();
  }

  /** Asks for a pass, and resolves when it is over. */
  protected schedule(): Promise<void> {
    if (this.#queued) return this.#queued;
    this.#passes++;
    unfinishedPasses++;
    const pass = this.#work.then(async () => {
      // Hundreds of small passes would otherwise add up to one long pause.
      if (unfinishedPasses > CROWD) await idle();
      this.#queued = null;
      try {
        if (!this.scope.closed) await this.pass();
      } finally {
        this.#passes--;
        unfinishedPasses--;
      }
      if (!this.scope.closed) this.host.noteUpdate();
    });
    inBackground(pass);
    return (this.#queued = this.#work = pass.catch(() => {}));
  }

  protected newPacer(): Pacer {
    return new Pacer(this.scope.cancellable);
  }

  protected sorted(slots: Int32Array, arrangement: Arrangement): Promise<Int32Array> {
    const { table } = this;
    if (arrangement.column === 'size') {
      // A folder's own size says nothing about what it holds.
      for (const slot of slots.filter((each) => table.isFolder(each))) {
        table.value[slot] = arrangement.folderSize?.(this.entry(slot).uri) ?? 0;
      }
    }
    return sortPaced(slots, orderFor(table, arrangement), this.newPacer());
  }

  protected async show(rows: Int32Array, moves: Move[] = []): Promise<void> {
    const apply = await this.rows.prepare(rows, this.newPacer());
    this.scope.cancellable.set_error_if_cancelled();
    if (apply || moves.length > 0) this.host.changeRows(() => apply?.(), moves);
  }
}
