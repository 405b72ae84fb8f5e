import { diskChanged } from '../../src/files/disk-change.js';
import { MatchTree } from '../../src/tree/match-tree.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { BY_NAME, entryAt, expand, linesOf, shows } from '../support/tree.js';

function open({ dir, defer }, sortAndFilter = {}, isFlat = false) {
  const tree = new MatchTree(fileIn(dir), { ...BY_NAME, ...sortAndFilter }, isFlat);
  defer(() => tree.close());
  const toMatch = (path) => ({ path: path.replace(/\/$/, ''), isFolder: path.endsWith('/') });
  return { tree, show: (paths) => tree.setMatches(paths.map(toMatch)) };
}

test('more matches join the rows that are there, which keep their state', async (context) => {
  const { tree, show } = open(context);
  await show(['a/x', 'b/y', '.c']);
  equal(linesOf(tree), ['a/', '  x', 'b/', '  y', '.c']);
  const x = entryAt(tree, 'a/x');
  const row = tree.rowOf(x);
  tree.selection.selectOnly(x);
  tree.collapse(entryAt(tree, 'b'));

  await show(['a/w', 'a/x', 'b/y', 'b/z', 'a/deep/er/v']);
  equal(linesOf(tree), ['a/', '  deep/', '    er/', '      v', '  w', '  x', 'b/']);
  ok(tree.cursor === x, 'the cursor stays');
  ok(tree.rowOf(x) === row, 'GTK keeps the row');
  await show([]);
  equal([linesOf(tree), [...tree.folders].length, tree.selection.size], [[], 1, 0]);
});

test('a matching folder opens as on disk, until something in it matches', async (context) => {
  makeFiles(context.dir, ['d/a', 'd/b']);
  const { tree, show } = open(context);
  await show(['d/']);
  await expand(tree, 'd');
  equal(linesOf(tree), ['d/', '  a', '  b']);
  await show(['d/', 'd/b']);
  equal([linesOf(tree), entryAt(tree, 'd').isContext], [['d/', '  b'], false]);
  equal(await tree.root.source.matches.omitsContents('d'), true);
  await show(['d/']);
  equal(linesOf(tree), ['d/']);
});

test('a selected match that becomes mere context is deselected', async (context) => {
  const { tree, show } = open(context);
  await show(['d/', 'f']);
  tree.selection.selectAll();
  await show(['d/x', 'f']);
  equal(
    tree.selection.entries.map(({ id }) => id),
    ['f'],
  );
});

test('a match that an operation removed goes, and sizes order the rest', async (context) => {
  makeFiles(context.dir, { 'd/a': '333', 'd/b': '1', 'd/c': '22' });
  const { tree, show } = open(context, { column: 'size' });
  await show(['d/a', 'd/b', 'd/c']);
  equal(linesOf(tree), ['d/', '  b', '  c', '  a']);
  await shell(context.dir, 'rm d/c; echo 55555 > d/b');
  tree.recheck(fileIn(context.dir, 'd/c'));
  await tree.settled();
  diskChanged.emit({ isOurs: true, folders: new Set([fileIn(context.dir, 'd').get_uri()]) });
  await shows(tree, ['d/', '  a', '  b']);
});

test('any run of updates ends with the rows that a new tree has', async (context) => {
  const random = new Random(11);
  const { tree, show } = open(context);
  const randomPath = () =>
    Array.from({ length: random.below(4) }, () => `${random.pick([...'abc'])}/`).join('') +
    random.pick(['f', 'g', 'h', 'a/', 'b/']);
  for (let round = 0; round < 40; round++) {
    const [first, last] = [0, 1].map(() => Array.from({ length: random.below(25) }, randomPath));
    // The second begins before the first is done.
    await Promise.all([show(first), Promise.resolve().then(() => show(last))]);
    const fresh = open(context);
    await fresh.show(last);
    equal(linesOf(tree), linesOf(fresh.tree), `round ${round}`);
  }
});

test('a small update does not overtake a large one that began before it', async (context) => {
  const { tree, show } = open(context);
  const many = Array.from({ length: 50_000 }, (_none, at) => `d/${at}`);
  await Promise.all([show(many), show(['f'])]);
  equal(tree.model.get_n_items(), 1);
  equal(linesOf(tree), ['f']);
});

test('100,000 matches get rows as they arrive, and Select All takes them all', async (context) => {
  const { tree, show } = open(context);
  const paths = Array.from({ length: 100_000 }, (_none, at) =>
    at % 2 ? `flat/${at}` : `deep/${at % 1000}/${at}`,
  );
  for (const count of [300, 40_000, 100_000]) await show(paths.slice(0, count));
  tree.selection.selectAll();
  await becomes(() => tree.selection.isSuspended, false);
  equal(tree.model.get_n_items(), 100_000 + 500 + 2);
  equal(tree.entryOf(tree.model.get_row(100_501)).id, '99999');
  equal((await tree.selection.awaitEntries()).length, 100_000);
  equal(tree.selection.size, 100_000);
});

test('a folder that lost its last match on disk shows only the next one', async (context) => {
  makeFiles(context.dir, ['d/junk', 'd/keep']);
  const { tree, show } = open(context);
  await show(['d/junk']);
  await shell(context.dir, 'rm d/junk');
  tree.recheck(fileIn(context.dir, 'd/junk'));
  await shows(tree, ['d/']);
  await show([]);
  makeFiles(context.dir, ['d/junk']);
  equal(await tree.reveal(fileIn(context.dir, 'd/junk')), null, 'only a match gets a row');
  await show(['d/junk']);
  equal(linesOf(tree), ['d/', '  junk']);
});

test('a flat list ranks the whole hierarchy, and its rows know where they are', async (context) => {
  makeFiles(context.dir, { 'z/a': '1', 'm/\\xff/b': '333', 'm/keep': '', 'y/a': '22' });
  const { tree, show } = open(context, {}, true);
  const ids = () => [...tree.folders.entries()].map(({ id }) => id);
  await show(['z/a', 'm/\\xff/b', 'y/a', 'm/']);
  equal(ids(), ['m', 'y/a', 'z/a', 'm/\\xff/b']);
  const entry = await tree.reveal(fileIn(context.dir, 'm/\\xff/b'));
  equal([entry.name, entry.parentFile.get_uri()], ['b', fileIn(context.dir, 'm/\\xff').get_uri()]);
  ok(tree.entryOf(tree.rowOf(entry)) === entry);
  equal(
    [tree.expand(tree.root.entryAt(0)) ?? null, tree.model.get_row(0).is_expandable()],
    [null, false],
  );
  equal(await tree.root.source.matches.omitsContents('m'), true);
  tree.setSortAndFilter({ ...BY_NAME, column: 'size', descending: true });
  await tree.settled();
  equal([ids(), tree.cursor === entry], [['m', 'm/\\xff/b', 'y/a', 'z/a'], true]);
});

test('of very many folders only those near the window are opened, until a selection needs them', async (context) => {
  const { tree } = open(context);
  const paths = Array.from({ length: 500 }, (_none, at) => ({
    path: `f${at}/hit`,
    isFolder: false,
  }));
  await tree.setMatches(paths);
  const openCount = () => [...tree.folders].length - 1;
  equal(openCount(), 0);
  await tree.waiting.openNear(null, 10);
  equal(openCount(), 11);

  tree.collapse(tree.root.entryAt(1));
  tree.selection.selectAll();
  equal(tree.selection.entries, []);
  await becomes(() => tree.selection.size, 499);
});
