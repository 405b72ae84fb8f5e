// needs: mounts
// Whatever is removed on the strength of another copy must find that copy, and not itself.
import GLib from 'gi://GLib';

import { finishCycles } from '../../src/operations/rename/cycles.js';
import { exists, fileIn, makeFiles, readText, runProgram, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, eventually, matches, ok, test } from '../support/harness.js';
import { answers, causes, childOfTest, done, engineIn, mountBind } from './support.js';
import {
  mountExfat,
  mountShare,
  mountSshfs,
  mountTmpfs,
  NEVER,
  SKIP_ALL,
  treeOf,
} from './support.js';

const ONLY_COPY = /^It stays, because it is the only copy/;

const pairOf = ({ at }, copy, kept) => ({ copy: at(copy), kept: at(kept) });

/** Gives the causes for which the copy stayed. */
async function removeDuplicate(engine, copy, kept, { verb = 'delete', item = copy, user } = {}) {
  const { ops, all } = engine;
  return causes(await ops[verb](all(item), user ?? NEVER, [pairOf(engine, copy, kept)]).result);
}

for (const drive of ['without a Trash', 'with a Trash']) {
  test(`undo keeps a copy that its original has become a link to, ${drive}`, async (context) => {
    const { dir } = context;
    if (drive === 'without a Trash') await mountTmpfs(context, 'far');
    makeFiles(dir, { 'docs/thesis.txt': 'years', 'far/': '' });
    const { ops, at, all } = engineIn(dir);
    await done(ops.copy(all('docs/thesis.txt'), at('far'), NEVER));
    await shell(dir, 'rm -r docs; ln -s far docs');
    matches(causes(await ops.undo(answers('skip')).result)[0], ONLY_COPY);
    equal(treeOf(at('far')), { 'thesis.txt': 'years' });
  });
}

test('undo keeps a whole folder if a part of its original leads into it', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  await mountShare(context, 'far', 'share');
  const changes = {
    link: 'rm -r $1/sub; ln -s ../far/$1/sub $1/sub',
    fileLink: 'ln -sf ../../far/$1/sub/b $1/sub/b',
    bind: 'mount --bind far/$1/sub $1/sub',
    shared: 'rm -r $1/sub; ln -s ../share/$1/sub $1/sub',
  };
  context.defer(() => shell(dir, 'umount -l bind/sub'));
  for (const [name, change] of Object.entries(changes)) {
    makeFiles(dir, { [`${name}/a`]: 'A', [`${name}/sub/b`]: 'B' });
    const { ops, at, all } = engineIn(dir);
    await done(ops.copy(all(name), at('far'), NEVER));
    await shell(dir, change, name);
    matches(causes(await ops.undo(answers('skip')).result)[0], ONLY_COPY);
    equal(treeOf(at(`far/${name}`)), { a: 'A', 'sub/': '', 'sub/b': 'B' }, name);
  }
});

test('undo warns before it deletes a copy whose original is gone, differs or is in the Trash', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  const changes = [
    'rm -r d',
    'cp -p d/f ref; printf tExt > d/f; touch -r ref d/f',
    'gio trash d; ln -s ~/.local/share/Trash/files/d d',
    'mkdir -p ~/.cache/file-tree; mv d ~/.cache/file-tree; ln -s ~/.cache/file-tree/d d',
  ];
  for (const change of changes) {
    await shell(dir, 'rm -rf d far/f; mkdir d; printf text > d/f');
    const { ops, at, all } = engineIn(dir);
    await done(ops.copy(all('d/f'), at('far'), NEVER));
    await shell(dir, change);
    const user = answers('skip');
    await ops.undo(user).result;
    matches(user.asked[0].warning, /^It may be the only copy/);
    equal(treeOf(at('far')), { f: 'text' }, change);
  }
});

test('undo deletes a true copy unasked on a share, read-only folders too', async (context) => {
  const { dir } = context;
  await mountShare(context, 'server', 'share');
  makeFiles(dir, { 'server/x/d/é': 'E', 'server/x/d/s/\\xff': 'F', 'server/y/': '' });
  await shell(dir, 'chmod 555 server/x/d/s');
  const { ops, at, all } = engineIn(dir);
  const before = treeOf(at('server'));
  await done(ops.copy(all('share/x/d'), at('share/y'), NEVER));
  await done(ops.undo(NEVER));
  equal(treeOf(at('server')), before);
});

