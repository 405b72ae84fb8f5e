// needs: mounts, time
import GLib from 'gi://GLib';

import { compress, extract } from '../../src/operations/archives/jobs.js';
import { renameMany } from '../../src/operations/tidying.js';
import Gio from '../../src/platform/gio.js';
import { planIn } from '../mirror/support.js';
import { exists, fileIn, makeFiles, runProgram, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { standIns, usePath } from '../support/programs.js';
import { carryOut, planFor } from './order-support.js';
import { answers, causes, childOfTest, done, engineIn, mountTmpfs } from './support.js';
import { NEVER, SKIP_ALL, treeOf } from './support.js';

const SIZE = 32 << 20;
/** At this pace a big file takes minutes, so that a test cannot miss the middle of it. */
const SLOW = { delay: 200_000 };

const makeBig = (dir, path) => shell(dir, 'head -c "$1" /dev/urandom > "$2"', `${SIZE}`, path);

/** Changes the first byte, and neither the size nor the date. */
const editUnseen = (dir, path) =>
  shell(
    dir,
    `date=$(stat -c %y "$1"); head -c 1 "$1" | tr '\\0-\\377' '\\1-\\377\\0' |
       dd of="$1" conv=notrunc status=none; touch -d "$date" "$1"`,
    path,
  );

/** The states of the processes whose commands hold the pattern. `T` is stopped. */
async function statesOf(pattern) {
  const { stdout } = await runProgram(['ps', '-eww', '-o', 'stat=,args=']);
  return stdout.split('\n').flatMap((line) => (line.match(pattern) ? line[0] : []));
}

const cpOf = (dir) => new RegExp(`^\\S+ +cp -anv .*${dir}`);

function pauseWhen(job, isTime) {
  const disconnect = job.changed.connect(() => {
    if (!isTime()) return;
    disconnect();
    job.pause();
  });
  return becomes(() => job.hasStopped, true);
}

/** Pauses once the slow drive is in the middle of a file, and then lets the drive be quick. */
async function pauseMidway(job, drive, faults = {}) {
  const before = drive.traffic;
  await eventually(() => ok(drive.traffic > before + 200_000));
  job.pause();
  await becomes(() => job.hasStopped, true);
  await eventually(async () => {
    const { traffic } = drive;
    await sleep(600);
    equal(drive.traffic, traffic, 'it goes on');
  });
  drive.set(faults);
  await sleep(300);
  ok(drive.traffic < before + SIZE / 2, 'it did not stop in the middle');
}

async function pausedCopy(context, verb = 'copy') {
  const drive = await mountFaulty(context, 'far', SLOW);
  await makeBig(context.dir, 'big');
  const engine = engineIn(context.dir);
  const job = engine.ops[verb](engine.all('big'), engine.at('far'), NEVER);
  await pauseMidway(job, drive);
  return { ...engine, drive, job };
}

test('a copy stops in the middle of a file, and goes on from there', async (context) => {
  const { job, drive } = await pausedCopy(context);
  job.resume();
  job.pause();
  job.resume();
  equal((await done(job)).summary, 'Copied “big” to “far”');
  await shell(context.dir, 'cmp big "$1/big"', drive.store);
  if (await usesCp()) equal(drive.traffic, SIZE);
});

/** The `cp` of uutils is not trusted with a FUSE drive. */
const usesCp = async () => /GNU/.test(await shell('/', 'cp --version'));

test('a paused copy can be cancelled, and leaves nothing', async (context) => {
  const { job, drive } = await pausedCopy(context);
  job.cancel();
  equal([(await job.result).cancelled, treeOf(fileIn(drive.store))], [true, {}]);
  await becomes(() => statesOf(cpOf(context.dir)), []);
});

for (const verb of ['copy', 'move']) {
  test(`a file that is edited during a pause is not torn by a ${verb}`, async (context) => {
    const { job, drive } = await pausedCopy(context, verb);
    await editUnseen(context.dir, 'big');
    await shell(context.dir, 'cp big edited');
    job.resume();
    await done(job);
    await shell(context.dir, 'cmp edited "$1/big"', drive.store);
    equal(exists(context.dir, 'big'), verb === 'copy');
  });
}

test('a file that GIO copies stops too, and is copied anew', async (context) => {
  const quirks = { 'windows-names': true };
  const drive = await mountFaulty(context, 'far', { ...SLOW, ...quirks });
  await makeBig(context.dir, 'a:b');
  const { ops, at, all } = engineIn(context.dir);
  const job = ops.copy(all('a:b'), at('far'), answers('adapt'));
  await pauseMidway(job, drive, quirks);
  await editUnseen(context.dir, 'a:b');
  job.resume();
  await done(job);
  await shell(context.dir, 'cmp a:b "$1/a_b"', drive.store);
});

test('no stopped program outlives a killed File Tree', async (context) => {
  const programsIn = (dir) => statesOf(new RegExp(`^\\S+ +tail -f ${dir}`));
  const parentDir = GLib.getenv('PAUSE_DIR');
  if (parentDir) {
    const { ops, all } = engineIn(parentDir);
    const job = ops.duplicate(all('f'), NEVER);
    // Any earlier, and the pause would stop a shell that has yet to become one of them.
    await eventually(async () => equal((await programsIn(parentDir)).length, 2));
    job.pause();
    return job.result;
  }
  const { dir } = context;
  makeFiles(dir, ['f']);
  // What it starts in turn is stopped and killed with it.
  const { PATH } = await standIns({ cp: `tail -f ${dir}/f & exec tail -f ${dir}/f` });
  // In a session of its own, or the kernel would wake and end them as orphans.
  const [argv, { env }] = childOfTest('no stopped program', { PAUSE_DIR: dir, PATH }, ['setsid']);
  const launcher = Gio.SubprocessLauncher.new(Gio.SubprocessFlags.STDOUT_SILENCE);
  for (const [name, value] of Object.entries(env)) launcher.setenv(name, value, true);
  const child = launcher.spawnv(argv);
  context.defer(() => child.force_exit());
  await becomes(() => programsIn(dir), ['T', 'T']);
  child.force_exit();
  await becomes(() => programsIn(dir), []);
});

test('a paused copy lets others copy, but holds up work on its own files', async (context) => {
  const { job, ops, at, all } = await pausedCopy(context);
  const other = await mountFaulty(context, 'other', { hold: 'write' });
  makeFiles(context.dir, { small: 's' });
  const rename = ops.rename(at('big'), 'renamed', NEVER);
  const second = ops.copy(all('small'), at('other'), NEVER);
  await becomes(() => [other.struck, rename.isBehindPause], [1, true]);

  job.resume();
  equal([job.isPaused, job.pausing.lacksTurn, rename.isBehindPause], [false, true, false]);
  await sleep(300);
  equal([job.pausing.hasStopped, exists(context.dir, 'far/big')], [true, false]);
  other.set();
  for (const each of [second, job, rename]) await done(each);
  await shell(context.dir, 'cmp renamed far/big');
});

test('a job that is paused while it waits does not begin', async ({ dir }) => {
  makeFiles(dir, ['a']);
  const { ops, at } = engineIn(dir);
  const first = ops.rename(at('a'), 'b', NEVER);
  const second = ops.rename(at('b'), 'c', NEVER);
  second.pause();
  await done(first);
  await becomes(() => second.pausing.hasStopped, true);
  equal(treeOf(at()), { b: '' });
  second.resume();
  await done(second);
  equal(treeOf(at()), { c: '' });
});

test('an original that is edited after it was copied stays', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'd/edited': 'old', 'd/same': 'same' });
  const { ops, at, all } = engineIn(dir);
  const job = ops.move(all('d'), at('far'), answers('skip'));
  await pauseWhen(job, () => job.state === 'finishing');
  await editUnseen(dir, 'd/edited');
  job.resume();
  matches(causes(await job.result).join(), /^It stays, because it now differs/);
  equal(
    [treeOf(at('d')), treeOf(at('far/d'))],
    [{ edited: 'pld' }, { edited: 'old', same: 'same' }],
  );
});

