import GLib from 'gi://GLib';

import { isMatch } from '../../src/compare/mirror/plan.js';
import { idFromText } from '../../src/files/names.js';
import { done, treeOf } from '../operations/support.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { planIn, refusalIn } from './support.js';

test('the plan has what differs, with its bytes, and Update removes nothing', async ({ dir }) => {
  makeFiles(dir, {
    'a/new/deep/x': '123',
    'a/new/y': '45',
    'a/d/edited': 'new text',
    'b/d/edited': 'old',
    'a/later': '1',
    'b/later': '2',
    'a/kind': 'F',
    'b/kind/inside': 'I',
    'a/touched': 'T',
    'b/touched': 'T',
    'a/link': { link: 'one//\n' },
    'b/link': { link: 'other' },
    'a/same': { link: 'x' },
    'b/same': { link: 'x' },
    'a/n\\xff\n/\\x5c': '',
    'b/extra/z': '1234',
  });
  await shell(
    dir,
    'find b ! -name later -exec touch -hd 2001-01-01 {} +; touch -d 2002-01-01 a/later',
  );
  const { plan, lines } = await planIn(dir);
  const common = ['replace d/edited', 'replace kind', 'replace later (newer)', 'replace link'];
  equal(lines, ['add n\\xff\\x0a', 'add new', 'remove extra', ...common]);
  const totalsOf = (path) => plan.items.find(({ paths }) => paths[0] === path).totals;
  equal([totalsOf('new')[0].entries, totalsOf('new')[0].bytes], [4, 5]);
  equal([totalsOf('extra')[1].entries, totalsOf('extra')[1].bytes], [2, 4]);

  const update = await planIn(dir, 'a', 'b', { removes: false });
  equal(update.lines, ['add n\\xff\\x0a', 'add new', ...common]);
  equal((await done(update.start())).summary, 'Updated 6 items in “b”');
  equal((await planIn(dir)).lines, ['remove extra']);
});

test('only contents show an edit that kept size and date', async ({ dir }) => {
  makeFiles(dir, { 'a/x': '1', 'b/x': '2' });
  await shell(dir, 'touch -r a/x b/x');
  const { plan } = await planIn(dir);
  equal([isMatch(plan), plan.trusted.files], [true, 1]);
  equal((await planIn(dir, 'a', 'b', { isQuick: false })).lines, ['replace x']);
});

test('a time zone is allowed for, also in what counts as newer', async ({ dir }) => {
  const script = `mkdir a; for n in $(seq 12); do echo $n > a/$n; done; cp -r a b; echo new > a/1
    touch -d @1700000001.5 a/*; touch -d @1700003602 b/*; touch -d @1700000060 a/1`;
  await shell(dir, script);
  const { plan, lines } = await planIn(dir);
  equal([plan.trusted, lines], [{ files: 6, shift: 3600 }, ['replace 1']]);
});

test('names in another Unicode form are the same item', async ({ dir }) => {
  const [composed, decomposed] = ['\u00e9', 'e\u0301'];
  makeFiles(dir, {
    [`b/${decomposed}/${decomposed}`]: 'old',
    [`a/${composed}/${composed}`]: 'newer',
  });
  const { lines, start } = await planIn(dir);
  equal(lines, [`replace ${idFromText(`${decomposed}/${decomposed}`)}`]);
  await done(start());
  equal(Object.values(treeOf(fileIn(dir, 'b'))), ['', 'newer']);
});

test('Trash folders, lost+found and stages are neither copied nor removed', async ({
  dir,
  defer,
}) => {
  const stage = '.file-tree-0123456789ab.part';
  makeFiles(dir, ['a/x', 'a/lost+found/', 'a/.Trash-1000/files/t', `a/new/d/${stage}/s`]);
  makeFiles(dir, ['a/new/d/kept', 'b/.Trash-7/files/t', 'b/old/lost+found/1', 'b/old/gone']);
  await shell(dir, 'chmod 0 a/lost+found; chmod 700 a/new');
  defer(() => shell(dir, 'chmod 755 a/lost+found'));
  const before = treeOf(fileIn(dir, 'b'));
  const { lines, start, ops } = await planIn(dir);
  equal(lines, ['add new/d/kept', 'add x', 'remove old/gone']);
  await done(start());
  equal(
    Object.keys(treeOf(fileIn(dir, 'b'))).filter((path) => !path.endsWith('/')),
    ['.Trash-7/files/t', 'new/d/kept', 'old/lost+found/1', 'x'],
  );
  equal(await shell(dir, 'stat -c %a b/new'), '700\n');
  ok(isMatch((await planIn(dir)).plan));
  await done(ops.undo({}));
  equal(treeOf(fileIn(dir, 'b')), before);
});

test('nor is the Trash in Home, which is no target either', async ({ dir }) => {
  const data = fileIn(GLib.get_user_data_dir());
  makeFiles(data.get_path(), ['Trash/files/old', 'other/x']);
  makeFiles(dir, ['a/x', 'b/']);
  const named = async (...sides) =>
    (await planIn(dir, ...sides)).lines.filter((line) => /Trash|other/.test(line));
  equal(await named(data, 'b'), ['add other']);
  equal(await named('a', data), ['remove other']);
  equal(
    await refusalIn(dir, 'a', data.get_child('Trash')),
    'The target is in the Trash or in a temporary folder.',
  );
});

test('a source that is empty, gone or partly unread is refused', async ({ dir, defer }) => {
  makeFiles(dir, {
    'empty/d/': '',
    'empty/lost+found/1': '',
    'a/locked/x': '',
    'c/x': '1',
    'b/x': '2',
  });
  await shell(dir, 'chmod 0 a/locked c/x; touch -d 2001-01-01 b/x');
  defer(() => shell(dir, 'chmod 755 a/locked'));
  equal(await refusalIn(dir, 'empty'), '“empty” holds no files. Its drive may not be mounted.');
  equal(await refusalIn(dir, 'gone'), '“gone” could not be read: No such file or directory');
  equal(await refusalIn(dir, 'c', 'gone'), '“gone” could not be read: No such file or directory');
  equal(await refusalIn(dir, 'a'), '“a/locked” could not be read: Permission denied');
  equal(await refusalIn(dir, 'c'), '“c/x” could not be read: Permission denied');
  await shell(dir, 'mkdir -p "deep/$1"; touch deep/x', 'd/'.repeat(140));
  ok((await refusalIn(dir, 'deep')).endsWith('It lies 128 folders deep, which is the limit'));
});

test('what cannot be read in the target is left, and is no match', async ({ dir, defer }) => {
  makeFiles(dir, { 'a/x': '1', 'b/x': '1', 'b/old/locked/x': '', 'b/old/y': '' });
  await shell(dir, 'chmod 0 b/old/locked b/x; touch -d 2001-01-01 b/x');
  defer(() => shell(dir, 'chmod 755 b/old/locked'));
  const { lines, start } = await planIn(dir);
  equal(lines, ['leave old/locked: Permission denied', 'remove old/y', 'replace x']);
  await done(start());
  ok(exists(dir, 'b/old/locked'));
  equal(isMatch((await planIn(dir)).plan), false);
});

test('folders that are one, or inside each other, are refused', async ({ dir }) => {
  makeFiles(dir, { 'a/in/x': '', alias: { link: 'a' }, inner: { link: 'a/in' } });
  equal(await refusalIn(dir, 'a', 'alias'), 'These are the same folder.');
  equal(await refusalIn(dir, 'a', 'inner'), '“a/in” lies inside “a”.');
  equal(await refusalIn(dir, 'inner', 'alias'), '“a/in” lies inside “a”.');
});
