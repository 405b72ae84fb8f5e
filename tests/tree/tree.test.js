import { causeOf, isCancelled } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { FolderModel } from '../../src/tree/folder/folder-model.js';
import { textTree } from '../../src/tree/text-tree.js';
import {
  CHAIN_LIMIT,
  collapseAll,
  EXPAND_ALL_LIMIT,
  EXPAND_DEPTH_LIMIT,
  expandAll,
  expandThrough,
} from '../../src/tree/expand.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, rejection, test } from '../support/harness.js';
import { BY_NAME, entryAt, expand, linesOf, openTree, shows } from '../support/tree.js';

const expandEverything = (tree, cancellable = new Gio.Cancellable(), onProgress = () => {}) =>
  expandAll(tree, tree.root, cancellable, onProgress);

test('folders come first, in natural order, and load only when opened', async (context) => {
  makeFiles(context.dir, ['f10', 'F3', 'f2', '00_b', '0_a', 'é', 'z/inner', 'b/']);
  const tree = await openTree(context);
  equal(linesOf(tree), ['b/', 'z/', '0_a', '00_b', '\\xc3\\xa9', 'f2', 'F3', 'f10']);
  equal([...tree.folders].length, 1);
  equal(tree.cursor.id, 'b');
});

test('a name that is not UTF-8 is listed and expands, in small and large folders', async (context) => {
  const filler = Array.from({ length: 40 }, (_none, at) => `d\\xff/n${at}`);
  makeFiles(context.dir, ['a', 'f\\xff', 'd\\xff/\\xfe/x', ...filler]);
  const tree = await openTree(context);
  await expand(tree, 'd\\xff', 'd\\xff/\\xfe');
  equal(linesOf(tree).slice(0, 4), ['d\\xff/', '  \\xfe/', '    x', '  n0']);
  equal([...tree.folders.entries()].at(-1).name, 'f\ufffd');
  equal((await entryAt(tree, 'f\\xff').loadDetails()).size, 0);
});

test('sorting reaches every level, breaks ties by name, and keeps expansion and cursor', async (context) => {
  makeFiles(context.dir, { 'd/big': '333', 'd/b': '1', 'd/a': '1', 'e/': '', x: '1', y: '22' });
  const tree = await openTree(context);
  await expand(tree, 'd');
  tree.selection.selectOnly(entryAt(tree, 'd/a'));

  tree.setSortAndFilter({ ...BY_NAME, column: 'size', descending: true });
  await shows(tree, ['d/', '  big', '  a', '  b', 'e/', 'y', 'x']);
  tree.setSortAndFilter({ ...BY_NAME, descending: true });
  await shows(tree, ['e/', 'd/', '  big', '  b', '  a', 'y', 'x']);
  equal([tree.cursor.id, tree.singleSelection.selected], ['a', 4]);
});

test('dates, even before 1970, types and permissions order rows', async (context) => {
  await shell(
    context.dir,
    'echo x | tee a.txt b.png c.zip; touch -d 2020-01-01 a.txt; touch -d 1960-01-01 c.zip; chmod 600 b.png',
  );
  const tree = await openTree(context, { column: 'modified' });
  equal(linesOf(tree), ['c.zip', 'a.txt', 'b.png']);
  tree.setSortAndFilter({ ...BY_NAME, column: 'permissions' });
  await shows(tree, ['b.png', 'a.txt', 'c.zip']);
  tree.setSortAndFilter({ ...BY_NAME, column: 'type', descending: true });
  await shows(tree, ['c.zip', 'b.png', 'a.txt']);
});

test('dot files and those in .hidden are hidden, and the list is followed', async (context) => {
  makeFiles(context.dir, { '.hidden': 'b\r\né\r\n', a: '', b: '', é: '' });
  const tree = await openTree(context);
  equal(linesOf(tree), ['a']);
  makeFiles(context.dir, { '.hidden': 'a\n' });
  await shows(tree, ['b', '\\xc3\\xa9']);
  tree.setSortAndFilter({ ...BY_NAME, showHidden: true });
  await shows(tree, ['.hidden', 'a', 'b', '\\xc3\\xa9']);
});

