import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { HIDDEN_LIST } from '../../files/hidden.js';
import type { NameId } from '../../files/names.js';
import { Changes, type Move } from '../../files/watcher.js';
import { isCancelled } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { Pacer, SerialTask, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { Entry, Parent } from '../entry.js';
import { sortAttributeOf, type SortAndFilter } from '../sort-and-filter.js';
import type { Source, SourceFactory } from '../source.js';
import { Contents } from './contents.js';
import type { Slot } from './file-table.js';
import { ItemStore, ROWS_WITH_WIDGETS, splicesFor } from './item-store.js';
import { Rows, type LostRows } from './rows.js';

export type { LostRows };

/** Past this many changed names, listing a folder of ordinary size again is quicker. */
const MAX_QUERIES = 300;
/** In milliseconds. A spinner that showed at once would flash, and its frames would cost time. */
const PROGRESS_INTERVAL = 300;
/** A slow listing shows what it has after this many milliseconds, and again as it grows. */
const PREVIEW_DELAY = 2000;
const PREVIEW_GROWTH = 8;
/** Sorting more than this for a preview would only put the whole listing off. */
const MAX_PREVIEWED = 50_000;

/**
 * One folder's files as a list model of `Gio.FileInfo`s, filtered and sorted. It extends a model of
 * GTK's, so that `Gtk.TreeListModel` can fetch 100,000 items with no call into JavaScript.
 */
export class FolderModel extends Gtk.FlattenListModel implements Parent {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeFolderModel' }, this);
  }

  /** Before and after rows come, go or move. */
  readonly changing = new Signal();
  readonly changed = new Signal<[lost: LostRows, moves: Move[]]>();
  /** Its state, or the details of an entry, changed. */
  readonly updated = new Signal();
  /** Ends when the folder is closed. */
  readonly scope = new Scope();
  readonly uri: string;
  source!: Source;
  /** True until its rows are first complete. */
  loading = true;
  /** It has been loading long enough to deserve a spinner. */
  isSlow = false;
  /** Why it could not be listed. If reading broke off, it has the rows that came before. */
  error: unknown = null;
  /** If set, GTK gets only so many of a whole new set of rows, until `releaseRows` is called. */
  screenful: (() => number) | null = null;

  #sortAndFilter!: SortAndFilter;
  #rows!: Rows;
  #store = new ItemStore();
  /** The parts of the store that GTK has. */
  #parts!: Gio.ListStore;
  /** The listing that is being read. */
  #incoming: Contents | null = null;
  #pending!: Changes;
  #needsSorting = false;
  /** Ends when another order is chosen, which must not wait for this one's values. */
  #order = new Scope(this.scope);
  /** Hidden files that were asked for by name. */
  #revealed = new Set<NameId>();
  #task = new SerialTask(
    () => this.#update(),
    () => this.updated.emit(),
    this.scope,
  );

  constructor(readonly file: Gio.File) {
    super();
    this.uri = file.get_uri();
  }

  /** Starts listing. Nothing else may be asked of it before. */
  open(sourceFor: SourceFactory, sortAndFilter: SortAndFilter): void {
    const { scope } = this;
    this.source = sourceFor(this.file, scope);
    this.#sortAndFilter = sortAndFilter;
    this.#rows = new Rows(this, new Contents(this.file));
    this.set_model((this.#parts = Gio.ListStore.new(Gio.ListStore.$gtype)));
    this.#pending = new Changes(true);
    scope.listen(this.source.changed, ({ everything, names, moves }) => {
      this.#pending.everything ||= everything || this.error !== null;
      this.#pending.moves.push(...moves);
      for (const id of names) this.#pending.names.add(id);
      this.#task.request();
    });
    this.#task.request();
  }

  /** Gives up its watch and its memory. Returns the entries, which have lost their rows. */
  close(): Entry[] {
    const { entries, contents } = this.#rows;
    this.scope.close();
    this.#incoming?.listing?.close();
    contents.listing?.close();
    this.#replaceStore(new ItemStore());
    this.#rows = new Rows(this, new Contents(this.file));
    for (const entry of entries) entry.index = -1;
    return entries;
  }

  get cancellable(): Gio.Cancellable {
    return this.scope.cancellable;
  }

  get busy(): boolean {
    return this.#task.busy;
  }

  /** Resolves when the work asked for so far is done. */
  get settled(): Promise<void> {
    return this.#task.settled;
  }

  get rowCount(): number {
    return this.#rows.slots.length;
  }

  /** Folders come first, so these are the first rows. */
  get folderCount(): number {
    const { slots, contents } = this.#rows;
    const firstFile = slots.findIndex((slot) => !contents.table.isFolder(slot));
    return firstFile < 0 ? slots.length : firstFile;
  }

  /** With the hidden files; while it loads, as many as have been read. */
  get totalCount(): number {
    return ((this.loading && this.#incoming) || this.#rows.contents).table.size;
  }

  /** Its rows stand in groups, in which all have one rank. */
  get isGrouped(): boolean {
    return !!this.#rows.contents.listing?.isRanked && this.#sortAndFilter.column === 'size';
  }

  rankAt(index: number): number {
    return this.#rows.contents.table.values[this.#rows.slots[index]];
  }

  get holdsRowsBack(): boolean {
    return this.#parts.get_n_items() < this.#store.parts.length;
  }

  /** Hands GTK the rows that were held back, or as many of them as it can take without a pause. */
  releaseRows(amount: 'all' | 'some'): void {
    const parts = amount === 'all' ? Infinity : this.get_n_items() < ROWS_WITH_WIDGETS ? 1 : 10;
    const given = this.#parts.get_n_items();
    this.#parts.splice(given, 0, this.#store.parts.slice(given, given + parts));
  }

  entryAt(index: number): Entry | null {
    return this.#rows.entryAt(index);
  }

  entryNamed(id: NameId): Entry | null {
    return this.#rows.entryNamed(id);
  }

  /** The first row from `start` on whose name begins with `prefix`, which `foldText` has made. */
  findPrefix(prefix: string, start = 0): Entry | null {
    return this.#rows.findPrefix(prefix, start);
  }

  listedDetails(index: number): Gio.FileInfo | null {
    return this.#rows.contents.listedDetails(this.#rows.slots[index]);
  }

  /** The entry of that name, given a row even if it is hidden or has only just appeared. */
  async reveal(id: NameId): Promise<Entry | null> {
    await this.settled;
    if (!this.entryNamed(id) && !this.error) {
      this.#revealed.add(id);
      this.recheck(id);
      await this.settled;
    }
    return this.entryNamed(id);
  }

  setSortAndFilter(sortAndFilter: SortAndFilter): void {
    if (sortAndFilter.showHidden !== this.#sortAndFilter.showHidden) this.#revealed.clear();
    if (sortAttributeOf(sortAndFilter) !== sortAttributeOf(this.#sortAndFilter)) {
      this.#order.close();
      this.#order = new Scope(this.scope);
    }
    this.#sortAndFilter = sortAndFilter;
    this.#needsSorting = true;
    this.#task.request();
  }

  /** Reads everything again. */
  refresh(): void {
    this.#pending.everything = true;
    this.#task.request();
  }

  invalidateDetails(): void {
    for (const entry of this.#rows.entries) entry.invalidateDetails();
    if (sortAttributeOf(this.#sortAndFilter)) this.refresh();
    else this.updated.emit();
  }

  /** Looks at one name again. */
  recheck(id: NameId): void {
    this.#pending.names.add(id);
    this.#task.request();
  }

  async #update(): Promise<void> {
    const sortAndFilter = this.#sortAndFilter;
    const needsSorting = this.#needsSorting;
    const { everything, names, moves } = this.#pending;
    this.#pending = new Changes();
    this.#needsSorting = false;
    const { contents } = this.#rows;
    const attribute = sortAttributeOf(sortAndFilter);
    const lacksValues = attribute !== null && attribute !== contents.attribute;
    const isMuch =
      names.size > MAX_QUERIES || names.has(HIDDEN_LIST) || contents.hasOutgrownListing;
    if (everything || lacksValues || isMuch) return this.#list(sortAndFilter, moves);
    if (this.error && this.totalCount === 0) return;
    if (needsSorting) await this.#showAll(contents, sortAndFilter);
    if (names.size > 0) await this.#showChanges([...names], sortAndFilter, moves);
  }

  async #list(sortAndFilter: SortAndFilter, moves: Move[]): Promise<void> {
    const attribute = sortAttributeOf(sortAndFilter);
    const order = this.#order;
    const started = Date.now();
    const progress = new Timer(() => {
      this.isSlow = this.loading;
      if (!this.scope.closed) this.updated.emit();
    });
    if (this.loading) progress.start(PROGRESS_INTERVAL);
    let contents: Contents;
    try {
      const listing = await this.source.list(attribute?.read ? undefined : attribute?.name);
      contents = this.#incoming = new Contents(this.file, listing, attribute);
      for await (const batch of listing.read(this.cancellable)) {
        await contents.readValues(batch, order.cancellable);
        contents.addBatch(batch);
        if (!this.loading) continue;
        progress.start(PROGRESS_INTERVAL);
        const { size } = contents.table;
        const isWorthIt = size > this.rowCount * PREVIEW_GROWTH && size < MAX_PREVIEWED;
        if (isWorthIt && Date.now() - started > PREVIEW_DELAY && listing.isReading)
          await this.#showAll(contents, sortAndFilter);
      }
      if (!this.source.matches) await contents.readHiddenList(this.cancellable);
      this.error = await this.#faultOf(contents);
    } catch (error) {
      this.#incoming?.listing?.close();
      if (isCancelled(error)) throw error;
      this.error = error;
      contents = new Contents(this.file, null, attribute);
    }
    await this.#showAll(contents, sortAndFilter, moves).finally(() => progress.stop());
    this.loading = false;
    this.isSlow = false;
    this.#incoming = null;
  }

  async #faultOf({ table }: Contents): Promise<unknown> {
    try {
      await this.source.confirmListing?.(table.size);
      return null;
    } catch (error) {
      if (isCancelled(error)) throw error;
      return error;
    }
  }

  async #showAll(contents: Contents, sortAndFilter: SortAndFilter, moves: Move[] = []) {
    const visible = contents.table.filter(this.#filterFor(contents, sortAndFilter));
    const pacer = new Pacer(this.cancellable);
    await this.#show(contents, await contents.sort(visible, sortAndFilter, pacer), moves, pacer);
  }

  async #showChanges(ids: NameId[], sortAndFilter: SortAndFilter, moves: Move[]): Promise<void> {
    const infos = await Promise.all(ids.map((id) => this.source.query(id)));
    await this.#rows.contents.addValuesTo(infos, ids, this.#order.cancellable);
    this.cancellable.set_error_if_cancelled();
    const rows = this.#rows;
    const { contents } = rows;
    const displaced = new Set<Slot>();
    const placed: Slot[] = [];
    ids.forEach((id, at) => {
      const info = infos[at];
      if (info === undefined) return;
      const old = contents.slotOf(id);
      const slot = contents.update(id, info);
      if (slot === old && rows.indexOf(slot) >= 0 && sortAndFilter.column === 'name') return;
      if (rows.indexOf(old) >= 0) displaced.add(old);
      if (slot >= 0) placed.push(slot);
    });
    const added = Int32Array.from(placed.filter(this.#filterFor(contents, sortAndFilter)));
    if (displaced.size + added.length + moves.length > 0) {
      const pacer = new Pacer(this.cancellable);
      const kept = rows.slots.filter((slot) => !displaced.has(slot));
      const slots = await contents.sort(added, sortAndFilter, pacer, kept);
      await this.#show(contents, slots, moves, pacer);
    }
    infos.forEach((info, at) => info && this.entryNamed(ids[at])?.setDetails(info));
  }

  #filterFor(contents: Contents, { showHidden }: SortAndFilter): (slot: Slot) => boolean {
    return showHidden || this.source.matches ? () => true : contents.unhidden(this.#revealed);
  }

  /** Does the slow work first, so that the rows change in one step. */
  async #show(contents: Contents, slots: Int32Array, moves: Move[], pacer: Pacer): Promise<void> {
    const old = this.#rows;
    const rows = new Rows(this, contents, slots);
    const oldIndexes = await rows.indexesIn(old, pacer);
    const splices = old.slots.length > 0 ? splicesFor(oldIndexes, old.slots.length) : null;
    const screenful = this.screenful?.() ?? Infinity;
    const store = splices ? null : await ItemStore.fill(contents, slots, screenful, pacer);
    pacer.throwIfCancelled();

    this.changing.emit();
    this.#rows = rows;
    const lost = rows.adoptEntries(old, oldIndexes);
    if (old.contents !== contents) old.contents.listing?.close();
    if (store) this.#replaceStore(store);
    for (const { at, removed, added } of splices ?? []) {
      const items = Array.from(slots.subarray(at, at + added), (slot) => contents.itemOf(slot));
      this.#store.splice(at, removed, items);
    }
    this.changed.emit(lost, moves);
  }

  #replaceStore(store: ItemStore): void {
    // In two steps: told of both at once, GTK searches every new row for the old selection.
    this.#parts.remove_all();
    this.#store.free();
    this.#store = store;
    this.releaseRows(this.screenful ? 'some' : 'all');
  }
}
