import type { Details } from '../files/details.js';
import { printable, textOf, type NameId } from '../files/names.js';
import { naturalKey } from '../files/order.js';
import type Gio from '../platform/gio.js';
import type { Folder } from './folder.js';

/** One file in one folder of a tree. It lives as long as the file stays and the folder is open. */
export class Entry {
  /** Its place among the folder's rows; -1 while it has no row. */
  index = -1;
  /** What the sort column holds for it; names break ties. */
  value: string | number = 0;
  readonly key: string;
  #known: Known | null = null;

  constructor(
    readonly folder: Folder,
    readonly id: NameId,
    readonly isFolder: boolean,
    /** Its model item, or that item's place in the folder's `items`, where it costs JS nothing. */
    readonly item: Gio.FileInfo | number,
    private readonly label?: string,
  ) {
    this.key = naturalKey(label ?? textOf(id));
  }

  /** The name for showing. */
  get name(): string {
    return printable(this.label ?? textOf(this.id));
  }

  get info(): Gio.FileInfo {
    const { item } = this;
    return typeof item === 'number' ? (this.folder.items?.get_item(item) as Gio.FileInfo) : item;
  }

  get file(): Gio.File {
    return this.known.file;
  }

  get uri(): string {
    return this.known.uri;
  }

  /** The last that were read, if any. `Folder.loadDetails` reads them. */
  get details(): Details | null {
    return this.#known?.details ?? null;
  }

  /** Made on first use, because most entries of a big folder are never looked at. */
  get known(): Known {
    if (!this.#known) {
      const file = this.folder.fileOf(this);
      this.#known = { file, uri: file.get_uri(), details: null, loading: null, age: -1 };
    }
    return this.#known;
  }
}

interface Known {
  file: Gio.File;
  uri: string;
  details: Details | null;
  loading: Promise<Details | null> | null;
  /** The folder's age when the details were asked for. */
  age: number;
}
