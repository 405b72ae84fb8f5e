/** An archive's entries as a tree. */
import { decodedName, encodingOfNames } from '../files/archive/names.js';
import type { ArchiveEntry, Format } from '../files/archive/types.js';
import { printable, textOf } from '../files/names.js';

export interface ArchiveNode {
  name: string;
  /** Unpacked, with all that it holds. */
  size: number;
  /** Null for a file. */
  children: Map<string, ArchiveNode> | null;
}

export async function treeOf(entries: ArchiveEntry[], format: Format): Promise<ArchiveNode> {
  const top: ArchiveNode = { name: '', size: 0, children: new Map() };
  const encoding = await encodingOfNames(entries, format);
  for (const { path, size, kind } of entries) {
    const names = textOf(decodedName(path, encoding)).split(format === 'zip' ? /[/\\]/ : '/');
    let node = top;
    top.size += size;
    for (const name of names.filter((each) => each && each !== '.')) {
      const children = (node.children ??= new Map<string, ArchiveNode>());
      node = children.get(name) ?? { name: printable(name), size: 0, children: null };
      node.size += size;
      children.set(name, node);
    }
    if (kind === 'folder') node.children ??= new Map();
  }
  return top;
}