test('a FIFO named .hidden is never opened', async (context) => {
  await shell(context.dir, 'mkfifo .hidden; touch a');
  equal(linesOf(await openTree(context)), ['a']);
});

test('reopening a folder restores what was expanded inside it; closing it frees it', async (context) => {
  makeFiles(context.dir, ['a/b/c/f', 'a/z']);
  const tree = await openTree(context);
  await expand(tree, 'a', 'a/b', 'a/b/c');
  tree.selection.selectOnly(entryAt(tree, 'a/b/c/f'));
  tree.collapse(entryAt(tree, 'a'));
  equal([linesOf(tree), tree.cursor.id, [...tree.folders].length], [['a/'], 'a', 1]);
  await expand(tree, 'a');
  equal(linesOf(tree), ['a/', '  b/', '    c/', '      f', '  z']);

  collapseAll(tree, entryAt(tree, 'a'));
  await expand(tree, 'a');
  equal(linesOf(tree), ['a/', '  b/', '  z']);
});

test('a chain of single folders opens to its end, but not through a link', async (context) => {
  makeFiles(context.dir, { 'a/b/c/f': '', 'a/b/c/g/': '', 'loop/up': { link: '.' } });
  const tree = await openTree(context);
  for (const path of ['a', 'loop']) await expandThrough(tree, entryAt(tree, path));
  await shows(tree, ['a/', '  b/', '    c/', '      g/', '      f', 'loop/', '  up/']);
});

test('links are shown as links, and expanding all does not follow them', async (context) => {
  makeFiles(context.dir, { 'a/parent': { link: '..' }, 'a/b/broken': { link: 'nowhere' } });
  const tree = await openTree(context);
  equal(await expandEverything(tree), null);
  equal(linesOf(tree), ['a/', '  b/', '    broken', '  parent/']);
  const details = (path) => entryAt(tree, path).loadDetails();
  const [parent, broken] = [await details('a/parent'), await details('a/b/broken')];
  equal([parent.linkTarget, parent.isBrokenLink], ['..', false]);
  equal([broken.linkTarget, broken.isBrokenLink], ['nowhere', true]);
});

test('expanding all can be cancelled, and stops at its limit', async (context) => {
  await shell(context.dir, 'mkdir $(seq "$1")', String(EXPAND_ALL_LIMIT + 5));
  const tree = await openTree(context);
  const cancellable = new Gio.Cancellable();
  ok(isCancelled(await rejection(expandEverything(tree, cancellable, () => cancellable.cancel()))));
  ok([...tree.folders].length < 100);
  collapseAll(tree, null);
  equal(await expandEverything(tree), 'count');
  equal([...tree.folders].length, EXPAND_ALL_LIMIT + 1);
});

test('a chain of folders is expanded only so far at a time', async (context) => {
  makeFiles(context.dir, ['d/'.repeat(CHAIN_LIMIT + EXPAND_DEPTH_LIMIT + 5)]);
  const tree = await openTree(context);
  await expandThrough(tree, entryAt(tree, 'd'));
  equal([...tree.folders].length, CHAIN_LIMIT + 1);
  equal(await expandEverything(tree), 'depth');
  equal([...tree.folders].length, CHAIN_LIMIT + EXPAND_DEPTH_LIMIT + 1);
  equal(await expandEverything(tree), null);
});

test('folders without read or search permission say so, and recover', async (context) => {
  makeFiles(context.dir, { 'closed/x': '', 'names/y': '', 'names/l': { link: 'y' }, 'open/z': '' });
  await shell(context.dir, 'chmod 000 closed; chmod 444 names');
  const tree = await openTree(context, { column: 'size' });
  await expand(tree, 'closed', 'names', 'open');
  const folder = (path) => tree.folders.childrenOf(entryAt(tree, path));
  equal(causeOf(folder('closed').error), 'Permission denied');
  equal(folder('names').source.access, { searchable: false, writable: false });
  equal(folder('open').source.access, { searchable: true, writable: true });
  equal(linesOf(tree), ['closed/', 'names/', '  l', '  y', 'open/', '  z']);

  await shell(context.dir, 'chmod 755 closed');
  await shows(tree, ['closed/', '  x', 'names/', '  l', '  y', 'open/', '  z']);
});

