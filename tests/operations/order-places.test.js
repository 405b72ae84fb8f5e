// Putting in order as an ordinary user, and on a server.
import Gio, { callAsync } from '../../src/platform/gio.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';
import { carryOut, planFor } from './order-support.js';
import { answers, causes, done, engineIn, NEVER, SKIP_ALL, treeOf } from './support.js';

test('folders that may not be read stay, and one that may not be changed is told', async ({
  dir,
  defer,
}) => {
  makeFiles(dir, ['a/closed/', 'b/listed/x', 'c/fixed/e/', 'd/']);
  await shell(dir, 'chmod 0 a/closed; chmod 444 b/listed; chmod 555 c/fixed');
  defer(() => shell(dir, 'chmod -R u+rwx .'));
  const { ops, at } = engineIn(dir);
  const plan = await planFor('prune', at());
  equal([...plan.left].sort(), [
    ['a/closed', 'unread'],
    ['b/listed', 'unread'],
  ]);
  const result = await carryOut(ops, 'prune', plan, answers(SKIP_ALL)).result;
  equal(causes(result), ['Permission denied']);
  equal(result.summary, 'Removed the empty folder “d” · 1 item failed · 2 items skipped');
  equal(await shell(dir, 'ls -d */* | xargs'), 'a/closed b/listed c/fixed\n');
});

test('a server’s files are sorted, flattened and pruned, and all is undone', async (context) => {
  const top = Gio.File.new_for_uri((await serveDav(context)).uri);
  await callAsync(
    (finish) => top.mount_enclosing_volume(0, new Gio.MountOperation(), null, finish),
    (result) => top.mount_enclosing_volume_finish(result),
  );
  makeFiles(`${context.dir}/served`, {
    'a/é.txt': 'one',
    'b/é.txt': 'two',
    'p.png': 'p',
    'e/f/': '',
  });
  const served = () => treeOf(fileIn(context.dir, 'served'));
  const before = served();
  const { ops } = engineIn(context.dir);
  const apply = async (way) => {
    await done(carryOut(ops, way, await planFor(way, top, { isDeep: true }), NEVER));
    return Object.keys(served()).join().replaceAll('\\xc3\\xa9', 'é');
  };
  equal(
    await apply('type'),
    'Documents/,Documents/é (2).txt,Documents/é.txt,Images/,Images/p.png,a/,b/,e/,e/f/',
  );
  equal(await apply('flatten'), 'é (2).txt,é.txt,a/,b/,e/,e/f/,p.png');
  equal(await apply('prune'), 'é (2).txt,é.txt,p.png');
  while (ops.history.done.length > 0) await done(ops.undo(NEVER));
  equal(served(), before);
});
