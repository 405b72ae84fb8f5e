// needs: mounts, time
import Gio, { callAsync } from '../../src/platform/gio.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, matches, ok, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';
import { answers, causes, done, engineIn, exactTreeOf, mountTmpfs } from './support.js';
import { NEVER, SKIP_ALL, treeOf } from './support.js';

const DIFFERS = 'The copy that was read back differs from the original. The drive may be faulty.';
/** The faulty drive spoils it far from its start. It fills whole pages, which the kernel keeps. */
const FRAGILE = `${'.'.repeat(3e6)}fragile`.padEnd(4 << 20, '.');

const held = (drive) => treeOf(fileIn(drive.store));

function verifyingIn(dir) {
  const engine = engineIn(dir);
  engine.ops.verifiesCopies = () => true;
  return engine;
}

test('a move to a drive that spoils a file keeps the original, and names no copy', async (context) => {
  const drive = await mountFaulty(context, 'far', { corrupt: true });
  makeFiles(context.dir, { f: FRAGILE });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('f'), at('far'), answers('retry', 'skip')).result;
  equal(result.summary, `Could not move “f”: ${DIFFERS}`);
  equal([readText(context.dir, 'f') === FRAGILE, held(drive), drive.struck], [true, {}, 2]);
});

test('a copy is read back only if that is asked for, and not from the cache', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'far', { corrupt: true });
  makeFiles(dir, { f: FRAGILE, g: FRAGILE });
  const { ops, at, all } = engineIn(dir);
  equal((await done(ops.copy(all('f'), at('far'), NEVER))).summary, 'Copied “f” to “far”');
  // A plain reading does not show the damage.
  await shell(dir, 'cmp f far/f && ! cmp -s f "$1/f"', drive.store);
  ops.verifiesCopies = () => true;
  equal(causes(await ops.copy(all('g'), at('far'), answers('skip')).result), [DIFFERS]);
  equal(exists(drive.store, 'g'), false);
});

test('Retry copies the one file again, and its folder is as it should be', async (context) => {
  const drive = await mountFaulty(context, 'far', { corrupt: true, times: 1 });
  makeFiles(context.dir, { 'x/d/s/\\xff': FRAGILE, 'x/d/other': 'O', 'x/d/l': { link: 's' } });
  await shell(context.dir, 'chmod 555 x/d/s; touch -d 2001-01-01 x/d/s');
  const { ops, at, all } = verifyingIn(context.dir);
  const result = await done(ops.copy(all('x/d'), at('far'), answers('retry')));
  equal(result.summary, 'Copied “d” to “far” · 2 files read back, perhaps from a cache');
  drive.set({ 'pull-now': true });
  equal(exactTreeOf(fileIn(drive.store)), exactTreeOf(at('x')));
  matches(await shell(drive.store, 'stat -c %y d/s'), /^2001/);
});

test('of a folder, only the spoilt file stays behind, and it replaces nothing', async (context) => {
  const drive = await mountFaulty(context, 'far', { corrupt: true });
  makeFiles(context.dir, {
    'd/bad': 'fragile',
    'd/good': 'G',
    'e/bad': 'fragile',
    'far/e/old': '',
  });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('d', 'e'), at('far'), answers('replace', SKIP_ALL)).result;
  equal(
    result.summary,
    'Part of “d” was left out · 1 item failed · 1 file read back, perhaps from a cache',
  );
  equal(held(drive), { 'd/': '', 'd/good': 'G', 'e/': '', 'e/old': '' });
  equal([treeOf(at('d')), treeOf(at('e'))], [{ bad: 'fragile' }, { bad: 'fragile' }]);
});

for (const quirk of ['no-move', 'no-rename']) {
  test(`a spoilt copy is removed from a drive with ${quirk}`, async (context) => {
    const drive = await mountFaulty(context, 'far', { corrupt: true, [quirk]: true });
    makeFiles(context.dir, { f: 'fragile' });
    const { ops, at, all } = engineIn(context.dir);
    equal(causes(await ops.move(all('f'), at('far'), answers('skip')).result), [DIFFERS]);
    equal([held(drive), readText(context.dir, 'f')], [{}, 'fragile']);
  });
}

