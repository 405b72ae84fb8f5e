import { detailsOf, queryDetails, type Details } from '../files/details.js';
import { childOf, childUri } from '../files/identity.js';
import { printable, textOf, type NameId } from '../files/names.js';
import { isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import type { Signal } from '../platform/signal.js';
import type { Source } from './source.js';

/** What an entry knows of the folder that holds it. */
export interface Parent {
  readonly file: Gio.File;
  readonly uri: string;
  readonly source: Source;
  readonly cancellable: Gio.Cancellable;
  readonly updated: Signal;
  /** The file's details as its listing has them, if it does. */
  listedDetails(index: number): Gio.FileInfo | null;
}

/** Where an entry reads its name when it is first asked. Most of a big selection never are. */
interface Names {
  isFolder(slot: number): boolean;
  idOf(slot: number): NameId;
  /** Null if the name itself is shown. */
  labelOf(slot: number): string | null;
}

/** One row of a folder. It is made when first needed, and lasts as long as its file has a row. */
export class Entry {
  readonly isFolder: boolean;
  /** The last that were read. */
  details: Details | null = null;
  isLoadingDetails = false;
  /** The last attempt to remove its file. */
  removal: { isOver: boolean } | null = null;
  /** It is a mount that does not answer. */
  isSilent = false;
  #loading: Promise<Details | null> | null = null;
  #id?: NameId;
  #file?: Gio.File;
  #uri?: string;

  constructor(
    readonly folder: Parent,
    /** Its place among the folder's rows; -1 once it has lost its row. */
    public index: number,
    private names: Names,
    private slot: number,
  ) {
    this.isFolder = names.isFolder(slot);
  }

  get id(): NameId {
    return (this.#id ??= this.names.idOf(this.slot));
  }

  /** The name for showing. */
  get name(): string {
    return printable(this.names.labelOf(this.slot) ?? textOf(this.id));
  }

  get file(): Gio.File {
    return (this.#file ??= childOf(this.folder.file, this.id));
  }

  get uri(): string {
    return (this.#uri ??= childUri(this.folder.uri, this.#id ?? this.names.idOf(this.slot)));
  }

  /** It has its row only because of a match below it. */
  get isContext(): boolean {
    return this.isFolder && (this.folder.source.matches?.get(this.id)?.isContext ?? false);
  }

  /** There is no such file. The cursor may rest on its row, but nothing selects it. */
  get isPlaceholder(): boolean {
    return this.folder.source.matches?.get(this.id)?.isPlaceholder ?? false;
  }

  get isMatch(): boolean {
    return this.folder.source.matches?.get(this.id) !== undefined && !this.isContext;
  }

  get isExpandable(): boolean {
    return this.isFolder && !this.folder.source.matches?.isFlat;
  }

  /** The folder that holds it on disk. In a flat list, that is not the one that holds its row. */
  get parentFile(): Gio.File {
    return (this.folder.source.matches?.isFlat && this.file.get_parent()) || this.folder.file;
  }

  get needsDetails(): boolean {
    return this.#loading === null;
  }

  /** Reads the details, unless they are current. Null if the file does not answer. */
  loadDetails(): Promise<Details | null> {
    const listed = this.needsDetails && this.index >= 0 && this.folder.listedDetails(this.index);
    if (listed) this.setDetails(listed);
    if (this.#loading) return this.#loading;
    const loading: Promise<Details | null> = queryDetails(this.file, this.folder.cancellable).then(
      (info) => {
        if (this.#loading === loading) this.setDetails(info);
        return this.details;
      },
      (error: unknown) => {
        this.isSilent = isIoError(error, Gio.IOErrorEnum.TIMED_OUT);
        if (this.#loading === loading) this.#finishLoading();
        return null;
      },
    );
    this.isLoadingDetails = true;
    return (this.#loading = loading);
  }

  setDetails(info: Gio.FileInfo): void {
    this.details = detailsOf(info);
    this.isSilent = false;
    this.#loading = Promise.resolve(this.details);
    this.#finishLoading();
  }

  /** For the folder, when it has been listed anew. */
  readFrom(names: Names, slot: number): void {
    this.names = names;
    this.slot = slot;
  }

  /** The details stay on show until they have been read again. */
  invalidateDetails(): void {
    this.#loading = null;
  }

  #finishLoading(): void {
    this.isLoadingDetails = false;
    this.folder.updated.emit();
  }
}
