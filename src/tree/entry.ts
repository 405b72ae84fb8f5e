import type { Details } from '../files/details.js';
import { printable, type NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import type { Chosen } from './chosen.js';
import type { Slot } from './file-table.js';
import type { Folder } from './folder.js';

/**
 * One file in one folder of a tree. It is made when first needed, and then stands for that file
 * for as long as the file stays and the folder is open.
 */
export class Entry {
  readonly id: NameId;
  readonly isFolder: boolean;
  /** The last that were read. `Folder.loadDetails` reads them. */
  details: Details | null = null;
  /** The reading of the details, and the folder's age when it began. */
  reading: { result: Promise<Details | null>; age: number } | null = null;
  #file?: Gio.File;
  #uri?: string;

  constructor(
    readonly folder: Folder,
    /** -1 once the file is gone. */
    public slot: Slot,
  ) {
    this.id = folder.table.id(slot);
    this.isFolder = folder.table.isFolder(slot);
  }

  /** Its place among the folder's rows; -1 while it has no row. */
  get index(): number {
    return this.slot < 0 ? -1 : this.folder.table.row[this.slot];
  }

  /** The name for showing. */
  get name(): string {
    return printable(this.folder.labelOf(this.slot, this.id));
  }

  /** In a narrowed tree, why it has its row. */
  get chosen(): Chosen | undefined {
    return this.folder.chosen?.inside.get(this.id);
  }

  /** It has its row only because of something below it. */
  get isContext(): boolean {
    return this.chosen?.isContext ?? false;
  }

  get file(): Gio.File {
    return (this.#file ??= this.folder.fileOf(this));
  }

  get uri(): string {
    return (this.#uri ??= this.file.get_uri());
  }
}
