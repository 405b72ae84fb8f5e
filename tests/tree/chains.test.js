import { expandThrough, toggleExpanded } from '../../src/tree/expand.js';
import { ExpandedFolders } from '../../src/tree/expanded-folders.js';
import { DirectorySource } from '../../src/tree/directory-source.js';
import { MatchTree } from '../../src/tree/match-tree.js';
import { Tree } from '../../src/tree/tree.js';
import { fitChain } from '../../src/ui/tree/chain-fit.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { BY_NAME, entryAt, expand, linesOf, openTree, shows } from '../support/tree.js';

const JOINED = { ...BY_NAME, joinsChains: true };
const FILES = ['docs/', 'src/main/java/app/x', 'src/main/java/y', 'z'];
const OPEN = ['docs/', 'src/main/java/', '  app/', '    x', '  y', 'z'];
const ids = (entries) => entries.map((entry) => entry?.id);

async function openChain(context) {
  makeFiles(context.dir, FILES);
  const tree = await openTree(context, JOINED);
  equal([linesOf(tree), [...tree.folders].length], [['docs/', 'src/', 'z'], 1]);
  await expandThrough(tree, entryAt(tree, 'src'));
  await expand(tree, 'src/main/java/app');
  equal(linesOf(tree), OPEN);
  return tree;
}

test('a chain splits and joins with the disk, and keeps the cursor and what is open', async (context) => {
  const { dir } = context;
  const tree = await openChain(context);
  const x = entryAt(tree, 'src/main/java/app/x');
  tree.selection.selectOnly(x);
  makeFiles(dir, ['src/new']);
  await shows(tree, [
    'docs/',
    'src/',
    '  main/java/',
    '    app/',
    '      x',
    '    y',
    '  new',
    'z',
  ]);
  await shell(dir, 'mv src/new src/main/.new');
  await shows(tree, OPEN);
  tree.setSortAndFilter({ ...JOINED, showHidden: true });
  await shows(tree, [
    'docs/',
    'src/main/',
    '  java/',
    '    app/',
    '      x',
    '    y',
    '  .new',
    'z',
  ]);
  tree.setSortAndFilter(JOINED);
  await shows(tree, OPEN);
  ok(tree.cursor === x && tree.singleSelection.selected === 3);

  await shell(dir, 'mv src/main src/core');
  await shows(tree, ['docs/', 'src/core/java/', ...OPEN.slice(2)]);
  await becomes(() => tree.cursor.uri, fileIn(dir, 'src/core/java/app/x').get_uri());
  await shell(dir, 'rm -r src/core/java');
  await shows(tree, ['docs/', 'src/core/', 'z']);
  equal(tree.cursor.id, 'core');
});

test('the preference takes effect at once, and one level has no chains', async (context) => {
  const tree = await openChain(context);
  tree.setSortAndFilter(BY_NAME);
  equal(linesOf(tree).slice(1, 5), ['src/', '  main/', '    java/', '      app/']);
  tree.setSortAndFilter(JOINED);
  equal(linesOf(tree), OPEN);
  tree.selection.selectOnly(entryAt(tree, 'src/main'));
  tree.setOneLevel(true);
  equal([linesOf(tree), tree.cursor.id], [['docs/', 'src/', 'z'], 'src']);
  tree.setOneLevel(false);
  await shows(tree, OPEN);
});

test('rows lead to last parts, and ranges take the parts between their ends', async (context) => {
  const tree = await openChain(context);
  const { folders, selection } = tree;
  const [docs, main, app] = ['docs', 'src/main', 'src/main/java/app'].map((path) =>
    entryAt(tree, path),
  );
  equal(ids([folders.entryAfter(docs), folders.entryBefore(app)]), ['java', 'java']);
  equal(ids([folders.entryBefore(main), folders.entryAfter(main)]), ['docs', 'app']);
  selection.selectOnly(app);
  selection.extendTo(main);
  equal(ids(selection.entriesInOrder), ['main', 'java', 'app']);
  selection.set([main, folders.lastPart(main)]);
  await Promise.all(selection.entries.map((entry) => toggleExpanded(tree, entry)));
  equal(linesOf(tree), ['docs/', 'src/main/java/', 'z']);
});

test('a collapsed chain is restored as it was, and a part can be revealed', async (context) => {
  const first = await openChain(context);
  await toggleExpanded(first, entryAt(first, 'src'));
  const tree = new Tree(first.file, JOINED, new ExpandedFolders(first.expanded));
  context.defer(() => tree.close());
  await tree.reveal(fileIn(context.dir, 'src/main'));
  await tree.settled();
  equal(linesOf(tree), ['docs/', 'src/main/java/', 'z']);
  equal([tree.cursor.id, tree.singleSelection.selected], ['main', 1]);
});

test('links are not joined, even one that takes a folder’s place', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'a/link': { link: '../real' }, 'b/c/': '', 'real/c/': '' });
  const tree = await openTree(context, JOINED);
  await expand(tree, 'a', 'a/link', 'b');
  equal(linesOf(tree), ['a/', '  link/', '    c/', 'b/c/', 'real/']);
  await shell(dir, 'rm -r b; ln -s real b');
  await shows(tree, ['a/', '  link/', '    c/', 'b/', '  c/', 'real/']);
});

test('a folder whose listing broke off is not joined', async ({ dir, defer }) => {
  makeFiles(dir, ['a/b/']);
  let isBroken = true;
  class BreakingSource extends DirectorySource {
    confirmListing(count) {
      return isBroken ? Promise.reject(new Error('broke off')) : super.confirmListing(count);
    }
  }
  const sourceFor = (...args) => new BreakingSource(...args);
  const tree = new Tree(fileIn(dir), JOINED, new ExpandedFolders(), sourceFor);
  defer(() => tree.close());
  await tree.settled();
  await expand(tree, 'a');
  equal(linesOf(tree), ['a/', '  b/']);
  for (const lines of [['a/b/'], ['a/', '  b/']]) {
    isBroken = !isBroken;
    tree.refresh();
    await tree.settled();
    equal(linesOf(tree), lines);
  }
});

test('results are not joined', async ({ dir, defer }) => {
  makeFiles(dir, ['a/b/x']);
  const tree = new MatchTree(fileIn(dir), JOINED);
  defer(() => tree.close());
  await tree.setMatches([{ path: 'a/b/x', isFolder: false }]);
  await tree.settled();
  equal(linesOf(tree), ['a/', '  b/', '    x']);
});

test('a narrow row names the parts that are needed, then the first, then the last ones', () => {
  const written = (room, needed) =>
    fitChain([30, 30, 30, 30, 30, 30], 10, room, needed)
      .map(({ first, isNamed }) => (isNamed ? first : '…'))
      .join('/');
  equal(written(180, [5]), '0/1/2/3/4/5');
  equal(written(100, [5]), '0/…/4/5');
  equal(written(110, [2, 5]), '0/…/2/…/5');
  equal(written(0, [2, 5]), '…/2/…/5');
});
