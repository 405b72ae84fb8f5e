import { isFolderType, queryDetails, type Details } from '../files/details.js';
import { HIDDEN_LIST, readHiddenList } from '../files/hidden.js';
import { childOf } from '../files/identity.js';
import { Listing, probeFolder, type Listed } from '../files/listing.js';
import type { NameId } from '../files/names.js';
import { Changes, Watcher, type Move } from '../files/watcher.js';
import { isCancelled, isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import {
  comparatorFor,
  mergePaced,
  sortAttributeOf,
  type Arrangement,
  type SortAttribute,
} from './arrangement.js';
import { Entry } from './entry.js';
import { Folder, type FolderHost } from './folder.js';

/** Past this many changed names, listing a folder of ordinary size again is quicker. */
const MOST_QUERIES = 300;
/** A slow listing shows what it has after this many milliseconds, and again as it grows. */
const PREVIEW_DELAY = 2000;
const PREVIEW_GROWTH = 8;

/** A folder as it is on disk: listed once, then kept true by a watcher. */
export class DiskFolder extends Folder {
  #watcher: Watcher | null = null;
  /** The first listing, which holds the items of the entries that it found. */
  #listing: Listing | null = null;
  #listingAge = 0;
  #relisting: Listing | null = null;
  #pending = new Changes();
  #unarranged = false;
  #attribute: SortAttribute | null = null;
  #hiddenList = new Set<NameId>();
  /** Hidden files that were asked for by name. */
  #revealed = new Set<NameId>();

  constructor(file: Gio.File, host: FolderHost) {
    super(file, host);
    this.scope.defer(() => {
      this.#watcher?.close();
      this.#listing?.close();
      this.#relisting?.close();
    });
    this.refresh();
  }

  refresh(): void {
    this.#pending.everything = true;
    this.#unwatch();
    void this.schedule();
  }

  recheck(id: NameId): void {
    this.#pending.names.add(id);
    void this.schedule();
  }

  rearrange(): void {
    this.#unarranged = true;
    void this.schedule();
  }

  async find(id: NameId): Promise<Entry | null> {
    await this.settled;
    if ((this.entries.get(id)?.index ?? -1) < 0 && !this.error) {
      this.#revealed.add(id);
      this.recheck(id);
      await this.settled;
    }
    return this.entries.get(id) ?? null;
  }

  override loadDetails(entry: Entry): Promise<Details | null> {
    const listed = this.#listing?.isDetailed && this.age === this.#listingAge;
    if (listed && !entry.details && !this.scope.closed) {
      this.setDetails(entry, entry.info);
    }
    return super.loadDetails(entry);
  }

  protected async pass(): Promise<void> {
    const { arrangement } = this.host;
    const { everything, names, moves } = this.#pending;
    const unarranged = this.#unarranged;
    this.#pending = new Changes();
    this.#unarranged = false;

    const attribute = sortAttributeOf(arrangement);
    const lacksValues = attribute !== null && attribute !== this.#attribute;
    this.#attribute = attribute;
    if (everything || lacksValues || names.size > MOST_QUERIES || names.has(HIDDEN_LIST)) {
      await this.#list(arrangement, moves);
    } else if (!this.error) {
      if (unarranged) await this.#showAll(arrangement, new Set(), []);
      if (names.size > 0) await this.#update(names, arrangement, moves);
    }
  }

  #watch(): void {
    if (!this.scope.closed)
      this.#watcher ??= new Watcher(this.file, (changes) => this.#noteChanges(changes));
  }

  #unwatch(): void {
    this.#watcher?.close();
    this.#watcher = null;
  }

  #noteChanges({ everything, replaced, names, moves }: Changes): void {
    this.#pending.everything ||= everything || this.error !== null;
    this.#pending.moves.push(...moves);
    for (const id of names) this.#pending.names.add(id);
    if (replaced) this.#unwatch();
    void this.schedule();
    this.host.noteDiskChange(everything ? null : names);
  }

  async #list(arrangement: Arrangement, moves: Move[]): Promise<void> {
    const { cancellable } = this.scope;
    let gone = new Set(this.entries.values());
    try {
      ({ searchable: this.searchable } = await probeFolder(this.file, cancellable));
      cancellable.set_error_if_cancelled();
      // Watching starts first, so that no change falls between it and the listing.
      this.#watch();
      await this.#read(arrangement, gone);
      this.error = null;
    } catch (error) {
      if (isCancelled(error)) throw error;
      // GIO tells when a missing folder is back.
      if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) this.#watch();
      this.error = error;
      gone = new Set(this.entries.values());
    }
    await this.#showAll(arrangement, gone, moves);
    this.loading = false;
  }

  /** Lists the folder, and takes from `gone` each entry that is still there. */
  async #read(arrangement: Arrangement, gone: Set<Entry>): Promise<void> {
    const listing = new Listing(this.file, this.#attribute?.name);
    const isFirst = this.entries.size === 0;
    this.age++;
    if (isFirst) {
      this.#listing?.close();
      [this.#listing, this.items, this.#listingAge] = [listing, listing.model, this.age];
    } else {
      this.#relisting = listing;
    }
    const started = Date.now();
    const hiddenList = () => readHiddenList(this.file, this.scope.cancellable);
    this.#hiddenList = new Set();
    try {
      for await (const batch of listing.read(this.scope.cancellable)) {
        for (const listed of batch) this.#take(listed, isFirst ? null : listing, gone);
        if (batch.some(({ id }) => id === HIDDEN_LIST)) this.#hiddenList = await hiddenList();
        if (!this.loading) continue;
        this.host.noteUpdate();
        const grown = this.entries.size > this.rows.entries.length * PREVIEW_GROWTH;
        if (grown && Date.now() - started > PREVIEW_DELAY && listing.model.is_loading()) {
          await this.#showAll(arrangement, new Set(), []);
        }
      }
    } finally {
      this.#relisting?.close();
      this.#relisting = null;
    }
  }

  /** An entry that a later listing finds takes its item along, since that listing is dropped. */
  #take(
    { id, isFolder, position, label, extra }: Listed,
    later: Listing | null,
    gone: Set<Entry>,
  ): void {
    let entry = this.entries.get(id);
    if (entry?.isFolder === isFolder) {
      gone.delete(entry);
    } else {
      const item = later ? (later.model.get_item(position) as Gio.FileInfo) : position;
      entry = new Entry(this, id, isFolder, item, label);
      this.entries.set(id, entry);
    }
    if (this.#attribute) entry.value = this.#attribute.parse(extra);
  }

  async #showAll(arrangement: Arrangement, gone: Set<Entry>, moves: Move[]): Promise<void> {
    const visible: Entry[] = [];
    this.entries.forEach((entry) => {
      if (this.#hasRow(entry, arrangement) && !gone.has(entry)) visible.push(entry);
    });
    await this.show(await this.sorted(visible, arrangement), moves);
    this.#forget(gone);
  }

  async #update(names: Set<NameId>, arrangement: Arrangement, moves: Move[]): Promise<void> {
    const ids = [...names];
    const infos = await Promise.all(ids.map((id) => this.#query(id)));
    const gone = new Set<Entry>();
    const placed: Entry[] = [];
    const displaced = new Set<Entry>();
    ids.forEach((id, at) => {
      const [old, info] = [this.entries.get(id), infos[at]];
      if (info === undefined) return;
      const entry = info && this.#absorb(id, info);
      if (old && old !== entry) gone.add(old);
      const staysPut = entry && entry === old && entry.index >= 0 && !this.#attribute;
      if (staysPut) return;
      if (old) displaced.add(old);
      if (entry && this.#hasRow(entry, arrangement)) placed.push(entry);
    });
    if (displaced.size + placed.length + moves.length === 0) return;

    const kept = this.rows.entries.filter((entry) => !displaced.has(entry));
    const added = await this.sorted(placed, arrangement);
    await this.show(
      await mergePaced(kept, added, comparatorFor(arrangement), this.newPacer()),
      moves,
    );
    this.#forget(gone);
  }

  /** Null if the file is gone; undefined if there is no telling. */
  async #query(id: NameId): Promise<Gio.FileInfo | null | undefined> {
    try {
      return await queryDetails(childOf(this.file, id), this.scope.cancellable);
    } catch (error) {
      if (isCancelled(error)) throw error;
      const { NOT_FOUND, NOT_DIRECTORY } = Gio.IOErrorEnum;
      return isIoError(error, NOT_FOUND, NOT_DIRECTORY) ? null : undefined;
    }
  }

  #absorb(id: NameId, info: Gio.FileInfo): Entry | null {
    const type = info.get_attribute_uint32('standard::type');
    let entry = this.entries.get(id);
    // Without search permission GIO answers for any name, and tells nothing.
    if (type === Gio.FileType.UNKNOWN) return entry ?? null;
    if (entry?.isFolder !== isFolderType(type)) {
      const label = this.file.is_native() ? undefined : info.get_display_name();
      entry = new Entry(this, id, isFolderType(type), info, label);
      this.entries.set(id, entry);
    }
    this.setDetails(entry, info);
    if (this.#attribute) {
      entry.value = this.#attribute.parse(info.get_attribute_as_string(this.#attribute.name) ?? '');
    }
    return entry;
  }

  #hasRow({ id }: Entry, { showHidden }: Arrangement): boolean {
    const hidden = id[0] === '.' || (this.#hiddenList.size > 0 && this.#hiddenList.has(id));
    return showHidden || !hidden || this.#revealed.has(id);
  }

  /** Only once their rows are gone, since a row finds its entry by name. */
  #forget(gone: Set<Entry>): void {
    for (const entry of gone) {
      if (this.entries.get(entry.id) === entry) this.entries.delete(entry.id);
    }
  }
}
