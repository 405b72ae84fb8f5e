import { idle } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';
import type { Tree } from '../../tree/tree.js';

/**
 * Holds back from GTK all but the first screenful of a folder that has just been filled. GTK would
 * make widgets for 200 rows before it drew any. docs/performance.md has what this gains.
 */
export class Backlog {
  #folders = new Set<FolderModel>();
  #isReleasing = false;

  constructor(
    private readonly tree: Tree,
    screenful: () => number,
    scope: Scope,
  ) {
    const follow = (folder: FolderModel) => (folder.screenful = screenful);
    for (const folder of tree.folders) follow(folder);
    scope.listen(tree.folderOpened, follow);
    scope.listen(tree.folderChanged, (folder) => folder.holdsRowsBack && this.#folders.add(folder));
    scope.defer(() => {
      for (const folder of tree.folders) folder.screenful = null;
      this.release();
    });
  }

  get isEmpty(): boolean {
    return this.#folders.size === 0;
  }

  release(amount: 'all' | 'some' = 'all'): void {
    const folders = [...this.#folders].filter((folder) => folder.holdsRowsBack);
    if (folders.length > 0)
      this.tree.change(() => folders.forEach((folder) => folder.releaseRows(amount)), folders);
    this.#folders = new Set(folders.filter((folder) => folder.holdsRowsBack));
  }

  /** In steps, since GTK takes time for each row. */
  async releaseGradually(): Promise<void> {
    if (this.#isReleasing) return;
    this.#isReleasing = true;
    while (!this.isEmpty) {
      await idle();
      this.release('some');
    }
    this.#isReleasing = false;
  }
}
