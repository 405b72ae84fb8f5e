// needs: mounts
import { Comparison } from '../../src/compare/comparison.js';
import { causeOf } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { answers, done, engineIn, mountBind, mountExfat } from '../operations/support.js';
import { mountShare, NEVER, treeOf } from '../operations/support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, rejection, test } from '../support/harness.js';

const comparisonOf = (dir, ...roots) => new Comparison(roots.map((root) => fileIn(dir, root)));

async function pathsIn(comparison) {
  await comparison.update(new Gio.Cancellable());
  return [...comparison.differences.values()].map(({ paths }) => paths);
}

test('one folder under two names is called that', async (context) => {
  const { dir } = context;
  await mountExfat(context, 'stick');
  makeFiles(dir, { 'work/f': 'F', link: { link: 'work' }, up: { link: '.' }, 'stick/Work/': '' });
  await mountBind(context, 'work', 'bound');
  for (const roots of [
    ['work', 'work'],
    ['work', 'link'],
    ['up/work', 'work'],
    ['work', 'bound'],
    ['bound', 'up/link'],
    ['stick/Work', 'stick/WORK'],
  ]) {
    const error = await rejection(pathsIn(comparisonOf(dir, ...roots)));
    equal(causeOf(error), 'These are the same folder.', roots.join());
  }
});

test('a folder that is mounted into its backup is no copy', async (context) => {
  makeFiles(context.dir, ['work/d/f', 'work/g', 'backup/g']);
  await mountBind(context, 'work/d', 'backup/d');
  const comparison = comparisonOf(context.dir, 'work', 'backup');
  equal(await pathsIn(comparison), [['d', 'd']]);
  equal([comparison.differences.get('d').isOneItem, comparison.mayBeSameFolder], [true, false]);
});

test('on a share that follows links, equal sides are left in doubt', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'server/work/f': 'F', 'server/alias': { link: 'work' }, 'copy/f': 'F' });
  await shell(dir, 'touch -d 2001-01-01 copy');
  await mountShare(context, 'server', 'share');
  const doubts = [];
  for (const other of ['share/alias', 'server/work', 'copy']) {
    const comparison = comparisonOf(dir, 'share/work', other);
    equal(await pathsIn(comparison), []);
    doubts.push(comparison.mayBeSameFolder);
  }
  equal(doubts, [true, true, false]);
});

test('names that exFAT takes for one are paired, through a copy and its undoing', async (context) => {
  const { dir } = context;
  await mountExfat(context, 'stick');
  makeFiles(dir, { 'work/Docs/Report.txt': 'new', 'stick/backup/docs/report.txt': 'old' });
  const { ops, at, all } = engineIn(dir);
  const comparison = comparisonOf(dir, 'work', 'stick/backup');
  const differing = [['Docs/Report.txt', 'docs/report.txt']];
  equal(await pathsIn(comparison), differing);

  const pathFor = () => comparison.counterpartsOf(0)('Docs/Report.txt');
  const user = answers('replace');
  const copy = ops.copy(all('work/Docs/Report.txt'), at('stick/backup'), user, pathFor);
  comparison.invalidate((await done(copy)).created);
  equal(await pathsIn(comparison), []);

  comparison.invalidate((await done(ops.undo(NEVER))).created);
  equal(await pathsIn(comparison), differing);
  equal(treeOf(at('stick/backup')), { 'docs/': '', 'docs/report.txt': 'old' });
});
