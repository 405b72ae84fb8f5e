/** One reading of a folder by `Gtk.DirectoryList`. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { Explanation, inBackground, ioError } from '../platform/errors.js';
import { FileInfoArray } from '../platform/file-info-array.js';
import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Pacer, Timer } from '../platform/schedule.js';
import { virtualFolderOf } from '../platform/virtual-folders.js';
import { listCautiously } from './cautious-listing.js';
import { DETAIL_ATTRIBUTES, isFolderType } from './details.js';
import { childOf } from './identity.js';
import type { NameId } from './names.js';
import { explainUnseenThroughLinks } from './visibility.js';
import { findSilentMount, isAnyMountSilent } from './walk/responding.js';

const BATCH_SIZE = 2500;
/** In milliseconds. A listing that has given nothing by then may be following a link into a silent mount. */
const STALL_TIME = 500;

/** The URIs of the folders whose listings did so. Each try would cost a thread. */
const stalled = new Set<string>();

/** Some consecutive files of a listing. */
export interface Batch {
  /** The bytes of their names, with one byte between them, and where each name ends. */
  names: Uint8Array;
  ends: number[];
  areFolders: boolean[];
  /** The attribute that was asked for besides, if any. */
  values: string[];
  /** The names for showing, where those differ. */
  labels: string[];
}

/** `start` and `end` are the name's place in `names`, and `index` is the file's in the batch. */
export function forEachName(
  { ends, areFolders }: Batch,
  visit: (start: number, end: number, isFolder: boolean, index: number) => void,
): void {
  for (let index = 0, start = 0; index < ends.length; start = ends[index++] + 1)
    visit(start, ends[index], areFolders[index], index);
}

export interface Listing {
  /** Whether its items hold all that a row shows. */
  readonly hasDetails: boolean;
  /** Whether its batches have names for showing. */
  readonly hasLabels: boolean;
  /** Its values are not sizes but the ranks of groups, which only it knows. */
  readonly isRanked?: boolean;
  /** Whether it is still waiting for the drive. */
  readonly isReading: boolean;
  /** Yields the files as they arrive, and throws if the listing fails. */
  read(cancellable: Gio.Cancellable): AsyncIterable<Batch>;
  /** Positions count the files of all batches so far. */
  itemAt(position: number): Gio.FileInfo;
  /** Fills an empty store with the items at these positions. */
  fill(store: Gio.ListStore, positions: Int32Array): void;
  /** Stops it, and frees its items without waiting for the garbage collector. */
  close(): void;
}

export class DirectoryListing implements Listing {
  readonly hasDetails: boolean;
  #list: Gtk.DirectoryList;
  #items = new FileInfoArray();

