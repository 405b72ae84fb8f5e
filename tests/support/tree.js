// Trees without widgets.
import { Tree } from '../../src/tree/tree.js';
import { fileIn } from './disk.js';
import { becomes, ok } from './harness.js';

export const BY_NAME = { showHidden: false, column: 'name', descending: false };

export async function openTree({ dir, defer }, sortAndFilter = {}, path = '') {
  const tree = new Tree(fileIn(dir, path), { ...BY_NAME, ...sortAndFilter });
  defer(() => tree.close());
  await tree.settled();
  return tree;
}

/** The rows as GTK's model has them: two spaces a level, and a slash after a folder. */
export function linesOf(tree) {
  return Array.from({ length: tree.model.get_n_items() }, (_none, position) => {
    const row = tree.model.get_row(position);
    const first = row.get_item().get_attribute_as_string('standard::name');
    const others = tree.folders.partsOf(tree.entryOf(row)).slice(1);
    const id = [first, ...others.map((part) => part.id)].join('/');
    return '  '.repeat(row.get_depth()) + id + (row.is_expandable() ? '/' : '');
  });
}

export function shows(tree, lines) {
  return becomes(() => linesOf(tree), lines);
}

export function entryAt(tree, path) {
  const entry = tree.folders.entryFor(fileIn(tree.file.get_path(), path));
  ok(entry, `${path} has no row`);
  return entry;
}

export async function expand(tree, ...paths) {
  for (const path of paths) {
    tree.expand(entryAt(tree, path));
    await tree.settled();
  }
}