for (const verb of ['copy', 'move']) {
  test(`Replace is refused when a ${verb} brings a link to what it would replace`, async (context) => {
    const { dir } = context;
    await mountTmpfs(context, 'far');
    await mountBind(context, 'far', 'bound');
    await mountShare(context, 'far', 'share');
    makeFiles(dir, { 'far/f': 'only', 'far/d/g': 'inner', 'near/f': 'trashable' });
    const before = [treeOf(fileIn(dir, 'far')), treeOf(fileIn(dir, 'near'))];
    const cases = [
      ['x/f', 'far/f', 'x/f', 'far'],
      ['x/f', 'bound/f', 'x/f', 'far'],
      ['x/f', 'share/f', 'x/f', 'far'],
      ['x/d', 'far/d/g', 'x/d', 'far'],
      ['x/d/g', 'far/d/g', 'x/d', 'far'],
      ['x/d/g', 'share/d/g', 'x/d', 'far'],
      ['x/f', 'near/f', 'x/f', 'near'],
    ];
    for (const [link, leadsTo, item, folder] of cases) {
      await shell(dir, 'rm -rf x');
      makeFiles(dir, { [link]: { link: `${dir}/${leadsTo}` } });
      const { ops, at, all } = engineIn(dir);
      const result = await ops[verb](all(item), at(folder), answers('replace', 'skip')).result;
      matches(causes(result)[0], /is a link to what it would replace\.$/);
      equal([treeOf(at('far')), treeOf(at('near'))], before, `${link} to ${leadsTo}`);
      ok(exists(dir, link));
    }
  });

  test(`a ${verb} never replaces a folder that the share shows under two names`, async (context) => {
    const { dir } = context;
    await mountSshfs(context, 'server', 'share');
    makeFiles(dir, {
      'server/photos/a': 'A',
      'server/backup/photos': { link: '../photos' },
      'server/view/photos/a': { link: '../../photos/a' },
    });
    const { ops, at, all } = engineIn(dir);
    const before = treeOf(at('server'));
    for (const [item, folder] of [
      ['share/photos', 'share/backup'],
      ['share/backup/photos', 'share'],
      ['share/view/photos', 'share'],
    ]) {
      // The question comes again if the share's memory of the folder's date runs out meanwhile.
      const insisting = { ...answers('skip'), conflict: async () => ({ choice: 'replace' }) };
      const result = await ops[verb](all(item), at(folder), insisting).result;
      matches(causes(result)[0], /replace/);
      equal(treeOf(at('server')), before, item);
    }
  });
}

test('no link is copied to a share that hides links, since clearing up would follow it', async (context) => {
  const { dir } = context;
  await mountSshfs(context, 'server', 'share');
  const link = { link: `${dir}/server/photos` };
  makeFiles(dir, { 'server/photos/a': 'A', 'server/in/': '', 'd/f': 'F', 'd/l': link, l: link });
  const { ops, at, all } = engineIn(dir);
  const result = await ops.move(all('d', 'l'), at('share/in'), answers(SKIP_ALL)).result;
  matches(result.summary, /^Part of “d” was left out · 1 item failed · 1 file read back/);
  for (const cause of causes(result)) matches(cause, /^Links cannot be copied to this place/);
  equal(treeOf(at('server/photos')), { a: 'A' });
  equal([treeOf(at('server/in')), treeOf(at('d'))], [{ 'd/': '', 'd/f': 'F' }, { l: link }]);
});

test('Replace is refused if the new item becomes such a link during the question', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { 'far/f': 'only', f: 'new' });
  const { ops, at, all } = engineIn(context.dir);
  const relink = () => shell(context.dir, 'ln -sf "$PWD/far/f" f').then(() => 'replace');
  const result = await ops.copy(all('f'), at('far'), answers(relink, 'skip')).result;
  equal(causes(result), ['It is a link to what it would replace.']);
  equal(treeOf(at('far')), { f: 'only' });
});

