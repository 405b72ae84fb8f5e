/**
 * In a tree of many matches, a folder waits to be opened until its row comes near the window, or
 * until a command needs its rows. Opening ten thousand would take ten seconds.
 */
import { fileOf } from '../files/file-list.js';
import { pathBelow } from '../files/identity.js';
import type Gio from '../platform/gio.js';
import { Pacer, SerialTask, Timer } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';
import type { Entry } from './entry.js';
import type { Tree } from './tree.js';

const PROGRESS_INTERVAL = 300;

export class WaitingFolders {
  /** `opened` has changed. */
  readonly progressed = new Signal();
  /** While a command waits for them, how many folders have been opened for it. */
  opened: number | null = null;
  #window: { row: Entry | null; rows: number } = { row: null, rows: 0 };
  #task: SerialTask;

  constructor(private readonly tree: Tree) {
    this.#task = new SerialTask(
      () => this.#openNearWindow(),
      () => {},
      tree.root.scope,
    );
  }

  /** Folders near the window are being opened. */
  get isBusy(): boolean {
    return this.#task.busy;
  }

  has(entry: Entry): boolean {
    const { expanded, folders } = this.tree;
    return entry.isFolder && !folders.childrenOf(entry) && expanded.has(entry.uri);
  }

  /** The rows after one, or before it, with all on the way opened. Null is beyond both ends. */
  async *rowsBeyond(from: Entry | null, direction: 1 | -1): AsyncGenerator<Entry> {
    const { folders } = this.tree;
    const pacer = new Pacer();
    for (let entry = from; !this.tree.closed && (!entry || folders.hasRow(entry));) {
      if (direction > 0 && entry) await this.#open(entry);
      const next = direction > 0 ? folders.entryAfter(entry) : folders.entryBefore(entry);
      if (!next) return;
      if (direction < 0 && this.has(next)) await this.#open(next);
      else yield (entry = next);
      if (pacer.due) await pacer.rest();
    }
  }

  /** For a window of so many rows, in which `row` is. */
  openNear(row: Entry | null, rows: number): Promise<void> {
    this.#window = { row, rows };
    if (this.#mayExist) this.#task.request();
    return this.#task.settled;
  }

  /** Opens the way down to a file's row, as far as the user has not closed it. */
  async openTo(file: Gio.File): Promise<void> {
    let folder = this.#mayExist ? this.tree.root : undefined;
    for (const name of pathBelow(this.tree.file, file)?.split('/').slice(0, -1) ?? []) {
      const entry = folder?.entryNamed(name);
      if (entry) await this.#open(entry);
      folder = entry ? this.tree.folders.childrenOf(entry) : undefined;
    }
  }

  /** As `OpenFolders.openBetween`. */
  async openBetween(first: Entry | null, last: Entry | null): Promise<boolean> {
    const { selection } = this.tree;
    const { placements } = selection;
    const progress = new Timer(() => this.progressed.emit());
    this.opened = 0;
    try {
      for await (const entry of first && first === last ? [] : this.rowsBeyond(first, 1)) {
        if (placements !== selection.placements) return false;
        if (entry === last) return true;
        if (!this.has(entry)) continue;
        this.opened = (this.opened ?? 0) + 1;
        progress.start(PROGRESS_INTERVAL);
      }
      // Rows that changed meanwhile may have cut the way short, or brought more folders.
      if (this.tree.closed || last) return first === last;
      const isLeft = [...this.tree.expanded].some((uri) => this.#isWaiting(uri));
      return !isLeft || (await this.openBetween(null, null));
    } finally {
      progress.stop();
      this.opened = null;
      this.progressed.emit();
    }
  }

  get #mayExist(): boolean {
    return this.tree.folders.openBetween !== null;
  }

  #isWaiting(uri: string): boolean {
    const { folders } = this.tree;
    const entry = folders.at(uri) ? null : folders.entryFor(fileOf(uri));
    return entry !== null && this.has(entry);
  }

  async #open(entry: Entry): Promise<void> {
    if (this.has(entry)) this.tree.expand(entry);
    const folder = this.tree.folders.childrenOf(entry);
    if (folder?.loading) await folder.settled;
  }

  async #openNearWindow(): Promise<void> {
    const { row, rows } = this.#window;
    const openRows = async (from: Entry | null, direction: 1 | -1, count: number) => {
      const entries = this.rowsBeyond(from, direction);
      while (count-- > 0 && this.#window.row === row && !(await entries.next()).done);
    };
    await openRows(row, 1, 2 * rows);
    if (row) await openRows(row, -1, 2 * rows);
    // The End key must lead to the true last row.
    await openRows(null, -1, 1);
  }
}
