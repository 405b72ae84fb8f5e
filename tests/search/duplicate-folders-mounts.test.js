// needs: mounts
import { answers, causes, engineIn, treeOf } from '../operations/support.js';
import { mountBind, mountShare, mountTmpfs } from '../operations/support.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { album, find, linesIn, pairsFor } from '../support/duplicate-folders.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, matches, ok, test } from '../support/harness.js';

test('one folder under two names is no finding', async (context) => {
  makeFiles(context.dir, { ...album('first'), 'outer/own': 'more than that' });
  await shell(context.dir, 'ln -s first link; cp -al first hard-links; cp -al first/. outer');
  await mountBind(context, 'first', 'b');
  equal(await linesIn(context), []);
  await shell(context.dir, 'cp -a first second; rm -r outer');
  equal(await linesIn(context), ['first = second']);
});

test('a folder with another drive in it is no copy, and is not removed as one', async (context) => {
  const { dir } = context;
  makeFiles(dir, { ...album('A'), ...album('B') });
  const { pairs } = await pairsFor(dir, (await find(context)).groups, ['B']);
  await mountTmpfs(context, 'B/drive');
  equal(await linesIn(context), ['A < B']);
  const { ops, at } = engineIn(dir);
  for (const verb of ['trash', 'delete']) {
    matches(causes(await ops[verb]([at('B')], answers(), pairs).result).join(), /is mounted in it/);
    equal(exists(dir, 'B/a.jpg'), true);
  }
});

test('a folder that a share shows twice survives, with its litter', async (context) => {
  makeFiles(context.dir, {
    ...album('server/A'),
    'server/A/Thumbs.db': 'x',
    'server/alias': { link: 'A' },
  });
  await mountShare(context, 'server', 'share');
  const dir = `${context.dir}/share`;
  const before = treeOf(fileIn(context.dir, 'server/A'));
  const { groups, lines } = await find({ ...context, dir });
  equal(lines(), ['A = alias']);
  const { ops, at } = engineIn(dir);
  for (const item of ['A', 'alias']) {
    const { pairs } = await pairsFor(dir, groups, [item]);
    matches(
      causes(await ops.trash([at(item)], answers('delete'), pairs).result).join(),
      /only copy/,
    );
    equal(treeOf(fileIn(context.dir, 'server/A')), before);
  }
});

test('a failing drive makes no folders equal, and the answer says that it is incomplete', async (context) => {
  const drive = await mountFaulty(context, 'far');
  makeFiles(drive.store, { ...album('A'), ...album('B'), 'B/raw/b.jpg': 'SECOND' });
  const far = { ...context, dir: `${context.dir}/far` };
  for (const at of ['list', 'read']) {
    for (const after of [0, 1, 2, 3]) {
      for (const fault of [{ times: 99 }, { pull: true }]) {
        drive.set({ settle: true });
        drive.set({ at, after, ...fault });
        const { lines, progress } = await find(far);
        const round = JSON.stringify({ at, after, ...fault });
        equal(lines(), [], round);
        ok(['incomplete', 'failed'].includes(progress.state), `${progress.state}: ${round}`);
      }
    }
  }
});

test('a drive that fails while a duplicate folder is deleted leaves the other whole', async (context) => {
  const drive = await mountFaulty(context, 'far');
  const dir = `${context.dir}/far`;
  const { ops, at } = engineIn(dir);
  const user = { failure: async () => ({ choice: 'skip' }) };
  for (const call of ['list', 'read', 'remove']) {
    for (const after of [0, 1]) {
      drive.set({ settle: true });
      await shell(drive.store, 'rm -rf A B');
      makeFiles(drive.store, { ...album('A'), ...album('B') });
      const before = treeOf(fileIn(drive.store, 'A'));
      const { pairs } = await pairsFor(dir, (await find({ ...context, dir })).groups, ['B']);
      drive.set({ at: call, after, times: 99 });
      const { failures } = await ops.delete([at('B')], user, pairs).result;
      const round = `${call} after ${after}`;
      equal([failures.length, exists(drive.store, 'B')], [1, true], round);
      equal(treeOf(fileIn(drive.store, 'A')), before, round);
      // Nothing goes before all has been proven.
      if (call === 'read') equal(treeOf(fileIn(drive.store, 'B')), before, round);
    }
  }
});
