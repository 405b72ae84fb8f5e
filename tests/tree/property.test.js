// needs: time
import { childOf } from '../../src/files/identity.js';
import { changeDisk, expectedLines } from '../support/churn.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, eventually, ok, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { BY_NAME, linesOf, openTree } from '../support/tree.js';

/** These stay, so that links to them stay folders. A closed link's target is not watched. */
const TARGETS = ['one', 'two', 'three'];

/** Walking, comparing and GTK's model must all give the same rows. */
function checkRows(tree) {
  const { folders, model, singleSelection, selection, cursor } = tree;
  const entries = [...folders.entries()];
  equal(entries.length, model.get_n_items());
  entries.forEach((entry, at) => {
    ok(tree.entryOf(model.get_row(at)) === entry && tree.positionOf(entry) === at, entry.uri);
    ok(folders.entryBefore(entry) === (entries[at - 1] ?? null), `before ${entry.uri}`);
    ok(at === 0 || folders.compare(entries[at - 1], entry) < 0, `order at ${entry.uri}`);
    equal(!!folders.childrenOf(entry), entry.isFolder && tree.expanded.has(entry.uri), entry.uri);
  });
  equal([...folders].length, 1 + entries.filter((entry) => folders.childrenOf(entry)).length);
  ok(entries[singleSelection.selected] === cursor, 'GTK’s selected row is the cursor');
  ok(
    selection.entries.every((entry) => entries.includes(entry)),
    'every selected file has a row',
  );
}

/** One random step of selecting. It checks the result against a plain array of rows. */
function select({ selection, folders }, entry, random) {
  const [rows, before] = [[...folders.entries()], new Set(selection.entries)];
  const isExactly = (expected) =>
    equal(
      rows.filter((row) => selection.has(row)).map(({ uri }) => uri),
      rows.filter((row) => expected.includes(row)).map(({ uri }) => uri),
    );
  const choice = random.below(4);
  if (choice === 0) {
    selection.selectAll();
    return isExactly(rows);
  }
  if (choice === 1) {
    selection.setSelected(entry, !before.has(entry));
    return isExactly(rows.filter((row) => before.has(row) !== (row === entry)));
  }
  const anchor = random.pick(rows);
  selection.selectOnly(anchor);
  if (choice === 2) return isExactly([anchor]);
  selection.extendTo(entry);
  const [first, last] = [anchor, entry].map((end) => rows.indexOf(end)).sort((a, b) => a - b);
  isExactly(rows.slice(first, last + 1));
}

for (const seed of [1, 2, 3, 4, 5, 6]) {
  test(`after random changes, links, selections and sorts the tree equals the disk (seed ${seed})`, async (context) => {
    const { dir } = context;
    const random = new Random(seed);
    makeFiles(dir, [...TARGETS.map((name) => `${name}/`), '.secret/']);
    const tree = await openTree(context);
    const isOpen = (file) => tree.expanded.has(file.get_uri());
    let [sortAndFilter, longest, openLinks] = [BY_NAME, 0, 0];
    // No change of the rows may select a file that was not selected, unless it is a renamed one.
    let chosen = Infinity;
    tree.changing.connect(() => (chosen = tree.selection.size));
    tree.changed.connect(() => ok(tree.selection.size <= Math.max(1, chosen), 'selection grew'));

    for (let step = 1; step <= 300; step++) {
      const choice = random.below(24);
      const entries = [...tree.folders.entries()];
      const entry = random.pick(entries);
      const target = random.pick(TARGETS);
      if (choice < 10) {
        changeDisk(fileIn(dir, target), random);
      } else if (choice < 11) {
        const link = `${random.pick(['.', '.secret'])}/${random.pick(['link', 'alias', '.link'])}`;
        const script = random.chance(0.8) ? 'ln -sfn "$PWD/$1" "$2"' : 'rm -f "$2"';
        await shell(dir, script, target, link);
      } else if (choice < 12) {
        const list = childOf(fileIn(dir, target), '.hidden');
        list.replace_contents(`${random.pick(['a', 'B', 'c1'])}\n`, null, false, 0, null);
      } else if (choice < 17) tree.expand(random.pick(entries.filter((each) => each.isFolder)));
      else if (choice < 18) tree.collapse(entry);
      else if (choice < 22) select(tree, entry, random);
      else if (choice < 23 && random.chance(0.3)) tree.refresh();
      else {
        // A closed folder's date changes with its contents unseen, so dates are tested apart.
        const column = random.pick(['name', 'size']);
        sortAndFilter = { column, descending: random.chance(0.5), showHidden: random.chance(0.6) };
        tree.setSortAndFilter(sortAndFilter);
      }
      if (random.chance(0.3)) await sleep(random.below(25));
      if (step % 10 === 0) checkRows(tree);
      if (step % 50 > 0) continue;

      await eventually(async () => {
        await tree.settled();
        equal(linesOf(tree), expectedLines(tree.file, sortAndFilter, isOpen), `step ${step}`);
      });
      longest = Math.max(longest, tree.model.get_n_items());
      openLinks += [...tree.folders].filter(({ uri }) => /(link|alias)$/.test(uri)).length;
    }
    ok(longest > 8 && openLinks > 0, 'the run was too small to show anything');
  });
}
