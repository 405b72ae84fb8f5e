import { inBackground } from '../platform/errors.js';
import type { Arrangement } from './arrangement.js';
import type { Entry } from './entry.js';
import type { Folder, FolderHost } from './folder.js';
import type { Tree } from './tree.js';

/** A larger folder is given up: it costs too much for a guess. */
export const READ_AHEAD_LIMIT = 2000;

/** The one closed folder that is likely to be opened next, listed so that it can open at once. */
export class ReadAhead implements FolderHost {
  /** GLib would keep the watch for good if the folder were then moved or trashed. */
  readonly watches = false;
  #entry: Entry | null = null;
  #folder: Folder | null = null;

  constructor(private readonly tree: Tree) {}

  get arrangement(): Arrangement {
    return this.tree.arrangement;
  }

  get folder(): Folder | null {
    return this.#folder;
  }

  /** Does nothing for a file, or for a folder that is open or on a server. */
  start(entry: Entry | null): void {
    const { tree } = this;
    if (!entry?.isFolder || entry === this.#entry) return;
    if (!tree.hasRow(entry) || tree.branchOf(entry) || !entry.file.has_uri_scheme('file')) return;
    this.drop();
    [this.#entry, this.#folder] = [entry, tree.source(entry.file, this)];
    inBackground(this.#readDetails(this.#folder));
  }

  /** Hands the entry's folder over, if that is the one. It shows what it read, and reads again. */
  take(entry: Entry | null, host: FolderHost): Folder | null {
    const folder = this.#folder;
    if (entry !== this.#entry || !folder) return null;
    this.#entry = this.#folder = null;
    folder.handTo(host);
    return folder;
  }

  drop(): void {
    this.#closeFolder();
    this.#entry = null;
  }

  changeRows(apply: () => void): void {
    apply();
  }

  noteUpdate(): void {
    // The entry stays, so that it is not tried again while the cursor rests there.
    if (this.#folder && this.#folder.table.size > READ_AHEAD_LIMIT) this.#closeFolder();
  }

  noteDiskChange(): void {}

  /** So that the first frame is the final one. */
  async #readDetails(folder: Folder): Promise<void> {
    await folder.settled;
    if (folder !== this.#folder) return;
    for (const slot of folder.rows.slots.subarray(0, this.tree.backlog.screenful))
      void folder.loadDetails(folder.entry(slot));
  }

  #closeFolder(): void {
    this.#folder?.close();
    this.#folder?.rows.clear();
    this.#folder = null;
  }
}
