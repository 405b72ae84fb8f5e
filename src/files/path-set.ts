/** Some files and folders, by where they really lie, so that no link or mount hides one. */
import { addTo } from '../platform/lists.js';
import { foldersAbove } from './identity.js';
import { foldedName } from './names.js';
import type { PathResolver } from './path-resolver.js';
import type { RealPath } from './real-path.js';

/** Equal for all paths that some drive could take for one. */
export const keyOf = ({ fileSystem, path }: RealPath) => `${fileSystem} ${foldedName(path)}`;

export class PathSet {
  #byKey = new Map<string, RealPath[]>();

  add(path: RealPath): void {
    addTo(this.#byKey, keyOf(path), path);
  }

  /** Whether it is one of them, or lies in one. */
  async holds(path: RealPath, resolver: PathResolver): Promise<boolean> {
    if (this.#byKey.size === 0) return false;
    const top = keyOf({ ...path, path: '/' });
    for (const key of [keyOf(path), ...foldersAbove(keyOf(path)), top]) {
      for (const item of this.#byKey.get(key) ?? [])
        if (await resolver.holds(item, path)) return true;
    }
    return false;
  }
}
