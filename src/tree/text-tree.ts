import { displayNameOf } from '../files/labels.js';
import type { Entry } from './entry.js';
import type { FolderModel } from './folder/folder-model.js';
import type { Tree } from './tree.js';

/** A folder and the rows that are expanded below it, drawn with box characters. */
export function textTree(tree: Tree, top: FolderModel): string {
  const lines = [`${displayNameOf(top.file).replace(/\/$/, '')}/`];
  const draw = (folder: FolderModel, indent: string) => {
    const rows = Array.from(
      { length: folder.rowCount },
      (_none, at) => folder.entryAt(at) as Entry,
    );
    const entries = rows.filter((entry) => !entry.isPlaceholder);
    for (const entry of entries) {
      const last = entry === entries.at(-1);
      lines.push(`${indent}${last ? '└── ' : '├── '}${entry.name}${entry.isFolder ? '/' : ''}`);
      const children = tree.folders.childrenOf(entry);
      if (children) draw(children, indent + (last ? '    ' : '│   '));
    }
  };
  draw(top, '');
  return `${lines.join('\n')}\n`;
}
