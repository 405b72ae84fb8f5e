import { isFolderType, queryDetails, type Details } from '../files/details.js';
import { HIDDEN_LIST, readHiddenList } from '../files/hidden.js';
import { childOf } from '../files/identity.js';
import { Listing, probeFolder, type Batch } from '../files/listing.js';
import { asciiBytes, type NameId } from '../files/names.js';
import { Changes, Watcher, type Move } from '../files/watcher.js';
import { collectSoon } from '../platform/collector.js';
import { inBackground, isCancelled, isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { orderFor, sortAttributeOf, type Arrangement, type SortAttribute } from './arrangement.js';
import type { Entry } from './entry.js';
import type { Slot } from './file-table.js';
import { Folder, type FolderHost } from './folder.js';
import { insertSorted } from './sort.js';

/** Past this many changed names, listing a folder of ordinary size again is quicker. */
const MOST_QUERIES = 300;
/** A slow listing shows what it has after this many milliseconds, and again as it grows. */
const PREVIEW_DELAY = 2000;
const PREVIEW_GROWTH = 8;
const LARGE = 50_000;

/** A folder as it is on disk: listed once, then kept true by a watcher. */
export class DiskFolder extends Folder {
  #watcher: Watcher | null = null;
  /** The last whole listing, which holds the items of the files that it found. */
  #listing: Listing | null = null;
  #reading: Listing | null = null;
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
      this.#reading?.close();
      if (this.#listing) inBackground(this.#listing.retire());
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
    if ((this.entryNamed(id)?.index ?? -1) < 0 && !this.error) {
      this.#revealed.add(id);
      this.recheck(id);
      await this.settled;
    }
    return this.entryNamed(id);
  }

  override loadDetails(entry: Entry): Promise<Details | null> {
    const listed =
      this.#listing?.isDetailed && entry.slot >= 0 && this.table.position[entry.slot] >= 0;
    if (listed && entry.reading?.age !== this.age && !this.scope.closed) {
      this.setDetails(entry, this.itemOf(entry.slot));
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
      if (unarranged) await this.#showAll(arrangement);
      if (names.size > 0) await this.#update(names, arrangement, moves);
    }
  }

  #watch(): void {
    if (this.host.watches && !this.scope.closed)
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
    const { table } = this;
    let gone: Int32Array;
    try {
      this.access = await probeFolder(this.file, cancellable);
      cancellable.set_error_if_cancelled();
      // Watching starts first, so that no change falls between it and the listing.
      this.#watch();
      await this.#read(arrangement);
      gone = table.filter((slot) => table.position[slot] < 0);
      this.error = null;
    } catch (error) {
      if (isCancelled(error)) throw error;
      // GIO tells when a missing folder is back.
      if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) this.#watch();
      this.error = error;
      gone = table.filter(() => true);
    }
    await this.#showAll(arrangement, gone, moves);
    this.loading = false;
  }

  /** Lists the folder into the table. Files that are not there any more lose their `position`. */
  async #read(arrangement: Arrangement): Promise<void> {
    const { table } = this;
    const { cancellable } = this.scope;
    const listing = (this.#reading = new Listing(this.file, this.#attribute?.name));
    const slots: Slot[] = [];
    const started = Date.now();
    const old = this.#listing;
    // Until now the rows needed the old listing's items.
    const adopt = () => {
      table.position.fill(-1);
      for (let position = 0; position < slots.length; position++)
        table.position[slots[position]] = position;
      [this.#listing, this.listed] = [listing, listing.model];
      this.age++;
    };
    try {
      for await (const batch of listing.read(cancellable)) {
        this.#take(batch, slots);
        if (!this.loading) continue;
        this.host.noteUpdate();
        const grown = table.size > this.rows.length * PREVIEW_GROWTH;
        if (grown && Date.now() - started > PREVIEW_DELAY && listing.model.is_loading()) {
          adopt();
          await this.#showAll(arrangement);
        }
      }
      adopt();
    } finally {
      this.#reading = null;
      const unused = this.#listing === listing ? old : listing;
      if (unused) inBackground(unused.retire());
    }
    // The table has left the buffers that it outgrew, and the rows can use their room.
    if (slots.length > LARGE) collectSoon();
    const hasList = this.entryNamed(HIDDEN_LIST) !== null;
    this.#hiddenList = hasList ? await readHiddenList(this.file, cancellable) : new Set();
  }

  /** Appends each file's slot to `slots`. */
  #take(batch: Batch, slots: Slot[]): void {
    const { table } = this;
    const { names, labels, extras } = batch;
    const attribute = this.#attribute;
    batch.forEach((start, end, isFolder, index) => {
      let slot = table.find(names, start, end);
      if (slot < 0 || table.isFolder(slot) !== isFolder) {
        slot = this.add(names, start, end, isFolder, labels.length > 0 ? labels[index] : undefined);
      }
      if (attribute) table.value[slot] = attribute.parse(extras[index]);
      slots.push(slot);
    });
  }

  async #showAll(
    arrangement: Arrangement,
    gone: Int32Array = new Int32Array(0),
    moves: Move[] = [],
  ): Promise<void> {
    const hasRow = this.#rowTest(arrangement);
    const stays = this.#excluding(gone);
    const visible = this.table.filter((slot) => stays(slot) && hasRow(slot));
    await this.show(await this.sorted(visible, arrangement), moves);
    this.forget(gone);
  }

  async #update(names: Set<NameId>, arrangement: Arrangement, moves: Move[]): Promise<void> {
    const { table } = this;
    const ids = [...names];
    const infos = await Promise.all(ids.map((id) => this.#query(id)));
    const [gone, displaced, placed]: Slot[][] = [[], [], []];
    ids.forEach((id, at) => {
      const info = infos[at];
      if (info === undefined) return;
      const old = table.find(asciiBytes(id));
      const slot = info ? this.#absorb(id, old, info) : -1;
      const staysPut = slot >= 0 && slot === old && table.row[slot] >= 0 && !this.#attribute;
      if (staysPut) return;
      if (old >= 0) displaced.push(old);
      if (old >= 0 && old !== slot) gone.push(old);
      if (slot >= 0) placed.push(slot);
    });
    if (displaced.length + placed.length + moves.length === 0) return;

    const kept = this.rows.slots.filter(this.#excluding(displaced));
    const added = await this.sorted(
      Int32Array.from(placed.filter(this.#rowTest(arrangement))),
      arrangement,
    );
    await this.show(insertSorted(kept, added, orderFor(table, arrangement).compare), moves);
    this.forget(gone);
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

  /** Returns the file's slot, which is `slot` unless the file is new or of another kind now. */
  #absorb(id: NameId, slot: Slot, info: Gio.FileInfo): Slot {
    const type = info.get_attribute_uint32('standard::type');
    // Without search permission GIO answers for any name, and tells nothing.
    if (type === Gio.FileType.UNKNOWN) return slot;
    if (slot < 0 || this.table.isFolder(slot) !== isFolderType(type)) {
      const label = this.file.is_native() ? undefined : info.get_display_name();
      slot = this.addNamed(id, isFolderType(type), label);
    }
    this.setDetails(this.entry(slot), info);
    const attribute = this.#attribute;
    if (attribute)
      this.table.value[slot] = attribute.parse(info.get_attribute_as_string(attribute.name) ?? '');
    return slot;
  }

  #rowTest({ showHidden }: Arrangement): (slot: Slot) => boolean {
    const { table } = this;
    if (showHidden) return () => true;
    const slotsOf = (ids: Set<NameId>) => [...ids].map((id) => table.find(asciiBytes(id)));
    const unlisted = this.#excluding(slotsOf(this.#hiddenList));
    const unrevealed = this.#excluding(slotsOf(this.#revealed));
    return (slot) => (!table.startsWithDot(slot) && unlisted(slot)) || !unrevealed(slot);
  }

  #excluding(slots: Iterable<Slot>): (slot: Slot) => boolean {
    const excluded = new Uint8Array(this.table.flags.length);
    for (const slot of slots) excluded[slot] = 1;
    return (slot) => excluded[slot] === 0;
  }
}