test('Replace is refused if another item is still to be reached through the old one', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  await mountShare(context, 'far', 'share');
  const ways = {
    folder: ['far', 'mkdir "$1/c"; printf mine > "$1/c/b"'],
    link: ['far', 'mkdir "$1/d"; printf mine > "$1/d/b"; ln -s d "$1/c"'],
    share: ['share', 'mkdir "$1/d"; printf mine > "$1/d/b"; ln -s d "$1/c"'],
  };
  for (const verb of ['copy', 'move']) {
    for (const [way, [top, script]] of Object.entries(ways)) {
      const name = `${verb}-${way}`;
      makeFiles(dir, { [`${name}/c/b`]: 'other', [`far/${name}/`]: '' });
      await shell(dir, script, `far/${name}`);
      const { ops, at, all } = engineIn(dir);
      const items = all(`${name}/c`, `${top}/${name}/c/b`);
      const result = await ops[verb](items, at(`far/${name}`), answers('replace', 'skip')).result;
      // On one drive, a move renames its item before anything is copied.
      const isEarlier = verb === 'move' && top === 'far';
      const refusal = 'What it would replace holds “b”, which is also selected.';
      equal([name, causes(result)], [name, isEarlier ? [] : [refusal]]);
      equal([name, readText(dir, `far/${name}/b`)], [name, 'mine']);
    }
  }
});

test('Replace for good keeps a folder in which something has arrived since the answer', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'a/new': 'N', b: 'N', 'far/a/deep/old': 'O', 'far/b': 'O' });
  const { ops, at, all } = engineIn(dir);
  const arrive = () => shell(dir, 'printf only > far/a/deep/late').then(() => 'skip');
  const result = await ops.copy(all('a', 'b'), at('far'), answers('replace', arrive)).result;
  equal(causes(result), ['The folder that it was to replace has since changed.']);
  equal(treeOf(at('far/a/deep')), { late: 'only', old: 'O' });
});

test('deleting does not go behind a link that sshfs shows as a folder', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'server/photos/a': 'only',
    'server/old/sub/b': 'B',
    'server/old/alias': { link: '../photos' },
  });
  await mountSshfs(context, 'server', 'share');
  const { ops, at, all } = engineIn(dir);
  const result = await ops.delete(all('share/old'), answers('skip')).result;
  equal(causes(result), ['It is a link that the server shows as a folder. Delete it there.']);
  equal(treeOf(at('server/photos')), { a: 'only' });
  equal(Object.keys(treeOf(at('server/old'))), ['alias']);
});

test('a folder is not copied into itself by way of a bind mount', async (context) => {
  makeFiles(context.dir, ['d/sub/f']);
  await mountBind(context, 'd/sub', 'bound');
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.move(all('d'), at('bound'), NEVER).result;
  equal(causes(result), ['A folder cannot be put inside itself.']);
});

test('nor by way of a share of the same disk', async (context) => {
  makeFiles(context.dir, ['server/d/sub/f', 'server/e/g']);
  await mountShare(context, 'server', 'share');
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.copy(all('share/d', 'share/e'), at('server/d/sub'), NEVER).result;
  equal(causes(result), ['A folder cannot be put inside itself.']);
  equal(Object.keys(treeOf(at('server/d'))), ['sub/', 'sub/e/', 'sub/e/g', 'sub/f']);
});

test('a move keeps the original if its copy has gone or become the original', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'far');
  for (const change of ['rm "$1/f"', 'ln -sf "$PWD/d/f" "$1/f"', 'rm -r d; ln -s far/in d']) {
    await shell(dir, 'rm -rf d far/in; mkdir d far/in; printf F > d/f');
    const { ops, at, all } = engineIn(dir);
    drive.set({ hold: 'fsync-folder' });
    const job = ops.move(all('d/f'), at('far/in'), answers('skip'));
    await becomes(() => drive.struck, 1);
    await shell(dir, change, `${drive.store}/in`);
    drive.set();
    matches(causes(await job.result)[0], /^It stays/);
    equal(readText(dir, 'd/f'), 'F', change);
  }
});

test('Replace for all does not take what the same move has just put under another spelling', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'stick/.Trash-0': '', 'stick/a': 'old', 'x/a': 'one', 'y/A': 'two' });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers({ choice: 'replace', all: true }, 'keep-both');
  await done(ops.move(all('x/a', 'y/A'), at('stick'), user));
  equal(treeOf(at('stick')), { '.Trash-0': '', 'A (2)': 'two', a: 'one' });
});

