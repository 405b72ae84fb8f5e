// As an ordinary user, for whom read-only folders take several steps to delete.
import GLib from 'gi://GLib';

import { BrowsedArchives } from '../../src/operations/archives/browsing.js';
import { shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { answers, done, engineIn } from './support.js';

test('a sweep never takes the file on which a password is tried for saved work', async (context) => {
  await shell(context.dir, 'echo secret > a; zip -qmP right a.zip a');
  const { ops, at } = engineIn(context.dir);
  const archives = new BrowsedArchives(ops);
  context.defer(() => archives.remove());
  let isOpening = true;
  const sweeping = (async () => {
    while (isOpening) await ops.sweep();
  })();
  try {
    for (let round = 0; round < 5; round++)
      await done(archives.open(at('a.zip'), answers('right')));
  } finally {
    isOpening = false;
    await sweeping;
  }
  equal(await shell(GLib.get_home_dir(), 'grep -rl secret . || true'), '');
});
