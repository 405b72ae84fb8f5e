import { childOf, pathBelow } from '../files/identity.js';
import { firstNames } from '../files/first-names.js';
import type { NameId } from '../files/names.js';
import { joinPath, lastName, parentPath } from '../files/paths.js';
import { isWholeListing } from '../files/walk/listing-check.js';
import type Gio from '../platform/gio.js';
import type { Pacer } from '../platform/schedule.js';
import { Turns } from '../platform/turns.js';
import type { Match } from './source.js';

export interface MatchPath extends Match {
  /** Below the root. */
  path: NameId;
}

type Files = Map<NameId, Match>;
type Folders = Map<NameId, Files>;

const CONTEXT: Match = { isFolder: true, isContext: true };

/** Adds a file and the folders that lead to it. Parents come before children in `folders`. */
function add(folders: Folders, path: NameId, match: Match): void {
  const parent = parentPath(path);
  let files = folders.get(parent);
  if (!files) {
    const known = folders.get(parentPath(parent))?.get(lastName(parent));
    add(folders, parent, known ? { ...known, isFolder: true } : CONTEXT);
    folders.set(parent, (files = new Map()));
  }
  files.set(
    lastName(path),
    !match.isFolder && folders.has(path) ? { ...match, isFolder: true } : match,
  );
}

function isSame(a?: Files, b?: Files): boolean {
  if (!a || !b || a.size !== b.size) return false;
  const agree = (x?: number, y?: number) => x === y || x === undefined || y === undefined;
  for (const [id, { isFolder, isContext, isGone, size, modified, rank }] of a) {
    const other = b.get(id);
    if (other?.isFolder !== isFolder || other.isContext !== isContext) return false;
    if (rank !== other.rank || isGone !== other.isGone) return false;
    if (!agree(size, other.size) || !agree(modified, other.modified)) return false;
  }
  return true;
}

/** Some files below a root, with the folders that lead to them. The root's own path is empty. */
export class MatchSet {
  #folders: Folders = new Map([['', new Map()]]);
  /** The rows of each folder: those of `#folders`, or else all matches by their paths in the root. */
  #rows = this.#folders;
  #turns = new Turns();

  constructor(
    readonly root: Gio.File,
    readonly isFlat: boolean,
  ) {}

  get folderCount(): number {
    return this.#rows.size;
  }

  pathOf(file: Gio.File): NameId | null {
    return file.equal(this.root) ? '' : pathBelow(this.root, file);
  }

  /** Undefined for a folder with no match inside it, which opens as it is on disk. */
  rowsIn(path: NameId): Files | undefined {
    return this.#rows.get(path);
  }

  holdsMatches(path: NameId): boolean {
    return this.#folders.has(path);
  }

  /** Gives the paths of the folders whose rows differ now, parents first. */
  replace(paths: MatchPath[], pacer: Pacer): Promise<NameId[]> {
    // In turn, or an earlier call that rests would end last and win.
    return this.#turns.take(() => this.#replace(paths, pacer));
  }

  async #replace(paths: MatchPath[], pacer: Pacer): Promise<NameId[]> {
    const folders: Folders = new Map([['', new Map()]]);
    const list: Files = new Map();
    await pacer.each(paths.length, (at) => {
      add(folders, paths[at].path, paths[at]);
      const { path, isFolder, isGone, isPlaceholder } = paths[at];
      if (this.isFlat && (isPlaceholder || !(isFolder && isGone))) list.set(path, paths[at]);
    });
    const old = this.#rows;
    const rows = this.isFlat ? new Map([['', list]]) : folders;
    const all = [...new Set([...rows.keys(), ...old.keys()])];
    const changed: NameId[] = [];
    await pacer.each(all.length, (at) => {
      if (!isSame(old.get(all[at]), rows.get(all[at]))) changed.push(all[at]);
    });
    pacer.throwIfCancelled();
    this.#folders = folders;
    this.#rows = rows;
    return changed;
  }

  /** Whether a folder holds anything that is not in the set. Also true if it cannot be read. */
  async omitsContents(path: NameId): Promise<boolean> {
    const inside = this.#folders.get(path);
    if (!inside) return false;
    const folder = childOf(this.root, path);
    const names = await firstNames(folder, inside.size + 1).catch(() => null);
    if (!names) return !this.#folders.get(parentPath(path))?.get(lastName(path))?.isGone;
    if (names.length === 0 && ![...inside.values()].every(({ isGone }) => isGone)) return true;
    if (!names.every((name) => inside.has(name) && !inside.get(name)?.isGone)) return true;
    if (!(await isWholeListing(folder, names.length, null).catch(() => false))) return true;
    for (const id of inside.keys()) if (await this.omitsContents(joinPath(path, id))) return true;
    return false;
  }
}
