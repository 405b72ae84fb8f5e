// needs: mounts, failed closes, time
// Drives that fail late, mind names, or cannot do all that a disk can.
import Gio from '../../src/platform/gio.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { EDQUOT, mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, eventually, matches, ok, test } from '../support/harness.js';
import { answers, causes, done, engineIn, mountExfat, mountTmpfs } from './support.js';
import { NEVER, SKIP_ALL, treeOf } from './support.js';

const BIG = 'x'.repeat(300_000);
const ADAPT_ALL = { choice: 'adapt', all: true };
const held = (drive) => treeOf(fileIn(drive.store));
const counts = ({ outcomes }) => Object.values(outcomes).map(({ length }) => length);

test('a failure at close is shown, and the original stays', async (context) => {
  const drive = await mountFaulty(context, 'far', { at: 'close', errno: EDQUOT });
  makeFiles(context.dir, { f: BIG });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('f'), at('far'), answers('retry', 'skip')).result;
  equal(result.summary, 'Could not move “f”: Disk quota exceeded');
  equal([readText(context.dir, 'f') === BIG, held(drive)], [true, {}]);
});

test('after a failed flush the copy has no name, and Retry copies afresh', async (context) => {
  const drive = await mountFaulty(context, 'far', { at: 'fsync', times: 1 });
  makeFiles(context.dir, { f: BIG });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers(({ cause }) => {
    equal(cause, 'The drive did not confirm the copy: Input/output error');
    equal([exists(context.dir, 'f'), exists(drive.store, 'f')], [true, false]);
    return 'retry';
  });
  await done(ops.move(all('f'), at('far'), user));
  drive.set({ 'pull-now': true });
  equal(
    [user.asked.length, exists(context.dir, 'f'), readText(drive.store, 'f') === BIG],
    [1, false, true],
  );
});

test('an original stays if the name of its copy cannot be flushed', async (context) => {
  await mountFaulty(context, 'far', { at: 'fsync-folder' });
  makeFiles(context.dir, { f: 'F' });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('f'), at('far'), NEVER).result;
  matches(result.summary, /^Could not move “f”: The drive did not confirm/);
  equal(readText(context.dir, 'f'), 'F');
});

test('a copy to a removable drive ends only after its flush', async (context) => {
  const drive = await mountFaulty(context, 'far', { hold: 'fsync' });
  makeFiles(context.dir, { f: new Uint8Array(5e6).fill(7) });
  const { ops, at, all } = engineIn(context.dir);
  const job = ops.copy(all('f'), at('far'), NEVER);
  await becomes(() => [drive.struck, job.state], [1, 'flushing']);
  drive.set();
  await done(job);
  drive.set({ 'pull-now': true });
  await shell(context.dir, 'cmp f "$1/f"', drive.store);
});

test('a folder that cannot be read to its end is not copied as an empty one', async (context) => {
  await mountFaulty(context, 'far', { at: 'list' });
  makeFiles(context.dir, ['far/d/f', 'plain/', 'merged/d/']);
  const { ops, at, all } = engineIn(context.dir);
  for (const [target, user] of [
    ['plain', answers('skip')],
    ['merged', answers('merge', 'skip')],
  ]) {
    const result = await ops.copy(all('far/d'), at(target), user).result;
    equal([causes(result), counts(result)], [['Input/output error'], [0, 0, 0, 1]]);
  }
});

test('an incomplete copy of a folder replaces nothing', async (context) => {
  const drive = await mountFaulty(context, 'far');
  makeFiles(context.dir, { 'd/a': 'A', 'd/big': BIG, 'far/d/own': 'old' });
  drive.set({ room: 1000 });
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('d'), at('far'), answers('replace', SKIP_ALL)).result;
  equal(causes(result).at(-1), 'The copy is incomplete, so the existing item was kept.');
  equal([held(drive), Object.keys(treeOf(at('d')))], [{ 'd/': '', 'd/own': 'old' }, ['a', 'big']]);
});

test('a rename does not overwrite a file that appears at the last moment', async (context) => {
  const drive = await mountFaulty(context, 'far', { hold: 'rename' });
  makeFiles(drive.store, { 'd/a': 'ours' });
  const { ops, at } = engineIn(context.dir);
  const job = ops.rename(at('far/d/a'), 'b', NEVER);
  await becomes(() => drive.struck, 1);
  makeFiles(drive.store, { 'd/b': 'theirs' });
  drive.set();
  equal(
    [causes(await job.result), held(drive)],
    [['File exists'], { 'd/': '', 'd/a': 'ours', 'd/b': 'theirs' }],
  );
});

