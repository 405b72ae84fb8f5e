// needs: mounts, time
import { isMatch } from '../../src/compare/mirror/plan.js';
import { answers, causes, done, mountBind, mountShare, mountTmpfs } from '../operations/support.js';
import { mountExfat, SKIP_ALL, treeOf } from '../operations/support.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, ok, test } from '../support/harness.js';
import { mountSilent } from '../support/silent-mount.js';
import { planIn, refusalIn, shortened } from './support.js';

const DELETE_ALL = { choice: 'delete', all: true };
const notMounted = (path) => `The drive that belongs at “${path}” is not mounted.`;
const mount = (dir, name) => shell(dir, 'mkdir -p "$1"; mount -t tmpfs tmpfs "$1"', name);

for (const point of ['a', 'a/card', 'b', 'b/card']) {
  test(`a drive that was at ${point} is missed, by a saved pair and by the job`, async ({
    dir,
  }) => {
    const files = ['a/x', 'a/card/y', 'b/card/only', 'b/old'];
    makeFiles(dir, files);
    await mount(dir, point);
    makeFiles(dir, files);
    const { plan, start } = await planIn(dir);
    await shell(dir, 'umount "$1"', point);
    equal(await refusalIn(dir, 'a', 'b', { drives: plan.drives }), notMounted(point));
    const before = treeOf(fileIn(dir));
    const { failures, outcomes } = await start().result;
    equal([shortened(dir, failures[0].cause), outcomes.done.length], [notMounted(point), 0]);
    equal(treeOf(fileIn(dir)), before);
  });
}

test('so is one that the table of drives names', async ({ dir, defer, skip }) => {
  if (!exists('/etc', 'fstab')) skip('there is no table to lay ours over');
  makeFiles(dir, ['a/x', 'a/my card/stray', 'b/']);
  makeFiles(dir, { fstab: `# a comment\nLABEL=card ${dir}/a/my\\040card/ vfat noauto 0 0\n` });
  await shell(dir, 'mount --bind fstab /etc/fstab');
  defer(() => shell(dir, 'umount /etc/fstab'));
  for (const sides of [
    ['a', 'b'],
    ['a/my card', 'b'],
    ['b', 'a/my card'],
  ])
    equal(await refusalIn(dir, ...sides), notMounted('a/my card'));
  await mountTmpfs({ dir, defer }, 'a/my card');
  equal((await planIn(dir)).lines, ['add my card', 'add x']);
});

test('another drive in the place of the saved one is refused', async ({ dir, defer }) => {
  await shell(dir, 'mkdir b; mount -t tmpfs /dev/stick b');
  defer(() => shell(dir, 'umount -l b'));
  const script = `mkdir -p dev/disk/by-uuid; ln -s ../../stick dev/disk/by-uuid/AAAA
    touch dev/null; mount --bind /dev/null dev/null; mount --rbind dev /dev`;
  await shell(dir, script);
  defer(() => shell(dir, 'umount -l /dev; umount -l dev/null'));
  makeFiles(dir, ['a/x']);
  const { drives } = (await planIn(dir)).plan;
  equal((await planIn(dir, 'a', 'b', { drives })).lines, ['add x']);
  await shell(dir, 'mv dev/disk/by-uuid/AAAA dev/disk/by-uuid/BBBB');
  equal(
    await refusalIn(dir, 'a', 'b', { drives }),
    'The drive at “b” is not the one that this pair was saved with.',
  );
});

test('mounts that lead one side into the other are refused', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['a/in/x', 'c/x', 'd/']);
  await mountBind(context, 'a/in', 'bound');
  equal(await refusalIn(dir, 'a', 'bound'), '“bound” lies inside “a”.');
  await mountBind(context, 'a/in', 'b/deep');
  equal(await refusalIn(dir, 'a', 'b'), '“b/deep” lies inside “a”.');
  await mountBind(context, 'd', 'c/deep');
  equal(await refusalIn(dir, 'c', 'd'), '“c/deep” lies inside “d”.');
});

test('a drive that is mounted only in the target is left alone', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'b/old/drive');
  makeFiles(dir, ['a/x', 'b/old/drive/own', 'b/old/y']);
  const { lines } = await planIn(dir);
  equal(lines, ['add x', 'leave old/drive: Another drive is mounted there.', 'remove old/y']);
});

