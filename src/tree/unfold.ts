/** Opening and closing more than one folder at a time. */
import type Gio from '../platform/gio.js';
import type { Branch } from './branch.js';
import type { Entry } from './entry.js';
import type { Tree } from './tree.js';

/** Each open folder takes an inotify watch, of which a user has a limited number. */
export const EXPAND_ALL_LIMIT = 1000;
const AT_ONCE = 16;

async function isRealFolder(entry: Entry): Promise<boolean> {
  return entry.isFolder && (await entry.folder.loadDetails(entry))?.linkTarget === null;
}

/** Opens a folder, and goes on while a folder holds nothing but one folder. */
export async function expandThrough(tree: Tree, entry: Entry): Promise<void> {
  // A folder that was open before comes back as it was left.
  const remembered = tree.folds.directlyIn(entry.uri).length > 0;
  for (let branch = tree.expand(entry); branch && !remembered;) {
    await branch.folder.settled;
    const only: Entry | null = branch.folder.rows.length === 1 ? branch.folder.entryAtRow(0) : null;
    branch = only && (await isRealFolder(only)) ? tree.expand(only) : undefined;
  }
}

/** Opens all below `top`, level by level and not through links. False if it stopped at the limit. */
export async function expandAll(
  tree: Tree,
  top: Branch,
  cancellable: Gio.Cancellable,
  onProgress: (opened: number) => void,
): Promise<boolean> {
  const queue = [top];
  let opened = 0;
  for (const { folder } of queue) {
    await folder.settled;
    const folders = Array.from(folder.rows.slots.subarray(0, folder.folderRows), (slot) =>
      folder.entry(slot),
    );
    for (let start = 0; start < folders.length; start += AT_ONCE) {
      const batch = folders.slice(start, start + AT_ONCE);
      const real = await Promise.all(batch.map(isRealFolder));
      cancellable.set_error_if_cancelled();
      for (const entry of batch.filter((_entry, at) => real[at])) {
        if (!tree.branchOf(entry) && opened++ === EXPAND_ALL_LIMIT) return false;
        const branch = tree.expand(entry);
        if (branch) queue.push(branch);
      }
      onProgress(opened);
    }
  }
  return true;
}

/** Closes a folder and forgets the folds inside it; with null, closes everything. */
export function collapseAll(tree: Tree, entry: Entry | null): void {
  tree.change(() => {
    tree.folds.deleteBelow(entry?.uri ?? tree.root.folder.uri);
    if (entry) tree.collapse(entry);
    else tree.root.sync();
  });
}

export async function toggleFold(tree: Tree, entry: Entry): Promise<void> {
  if (tree.branchOf(entry)) tree.collapse(entry);
  else await expandThrough(tree, entry);
}