test('a copy that cannot be read back is not trusted', async (context) => {
  const drive = await mountFaulty(context, 'far', { at: 'read' });
  makeFiles(context.dir, { f: 'F' });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('f'), at('far'), answers('skip')).result;
  equal(causes(result), ['The copy could not be read back: Input/output error']);
  equal([held(drive), readText(context.dir, 'f')], [{}, 'F']);
});

test('only what was copied and read back is called verified', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { 'd/a': 'A', 'd/empty': '', 'd/l': { link: 'a' }, 'far/in/f': 'F' });
  const { ops, at, all } = engineIn(context.dir);
  const summaryOf = async (job) => (await done(job)).summary;
  equal(
    await summaryOf(ops.move(all('d', 'far/in/f'), at('far'), NEVER)),
    'Moved 2 items to “far” · 2 files verified',
  );
  equal(
    await summaryOf(ops.move(all('far/d'), at(), NEVER)).then((s) => /verified/.test(s)),
    false,
  );
  ops.verifiesCopies = () => true;
  equal(await summaryOf(ops.move(all('far/f'), at('far/in'), NEVER)), 'Moved “f” to “in”');
  equal(await summaryOf(ops.duplicate(all('d/a'), NEVER)), 'Duplicated “a” · 1 file verified');
});

/** Pauses the job before it reads anything back. */
function untilVerifying(job) {
  const disconnect = job.changed.connect(() => {
    if (job.state !== 'verifying') return;
    disconnect();
    job.pause();
  });
  return becomes(() => job.hasStopped, true);
}

test('damage on a real disk is found though the cache hides it', async (context) => {
  const { dir, defer, skip } = context;
  const mount = 'mkdir disk; truncate -s 32M img; mkfs.ext4 -q img; mount -o loop img disk';
  await shell(dir, mount).catch(() => skip('no loop device can be had'));
  defer(() => shell(dir, 'umount -l disk'));
  makeFiles(dir, { f: FRAGILE });
  const { ops, at, all } = engineIn(dir);
  const user = answers('retry');
  const job = ops.move(all('f'), at('disk'), user);
  await untilVerifying(job);
  const spoil = `at=$(grep -abo fragile img | cut -d: -f1)
    printf F | dd of=img bs=1 seek="$at" conv=notrunc status=none
    cmp f disk/.file-tree-*/f`;
  await shell(dir, spoil);
  job.resume();
  equal((await done(job)).summary, 'Moved “f” to “disk” · 1 file verified');
  equal([user.asked[0].question.cause, exists(dir, 'f')], [DIFFERS, false]);
  ok(readText(dir, 'disk/f') === FRAGILE);
});

test('a source that is edited before it is compared is not blamed on the drive', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { f: 'old' });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers('retry');
  const job = ops.move(all('f'), at('far'), user);
  await untilVerifying(job);
  makeFiles(context.dir, { f: 'edited' });
  job.resume();
  await done(job);
  equal(user.asked[0].question.cause, 'It changed while it was being copied.');
  equal([treeOf(at('far')), exists(context.dir, 'f')], [{ f: 'edited' }, false]);
});

test('a server’s copy is compared, but not called verified; one from a server is', async (context) => {
  const { dir } = context;
  await mountFaulty(context, 'served', { corrupt: true });
  const top = Gio.File.new_for_uri((await serveDav(context)).uri);
  await callAsync(
    (finish) => top.mount_enclosing_volume(0, new Gio.MountOperation(), null, finish),
    (result) => top.mount_enclosing_volume_finish(result),
  );
  makeFiles(dir, { good: 'G', bad: 'fragile', 'back/': '' });
  const { ops, at, all } = verifyingIn(dir);
  const sent = await done(ops.copy(all('good'), top, NEVER));
  matches(sent.summary, / · 1 file read back, perhaps from a cache$/);
  const fetched = await done(ops.copy([top.get_child('good')], at('back'), NEVER));
  matches(fetched.summary, / · 1 file verified$/);

  const job = ops.move(all('bad'), top, answers('skip'));
  await untilVerifying(job);
  await shell(dir, 'sed -i s/f/F/ served/.file-tree-*/bad');
  job.resume();
  equal([causes(await job.result), exists(dir, 'bad')], [[DIFFERS], true]);
});