test('with no Trash it asks, and checks again after the answer', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'b');
  makeFiles(dir, { 'a/x': 'newer', 'b/x': 'old', 'b/y': 'Y', 'b/d/z': 'Z' });
  const refused = await (await planIn(dir)).start(answers(SKIP_ALL)).result;
  equal([refused.summary, readText(dir, 'b/x')], ['Nothing was changed', 'old']);

  const editing = (path) => () => (makeFiles(dir, { [path]: 'own work' }), DELETE_ALL);
  const edited = await (await planIn(dir)).start(answers(editing('b/x'))).result;
  equal(causes(edited)[0], 'It has changed since the plan was made.');
  equal(readText(dir, 'b/x'), 'own work');

  await shell(dir, 'cp -p a/x b/x');
  const { summary } = await (await planIn(dir)).start(answers(editing('b/d/new'))).result;
  equal(summary, 'Mirrored the change of “y” to “b” · Permanently deleted “y” · 1 item failed');
  makeFiles(dir, { 'a/x': 'newest' });
  await done((await planIn(dir)).start(answers(DELETE_ALL)));
  equal(treeOf(fileIn(dir, 'b')), { x: 'newest' });
});

test('a share that shows the source inside the target costs it nothing', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'disk/source/x': 'X', 'disk/source/d/y': 'Y' });
  await mountShare(context, 'disk', 'share');
  const before = treeOf(fileIn(dir, 'disk/source'));
  const result = await (await planIn(dir, 'disk/source', 'share')).start(answers(DELETE_ALL))
    .result;
  ok(causes(result)[0].startsWith('It stays, because it is the only copy.'), causes(result));
  equal(treeOf(fileIn(dir, 'disk/source')), before);

  const { plan } = await planIn(dir, 'disk/source', 'share/source');
  equal([plan.items, isMatch(plan)], [[], false]);
});

test('nor does a link on it that leads into the source', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'a/d/x': 'other',
    'a/e/x': 'X',
    'a/e/y': 'Y',
    'disk/d': { link: `${dir}/a/e` },
  });
  await mountShare(context, 'disk', 'b');
  const before = treeOf(fileIn(dir, 'a'));
  const result = await (await planIn(dir)).start(answers(DELETE_ALL)).result;
  equal(result.outcomes.failed.length, 2);
  equal(treeOf(fileIn(dir, 'a')), before);
});

test('a source whose listing breaks off is refused; one that is pulled out removes nothing', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'a');
  makeFiles(drive.store, { 'damaged/1': '1', 'damaged/2': '2' });
  makeFiles(dir, ['b/damaged/', 'b/old']);
  drive.set({ damaged: true, readable: 1, settle: true });
  equal(await refusalIn(dir), '“a/damaged” could not be read: Input/output error');
  drive.set();
  const { start } = await planIn(dir);
  drive.set({ at: 'read', after: 1, pull: true });
  const result = await start(answers(SKIP_ALL)).result;
  ok(result.outcomes.failed.length >= 2 && exists(dir, 'b/old'));
});

test('a drive that ignores case is paired by it, and names that it refuses are failures', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'b', { lowercase: true, 'windows-names': true });
  makeFiles(dir, { 'a/report': 'newer', 'a/a:b': '' });
  makeFiles(drive.store, { report: 'old', extra: '' });
  await shell(dir, 'mv a/report a/Report; touch -d 2001-01-01 b/report');
  const { lines, start } = await planIn(dir);
  equal(lines, ['add a:b', 'remove extra', 'replace report']);
  const { outcomes } = await start().result;
  equal(
    outcomes.failed.map((file) => file.get_basename()),
    ['a:b', 'extra'],
  );
  equal(readText(dir, 'b/report'), 'newer');
});

test('a mount that never answers is named, on either side', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['a/d/x', 'a/d/e/y', 'b/d/e/old', 'b/d/z']);
  await mountSilent(context, 'b/d/dead');
  equal((await planIn(dir)).lines, [
    'add d/e/y',
    'add d/x',
    'leave d/dead: The drive is not responding',
    'remove d/e/old',
    'remove d/z',
  ]);
  equal(
    await refusalIn(dir, 'b', 'a'),
    '“b/d/dead” could not be read: The drive is not responding',
  );
});

test('on exFAT the copies then match by size and date', async (context) => {
  const { dir } = context;
  await mountExfat(context, 'b');
  makeFiles(dir, {
    'a/Photos/1.jpg': '1',
    'a/Photos/2.jpg': '2',
    'b/photos/1.JPG': 'old',
    'b/old': '',
  });
  await shell(dir, 'touch -d @1700000001.987654 a/Photos/*');
  const { lines, start } = await planIn(dir);
  equal(lines, ['add photos/2.jpg', 'remove old', 'replace photos/1.JPG (newer)']);
  await done(start(answers(DELETE_ALL)));
  const { plan } = await planIn(dir);
  equal([isMatch(plan), plan.trusted.files], [true, 2]);
});

test('nor a share that shows what is mounted as the source', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'disk/d/source/x': 'X' });
  await mountShare(context, 'disk', 'b');
  await mountBind(context, 'disk/d/source', 'a');
  await (await planIn(dir)).start(answers(DELETE_ALL)).result;
  equal(readText(dir, 'a/x'), 'X');
});