test('nor does it on a drive whose Trash turns out to be unusable', async (context) => {
  await mountExfat(context, 'stick', 'uid=1234,umask=0');
  makeFiles(context.dir, { 'stick/a': 'old', 'x/a': 'one', 'y/a': 'two' });
  const { ops, at, all } = engineIn(context.dir);
  const user = answers({ choice: 'replace', all: true }, { choice: 'delete', all: true }, 'skip');
  await ops.move(all('x/a', 'y/a'), at('stick'), user).result;
  equal([treeOf(at('stick')), treeOf(at('y'))], [{ a: 'one' }, { a: 'two' }]);
});

test('undoing a Replace on exFAT brings back the old spelling', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'stick/d/report.txt': 'old', 'Report.txt': 'new' });
  const { ops, at, all } = engineIn(context.dir);
  await done(ops.copy(all('Report.txt'), at('stick/d'), answers('replace')));
  equal(treeOf(at('stick/d')), { 'report.txt': 'new' });
  await done(ops.undo(NEVER));
  equal(treeOf(at('stick/d')), { 'report.txt': 'old' });
});

test('a duplicate stays if the one to keep is the same file under another name', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, {
    'far/photos/only.bin': 'only',
    'far/alias': { link: 'photos' },
    'far/link.bin': { link: 'photos/only.bin' },
  });
  await mountBind(context, 'far/photos', 'bound');
  await mountSshfs(context, 'far', 'sshfs');
  await mountShare(context, 'far', 'share');
  const engine = engineIn(dir);
  const before = treeOf(engine.at('far'));
  const names = ['far/photos', 'far/alias', 'bound', 'share/photos', 'share/alias'];
  names.push('sshfs/photos', 'sshfs/alias');
  for (const copy of names) {
    for (const kept of names.filter((other) => other !== copy)) {
      const [cause] = await removeDuplicate(engine, `${copy}/only.bin`, `${kept}/only.bin`);
      matches(cause, ONLY_COPY);
    }
  }
  matches((await removeDuplicate(engine, 'share/photos/only.bin', 'share/link.bin'))[0], ONLY_COPY);
  for (const [copy, kept] of [
    ['share/alias', 'share/photos'],
    ['share/photos', 'share/alias'],
  ]) {
    for (const options of [{}, { verb: 'trash', user: answers('delete') }]) {
      const pair = [`${copy}/only.bin`, `${kept}/only.bin`];
      matches((await removeDuplicate(engine, ...pair, { ...options, item: copy }))[0], ONLY_COPY);
    }
  }
  equal(treeOf(engine.at('far')), before);
});

test('a share’s Trash gives back a duplicate that was the only copy', async (context) => {
  const drive = await mountFaulty(context, 'share', { share: true });
  makeFiles(drive.store, { 'photos/a': 'A', 'copies/a': 'A', alias: { link: 'photos' } });
  const engine = engineIn(`${context.dir}/share`);
  matches((await removeDuplicate(engine, 'photos/a', 'alias/a', { verb: 'trash' }))[0], ONLY_COPY);
  equal(await removeDuplicate(engine, 'copies/a', 'alias/a', { verb: 'trash' }), []);
  const files = Object.keys(treeOf(fileIn(drive.store))).filter((path) => !path.endsWith('/'));
  equal(files, ['.Trash-0/files/a', '.Trash-0/info/a.trashinfo', 'alias', 'photos/a']);
});

test('a file and its folder, both under other names, are both given back', async (context) => {
  await mountTmpfs(context, 'far');
  await mountShare(context, 'far', 'share');
  const names = Array.from({ length: 10 }, (_none, at) => `f${at}`);
  const files = Object.fromEntries(names.map((name) => [name, `only ${name}`]));
  await shell(context.dir, 'rm -f far/.Trash-0; mkdir far/d; ln -s . far/again');
  makeFiles(`${context.dir}/far/d`, files);
  const engine = engineIn(context.dir);
  const pairs = names.map((name) => pairOf(engine, `share/d/${name}`, `far/d/${name}`));
  pairs.push(pairOf(engine, 'share/again/d/f0', 'far/d/f0'));
  const items = engine.all('share/again/d', ...names.map((name) => `share/d/${name}`));
  const result = await engine.ops.trash(items, NEVER, pairs).result;
  equal(causes(result).filter((cause) => ONLY_COPY.test(cause)).length, items.length);
  equal(treeOf(engine.at('far/d')), files);
});

