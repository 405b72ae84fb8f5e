/** Expanding and collapsing more than one folder at a time. */
import type Gio from '../platform/gio.js';
import type { Entry } from './entry.js';
import type { FolderModel } from './folder/folder-model.js';
import type { Tree } from './tree.js';

/** Each open folder takes an inotify watch, of which a user has a limited number. */
export const EXPAND_ALL_LIMIT = 1000;
/** Levels open one after another, and each costs a frame. */
export const EXPAND_DEPTH_LIMIT = 40;
/** Of a chain of single folders, so many open at one key. */
export const CHAIN_LIMIT = 256;
const AT_ONCE = 16;

async function isRealFolder(entry: Entry | null): Promise<boolean> {
  return !!entry?.isFolder && (await entry.loadDetails())?.linkTarget === null;
}

/** Expands a folder, and goes on while a folder holds nothing but one folder. */
export async function expandThrough(tree: Tree, entry: Entry): Promise<void> {
  // A folder that was open before comes back as it was left.
  const remembered = tree.expanded.directlyIn(entry.uri).length > 0;
  let folder = tree.expand(entry);
  for (let depth = 1; folder && !remembered && depth < CHAIN_LIMIT; depth++) {
    await folder.settled;
    const only: Entry | null = folder.rowCount === 1 ? folder.entryAt(0) : null;
    folder = only && (await isRealFolder(only)) ? tree.expand(only) : undefined;
  }
}

/** Expands all below `top`, level by level and not through links. Gives the limit that it hit, if any. */
export async function expandAll(
  tree: Tree,
  top: FolderModel,
  cancellable: Gio.Cancellable,
  onProgress: (opened: number) => void,
): Promise<'count' | 'depth' | null> {
  const queue = [{ folder: top, depth: 0 }];
  let opened = 0;
  for (const { folder, depth } of queue) {
    await folder.settled;
    const entries = Array.from({ length: folder.folderCount }, (_none, at) => folder.entryAt(at));
    for (let start = 0; start < entries.length; start += AT_ONCE) {
      const batch = entries.slice(start, start + AT_ONCE) as Entry[];
      const real = await Promise.all(batch.map(isRealFolder));
      cancellable.set_error_if_cancelled();
      for (const entry of batch.filter((_entry, at) => real[at])) {
        const isOpen = tree.folders.childrenOf(entry) !== undefined;
        if (!isOpen && depth === EXPAND_DEPTH_LIMIT) return 'depth';
        if (!isOpen && opened++ === EXPAND_ALL_LIMIT) return 'count';
        const children = tree.expand(entry);
        if (children) queue.push({ folder: children, depth: isOpen ? depth : depth + 1 });
      }
      onProgress(opened);
    }
  }
  return null;
}

/** Collapses a folder and all inside it; with null, the whole tree. */
export function collapseAll(tree: Tree, entry: Entry | null): void {
  const tops = [...tree.folders].flatMap((folder) => tree.folders.entryOf(folder) ?? []);
  tree.expanded.deleteBelow(entry?.uri ?? tree.root.uri);
  tree.collapse(...(entry ? [entry] : tops.filter((top) => top.folder === tree.root)));
}

/** Expands or collapses the entry's row. */
export async function toggleExpanded(tree: Tree, entry: Entry): Promise<void> {
  const { folders, selection } = tree;
  const parts = folders.partsOf(entry);
  // It is called for each selected folder, and two parts of one row would undo each other.
  if (parts.slice(parts.indexOf(entry) + 1).some((part) => selection.has(part))) return;
  const last = folders.lastPart(entry);
  if (folders.childrenOf(last)) tree.collapse(last);
  else await expandThrough(tree, last);
}