test('revealing opens the way, even to a hidden file, and yields to the user', async (context) => {
  makeFiles(context.dir, ['a/.b/c', 'a/.other', 'x/y/z']);
  const tree = await openTree(context);
  await tree.reveal(fileIn(context.dir, 'a/.b/c'));
  equal([linesOf(tree), tree.cursor.id], [['a/', '  .b/', '    c', 'x/'], 'c']);

  const revealing = tree.reveal(fileIn(context.dir, 'x/y/z'));
  tree.selection.selectOnly(entryAt(tree, 'a'));
  equal([await revealing, tree.cursor.id], [null, 'a']);
});

test('a selection spans folders, survives sorting and renaming, and ends with its rows', async (context) => {
  makeFiles(context.dir, ['d/a', 'd/b', 'x', 'y']);
  const tree = await openTree(context);
  const selected = () => tree.selection.entries.map(({ id }) => id).sort();
  await expand(tree, 'd');
  tree.selection.selectOnly(entryAt(tree, 'd/b'));
  tree.selection.extendTo(entryAt(tree, 'y'));
  tree.selection.setSelected(entryAt(tree, 'x'), false);
  equal(selected(), ['b', 'y']);

  tree.setSortAndFilter({ ...BY_NAME, descending: true });
  await shell(context.dir, 'mv y w');
  await shows(tree, ['d/', '  b', '  a', 'x', 'w']);
  equal(selected(), ['b', 'w']);
  tree.collapse(entryAt(tree, 'd'));
  equal(selected(), ['w']);
});

test('the text tree draws what is expanded', async (context) => {
  makeFiles(context.dir, ['top/a/b/c', 'top/a/d', 'top/e\\x0a']);
  const tree = await openTree(context, {}, 'top');
  await expand(tree, 'a');
  equal(textTree(tree, tree.root), 'top/\n├── a/\n│   ├── b/\n│   └── d\n└── e␊\n');
});

test('in a big folder every row has its file, and each folder its standard::file', async (context) => {
  await shell(context.dir, 'seq -f f%g 8000 | xargs touch; seq -f d%g 100 | xargs mkdir');
  const tree = await openTree(context);
  const entries = [...tree.folders.entries()];
  equal(entries.length, 8100);
  for (const entry of entries) {
    equal(entry.file.get_path(), `${context.dir}/${entry.name}`);
    if (!entry.isFolder) continue;
    const file = tree.rowOf(entry).get_item().get_attribute_object('standard::file');
    ok(file.equal(entry.file));
  }
});

test('asking whether rows expand lists nothing, and an open row has its folder’s model', async (context) => {
  makeFiles(context.dir, ['a/x', 'b/y']);
  const tree = await openTree(context);
  equal([linesOf(tree), [...tree.folders].length], [['a/', 'b/'], 1]);
  await expand(tree, 'a');
  const children = tree.model.get_row(0).get_children();
  ok(children instanceof FolderModel && children === tree.folders.childrenOf(entryAt(tree, 'a')));
  equal(children.get_item(0).get_attribute_object('standard::file').get_basename(), 'x');
});

test('deselecting the only selected row leaves nothing selected', async (context) => {
  makeFiles(context.dir, ['a', 'b']);
  const tree = await openTree(context);
  tree.selection.setSelected(entryAt(tree, 'a'), false);
  await shell(context.dir, 'touch c');
  await shows(tree, ['a', 'b', 'c']);
  equal([tree.selection.entries, tree.cursor.id], [[], 'a']);
});

test('a prefix is found whatever its case and accents', async (context) => {
  makeFiles(context.dir, ['Apple', 'Éclair', 'easy', 'Фото', 'фильм', '写真', '写本']);
  const { root } = await openTree(context);
  const found = (prefix, start) => root.findPrefix(prefix, start)?.name;
  equal(
    [found('e'), found('e', 2), found('ec'), found('фо'), found('写真'), found('z')],
    ['easy', 'Éclair', 'Éclair', 'Фото', '写真', undefined],
  );
});
