import Gio, { callAsync } from '../../src/platform/gio.js';
import { check } from '../search/copy-support.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';
import { answers, causes, done, engineIn, NEVER, SKIP_ALL, treeOf } from './support.js';

/** Serves `served` over WebDAV on loopback, and mounts it with GVfs. */
async function serve(context) {
  const { process: server, uri } = await serveDav(context);
  const top = Gio.File.new_for_uri(uri);
  await callAsync(
    (finish) => top.mount_enclosing_volume(0, new Gio.MountOperation(), null, finish),
    (result) => top.mount_enclosing_volume_finish(result),
  );
  return { server, top, served: () => treeOf(fileIn(context.dir, 'served')) };
}

test('operations on a server work, and are undone', async (context) => {
  const { top, served } = await serve(context);
  makeFiles(context.dir, { 'x/d/s/f é': 'F', 'x/d/big': 'x'.repeat(3 << 20), 'x/g': 'G' });
  const { ops, at, all } = engineIn(context.dir);
  const before = treeOf(at('x'));
  await done(ops.copy(all('x/g'), top, NEVER));
  await done(ops.move(all('x/d'), top, NEVER));
  equal([served(), treeOf(at('x'))], [before, { g: 'G' }]);
  await done(ops.newFolder(top, 'n', NEVER));
  await done(ops.newFile(top, 'e', NEVER));
  await done(ops.rename(top.get_child('g'), 'h', NEVER));
  await done(ops.duplicate([top.get_child('h')], NEVER));
  await done(ops.move([top.get_child('h'), top.get_child('e')], top.get_child('n'), NEVER));
  equal([served()['n/h'], served()['n/e'], served()['h (2)']], ['G', '', 'G']);
  while (ops.history.done.length > 0) await done(ops.undo(NEVER));
  equal([served(), treeOf(at('x'))], [{}, before]);
});

test('a server has no Trash, links or permissions, and says so', async (context) => {
  const { top, served } = await serve(context);
  makeFiles(context.dir, { 'served/f': 'old', f: 'new', 'd/l': { link: '../f' }, 'd/g': 'G' });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers('replace', 'skip', 'delete');
  await done(ops.copy(all('f'), top, user));
  equal([user.asked[0].question.recoverable, served()], [false, { f: 'new' }]);
  equal((await ops.move(all('d'), top, user).result).failures.length, 1);
  equal(treeOf(at('d')), { l: { link: '../f' } });
  const result = await ops.setPermissions([top.get_child('f')], 0o600, user).result;
  equal(causes(result), ['This location does not keep permissions.']);
  await done(ops.trash([top.get_child('d')], user));
  equal(served(), { f: 'new' });
});

test('a server that stops during a move costs no file', async (context) => {
  const { server, top, served } = await serve(context);
  const names = Array.from({ length: 200 }, (_item, index) => `d/${index}`);
  makeFiles(context.dir, Object.fromEntries(names.map((name) => [name, name])));
  const { ops, at, all } = engineIn(context.dir);
  const before = treeOf(at('d'));
  const job = ops.move(all('d'), top, answers(SKIP_ALL));
  await eventually(() => ok(job.progress.files > 2));
  server.force_exit();
  ok((await job.result).failures.length > 0);
  equal([treeOf(at('d')), served()['d/']], [before, undefined]);
});

test('copies are found on a server, and for what is on one', async (context) => {
  const { top } = await serve(context);
  const big = 'x'.repeat(300_000);
  makeFiles(context.dir, { 'card/a': `${big}1`, 'card/b': `${big}2`, 'served/d/é': `${big}1` });
  const { findings, rows } = await check(context, 'card', `!copy-in:${top.get_uri()}`);
  const { copy } = findings.byPath.get('a').verdict;
  equal([rows, copy], [['b'], `${top.get_uri()}d/%C3%A9`]);
  const back = await check(context, top, `copy-in:${context.dir}/card`);
  equal(back.verdicts, { 'd/\\xc3\\xa9': 'copied card/a' });
  const pair = { copy: fileIn(context.dir, 'card/a'), kept: Gio.File.new_for_uri(copy) };
  await done(engineIn(context.dir).ops.delete([pair.copy], NEVER, [pair]));
});