test('Replace asks again about what was edited during a pause, even after “all”', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { a: 'new', b: 'new', 'far/a': 'old', 'far/b': 'old' });
  const { ops, at, all } = engineIn(dir);
  const user = answers({ choice: 'replace', all: true }, 'skip');
  const job = ops.copy(all('a', 'b'), at('far'), user);
  await pauseWhen(job, () => job.state === 'flushing');
  makeFiles(dir, { 'far/b': 'edited' });
  job.resume();
  await done(job);
  equal(treeOf(at('far')), { a: 'new', b: 'edited' });
});

test('a pause waits until what Replace has set aside is gone', async (context) => {
  const drive = await mountFaulty(context, 'far');
  makeFiles(context.dir, { 'd/new': '', 'sub/next': '', 'far/.Trash-0': '', 'far/in/d/old': '' });
  const { ops, at, all } = engineIn(context.dir);
  const job = ops.copy(all('d', 'sub/next'), at('far/in'), answers('replace'));
  job.changed.connect(
    () => job.state === 'flushing' && !job.isPaused && drive.set({ hold: 'rename' }),
  );
  await becomes(() => drive.struck, 1);
  job.pause();
  equal(job.hasStopped, false);
  drive.set();
  await becomes(() => job.hasStopped, true);
  equal(await shell(drive.store, 'ls in in/d'), 'in:\nd\n\nin/d:\nnew\n');
  job.cancel();
  await job.result;
});

