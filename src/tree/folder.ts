import { detailsOf, queryDetails, type Details } from '../files/details.js';
import { childOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import type { Move } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { comparatorFor, sortPaced, type Arrangement } from './arrangement.js';
import type { Entry } from './entry.js';
import { RowStore } from './row-store.js';

/** The tree's side of a folder. */
export interface FolderHost {
  readonly arrangement: Arrangement;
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
  readonly entries = new Map<NameId, Entry>();
  readonly rows = new RowStore();
  /** Holds the model items of the entries that know theirs by place. */
  items: Gio.ListModel | null = null;
  /** True until its rows are first complete. */
  loading = true;
  error: unknown = null;
  /** False if its names can be read but its files cannot be reached. */
  searchable = true;

  protected readonly scope = new Scope();
  /** Details that were read at another age are out of date. */
  protected age = 0;
  #work: Promise<void> = Promise.resolve();
  #queued: Promise<void> | null = null;
  #passes = 0;

  constructor(
    readonly file: Gio.File,
    protected readonly host: FolderHost,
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

  fileOf(entry: Entry): Gio.File {
    // A closed folder has let go of its items.
    if (this.scope.closed) return childOf(this.file, entry.id);
    return entry.info.get_attribute_object('standard::file') as Gio.File;
  }

  /** Reads an entry's details, unless they are current. Null if the file does not answer. */
  loadDetails(entry: Entry): Promise<Details | null> {
    const { known } = entry;
    if (known.loading && known.age === this.age) return known.loading;
    known.age = this.age;
    const loading: Promise<Details | null> = queryDetails(entry.file, this.scope.cancellable).then(
      (info) => {
        if (known.loading === loading) this.setDetails(entry, info);
        return known.details;
      },
      () => null,
    );
    return (known.loading = loading);
  }

  close(): void {
    this.scope.close();
  }

  protected setDetails(entry: Entry, info: Gio.FileInfo): void {
    const details = detailsOf(info);
    Object.assign(entry.known, { details, age: this.age, loading: Promise.resolve(details) });
    this.host.noteUpdate();
  }

  /** Asks for a pass, and resolves when it is over. */
  protected schedule(): Promise<void> {
    if (this.#queued) return this.#queued;
    this.#passes++;
    const pass = this.#work.then(async () => {
      this.#queued = null;
      try {
        if (!this.scope.closed) await this.pass();
      } finally {
        this.#passes--;
      }
      if (!this.scope.closed) this.host.noteUpdate();
    });
    inBackground(pass);
    return (this.#queued = this.#work = pass.catch(() => {}));
  }

  protected newPacer(): Pacer {
    return new Pacer(this.scope.cancellable);
  }

  protected sorted(entries: Entry[], arrangement: Arrangement): Promise<Entry[]> {
    if (arrangement.column === 'size') {
      // A folder's own size says nothing about what it holds.
      for (const entry of entries)
        if (entry.isFolder) entry.value = arrangement.folderSize?.(entry) ?? 0;
    }
    return sortPaced(entries, comparatorFor(arrangement), this.newPacer());
  }

  protected async show(rows: Entry[], moves: Move[] = []): Promise<void> {
    const apply = await this.rows.prepare(rows, this.items, this.newPacer());
    this.scope.cancellable.set_error_if_cancelled();
    if (apply || moves.length > 0) this.host.changeRows(() => apply?.(), moves);
  }
}