test('a rename that waits for its drive holds up no other', async (context) => {
  const drive = await mountFaulty(context, 'far', { hold: 'rename' });
  makeFiles(context.dir, ['far/d/a', 'near']);
  const { ops, at } = engineIn(context.dir);
  const stuck = ops.rename(at('far/d/a'), 'b', NEVER);
  await becomes(() => drive.struck, 1);
  await done(ops.rename(at('near'), 'nearer', NEVER));
  drive.set();
  await done(stuck);
});

test('a rename keeps what GVfs knows of the file', async ({ dir }) => {
  makeFiles(dir, ['a/']);
  await shell(dir, 'gio set a metadata::custom-icon-name starred');
  const { ops, at } = engineIn(dir);
  await done(ops.rename(at('a'), 'b', NEVER));
  matches(await shell(dir, 'gio info -a "metadata::*" b'), /custom-icon-name: starred/);
});

for (const [quirk, name, adapted, cause] of [
  [{ 'strip-dots': true }, 'B.C.', 'B.C', /end in a dot/],
  [{ 'windows-names': true }, 'what?', 'what_', /with “\?”/],
  [{ lowercase: true }, 'README', 'readme', /capital letters/],
  [{ cut: 40 }, 'n'.repeat(50), 'n'.repeat(40), /longer than 40 bytes/],
]) {
  test(`“${name}” is adapted on a drive that would change it, and undo brings it back`, async (context) => {
    const drive = await mountFaulty(context, 'far', quirk);
    makeFiles(context.dir, {
      'x/alpha/f': 'A',
      [`x/${name}/${name}/f`]: 'B',
      [`x/${name}/${adapted}`]: 'C',
    });
    const { ops, at, all } = engineIn(context.dir);
    const before = treeOf(at('x'));
    const user = answers(ADAPT_ALL);
    const result = await done(ops.move(all('x/alpha', `x/${name}`), at('far'), user));
    matches(user.asked[0].question.cause, cause);
    equal(result.summary, 'Moved 2 items to “far” · 3 files read back, perhaps from a cache');
    const second = quirk.cut ? `${'n'.repeat(36)} (2)` : `${adapted} (2)`;
    const moved = ['alpha/f', `${adapted}/${second}/f`, `${adapted}/${adapted}`];
    equal(
      moved.map((path) => held(drive)[path]),
      ['A', 'B', 'C'],
    );
    await done(ops.undo(NEVER));
    equal([treeOf(at('x')), held(drive)], [before, {}]);
    await done(ops.redo(NEVER));
    equal(
      moved.map((path) => held(drive)[path]),
      ['A', 'B', 'C'],
    );
  });
}

test('a name that is not adapted is skipped, and the report adds up', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'strip-dots': true });
  makeFiles(context.dir, { a: 'A', 'B.C./f': 'B', 'd/in.': 'C', 'd/fine': 'D' });
  const { ops, at, all } = engineIn(context.dir);
  const result = await done(ops.move(all('a', 'B.C.', 'd'), at('far'), answers(SKIP_ALL)));
  matches(result.summary, /^Moved “a” to “far” · Part of “d” was left out · 1 item skipped · 2 /);
  equal(counts(result), [1, 1, 1, 0]);
  equal([held(drive), treeOf(at('d'))], [{ a: 'A', 'd/': '', 'd/fine': 'D' }, { 'in.': 'C' }]);
});

test('an adapted name that is taken is a conflict', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'strip-dots': true });
  makeFiles(context.dir, { 'a.': 'new', 'far/a': 'old' });
  const { ops, at, all } = engineIn(context.dir);
  await done(ops.copy(all('a.'), at('far'), answers('adapt', 'keep-both')));
  equal(held(drive), { a: 'old', 'a (2)': 'new' });
});

test('exFAT names the character that it cannot hold, for a copy and for a rename', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'Screenshot 10:30.txt': 'S', 'd/\\xff': 'F', 'stick/x': 'X' });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers('adapt', 'adapt', 'skip', 'adapt');
  await done(ops.copy(all('Screenshot 10:30.txt', 'd'), at('stick'), user));
  equal((await done(ops.rename(at('stick/x'), 'a:b', user))).summary, 'Nothing was changed');
  equal((await done(ops.rename(at('stick/x'), 'a:b', user))).summary, 'Renamed “x” to “a_b”');
  const colon = 'This drive cannot hold names with “:”.';
  const unicode = 'This drive cannot hold names that are not valid Unicode.';
  equal(
    user.asked.map(({ question }) => question.cause),
    [colon, unicode, colon, colon],
  );
  equal(treeOf(at('stick')), { 'Screenshot 10_30.txt': 'S', a_b: 'X', 'd/': '', 'd/_': 'F' });
});