for (const verb of ['delete', 'trash']) {
  test(`a proof stops, and what it had read counts for nothing afterwards: ${verb}`, async (context) => {
    const { dir } = context;
    const drive = await mountFaulty(context, 'far');
    makeFiles(dir, { 'd/first': 'text', 'far/first': 'text' });
    await makeBig(dir, 'd/big');
    await shell(dir, 'cp d/big "$1"', drive.store);
    const engine = engineIn(dir);
    const pairs = ['first', 'big'].map((name) => ({
      copy: engine.at(`d/${name}`),
      kept: engine.at(`far/${name}`),
    }));
    for (const edited of ['d/big', 'd/first']) {
      drive.set(SLOW);
      const job = engine.ops[verb](engine.all('d'), NEVER, pairs);
      await pauseMidway(job, drive);
      await editUnseen(dir, edited);
      job.resume();
      matches(causes(await job.result).join(), /^It stays, because it now differs/);
      equal([exists(dir, 'd/first'), exists(dir, 'd/big')], [true, true]);
      await shell(dir, 'cp "$1/big" d', drive.store);
    }
  });
}

test('a folder that is moved to safety while deleting is paused stays', async (context) => {
  const { dir } = context;
  // On a share it is deleted file by file. A failure among the files is the moment to pause.
  await mountFaulty(context, 'far', { at: 'remove', after: 5, times: 1 });
  await shell(dir, 'mkdir -p far/d/sub; cd far/d/sub; touch $(seq 20)');
  const { ops, at, all } = engineIn(dir);
  const user = answers((_failure, job) => (job.pause(), 'retry'));
  const job = ops.delete(all('far/d'), user);
  await becomes(() => job.hasStopped, true);
  await shell(dir, 'cd far; mv d/sub safe; ln -s ../safe d/sub');
  const left = treeOf(at('far/safe'));
  job.resume();
  await done(job);
  ok(Object.keys(left).length > 10);
  equal([treeOf(at('far/safe')), exists(dir, 'far/d')], [left, false]);
});

test('`find` does not delete on where it was after a pause', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['d/sub/f', 'd/g']);
  const { PATH } = await standIns({
    find: `case "$*" in *-delete*) cd ${dir}/d/sub && touch ${dir}/begun &&
        { until [ -e ${dir}/safe ]; do sleep 0.05; done; rm f; } esac 2>/dev/null
      exec /usr/bin/find "$@"`,
  });
  usePath(context, PATH);
  const { ops, at, all } = engineIn(dir);
  const job = ops.delete(all('d'), NEVER);
  await eventually(() => ok(exists(dir, 'begun')));
  job.pause();
  await becomes(() => job.hasStopped, true);
  await shell(dir, 'mv d/sub safe');
  job.resume();
  await done(job);
  equal([treeOf(at('safe')), exists(dir, 'd')], [{ f: '' }, false]);
});

test('deleting keeps what was saved during the pause', async ({ dir }) => {
  const names = Array.from({ length: 60 }, (_none, at) => `${at}`);
  makeFiles(dir, [...names, 'd/s/old', 'e/old']);
  await shell(dir, 'find . -exec touch -d yesterday {} +; touch -d tomorrow e/old');
  const { ops, at, all } = engineIn(dir);
  const job = ops.delete(all(...names, 'd', 'e'), NEVER);
  await pauseWhen(job, () => job.state === 'running');
  // The kernel's clock for files lags a little.
  await sleep(50);
  makeFiles(dir, { 7: 'edited', 'd/s/new': 'new' });
  job.resume();
  equal(
    causes(await job.result),
    Array(2).fill('It was changed during the pause, so it was kept.'),
  );
  equal(Object.keys(treeOf(at())), ['7', 'd/', 'd/s/', 'd/s/new', 'd/s/old']);
});

