import { makeFiles } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { BY_NAME, entryAt, expand, linesOf, openTree } from '../support/tree.js';

/** `big` has just opened, and GTK has three of its ten rows. */
async function heldBack(context) {
  makeFiles(context.dir, [...Array.from({ length: 10 }, (_none, at) => `big/${at}`), 'last']);
  const tree = await openTree(context);
  tree.backlog.screenful = 3;
  await expand(tree, 'big');
  equal(tree.model.get_n_items(), 5);
  return tree;
}

test('whatever counts rows counts those held back too', async (context) => {
  equal((await heldBack(context)).length, 12);
  equal((await heldBack(context)).entryAt(4).id, '3');
  const tree = await heldBack(context);
  equal(tree.positionOf(entryAt(tree, 'last')), 11);
});

test('the cursor can go to a row that is held back', async (context) => {
  const tree = await heldBack(context);
  tree.marks.pick(entryAt(tree, 'big/2'));
  equal(tree.model.get_n_items(), 5);
  tree.marks.pick(entryAt(tree, 'big/3'));
  equal(tree.selection.selected, 4);
  equal(tree.model.get_n_items(), 12);
});

test('a range across a folder takes in the rows held back', async (context) => {
  const tree = await heldBack(context);
  tree.marks.extendTo(entryAt(tree, 'last'));
  equal(tree.marks.size, 12);
});

test('a folder that closes leaves nothing to release', async (context) => {
  const tree = await heldBack(context);
  tree.collapse(entryAt(tree, 'big'));
  equal(tree.backlog.isEmpty, true);
  equal(linesOf(tree), ['big/', 'last']);
});

test('a cursor that a new order moves far is selected again on release', async (context) => {
  makeFiles(
    context.dir,
    Array.from({ length: 600 }, (_none, at) => `f${at}`),
  );
  const tree = await openTree(context);
  tree.backlog.screenful = 3;
  tree.marks.pick(entryAt(tree, 'f0'));
  tree.rearrange({ ...BY_NAME, descending: true });
  await tree.settled();
  equal([tree.model.get_n_items(), tree.cursor.id], [3, 'f0']);
  tree.backlog.release();
  equal(tree.selection.selected, 599);
});