  /** `isCautious` is for a folder in which reading the attribute would touch a silent mount. */
  constructor(
    private readonly folder: Gio.File,
    private readonly attribute?: string,
    private isCautious = false,
  ) {
    // Asking a server file by file would be slow. Locally, names and types need no `stat`, which
    // is fast, and which a hanging mount cannot stall.
    const isVirtual = virtualFolderOf(folder) !== undefined;
    this.hasDetails = !folder.is_native() || isVirtual;
    const attributes = this.hasDetails ? DETAIL_ATTRIBUTES : 'standard::name,standard::type';
    this.#list = new Gtk.DirectoryList({
      attributes: attribute ? `${attributes},${attribute}` : attributes,
      monitored: false,
      io_priority: GLib.PRIORITY_DEFAULT_IDLE,
    });
    if (stalled.size > 0 && !isAnyMountSilent()) stalled.clear();
    this.isCautious ||= isVirtual || stalled.has(folder.get_uri());
    if (!this.isCautious) this.#list.set_file(folder);
  }

  get hasLabels(): boolean {
    return this.hasDetails;
  }

  get isReading(): boolean {
    return this.#list.is_loading();
  }

  async *read(cancellable: Gio.Cancellable): AsyncGenerator<Batch> {
    if (this.folder.is_native()) await this.#waitForStart();
    const model = this.isCautious
      ? await listCautiously(this.folder, this.attribute !== undefined, cancellable)
      : this.#list;
    const pacer = new Pacer(cancellable);
    for (let start = 0; ;) {
      cancellable.set_error_if_cancelled();
      const count = Math.min(BATCH_SIZE, model.get_n_items() - start);
      if (count > 0) {
        yield this.#readBatch(model, start, count);
        start += count;
        if (pacer.due) await pacer.rest();
      } else if (this.isReading) {
        await this.#waitForMore();
      } else {
        const error = this.#list.get_error();
        if (error) throw error;
        // The items stay with us, and the list's own memory is free for the rows.
        return this.#list.set_file(null);
      }
    }
  }

  itemAt(position: number): Gio.FileInfo {
    return this.#items.at(position);
  }

  fill(store: Gio.ListStore, positions: Int32Array): void {
    this.#items.fill(store, positions);
  }

  close(): void {
    this.#items.clear();
    this.#list.set_file(null);
  }

  #readBatch(model: Gio.ListModel, start: number, count: number): Batch {
    const items = this.#items;
    items.append(model, start, start + count);
    const { DIRECTORY, MOUNTABLE } = Gio.FileType;
    const areFolders = items.types(start).map((type) => type === DIRECTORY || type === MOUNTABLE);
    return {
      ...items.names(start),
      areFolders,
      values: this.attribute ? items.texts(start, this.attribute) : [],
      labels: this.hasDetails ? items.texts(start, 'standard::display-name') : [],
    };
  }

  async #waitForStart(): Promise<void> {
    const isWaiting = () => this.isReading && this.#list.get_n_items() === 0;
    const turnCautious = async () => {
      if (!(await findSilentMount()) || !isWaiting()) return;
      stalled.add(this.folder.get_uri());
      this.isCautious = true;
      this.#list.set_file(null);
    };
    const timer = new Timer(() => inBackground(turnCautious()));
    timer.start(STALL_TIME);
    while (isWaiting()) await this.#waitForMore();
    timer.stop();
  }

  #waitForMore(): Promise<void> {
    return new Promise((resolve) => {
      const done = () => {
        for (const handler of handlers) this.#list.disconnect(handler);
        resolve();
      };
      const handlers = ['items-changed', 'notify::loading'].map((signal) =>
        this.#list.connect(signal, done),
      );
    });
  }
}

/** An item like those of a `Gtk.DirectoryList`, for a file that none has listed. */
export function newItem(folder: Gio.File, id: NameId, isFolder: boolean): Gio.FileInfo {
  const info = new Gio.FileInfo();
  // As text, the way GIO would print the bytes, which GJS could not set.
  info.set_attribute_string('standard::name', id);
  info.set_file_type(isFolder ? Gio.FileType.DIRECTORY : Gio.FileType.REGULAR);
  if (isFolder) info.set_attribute_object('standard::file', childOf(folder, id));
  return info;
}

/** What the user may do in a folder. Where the file system would not tell, they may. */
export interface Access {
  /** False if its names can be read but its files cannot be reached. */
  searchable: boolean;
  writable: boolean;
}

export const FULL_ACCESS: Access = { searchable: true, writable: true };

/** Throws unless `file` is a folder. */
export async function probeFolder(file: Gio.File, cancellable: Gio.Cancellable): Promise<Access> {
  const unseen = await explainUnseenThroughLinks(file, cancellable);
  if (unseen) throw new Explanation(unseen);
  const info = await targetInfoOf(
    file,
    'standard::type,access::can-execute,access::can-write',
    cancellable,
  );
  const type = info.get_attribute_uint32('standard::type');
  // The type is unknown behind a folder that may not be searched; the listing will say so.
  if (type !== Gio.FileType.UNKNOWN && !isFolderType(type)) {
    throw ioError(Gio.IOErrorEnum.NOT_DIRECTORY, GLib.strerror(20 /* ENOTDIR */));
  }
  const may = (verb: string) => info.get_attribute_as_string(`access::can-${verb}`) !== 'FALSE';
  return { searchable: may('execute') || !file.is_native(), writable: may('write') };
}
