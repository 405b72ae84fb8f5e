// needs: time
import { isIoError } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { expectedLines } from '../support/churn.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { BY_NAME, entryAt, expand, linesOf, openTree, shows } from '../support/tree.js';

test('a file saved by rename, appended to, or gone at once keeps the tree true', async (context) => {
  const { dir } = context;
  makeFiles(dir, { a: '', note: '1' });
  const tree = await openTree(context);
  const note = entryAt(tree, 'note');
  tree.selection.selectOnly(note);

  await shell(dir, 'printf 22 > note.new; mv note.new note');
  await becomes(() => note.details?.size, 2);
  await shell(dir, 'mv note note~; printf 333 > note; rm note~');
  await becomes(() => entryAt(tree, 'note').details?.size, 3);
  await shell(dir, 'for n in $(seq 20); do touch gone; rm gone; done; printf 4 >> note; touch z');
  await shows(tree, ['a', 'note', 'z']);
  equal([entryAt(tree, 'note').details.size, tree.cursor.id], [4, 'note']);
});

test('a renamed or moved folder stays expanded, and the cursor follows', async (context) => {
  makeFiles(context.dir, ['a/b/f', 'm/']);
  const tree = await openTree(context);
  await expand(tree, 'a', 'a/b', 'm');
  tree.selection.selectOnly(entryAt(tree, 'a/b/f'));

  await shell(context.dir, 'mv a z');
  await shows(tree, ['m/', 'z/', '  b/', '    f']);
  await becomes(() => tree.cursor.id, 'f');
  await shell(context.dir, 'mv z m/');
  await shows(tree, ['m/', '  z/', '    b/', '      f']);
  await shell(context.dir, 'touch m/z/b/g');
  await shows(tree, ['m/', '  z/', '    b/', '      f', '      g']);
});

test('the cursor takes a neighbour when its row goes, then the parent', async (context) => {
  makeFiles(context.dir, ['d/a', 'd/b', 'd/c', 'e']);
  const tree = await openTree(context);
  await expand(tree, 'd');
  tree.selection.selectOnly(entryAt(tree, 'd/b'));
  for (const [gone, next] of ['bc', 'ca', 'ad']) {
    await shell(context.dir, 'rm "d/$1"', gone);
    await becomes(() => tree.cursor.id, next);
  }
});

test('a folder that is deleted and made again is watched again', async (context) => {
  makeFiles(context.dir, ['build/old/x']);
  const tree = await openTree(context);
  await expand(tree, 'build', 'build/old');
  await shell(context.dir, 'rm -r build; mkdir build; touch build/new');
  await shows(tree, ['build/', '  new']);
  await shell(context.dir, 'touch build/newer');
  await shows(tree, ['build/', '  new', '  newer']);
});

test('a root that is renamed or deleted says so, and comes back', async (context) => {
  makeFiles(context.dir, ['root/a']);
  const tree = await openTree(context, {}, 'root');
  await shell(context.dir, 'mv root other');
  await becomes(() => isIoError(tree.root.error, Gio.IOErrorEnum.NOT_FOUND), true);
  equal(linesOf(tree), []);
  await shell(context.dir, 'mv other root');
  await shows(tree, ['a']);
});

test('a row moves when the change alters its place in the order', async (context) => {
  makeFiles(context.dir, { a: '1', b: '22', c: '333' });
  const tree = await openTree(context, { column: 'size' });
  await shell(context.dir, 'printf 4444 >> a');
  await shows(tree, ['b', 'c', 'a']);
  equal([tree.cursor.id, tree.singleSelection.selected], ['a', 2]);
});

test('20,000 files come and go', async (context) => {
  makeFiles(context.dir, ['d/keep']);
  const tree = await openTree(context);
  await expand(tree, 'd');
  await shell(`${context.dir}/d`, 'seq 20000 | xargs touch');
  await becomes(() => tree.model.get_n_items(), 20_002);
  equal(
    [1, 2, 10_000, 20_001].map((at) => tree.entryOf(tree.model.get_row(at)).id),
    ['1', '2', '10000', 'keep'],
  );
  await shell(`${context.dir}/d`, 'seq 20000 | xargs rm');
  await becomes(() => tree.model.get_n_items(), 2);
  equal(linesOf(tree), ['d/', '  keep']);
});

