/** Measures a whole tree, shared out among a few `find`s that run side by side. */
import GLib from 'gi://GLib';

import type { Walker } from '../files/walk/walker.js';
import type { DiskIndex } from '../index/disk-index.js';
import type { FolderNode } from './folder-node.js';
import { Scan } from './scan.js';

const MAX_WORKERS = 4;
/** The top levels are listed one by one until there are this many folders to share out. */
const ENOUGH_FOLDERS = 64;
const MAX_LEVELS = 4;

export interface ScannedTree {
  /** Missing if the root is not a folder. */
  top?: FolderNode;
  device?: number;
  error: string | null;
}

export async function scanTree(
  walker: Walker,
  index: DiskIndex | undefined,
  onProgress: (top: FolderNode | undefined) => void,
): Promise<ScannedTree> {
  const common = { walker, index, owners: new Map(), onProgress: () => onProgress(first.tops[0]) };
  const first: Scan = new Scan({ ...common, shallow: true });
  let error = await first.run(['']);
  const { device } = first;

  const fill = async (nodes: FolderNode[], shallow: boolean) => {
    const scan = new Scan({ ...common, device, shallow, into: nodes });
    const failure = await scan.run(nodes.map((node) => node.path));
    error ??= failure;
  };
  let rank = 0;
  const below = (nodes: FolderNode[]) => {
    const children = nodes.flatMap((node) => [...(node.children?.values() ?? [])]);
    for (const child of children) child.rank = ++rank;
    return children.filter((child) => !child.otherDevice);
  };

  const listed = [...first.tops];
  let waiting = below(listed);
  for (let level = 1; level < MAX_LEVELS; level++) {
    if (waiting.length === 0 || waiting.length >= ENOUGH_FOLDERS) break;
    await fill(waiting, true);
    listed.unshift(...waiting);
    waiting = below(waiting);
  }
  const finishListed = () => {
    for (const node of listed) {
      node.finished ||= [...(node.children?.values() ?? [])].every((child) => child.finished);
    }
  };

  const workers = Math.min(GLib.get_num_processors(), MAX_WORKERS);
  const work = async () => {
    while (waiting.length > 0) {
      // Ever smaller shares, so that the workers end together.
      const share = waiting.splice(0, Math.ceil(waiting.length / (2 * workers)));
      await fill(share, false);
      // Also those that vanished meanwhile.
      for (const node of share) node.finished = true;
      finishListed();
    }
  };
  await Promise.all(Array.from({ length: workers }, work));
  finishListed();
  return { top: first.tops.at(0), device, error };
}
