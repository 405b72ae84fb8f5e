import { displayNameOf } from '../files/identity.js';
import type { Branch } from './branch.js';

/** A folder and the rows that are unfolded below it, drawn with box characters. */
export function textTree(top: Branch): string {
  const lines = [`${displayNameOf(top.folder.file).replace(/\/$/, '')}/`];
  const draw = (branch: Branch, indent: string) => {
    const { folder } = branch;
    for (const slot of folder.rows.slots) {
      const entry = folder.entry(slot);
      const last = entry.index === folder.rows.length - 1;
      lines.push(`${indent}${last ? '└── ' : '├── '}${entry.name}${entry.isFolder ? '/' : ''}`);
      const child = branch.children.get(entry);
      if (child) draw(child, indent + (last ? '    ' : '│   '));
    }
  };
  draw(top, '');
  return `${lines.join('\n')}\n`;
}
