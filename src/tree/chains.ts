import { SerialTask } from '../platform/schedule.js';
import type { Entry } from './entry.js';
import type { FolderModel } from './folder/folder-model.js';
import type { OpenFolders } from './open-folders.js';

/** An open folder, and the folder that is to follow it in its row, if any. */
export type Join = [entry: Entry, next: Entry | null];

/**
 * Decides which folders share a row, such as `src/main/java`. It looks only at open folders, so all
 * parts of a chain but the last are open, and are watched like any other.
 */
export class Chains {
  #isOn = false;
  #task: SerialTask;
  #loads = new Set<Promise<unknown>>();

  /** `apply` is given the joins that differ from those of `folders`. */
  constructor(
    private readonly folders: OpenFolders,
    private readonly apply: (joins: Join[]) => void,
  ) {
    this.#task = new SerialTask(
      () => Promise.resolve(this.#check()),
      () => {},
      folders.root.scope,
    );
  }

  get busy(): boolean {
    return this.#task.busy || this.#loads.size > 0;
  }

  get settled(): Promise<unknown> {
    return Promise.all([this.#task.settled, ...this.#loads]);
  }

  setOn(isOn: boolean): void {
    if (isOn === this.#isOn) return;
    this.#isOn = isOn;
    this.#check();
  }

  /** For when a folder's rows, its state or an entry's details have changed. */
  checkSoon(): void {
    if (this.#isOn) this.#task.request();
  }

  #check(): void {
    const joins: Join[] = [];
    for (const folder of this.folders) {
      const entry = this.folders.entryOf(folder);
      if (!entry) continue;
      const next = this.#isOn ? this.#partAfter(entry, folder) : null;
      if (next !== this.folders.partAfter(entry)) joins.push([entry, next]);
    }
    if (joins.length > 0) this.apply(joins);
  }

  #partAfter(entry: Entry, folder: FolderModel): Entry | null {
    if (folder.rowCount !== 1 || folder.loading || folder.error) return null;
    const only = folder.entryAt(0);
    if (!only?.isFolder || !folder.source.access.searchable) return null;
    const both = [entry, only];
    for (const each of both) if (each.needsDetails) this.#load(each);
    // Only its details tell a folder from a link to one.
    return both.every(({ details }) => details?.linkTarget === null) ? only : null;
  }

  #load(entry: Entry): void {
    const load: Promise<unknown> = entry.loadDetails().finally(() => this.#loads.delete(load));
    this.#loads.add(load);
  }
}