test('it also gives back a folder that a bind mount has followed there', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { 'far/d/a': 'A' });
  await mountBind(context, 'far/d', 'bound');
  await mountFaulty(context, 'share', { share: true }, { over: 'far' });
  const options = { verb: 'trash', item: 'share/d' };
  const [cause] = await removeDuplicate(engineIn(context.dir), 'share/d/a', 'bound/a', options);
  matches(cause, ONLY_COPY);
  equal(readText(context.dir, 'far/d/a'), 'A');
});

test('a share that answers from its memory is not believed', async (context) => {
  const { dir, defer } = context;
  makeFiles(dir, { 'server/photos/a': 'A', 'server/b': 'A', 'server/alias': { link: 'photos' } });
  await shell(
    dir,
    'mkdir share; rclone mount --copy-links --dir-cache-time 1h server share &>log &',
  );
  defer(() => shell(dir, 'umount -l share'));
  await eventually(() => equal(readText(dir, 'share/alias/a'), 'A'));
  const engine = engineIn(`${dir}/share`);
  const user = answers('skip');
  equal((await removeDuplicate(engine, 'photos/a', 'alias/a', { user })).length, 1);
  equal(readText(dir, 'server/photos/a'), 'A');
  equal(await removeDuplicate(engine, 'b', 'photos/a'), []);
  equal(Object.keys(treeOf(fileIn(dir, 'server'))), ['alias', 'photos/', 'photos/a']);
});

test('two spellings are one file on exFAT, and two on Linux', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'stick/D/é': 'E', 'D/f': 'F', 'd/f': 'F' });
  const engine = engineIn(context.dir);
  matches((await removeDuplicate(engine, 'stick/D/é', 'stick/d/É'))[0], ONLY_COPY);
  equal(await removeDuplicate(engine, 'D/f', 'd/f'), []);
  equal([readText(context.dir, 'stick/D/é'), exists(context.dir, 'D/f')], ['E', false]);
});

test('a hard link is a name that stays', async ({ dir }) => {
  await shell(dir, 'printf F > a; ln a b');
  equal(await removeDuplicate(engineIn(dir), 'a', 'b'), []);
  equal(treeOf(fileIn(dir)), { b: 'F' });
});

test('a copy among the items being removed does not count, by whatever name', async (context) => {
  const { dir } = context;
  makeFiles(dir, { a: 'X', 'd/sub/b': 'X', link: { link: 'd' } });
  await mountBind(context, 'd/sub', 'bound');
  const engine = engineIn(dir);
  const { ops, all } = engine;
  for (const kept of ['link/sub/b', 'bound/b']) {
    const pairs = [pairOf(engine, 'a', kept), pairOf(engine, 'd/sub/b', 'a')];
    const result = await ops.delete(all('a', 'd'), NEVER, pairs).result;
    equal(result.failures.length, 2);
    for (const cause of causes(result)) matches(cause, /is being removed too/);
  }
});

test('two jobs that each rely on the other’s copy leave one', async ({ dir }) => {
  makeFiles(dir, { 'd/': '', link: { link: 'd' } });
  const engine = engineIn(dir);
  for (let round = 0; round < 20; round++) {
    makeFiles(dir, { 'd/a': 'X', 'd/b': 'X' });
    await Promise.all([
      removeDuplicate(engine, 'd/a', 'd/b'),
      removeDuplicate(engine, 'link/b', 'link/a'),
    ]);
    ok(Object.keys(treeOf(engine.at('d'))).length > 0);
  }
});

const CRASH = 'a file that a crash leaves aside gets its name back';

test(CRASH, async (context) => {
  const crashIn = GLib.getenv('CRASH_IN');
  if (crashIn) {
    const pid = fileIn('/proc/self').query_info('standard::*', 1, null).get_symlink_target();
    await shell(crashIn, 'setfattr -n user.faults -v "share at=read after=$1 kill=$2" .', '2', pid);
    return removeDuplicate(engineIn(crashIn), 'a', 'b');
  }
  const drive = await mountFaulty(context, 'share', { share: true });
  makeFiles(drive.store, { a: 'X', b: 'X' });
  await runProgram(...childOfTest(CRASH, { CRASH_IN: `${context.dir}/share` }));
  drive.set({ share: true });
  matches(Object.keys(treeOf(fileIn(drive.store))).join(), /^a\.\w{8},b$/);
  await finishCycles();
  equal(treeOf(fileIn(drive.store)), { a: 'X', b: 'X' });
});