test('small changes in a large folder keep GTK’s rows in step', async (context) => {
  await shell(context.dir, 'seq 1000 4000 | xargs touch');
  const tree = await openTree(context);
  const inStep = [];
  const handler = tree.model.connect('items-changed', (model) =>
    inStep.push(
      model
        .get_row(tree.model.get_n_items() - 1)
        .get_item()
        .get_name(),
    ),
  );
  await shell(context.dir, 'rm 1000 2000 2001; touch 1500a 3000a 3000b 0');
  await shows(
    tree,
    expectedLines(tree.file, BY_NAME, () => false),
  );
  tree.model.disconnect(handler);
  equal(new Set(inStep), ['4000']);
});

test('a cursor that was cleared stays so', async (context) => {
  makeFiles(context.dir, ['b']);
  const tree = await openTree(context);
  tree.selection.selectOnly(null);
  makeFiles(context.dir, ['a']);
  await shows(tree, ['a', 'b']);
  equal(tree.selection.entries, []);
});

test('two ways to one folder are watched independently', async (context) => {
  makeFiles(context.dir, { 'data/': '', link: { link: 'data' } });
  for (const [closed, kept] of [
    ['link', 'data'],
    ['data', 'link'],
  ]) {
    const tree = await openTree(context);
    await expand(tree, closed, kept);
    await shell(context.dir, 'touch data/x');
    await shows(tree, ['data/', '  x', 'link/', '  x']);
    tree.collapse(entryAt(tree, closed));
    await shell(context.dir, 'mv data/x data/y');
    await becomes(() => entryAt(tree, `${kept}/y`).id, 'y');
    await shell(context.dir, 'rm data/y');
    tree.close();
  }
});

test('an open link that is pointed elsewhere shows the new folder', async (context) => {
  makeFiles(context.dir, { 'a/one': '', 'b/two': '', link: { link: 'a' } });
  const tree = await openTree(context);
  await expand(tree, 'link');
  await shell(context.dir, 'ln -sfn b link');
  await shows(tree, ['a/', 'b/', 'link/', '  two']);
  await shell(context.dir, 'touch b/more');
  await shows(tree, ['a/', 'b/', 'link/', '  more', '  two']);
});

test('a new folder is watched though another tree holds the old one of its path', async (context) => {
  makeFiles(context.dir, ['top/inner/old']);
  await openTree(context, {}, 'top/inner');
  await shell(context.dir, 'mv top moved; mkdir -p top/inner');
  const tree = await openTree(context, {}, 'top/inner');
  await shell(context.dir, 'touch top/inner/new');
  await shows(tree, ['new']);
});

test('a hidden file that was revealed hides with the others', async (context) => {
  makeFiles(context.dir, ['a']);
  const tree = await openTree(context, { showHidden: true });
  makeFiles(context.dir, ['.env']);
  equal((await tree.reveal(fileIn(context.dir, '.env'))).id, '.env');
  tree.setSortAndFilter(BY_NAME);
  await shows(tree, ['a']);
});

test('a folder in which files keep coming and going is listed afresh now and then', async (context) => {
  const tree = await openTree(context);
  const lister = tree.root.source;
  const list = lister.list.bind(lister);
  let listings = 0;
  lister.list = () => (listings++, list());
  for (let round = 0; round < 11; round++) {
    await shell(context.dir, 'rm -f -- *; seq -f "$1-%g" 100 | xargs touch', String(round));
    await becomes(() => [linesOf(tree)[99], tree.root.totalCount], [`${round}-100`, 100]);
  }
  await shell(context.dir, 'rm -- *');
  await shows(tree, []);
  ok(listings > 0);
});
