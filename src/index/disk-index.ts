/** The entries below a root. It only grows while a walk fills it, and never changes after that. */
import { idFromText, type NameId } from '../files/names.js';
import { withRoom } from '../platform/bytes.js';
import type { Pacer } from '../platform/schedule.js';
import { isRealFolder, Page, PAGE_ENTRIES } from './page.js';

export const ENTRY_LIMIT = 3_000_000;

/** The stamp of a folder whose entries were not all read, or may have changed meanwhile. */
export const NO_STAMP = 0;

/**
 * Folders have numbers, in the order in which they were added. The root's is 0, and a folder comes
 * before all that it holds.
 */
export class DiskIndex {
  readonly pages: Page[];
  size = 0;
  folderCount = 1;
  /** These are by folder. A stamp changes whenever a name in the folder does. */
  parents = Int32Array.of(-1);
  depths = Int32Array.of(0);
  stamps = Float64Array.of(NO_STAMP);
  /** Some folders have no entry, because the walk did not come through them. */
  hasLooseFolders = false;
  /** A page's number times `PAGE_ENTRIES`, plus a place in that page. */
  #entries = Int32Array.of(-1);
  #paths: (string | null)[] = [''];
  #ids = new Map<number, NameId>();

  /** `pages` are those of a stored index. */
  constructor(
    readonly hasDetails: boolean,
    pages?: Page[],
  ) {
    this.pages = pages ?? [Page.empty(hasDetails)];
    pages?.forEach(({ length, flags, parents }, number) => {
      this.size += length;
      for (let at = 0; at < length; at++)
        if (isRealFolder(flags[at])) this.#addFolder(parents[at], number * PAGE_ENTRIES + at, null);
    });
  }

  get isFull(): boolean {
    return this.size >= ENTRY_LIMIT;
  }

  /** Adds the name that runs from `start` to a NUL. Gives its number if it is a folder, or else -1. */
  add(parent: number, bytes: Uint8Array, start: number, flags: number, size = 0, time = 0): number {
    const { pages } = this;
    if (pages[pages.length - 1].isFull) pages.push(Page.empty(this.hasDetails));
    const page = pages[pages.length - 1];
    const at = page.add(parent, bytes, start, flags);
    this.size++;
    if (this.hasDetails) {
      page.sizes[at] = size;
      page.times[at] = time;
    }
    const entry = (pages.length - 1) * PAGE_ENTRIES + at;
    return isRealFolder(flags) ? this.#addFolder(parent, entry, null) : -1;
  }

  /** As `add`, for an entry of another index. */
  addFrom(page: Page, at: number, parent: number): number {
    const { text, starts, flags, sizes, times } = page;
    return this.hasDetails
      ? this.add(parent, text, starts[at], flags[at], sizes[at], times[at])
      : this.add(parent, text, starts[at], flags[at]);
  }

  /** For a folder that the walk does not come through. */
  addLooseFolder(parent: number, path: string): number {
    this.hasLooseFolders = true;
    return this.#addFolder(parent, -1, path);
  }

  /** As lossless text. */
  folderName(folder: number): string {
    const entry = this.#entries[folder];
    if (entry < 0) return this.folderPath(folder).split('/').at(-2) ?? '';
    return this.pages[Math.floor(entry / PAGE_ENTRIES)].name(entry % PAGE_ENTRIES);
  }

  /** Below the root, as lossless text with a slash after each name. */
  folderPath(folder: number): string {
    return (this.#paths[folder] ??=
      `${this.folderPath(this.parents[folder])}${this.folderName(folder)}/`);
  }

  /** The number of the folder at a path of that kind, or -1. */
  folderAt(path: string): number {
    let folder = 0;
    for (const name of path.split('/').slice(0, -1)) {
      const parent = folder;
      do folder = this.parents.indexOf(parent, folder + 1);
      while (folder > 0 && folder < this.folderCount && this.folderName(folder) !== name);
      if (folder < 0 || folder >= this.folderCount) return -1;
    }
    return folder;
  }

  /** Below the root, as lossless text. */
  pathOf(page: Page, at: number): string {
    return this.folderPath(page.parents[at]) + page.name(at);
  }

  idOf(page: Page, at: number): NameId {
    const folder = page.parents[at];
    let id = this.#ids.get(folder);
    if (id === undefined) this.#ids.set(folder, (id = idFromText(this.folderPath(folder))));
    return id + idFromText(page.name(at));
  }

  /** Visits every entry in order, with its number if it is a folder, or else -1. */
  async each(pacer: Pacer, visit: (page: Page, at: number, folder: number) => void): Promise<void> {
    let next = 1;
    for (const page of this.pages) {
      await pacer.each(page.length, (at) => {
        if (!isRealFolder(page.flags[at])) return visit(page, at, -1);
        while (this.#entries[next] < 0) next++;
        visit(page, at, next++);
      });
    }
  }

  /** What lies below one of its folders, as an index of its own. */
  async below(top: number, pacer: Pacer): Promise<DiskIndex> {
    const part = new DiskIndex(this.hasDetails);
    const numbers = new Int32Array(this.folderCount).fill(-1);
    numbers[top] = 0;
    part.stamps[0] = this.stamps[top];
    await this.each(pacer, (page, at, folder) => {
      const parent = numbers[page.parents[at]];
      const added = parent < 0 ? -1 : part.addFrom(page, at, parent);
      if (added < 0) return;
      numbers[folder] = added;
      part.stamps[added] = this.stamps[folder];
    });
    return part;
  }

  #addFolder(parent: number, entry: number, path: string | null): number {
    const folder = this.folderCount++;
    if (folder === this.parents.length) {
      this.parents = withRoom(this.parents, folder + 1);
      this.depths = withRoom(this.depths, folder + 1);
      this.stamps = withRoom(this.stamps, folder + 1);
      this.#entries = withRoom(this.#entries, folder + 1);
    }
    this.parents[folder] = parent;
    this.depths[folder] = this.depths[parent] + 1;
    this.#entries[folder] = entry;
    this.#paths.push(path);
    return folder;
  }
}
