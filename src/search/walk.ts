/** Fills an index: by `find` on a local disk, and folder by folder on a server. */
import { HIDDEN_LIST, readHiddenList } from '../files/hidden.js';
import { childOf } from '../files/identity.js';
import { Listing } from '../files/listing.js';
import { asciiOf, bytesOf, idFromText } from '../files/names.js';
import { decodeLossless } from '../platform/bytes.js';
import { Explanation, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { streamProgramBytes } from '../platform/subprocess.js';
import { ignoredBelow } from './ignored.js';
import { NameIndex } from './name-index.js';

/** More folders than this are walked and left out afterwards, which beats testing each name. */
const MOST_PRUNED = 64;

// Depth, type and name. Each directive takes time, and %Y, the type behind a link, takes a stat.
const PRINT = [
  ['(', '-type', 'f', '-printf', '%df%f\\0'],
  ['-o', '-type', 'l', '-printf', '%d%Y%f\\0'],
  ['-o', '-printf', '%d%y%f\\0', ')'],
].flat();

export interface WalkOptions {
  showHidden: boolean;
  skipIgnored: boolean;
}

/** Ends a walk at the entry limit. */
class Full extends Error {}

export const escapeGlob = (text: string) => text.replace(/[\\*?[\]{}]/g, '\\$&');

/** The arguments that make `find` stay out of folders; they end in a test that may follow `-o`. */
export function pruning({ showHidden, skipIgnored }: WalkOptions, folders: string[]): string[] {
  const tests = folders.map((path) => ['-path', `./${escapeGlob(path)}`]);
  if (!showHidden) tests.push(['-name', '.*']);
  else if (skipIgnored) tests.push(['-name', '.git']);
  return ['-type', 'd', '(', '-false', ...tests.flatMap((test) => ['-o', ...test]), ')', '-prune'];
}

export class Walk {
  readonly index = new NameIndex();
  /** Ignored folders that need not be entered at all. */
  readonly pruned: Promise<string[]>;
  readonly done: Promise<void>;
  /** Reading ignore rules and lists of hidden files, one after another. */
  #errands: Promise<unknown> = Promise.resolve();

  constructor(
    readonly root: Gio.File,
    readonly options: WalkOptions,
    private readonly cancellable: Gio.Cancellable,
    /** It only learns what to leave out, and skips files that tell nothing of that. */
    private readonly foldersOnly = false,
  ) {
    const local = root.has_uri_scheme('file');
    this.pruned = (local && options.skipIgnored ? this.#ignore('') : Promise.resolve([])).catch(
      () => [],
    );
    this.done = (local ? this.#find() : this.#list())
      .catch((error: unknown) => {
        if (!(error instanceof Full)) this.index.error = error;
      })
      .then(() => this.#errands)
      .then(() => {
        this.index.complete = true;
      });
  }

  async #ignore(path: string): Promise<string[]> {
    const { index } = this;
    const ignored = index.isExcluded(path)
      ? null
      : await ignoredBelow(this.#folderAt(path), this.cancellable);
    if (!ignored) return [];
    index.skipsIgnored = true;
    index.exclude(ignored.map((each) => path + each.replace(/\/$/, '')));
    return ignored
      .filter((each) => each.endsWith('/') && !/[\udc80-\udcff]/u.test(each))
      .sort((a, b) => a.length - b.length)
      .slice(0, MOST_PRUNED)
      .map((each) => each.slice(0, -1));
  }

  async #hide(path: string): Promise<void> {
    const ids = await readHiddenList(this.#folderAt(path), this.cancellable);
    this.index.exclude(
      [...ids]
        .filter((id) => id && !id.includes('/'))
        .map((id) => path + decodeLossless(bytesOf(id))),
    );
  }

  #folderAt(path: string): Gio.File {
    return path ? childOf(this.root, idFromText(path.slice(0, -1))) : this.root;
  }

  /** Tells whether a name that begins with a dot belongs in the index. */
  #noteDotFile(parent: number, name: string): boolean {
    const { showHidden, skipIgnored } = this.options;
    const { path } = this.index.folders[parent];
    const queue = (errand: () => Promise<unknown>) =>
      (this.#errands = this.#errands.then(errand).catch(() => {}));
    if (name === '.git' && skipIgnored && path) void queue(() => this.#ignore(path));
    if (name === HIDDEN_LIST && !showHidden) void queue(() => this.#hide(path));
    return showHidden && !(skipIgnored && name === '.git');
  }

  async #find(): Promise<void> {
    const { index, root: folder, cancellable } = this;
    const argv = [
      'find',
      '.',
      '-mindepth',
      '1',
      '-xdev',
      ...(this.foldersOnly
        ? ['(', '-type', 'd', '-o', '-name', '.git', '-o', '-name', HIDDEN_LIST, ')']
        : []),
      ...PRINT,
      ...pruning(this.options, await this.pruned),
    ];
    const parents = [0];
    let lastError = '';
    const onErrors = (lines: string) => {
      index.unreadable += lines.match(/Permission denied$/gm)?.length ?? 0;
      lastError = lines.trimEnd();
    };
    const { status } = await streamProgramBytes(
      argv,
      { folder, cancellable, onErrors, env: { LC_ALL: 'C' } },
      (records) => {
        this.#take(records, parents);
        if (index.full) throw new Full();
      },
    );
    if (status !== 0 && index.size === 0 && index.unreadable === 0)
      throw new Explanation(lastError.replace(/^.*: /s, ''));
  }

  /** `parents` holds the folder that is open at each depth. */
  #take(records: Uint8Array, parents: number[]): void {
    const { index } = this;
    const { length } = records;
    for (let at = 0; at < length;) {
      let depth = 0;
      while (records[at] <= 0x39 && records[at] >= 0x30) depth = depth * 10 + records[at++] - 0x30;
      const isFolder = records[at++] === 0x64;
      const parent = parents[depth - 1];
      if (records[at] === 0x2e) {
        const end = records.indexOf(0, at);
        if (!this.#noteDotFile(parent, asciiOf(records, at, end))) {
          at = (end < 0 ? length : end) + 1;
          continue;
        }
      }
      if (isFolder) parents[depth] = index.folders.length;
      at += index.add(parent, records, at, isFolder) + 1;
    }
  }

  async #list(): Promise<void> {
    const { index } = this;
    const queue = [0];
    for (const parent of queue) {
      const listing = new Listing(
        this.#folderAt(index.folders[parent].path),
        'standard::is-symlink',
      );
      const stop = this.cancellable.connect(() => listing.close());
      try {
        for await (const batch of listing.read(this.cancellable)) {
          batch.forEach((start, end, isFolder, at) => {
            const name = bytesOf(asciiOf(batch.names, start, end));
            if (name[0] === 0x2e && !this.options.showHidden) return;
            if (isFolder && batch.extras[at] !== 'TRUE') queue.push(index.folders.length);
            index.add(parent, name, 0, isFolder);
          });
        }
      } catch (error) {
        if (isCancelled(error) || parent === 0) throw error;
        index.unreadable++;
      } finally {
        this.cancellable.disconnect(stop);
        listing.close();
      }
      if (index.full) return;
    }
  }
}