test('work on many items stops between them, as do its undo and redo', async ({ dir }) => {
  const names = Array.from({ length: 60 }, (_none, at) => `d/${at}`);
  makeFiles(dir, names);
  const { ops, at, all } = engineIn(dir);
  const files = all(...names);
  const renamings = names.map((name) => ({ from: at(name), to: at(`${name}x`) }));
  const undo = () => ops.undo(NEVER);
  const state = () => shell(dir, 'stat -c "%n %a" d/* 2>&1 || true');
  for (const start of [
    () => ops.setPermissions(files, 0o600, NEVER),
    () => renameMany(ops, renamings, NEVER),
    undo,
    () => ops.trash(files, NEVER),
    undo,
    () => ops.redo(NEVER),
    undo,
    () => ops.delete(files, NEVER),
  ]) {
    const before = await state();
    const job = start();
    await pauseWhen(job, () => job.state === 'running');
    equal(await state(), before, job.title);
    job.resume();
    await done(job);
    ok((await state()) !== before, job.title);
  }
});

test('a paused Mirror keeps what was saved in the target, or returned to the source', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'far', SLOW);
  makeFiles(dir, { 'a/edited': 'new', 'far/b/edited': 'older', 'far/b/back': 'B' });
  await makeBig(dir, 'a/big');
  const job = (await planIn(dir, 'a', 'far/b')).start(answers({ choice: 'delete', all: true }));
  await pauseMidway(job, drive);
  makeFiles(dir, { 'far/b/edited': 'saved meanwhile', 'a/back': 'B' });
  job.resume();
  equal(causes(await job.result), [
    'It has changed since the plan was made.',
    'It was not removed, because not everything was copied.',
  ]);
  equal(await shell(dir, 'cmp a/big far/b/big; cat far/b/edited far/b/back'), 'saved meanwhileB');
});

test('a paused sort overwrites nothing that has taken a name meanwhile', async ({ dir }) => {
  makeFiles(dir, { 'a.txt': 'A', 'b.txt': 'B' });
  const { ops } = engineIn(dir);
  const plan = await planFor('type', fileIn(dir));
  const job = carryOut(ops, 'type', plan, answers(SKIP_ALL));
  job.pause();
  await becomes(() => job.hasStopped, true);
  makeFiles(dir, { 'Documents/a.txt': 'other' });
  job.resume();
  equal((await job.result).failures.length, 1);
  equal(await shell(dir, 'cat a.txt Documents/a.txt Documents/b.txt'), 'AotherB');
});

test('compressing and extracting stop, and an edit meanwhile is noticed', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'far');
  await makeBig(drive.store, 'big');
  const { ops, at, all } = engineIn(dir);
  drive.set(SLOW);
  const user = answers('retry');
  const packing = compress(ops, all('far/big'), at('big.tar.zst'), 'tar.zst', user);
  await pauseMidway(packing, drive);
  await editUnseen(dir, 'far/big');
  packing.resume();
  await done(packing);
  equal(user.asked[0].question.cause, '“big” changed while it was being read.');

  await shell(dir, 'cp big.tar.zst "$1"', drive.store);
  drive.set(SLOW);
  const unpacking = extract(ops, all('far/big.tar.zst'), at(), NEVER);
  await pauseMidway(unpacking, drive);
  unpacking.resume();
  await done(unpacking);
  await shell(dir, 'cmp big far/big');
});

test('reading back stops in the middle of a file', async (context) => {
  const drive = await mountFaulty(context, 'far');
  await makeBig(context.dir, 'big');
  const { ops, at, all } = engineIn(context.dir);
  const job = ops.move(all('big'), at('far'), NEVER);
  await pauseWhen(job, () => job.state === 'verifying');
  drive.set({ delay: 50_000 });
  job.resume();
  await pauseMidway(job, drive);
  equal(
    [job.state, exists(context.dir, 'big'), exists(drive.store, 'big')],
    ['verifying', true, false],
  );
  job.resume();
  await done(job);
  equal(job.verifying, { bytes: SIZE, totalBytes: SIZE });
});