test('free space is checked before anything is written', async (context) => {
  await mountTmpfs(context, 'far', '256k');
  makeFiles(context.dir, { small: 's', big: BIG });
  await shell(context.dir, 'truncate -s 1G sparse');
  const { ops, at, all } = engineIn(context.dir);
  const user = answers('retry', 'cancel');
  ok((await ops.copy(all('small', 'big'), at('far'), user).result).cancelled);
  const { needed, free } = user.asked[1].question;
  equal([needed, free, treeOf(at('far'))], [300_001, 262_144, {}]);
  await done(ops.copy(all('sparse'), at('far'), NEVER));
});

test('a file too large for FAT is refused before copying', async (context) => {
  const drive = await mountFaulty(context, 'far', {}, { type: 'vfat' });
  makeFiles(context.dir, { 'd/small': 's' });
  await shell(context.dir, 'truncate -s 4G d/film');
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('d'), at('far'), NEVER).result;
  matches(
    causes(result).join(),
    /^It has 4.3\sGB, and this drive’s FAT format holds only files under 4 GiB/,
  );
  equal([held(drive), exists(context.dir, 'd/film')], [{ 'd/': '', 'd/small': 's' }, true]);
});

let backend;

/** GVfs's backend for its own tests, which passes each call on to a local folder. */
async function throughGvfs(path) {
  // Started by the bus, it would not see this test's mounts.
  backend ??= Gio.Subprocess.new(
    ['/usr/libexec/gvfsd-localtest', 'type=localtest'],
    Gio.SubprocessFlags.STDOUT_SILENCE,
  );
  const folder = Gio.File.new_for_uri(`localtest://${path}`);
  await eventually(() => folder.query_info('standard::type', 0, null));
  return folder;
}

test('a folder replaces another on a drive that cannot move, and asks once', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'no-move': true });
  makeFiles(drive.store, { 'from/d/new': 'N', 'to/d/old': 'O', '.Trash-0': '' });
  await shell(drive.store, 'touch -d 2001-01-01 to/d');
  const { ops, at, all } = engineIn(context.dir);
  await done(ops.move(all('far/from/d'), at('far/to'), answers('replace')));
  equal([treeOf(at('far/from')), treeOf(at('far/to'))], [{}, { 'd/': '', 'd/new': 'N' }]);
});

test('where case counts, a file that has just arrived is not taken for an old one in other case', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'no-move': true });
  makeFiles(context.dir, { 'd/X': 'upper', 'd/x': 'lower' });
  makeFiles(drive.store, { 'd/x': 'old' });
  const { ops, at, all } = engineIn(context.dir);
  await done(ops.move(all('d'), at('far'), answers('merge', 'replace', 'delete')));
  equal(treeOf(at('far/d')), { X: 'upper', x: 'lower' });
});

for (const quirk of ['no-move', 'no-rename']) {
  for (const way of ['directly', 'through GVfs']) {
    test(`copies arrive on a drive with ${quirk}, ${way}`, async (context) => {
      const drive = await mountFaulty(context, 'far', { [quirk]: true });
      makeFiles(context.dir, { 'x/d/s/f': 'F', 'x/g': 'G', 'y/h': 'H' });
      const { ops, at, all } = engineIn(context.dir);
      const far = way === 'directly' ? at('far') : await throughGvfs(`${context.dir}/far`);
      await done(ops.copy(all('x/d', 'x/g'), far, NEVER));
      equal(held(drive), treeOf(at('x')));
      // With no renaming, nothing can show that the copy is not the original under another name.
      const user = answers('delete');
      await done(ops.move([far.get_child('g')], far.get_child('d'), user));
      equal(user.asked.length, quirk === 'no-rename' ? 1 : 0);
      equal([held(drive).g, held(drive)['d/g']], [undefined, 'G']);

      const before = held(drive);
      drive.set({ [quirk]: true, at: 'write' });
      equal(counts(await ops.move(all('y/h'), far, answers('skip')).result), [0, 0, 0, 1]);
      equal([held(drive), readText(context.dir, 'y/h')], [before, 'H']);
    });
  }
}

test('where nothing can be renamed, cancelling removes the unfinished copy', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'no-rename': true, hold: 'write' });
  makeFiles(context.dir, { 'd/f': BIG });
  const { ops, at, all } = engineIn(context.dir);
  const job = ops.copy(all('d'), at('far'), NEVER);
  await becomes(() => drive.struck, 1);
  job.cancel();
  drive.set({ 'no-rename': true });
  equal([counts(await job.result), held(drive)], [[0, 0, 1, 0], {}]);
});
