// needs: mounts
import { Comparison } from '../../src/compare/comparison.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, ok, test } from '../support/harness.js';

test('a drive that fails to list or read never passes for an equal one', async (context) => {
  const drive = await mountFaulty(context, 'drive');
  makeFiles(context.dir, {
    'drive/a/d/extra': 'x',
    'drive/b/d/f': 'same',
    'a/d/': '',
    'b/d/f': 'same',
  });
  // The top folder is listed first, and each folder is read twice.
  for (const [name, faults, path] of [
    ['a', { at: 'list', after: 2, times: 1 }, 'd'],
    ['a', { at: 'list', after: 2, times: 9 }, 'd'],
    ['b', { at: 'read', times: 9 }, 'd/f'],
  ]) {
    drive.set(faults);
    const comparison = new Comparison(
      [`drive/${name}`, name].map((root) => fileIn(context.dir, root)),
    );
    await comparison.update(new Gio.Cancellable());
    ok(drive.struck > 0);
    equal(
      [...comparison.differences.values()].map((each) => [each.paths[0], !!each.problem]),
      [[path, true]],
    );
  }
});

test('a folder that breaks off, and a mount that never answers, are named', async (context) => {
  const drive = await mountFaulty(context, 'drive');
  for (const side of ['drive/a', 'b'])
    makeFiles(
      context.dir,
      ['damaged/1', 'damaged/2', 'hung/', 'z'].map((path) => `${side}/${path}`),
    );
  makeFiles(context.dir, { 'b/z': 'other' });
  const hung = await mountFaulty(context, 'b/hung');
  hung.set({ silent: true });
  drive.set({ damaged: true, readable: 1 });
  const comparison = new Comparison(['drive/a', 'b'].map((root) => fileIn(context.dir, root)));
  await comparison.update(new Gio.Cancellable());
  equal([...comparison.differences].map(([path, { problem }]) => `${path}: ${problem}`).sort(), [
    'damaged: Input/output error',
    'hung: The drive is not responding',
    'z: undefined',
  ]);
});
