import GLib from 'gi://GLib';

import type Gio from '../platform/gio.js';
import type { Candidate, ContentSearch } from './contents.js';

/** A batch of files ends at any of these. Its paths must fit on one command line. */
const BATCH = { files: 2000, bytes: 64 << 20, pathLength: 200_000, milliseconds: 100 };
const WORKERS = Math.min(GLib.get_num_processors(), 4);

interface QueuedFile {
  entry: number;
  score: number;
  path: string;
}

/** Gathers files into batches, and has a few of those searched at a time. */
export class ContentQueue {
  #batches: (QueuedFile & Candidate)[][] = [];
  #open = { files: [] as (QueuedFile & Candidate)[], bytes: 0, pathLength: 0, since: Date.now() };
  #running = new Set<Promise<void>>();
  #failure: { error: unknown } | null = null;

  constructor(
    private readonly search: ContentSearch,
    private readonly cancellable: Gio.Cancellable,
    private readonly onMatch: (file: QueuedFile) => void,
  ) {}

  add(size: number, describe: () => QueuedFile): void {
    if (size === 0 && !this.search.matchesEmptyFiles) return;
    const open = this.#open;
    const file = { ...describe(), size };
    open.bytes += Math.min(size, BATCH.bytes / 8);
    open.pathLength += file.path.length;
    const count = open.files.push(file);
    if (count >= BATCH.files || open.bytes >= BATCH.bytes || open.pathLength >= BATCH.pathLength)
      this.#closeBatch();
  }

  /** Starts what is waiting. It throws if a batch has failed. */
  async waitForRoom(): Promise<void> {
    const isIdle = this.#running.size === 0 && this.#batches.length === 0;
    if (isIdle && Date.now() - this.#open.since > BATCH.milliseconds) this.#closeBatch();
    for (const batch of this.#batches.splice(0)) {
      while (this.#running.size >= WORKERS) await Promise.race(this.#running);
      if (this.#failure) break;
      const work: Promise<void> = this.search
        .filter(batch, this.cancellable)
        .then((matches) => matches.forEach(this.onMatch))
        .catch((error: unknown) => void (this.#failure ??= { error }))
        .finally(() => this.#running.delete(work));
      this.#running.add(work);
    }
    if (this.#failure) throw this.#failure.error;
  }

  async finish(): Promise<void> {
    this.#closeBatch();
    await this.waitForRoom();
    await Promise.all(this.#running);
    await this.waitForRoom();
  }

  #closeBatch(): void {
    if (this.#open.files.length > 0) this.#batches.push(this.#open.files);
    this.#open = { files: [], bytes: 0, pathLength: 0, since: Date.now() };
  }
}
