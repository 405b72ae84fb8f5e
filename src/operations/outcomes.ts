/** What became of each item of a job. An item counts as done only once something says that it is. */
import type Gio from '../platform/gio.js';
import { foldersAbove } from './queue.js';

/** `incomplete` is a folder that was dealt with, but for something inside that was not. */
export type Outcome = 'done' | 'incomplete' | 'skipped' | 'failed';

interface Item {
  file: Gio.File;
  /** A part is an entry of a folder that is merged. It must be accounted for, but is not counted. */
  isPart: boolean;
  isDone: boolean;
  own?: 'skipped' | 'failed';
  inside?: 'skipped' | 'failed';
}

export class Outcomes {
  readonly files: Record<Outcome, Gio.File[]> = {
    done: [],
    incomplete: [],
    skipped: [],
    failed: [],
  };
  #open = new Set<Item>();
  #byUri = new Map<string, Item>();

  get counts(): Record<Outcome, number> {
    const { done, incomplete, skipped, failed } = this.files;
    return {
      done: done.length,
      incomplete: incomplete.length,
      skipped: skipped.length,
      failed: failed.length,
    };
  }

  /** `alias` is another place under which the same item may be reported. */
  expect(file: Gio.File, { isPart = false, alias = file } = {}): void {
    const item = { file, isPart, isDone: false };
    this.#open.add(item);
    this.#byUri.set(file.get_uri(), item).set(alias.get_uri(), item);
  }

  /** The file may be an item, or lie inside one. */
  note(file: Gio.File, outcome: 'done' | 'skipped' | 'failed'): void {
    const uri = file.get_uri();
    const item = this.#byUri.get(uri);
    if (outcome === 'done') {
      if (item) item.isDone = true;
      return;
    }
    if (item && item.own !== 'failed') item.own = outcome;
    for (const folder of foldersAbove(uri)) {
      const holder = this.#byUri.get(folder);
      if (holder && holder.inside !== 'failed') holder.inside = outcome;
    }
  }

  /** The files of which nothing has been said. */
  get unaccounted(): Gio.File[] {
    return [...this.#open].flatMap((item) =>
      item.isDone || item.own || item.inside ? [] : item.file,
    );
  }

  /** Counts the items that were expected so far. Nothing may be unaccounted for by now. */
  close(): void {
    for (const { file, isPart, isDone, own, inside } of this.#open) {
      const outcome = own ?? (isDone ? (inside ? 'incomplete' : 'done') : (inside ?? 'failed'));
      if (!isPart) this.files[outcome].push(file);
    }
    this.#open.clear();
    this.#byUri.clear();
  }
}
