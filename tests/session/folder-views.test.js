import { relocator } from '../../src/files/relocation.js';
import Gio from '../../src/platform/gio.js';
import { FolderViews, MAX_FOLDERS } from '../../src/session/folder-views.js';
import { fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';

const NEWEST = { order: { column: 'modified', descending: true } };

// Every later release must open it whole.
const VERSION_1 = `{"version":1,"folders":[{"folder":"file:///","rowSize":0},{"folder":"file:///a/b%FF/","kind":"grid","gridSize":4,"order":{"column":"modified","descending":true},"columns":["type"]}]}`;

const viewsIn = (dir) => new FolderViews(fileIn(dir, 'views.json'));

test('version 1 opens whole, and is written as it was, for its owner alone', async ({ dir }) => {
  makeFiles(dir, { 'views.json': VERSION_1 });
  const views = viewsIn(dir);
  equal(await views.load(), null);
  equal(views.of('file:///a/b%FF'), {
    rowSize: 0,
    kind: 'grid',
    gridSize: 4,
    ...NEWEST,
    columns: ['type'],
  });
  await shell(dir, 'rm views.json');
  await views.save();
  equal(readText(dir, 'views.json'), VERSION_1);
  equal(await shell(dir, 'stat -c %a views.json'), '600\n');
});

test('a folder takes what it does not say from the nearest above', ({ dir }) => {
  const views = viewsIn(dir);
  views.set('file:///a', { kind: 'grid', ...NEWEST });
  views.set('file:///a/b', { kind: 'tree' });
  equal(views.of('file:///a/b/c'), { kind: 'tree', ...NEWEST });
  equal([views.of('file:///ab'), views.of('file:///'), views.of('trash:///a')], [{}, {}, {}]);
  views.forget('file:///a/b');
  equal(views.of('file:///a/b/c').kind, 'grid');
});

test('views follow moves, of the folders above too, and swapped names', ({ dir }) => {
  const views = viewsIn(dir);
  const move = (from, to) => ({ from: Gio.File.new_for_path(from), to: Gio.File.new_for_path(to) });
  views.set('file:///a/x', { rowSize: 2 });
  views.set('file:///b/x', { rowSize: 3 });
  views.relocate(relocator([move('/a', '/b'), move('/b', '/a')]));
  equal([views.of('file:///a/x').rowSize, views.of('file:///b/x').rowSize], [3, 2]);
  views.relocate(relocator([move('/a/x', '/b/x')]));
  equal([views.of('file:///a/x'), views.of('file:///b/x')], [{}, { rowSize: 3 }]);
});

test('no password is stored, and the oldest view goes past the limit', async ({ dir }) => {
  const views = viewsIn(dir);
  for (let at = 0; at < MAX_FOLDERS; at++) views.set(`file:///${at}`, { kind: 'grid' });
  views.set('sftp://me:secret@host/x', { kind: 'grid' });
  await views.save();
  const { folders } = JSON.parse(readText(dir, 'views.json'));
  equal(
    [folders.length, folders[0].folder, folders.at(-1).folder],
    [MAX_FOLDERS, 'file:///1/', 'sftp://me@host/x/'],
  );
});

test('a damaged or newer file is kept aside', async ({ dir }) => {
  for (const [kind, text] of [
    ['damaged', VERSION_1.slice(0, 60)],
    ['damaged', VERSION_1.replace('"gridSize":4', '"gridSize":5')],
    ['damaged', VERSION_1.replace('"grid"', '"cover"')],
    ['damaged', VERSION_1.replace('"rowSize"', '"toString"')],
    ['newer', '{"version":2}'],
  ]) {
    makeFiles(dir, { 'views.json': text });
    const views = viewsIn(dir);
    const aside = await views.load();
    matches(aside, new RegExp(`^views\\.${kind}-\\d+\\.json$`));
    equal([readText(dir, aside), views.of('file:///')], [text, {}]);
    await shell(dir, 'rm views.*');
  }
});
