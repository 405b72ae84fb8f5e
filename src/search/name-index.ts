/** The names below a root, as one walk found them, in columns that are quick to scan. */
import { endingOf } from '../files/kinds.js';
import { idFromText, type NameId } from '../files/names.js';
import { Coverage } from '../files/walk/coverage.js';
import { decodeLossless } from '../platform/bytes.js';
import { bitOf, fold, lower, maskOf } from './fuzzy.js';

export const ENTRY_LIMIT = 3_000_000;

export const PAGE_ENTRIES = 1 << 15;
const PAGE_BYTES = 1 << 20;
/** In bytes. No file system allows a longer name. */
const LONGEST_NAME = 8192;
const BITS = Int32Array.from({ length: 0x80 }, (_none, code) => bitOf(code));

/** Also of a link to a folder. */
export const IS_FOLDER = 1;
/** A regular file, and not a link to one. */
export const IS_FILE = 2;
export const IS_LINK = 4;
export const IS_BROKEN = 8;
/** Of folders, and only in an index with details. */
export const IS_EMPTY = 16;
/** Its name is not ASCII, and must be decoded before it is matched. */
export const IS_WIDE = 32;

/** Pages never grow, so a large index is never copied. */
export class Page {
  length = 0;
  /** In bytes, and in seconds since 1970. They are empty unless the index has details. */
  readonly sizes: Float64Array;
  readonly times: Float64Array;
  /** The names, each ended by a NUL. */
  readonly text = new Uint8Array(PAGE_BYTES);
  readonly starts = new Int32Array(PAGE_ENTRIES + 1);
  readonly parents = new Int32Array(PAGE_ENTRIES);
  readonly masks = new Int32Array(PAGE_ENTRIES);
  readonly flags = new Uint8Array(PAGE_ENTRIES);

  constructor(hasDetails: boolean) {
    this.sizes = new Float64Array(hasDetails ? PAGE_ENTRIES : 0);
    this.times = new Float64Array(hasDetails ? PAGE_ENTRIES : 0);
  }

  /** As `endingOf` gives it. Decoding every name would take ten times as long. */
  ending(at: number): string {
    let ending = '';
    for (let place = this.starts[at + 1] - 2; place >= this.starts[at]; place--) {
      const byte = this.text[place];
      if (byte === 0x2e) return ending;
      if (byte > 0x7f) return endingOf(this.name(at).normalize());
      ending = String.fromCharCode(lower(byte)) + ending;
    }
    return '';
  }

  /** As lossless text. */
  name(at: number): string {
    return decodeLossless(this.text.subarray(this.starts[at], this.starts[at + 1] - 1));
  }
}

export interface IndexedFolder {
  /** Below the root, as lossless text with a slash after each name. */
  path: string;
  /** The same as a `NameId`, once that has been needed. */
  id?: NameId;
  name: string;
  parent: number;
  depth: number;
}

export class NameIndex {
  readonly pages: Page[];
  /** The first is the root. */
  readonly folders: IndexedFolder[] = [{ path: '', name: '', parent: -1, depth: 0 }];
  size = 0;
  complete = false;
  readonly coverage = new Coverage();
  /** Why the walk could not be made. */
  error: unknown = null;
  /** A repository's ignore rules are in effect. */
  skipsIgnored = false;
  /** There is a repository, but no git to tell what it ignores. */
  lacksGit = false;
  /** Counts the calls of `exclude`, which can undo matches that were already found. */
  exclusions = 0;
  #excluded = new Map<string, Set<string>>();

  #folderNumbers = new Map([['', 0]]);

  /** It leaves out all that `earlier` does. */
  constructor(
    readonly hasDetails: boolean,
    earlier?: NameIndex,
  ) {
    this.pages = [new Page(hasDetails)];
    if (earlier) this.#excluded = earlier.#excluded;
  }

  /** Below the root, as lossless text. */
  pathOf(page: Page, at: number): string {
    return this.folders[page.parents[at]].path + page.name(at);
  }

  idOf(page: Page, at: number): NameId {
    const folder = this.folders[page.parents[at]];
    return (folder.id ??= idFromText(folder.path)) + idFromText(page.name(at));
  }

  get full(): boolean {
    return this.size >= ENTRY_LIMIT;
  }

  /**
   * Adds the name that runs from `start` to a NUL. A folder's number, which its children give as
   * their parent, is its place in `folders`.
   */
  add(parent: number, bytes: Uint8Array, start: number, flags: number, size = 0, time = 0): void {
    let page = this.pages[this.pages.length - 1];
    if (page.length === PAGE_ENTRIES || page.starts[page.length] > PAGE_BYTES - LONGEST_NAME) {
      this.pages.push((page = new Page(this.hasDetails)));
    }
    const { text } = page;
    const at = page.length++;
    const first = page.starts[at];
    const most = Math.min(bytes.length - start, LONGEST_NAME - 1);
    let length = 0;
    let mask = 0;
    let all = 0;
    for (; length < most; length++) {
      const byte = bytes[start + length];
      if (byte === 0) break;
      text[first + length] = byte;
      mask |= BITS[byte & 0x7f];
      all |= byte;
    }
    page.starts[at + 1] = first + length + 1;
    page.parents[at] = parent;
    page.masks[at] = all > 0x7f ? maskOf(fold(page.name(at), false).codes) : mask;
    page.flags[at] = flags | (all > 0x7f ? IS_WIDE : 0);
    this.size++;
    if (this.hasDetails) {
      page.sizes[at] = size;
      page.times[at] = time;
    }
    if (flags & IS_FOLDER) this.#addFolder(parent, page.name(at));
  }

  /** The number of a folder that the walk does not come through. Its path ends in a slash. */
  folderAt(path: string): number {
    let number = this.#folderNumbers.get(path);
    if (number === undefined) {
      const cut = path.lastIndexOf('/', path.length - 2) + 1;
      this.#addFolder(this.folderAt(path.slice(0, cut)), path.slice(cut, -1));
      this.#folderNumbers.set(path, (number = this.folders.length - 1));
    }
    return number;
  }

  #addFolder(parent: number, name: string): void {
    const { path, depth } = this.folders[parent];
    this.folders.push({ path: `${path}${name}/`, name, parent, depth: depth + 1 });
  }

  /** Leaves out these paths, and all below them. */
  exclude(paths: string[]): void {
    for (const path of paths) {
      const cut = path.lastIndexOf('/') + 1;
      const names = this.#excluded.get(path.slice(0, cut)) ?? new Set();
      this.#excluded.set(path.slice(0, cut), names.add(path.slice(cut)));
    }
    if (paths.length > 0) this.exclusions++;
  }

  excludedIn(folderPath: string): ReadonlySet<string> | undefined {
    return this.#excluded.size > 0 ? this.#excluded.get(folderPath) : undefined;
  }

  isExcluded(path: string): boolean {
    let folder = '';
    for (const name of this.#excluded.size > 0 ? path.split('/') : []) {
      if (this.#excluded.get(folder)?.has(name)) return true;
      folder += `${name}/`;
    }
    return false;
  }
}
