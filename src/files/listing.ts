/** One reading of a folder by `Gtk.DirectoryList`. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { readAttribute, readNames, removeAttribute, type Range } from '../platform/bulk.js';
import { Explanation, ioError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { idle, Pacer } from '../platform/schedule.js';
import { DETAIL_ATTRIBUTES, isFolderType } from './details.js';
import { explainUnseenThroughLinks } from './visibility.js';

const STEP = 2500;
/** How many of a listing's items stay as GTK made them. */
const WHOLE_ITEMS = 5000;

/** Some consecutive files of a listing. */
export class Batch {
  constructor(
    /** Holds their `NameId`s. */
    readonly names: Uint8Array,
    /** The extra attribute that was asked for. */
    readonly extras: string[],
    /** A server may have other names for showing. */
    readonly labels: string[],
  ) {}

  /** `start` and `end` are the name's place in `names`. */
  forEach(visit: (start: number, end: number, isFolder: boolean, index: number) => void): void {
    const { names } = this;
    const folderTypes = Array.from({ length: 0x20 }, (_none, type) => isFolderType(type));
    for (let start = 0, end = 0, index = 0; end < names.length; end++) {
      if (names[end] >= 0x20) continue;
      visit(start, end, folderTypes[names[end]], index++);
      start = end + 1;
    }
  }
}

export class Listing {
  readonly model: Gtk.DirectoryList;
  /** Asking a server file by file would be slow, so its listings carry all details. */
  readonly isDetailed: boolean;

  /** Names and types alone need no `stat`: that is fast, and a hanging mount cannot stall it. */
  constructor(
    folder: Gio.File,
    private readonly extra: string | null = null,
  ) {
    this.isDetailed = !folder.is_native();
    const attributes = this.isDetailed ? DETAIL_ATTRIBUTES : 'standard::name,standard::type';
    this.model = new Gtk.DirectoryList({
      attributes: extra ? `${attributes},${extra}` : attributes,
      monitored: false,
      io_priority: GLib.PRIORITY_DEFAULT_IDLE,
    });
    this.model.set_file(folder);
  }

  /** Yields the files in batches as they arrive, and throws if the listing fails. */
  async *read(cancellable: Gio.Cancellable): AsyncGenerator<Batch> {
    const pacer = new Pacer(cancellable);
    for (let start = 0; ;) {
      cancellable.set_error_if_cancelled();
      const count = Math.min(STEP, this.model.get_n_items() - start);
      if (count > 0) {
        yield this.#batch(start, count);
        start += count;
        if (pacer.due) await pacer.rest();
      } else if (this.model.is_loading()) {
        await this.#progress();
      } else {
        const error = this.model.get_error();
        if (error) throw error;
        return;
      }
    }
  }

  /** Closes it bit by bit, since freeing a large listing at once is a long pause. */
  async retire(): Promise<void> {
    const pacer = new Pacer();
    for (let start = 0; start + STEP < this.model.get_n_items(); start += STEP) {
      removeAttribute({ model: this.model, start, count: STEP }, 'standard::file');
      if (pacer.due) await pacer.rest();
    }
    await idle();
    this.close();
  }

  /** Stops it, and frees its items now rather than at the next collection. */
  close(): void {
    this.model.set_file(null);
  }

  #batch(start: number, count: number): Batch {
    const range = { model: this.model, start, count };
    const extras = this.extra ? readAttribute(range, this.extra) : [];
    const labels = this.isDetailed ? readAttribute(range, 'standard::display-name') : [];
    const batch = new Batch(readNames(range), extras, labels);
    if (start >= WHOLE_ITEMS && !this.isDetailed) this.#slim(range, batch);
    return batch;
  }

  /** Takes `standard::file` from all but folders, which saves an eighth of the memory. */
  #slim(range: Range, batch: Batch): void {
    const places: number[] = [];
    batch.forEach((_start, _end, isFolder, index) => isFolder && places.push(range.start + index));
    // Each folder has to cross into JavaScript.
    if (places.length > range.count / 10) return;
    const folders = places.map((place) => this.model.get_item(place) as Gio.FileInfo);
    const files = folders.map((info) => info.get_attribute_object('standard::file') as Gio.File);
    removeAttribute(range, 'standard::file');
    folders.forEach((info, at) => info.set_attribute_object('standard::file', files[at]));
  }

  #progress(): Promise<void> {
    return new Promise((resolve) => {
      const done = () => {
        for (const handler of handlers) this.model.disconnect(handler);
        resolve();
      };
      const handlers = ['items-changed', 'notify::loading'].map((signal) =>
        this.model.connect(signal, done),
      );
    });
  }
}

/** What the user may do in a folder. Where the file system would not tell, they may. */
export interface Access {
  /** False if its names can be read but its files cannot be reached. */
  searchable: boolean;
  writable: boolean;
}

/** Throws unless `file` is a folder. */
export async function probeFolder(file: Gio.File, cancellable: Gio.Cancellable): Promise<Access> {
  const unseen = await explainUnseenThroughLinks(file, cancellable);
  if (unseen) throw new Explanation(unseen);
  const info = await file.query_info_async(
    'standard::type,access::can-execute,access::can-write',
    Gio.FileQueryInfoFlags.NONE,
    GLib.PRIORITY_DEFAULT,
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
