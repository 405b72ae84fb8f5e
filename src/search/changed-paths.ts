import type { NameId } from '../files/names.js';
import { parentPath } from '../files/paths.js';

/** Files below a root that were made, removed or replaced, with all that they hold. */
export class ChangedPaths {
  #paths = new Set<NameId>();

  get size(): number {
    return this.#paths.size;
  }

  add(paths: NameId[]): void {
    for (const path of paths) this.#paths.add(path);
  }

  covers(path: NameId): boolean {
    for (; path; path = parentPath(path)) if (this.#paths.has(path)) return true;
    return false;
  }

  /** Those that lie inside no other. */
  get outermost(): NameId[] {
    return [...this.#paths].filter((path) => !this.covers(parentPath(path)));
  }

  /** The folders that hold them. Their dates have changed, and perhaps whether they are empty. */
  get parents(): Set<NameId> {
    const parents = new Set(this.outermost.map(parentPath));
    parents.delete('');
    return parents;
  }
}
