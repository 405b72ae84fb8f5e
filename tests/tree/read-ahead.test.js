import { READ_AHEAD_LIMIT } from '../../src/tree/read-ahead.js';
import { makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { BY_NAME, entryAt, expand, linesOf, openTree, shows } from '../support/tree.js';

async function withAhead(context, files = ['d/b', 'd/a', 'd/sub/c', 'e/x']) {
  makeFiles(context.dir, files);
  const tree = await openTree(context);
  tree.readAhead.start(entryAt(tree, 'd'));
  await tree.readAhead.folder.settled;
  return tree;
}

const OPEN = ['d/', '  sub/', '  a', '  b', 'e/'];

test('a folder that was read ahead stays closed, and then opens with its rows', async (context) => {
  const tree = await withAhead(context);
  equal(linesOf(tree), ['d/', 'e/']);
  equal([...tree.branches].length, 1);
  tree.expand(entryAt(tree, 'd'));
  equal(linesOf(tree), OPEN);
});

test('it catches up with the disk when it opens, and follows it from then on', async (context) => {
  const tree = await withAhead(context);
  await shell(context.dir, 'mv d/a d/z');
  await expand(tree, 'd');
  equal(linesOf(tree), ['d/', '  sub/', '  b', '  z', 'e/']);
  await shell(context.dir, 'mv d/z d/a');
  await shows(tree, OPEN);
});

test('it is not watched until it opens', async (context) => {
  const isWatched = async () =>
    (
      await shell(
        context.dir,
        'cat /proc/$PPID/fdinfo/* 2>&- | grep -c " ino:$(printf %x $(stat -c %i d)) " || true',
      )
    ).trim() !== '0';
  const tree = await withAhead(context);
  equal(await isWatched(), false);
  await expand(tree, 'd');
  equal(await isWatched(), true);
});

test('it opens with its old folds, and in the order that holds by then', async (context) => {
  const tree = await withAhead(context);
  tree.folds.add(`${entryAt(tree, 'd').uri}/sub`);
  await expand(tree, 'd');
  equal(linesOf(tree), ['d/', '  sub/', '    c', '  a', '  b', 'e/']);
  tree.readAhead.start(entryAt(tree, 'e'));
  tree.rearrange({ ...BY_NAME, descending: true });
  equal(tree.readAhead.folder, null);
});

test('another folder opens as it is', async (context) => {
  const tree = await withAhead(context);
  await expand(tree, 'e');
  equal(linesOf(tree), ['d/', 'e/', '  x']);
});

test('a large folder is given up, and opens whole all the same', async (context) => {
  const files = Array.from({ length: READ_AHEAD_LIMIT + 1 }, (_none, at) => `d/${at}`);
  const tree = await withAhead(context, files);
  tree.readAhead.start(entryAt(tree, 'd'));
  ok(tree.readAhead.folder === null);
  await expand(tree, 'd');
  equal(tree.length, files.length + 1);
});
