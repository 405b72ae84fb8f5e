/** What became of each item of a job. An item counts as done only once something says that it is. */
import { FileList, uriOf, type FileOrUri } from '../../files/file-list.js';
import { foldersAbove, parentUri } from '../../files/identity.js';

/** `incomplete` is a folder that was dealt with, but for something inside that was not. */
export type Outcome = 'done' | 'incomplete' | 'skipped' | 'failed';

interface Item {
  uri: string;
  /** A part is an entry of a folder that is merged. It must be accounted for, but is not counted. */
  isPart: boolean;
  isDone: boolean;
  own?: 'skipped' | 'failed';
  inside?: 'skipped' | 'failed';
}

const isUnaccounted = ({ isDone, own, inside }: Item) => !isDone && !own && !inside;

export class Outcomes {
  readonly files: Record<Outcome, FileList> = {
    done: new FileList(),
    incomplete: new FileList(),
    skipped: new FileList(),
    failed: new FileList(),
  };
  #open: Item[] = [];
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
  expect(file: FileOrUri, { isPart = false, alias = file } = {}): void {
    const item = { uri: uriOf(file), isPart, isDone: false };
    this.#open.push(item);
    this.#byUri.set(item.uri, item);
    if (alias !== file) this.#byUri.set(uriOf(alias), item);
  }

  /** For a file that turns out to be part of another item. */
  withdraw(file: FileOrUri): void {
    const item = this.#byUri.get(uriOf(file));
    this.#open = this.#open.filter((other) => other !== item);
  }

  /** Counts an item that was not expected, and of which nothing more will be said. */
  addDone(uri: string): void {
    this.files.done.uris.push(uri);
  }

  /** The file may be an item, or lie inside one. */
  note(file: FileOrUri, outcome: 'done' | 'skipped' | 'failed'): void {
    const uri = uriOf(file);
    const item = this.#byUri.get(uri);
    if (outcome === 'done') {
      if (item) item.isDone = true;
      return;
    }
    if (item && item.own !== 'failed') item.own = outcome;
    this.#noteInside(uri, outcome);
  }

  /** The files of which nothing has been said. */
  get unaccounted(): FileList {
    return new FileList(this.#open.filter(isUnaccounted).map(({ uri }) => uri));
  }

  /** Counts those files as skipped. */
  skipUnaccounted(): void {
    let folder: string | undefined;
    for (const item of this.#open.filter(isUnaccounted)) {
      item.own = 'skipped';
      if (parentUri(item.uri) === folder) continue;
      folder = parentUri(item.uri);
      this.#noteInside(item.uri, 'skipped');
    }
  }

  #noteInside(uri: string, outcome: 'skipped' | 'failed'): void {
    for (const folder of foldersAbove(uri)) {
      const holder = this.#byUri.get(folder);
      if (holder && holder.inside !== 'failed') holder.inside = outcome;
    }
  }

  /** Counts the items that were expected so far. Nothing may be unaccounted for by now. */
  close(): void {
    for (const { uri, isPart, isDone, own, inside } of this.#open) {
      const outcome = own ?? (isDone ? (inside ? 'incomplete' : 'done') : (inside ?? 'failed'));
      if (!isPart) this.files[outcome].uris.push(uri);
    }
    this.#open = [];
    this.#byUri.clear();
  }
}
