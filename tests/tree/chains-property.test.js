import { childOf } from '../../src/files/identity.js';
import { expandThrough, toggleExpanded } from '../../src/tree/expand.js';
import { listDisk } from '../support/churn.js';
import { makeFiles } from '../support/disk.js';
import { equal, eventually, ok, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { BY_NAME, linesOf, openTree } from '../support/tree.js';

/** Few, so that folders often hold just one. */
const NAMES = ['a', 'b', '.c'];

const isReal = (item) => item.isFolder && !item.isLink;
const below = (folder) =>
  listDisk(folder).flatMap((item) => [item, ...(isReal(item) ? below(item.file) : [])]);

function remove(item) {
  if (isReal(item)) listDisk(item.file).forEach(remove);
  item.file.delete(null);
}

/** Links lead to `target`, which stays as it is. */
function changeDisk(top, target, random) {
  const items = below(top);
  const item = random.pick(items);
  const folder = random.pick([top, ...items.filter(isReal).map(({ file }) => file)]);
  const place = childOf(folder, random.pick(NAMES));
  const choice = random.below(12);
  if (item && choice < 3) return remove(item);
  if (place.query_exists(null)) return;
  if (item && choice < 6) {
    if (!place.has_prefix(item.file)) item.file.move(place, 0, null, null);
  } else if (choice < 7) place.make_symbolic_link(target, null);
  else if (choice < 8) place.create(0, null).close(null);
  else childOf(place, 'a/b').make_directory_with_parents(null);
}

function expectedLines(folder, view, indent = '') {
  const shown = (file) => listDisk(file).filter(({ id }) => view.showHidden || id[0] !== '.');
  const items = shown(folder).sort((a, b) => b.isFolder - a.isFolder);
  return items.flatMap((item) => {
    let last = item;
    let name = item.id;
    while (view.joinsChains && isReal(last) && view.isOpen(last.file)) {
      const inside = shown(last.file);
      if (inside.length !== 1 || !isReal(inside[0])) break;
      last = inside[0];
      name += `/${last.id}`;
    }
    const isOpen = last.isFolder && view.isOpen(last.file);
    const line = indent + name + (last.isFolder ? '/' : '');
    return [line, ...(isOpen ? expectedLines(last.file, view, `${indent}  `) : [])];
  });
}

/** Walking by rows, walking by parts and GTK's model must agree at every moment. */
function checkRows(tree) {
  const { folders, model, cursor } = tree;
  const all = [];
  let before = null;
  for (let at = 0; at < model.get_n_items(); at++) {
    const row = model.get_row(at);
    const parts = folders.partsOf(tree.entryOf(row));
    const last = parts.at(-1);
    ok(folders.entryAfter(before) === last, `down to ${last.uri}`);
    ok(parts.every((part) => tree.positionOf(part) === at && folders.entryBefore(part) === before));
    ok(row.get_children() === (folders.childrenOf(last) ?? null), `below ${last.uri}`);
    all.push(...parts);
    before = last;
  }
  const uris = (entries) => entries.map(({ uri }) => uri);
  equal(uris([...folders.entries()]), uris(all));
  ok([cursor, ...tree.selection.entries].every((entry) => all.includes(entry)));
  equal(tree.singleSelection.selected, tree.positionOf(cursor));
}

const SEEDS = [1, 2, 3, 4];
for (const seed of SEEDS) {
  test(`after random changes the chains are those of the disk (seed ${seed})`, async (context) => {
    const { dir } = context;
    const random = new Random(seed);
    makeFiles(dir, ['target/a/b/', 'top/a/b/a/']);
    const view = { ...BY_NAME, joinsChains: true };
    const tree = await openTree(context, view);
    const isOpen = (file) => tree.expanded.has(file.get_uri());
    let chains = 0;

    for (let step = 1; step <= 150; step++) {
      const choice = random.below(20);
      const folders = [...tree.folders.entries()].filter((entry) => entry.isFolder);
      const entry = random.pick(folders);
      if (choice < 8) changeDisk(childOf(tree.file, 'top'), `${dir}/target`, random);
      else if (choice < 14) await expandThrough(tree, entry);
      else if (choice < 15) await toggleExpanded(tree, entry);
      else if (choice < 17) tree.selection.selectOnly(entry);
      else if (choice < 18) tree.selection.extendTo(entry);
      else {
        Object.assign(view, { showHidden: random.chance(0.5), joinsChains: random.chance(0.85) });
        tree.setSortAndFilter({ ...view });
      }
      if (random.chance(0.3)) await sleep(random.below(15));
      checkRows(tree);
      if (step % 15 > 0) continue;

      await eventually(async () => {
        await tree.settled();
        equal(linesOf(tree), expectedLines(tree.file, { ...view, isOpen }), `step ${step}`);
      });
      chains += linesOf(tree).filter((line) => /\/./.test(line)).length;
    }
    ok(chains > 5, 'the run was too small to show anything');
  });
}
