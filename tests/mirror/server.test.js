import { isMatch } from '../../src/compare/mirror/plan.js';
import Gio, { callAsync } from '../../src/platform/gio.js';
import { answers, done, treeOf } from '../operations/support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';
import { planIn } from './support.js';

test('a server can be the target, and the source', async (context) => {
  const { dir } = context;
  const top = Gio.File.new_for_uri((await serveDav(context)).uri);
  await callAsync(
    (finish) => top.mount_enclosing_volume(0, new Gio.MountOperation(), null, finish),
    (result) => top.mount_enclosing_volume_finish(result),
  );
  makeFiles(dir, { 'a/d/é': 'new text', 'a/new/x': 'X', 'b/': '' });
  makeFiles(dir, { 'served/d/é': 'old', 'served/d/old/y': 'Y' });
  await done((await planIn(dir, 'a', top)).start(answers({ choice: 'delete', all: true })));
  equal(treeOf(fileIn(dir, 'served')), treeOf(fileIn(dir, 'a')));
  // With one date, the two could be one folder under two names.
  await shell(dir, 'touch -d 2020-01-01 a');
  ok(isMatch((await planIn(dir, 'a', top, { isQuick: false })).plan));
  await done((await planIn(dir, top, 'b')).start());
  equal(treeOf(fileIn(dir, 'b')), treeOf(fileIn(dir, 'a')));
});
