// needs: mounts
import { originalLocation } from '../../src/operations/removal/trash.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { answers, causes, done, engineIn, exactTreeOf, mountExfat } from './support.js';
import { mountTmpfs, NEVER, SKIP_ALL, treeOf } from './support.js';

test('when the disk fills, only what arrived whole leaves its source', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far', '256k');
  makeFiles(dir, { 'x/a/1': '1', 'x/a/s/big': 'x'.repeat(400_000), 'x/a/s/2': '2', 'x/b': 'B' });
  const { ops, at, all, paths } = engineIn(dir);
  const before = treeOf(at('x'));
  const result = await ops.move(all('x/a', 'x/b'), at('far'), answers('proceed', 'skip')).result;
  equal(paths(result.failures.map(({ file }) => file)), ['x/a/s/big']);
  equal(causes(result), ['No space left on device']);
  equal(treeOf(at('far')), { 'a/': '', 'a/1': '1', 'a/s/': '', 'a/s/2': '2', b: 'B' });
  equal(Object.keys(treeOf(at('x'))), ['a/', 'a/s/', 'a/s/big']);
  await done(ops.undo(NEVER));
  equal([treeOf(at('x')), treeOf(at('far'))], [before, {}]);
});

test('a move to another device and back keeps everything', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'x/a/f': 'F', 'x/a/l': { link: 'f' }, 'x/a/e/': '', 'x/old': 'O' });
  await shell(dir, 'chmod 751 x/a/f; touch -d "1960-01-01 0:0:0.25" x/old x/a/f; mkfifo x/a/p');
  const { ops, at, all } = engineIn(dir);
  const before = exactTreeOf(at('x'));
  await done(ops.move(all('x/a', 'x/old'), at('far'), NEVER));
  equal([exactTreeOf(at('far')), treeOf(at('x'))], [before, {}]);
  await done(ops.undo(NEVER));
  equal([exactTreeOf(at('x')), treeOf(at('far'))], [before, {}]);
});

test('what is written to a source during its move stays there', async (context) => {
  const { dir } = context;
  const drive = await mountFaulty(context, 'far');
  makeFiles(dir, { 'a/f': 'F', 'a/g': 'G', 'far/in/': '' });
  const { ops, at, all } = engineIn(dir);
  const job = ops.move(all('a'), at('far/in'), answers('skip'));
  // The name is flushed after the copy was verified. That locks its folder, so it is not the top.
  job.changed.connect(() => job.state === 'verifying' && drive.set({ hold: 'fsync-folder' }));
  await becomes(() => drive.struck, 1);
  await shell(dir, 'printf more >> a/f; printf N > a/new');
  drive.set();
  equal(causes(await job.result), [
    'It changed while it was being moved, so the original was kept.',
  ]);
  equal(treeOf(at('a')), { f: 'Fmore', new: 'N' });
  equal(treeOf(at('far/in/a')), { f: 'F', g: 'G' });
});

test('without a Trash nothing is deleted or replaced unasked', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'far/f': 'old', 'far/g': 'G', 'x/f': 'X', 'x/h': 'X', 'y/h': 'Y' });
  const { ops, at, all } = engineIn(dir);
  // The two items ask in no fixed order.
  const keepF = (file) => (file.equal(at('far/f')) ? 'skip' : 'delete');
  const user = answers(keepF, keepF, { choice: 'replace', all: true }, 'keep-both');
  equal(
    (await done(ops.trash(all('far/f', 'far/g'), user))).summary,
    'Permanently deleted “g” · 1 item skipped',
  );
  equal(treeOf(at('far')), { f: 'old' });
  await done(ops.move(all('x/f', 'x/h', 'y/h'), at('far'), user));
  equal(user.asked[2].question.recoverable, false);
  equal(user.asked[3].question.choices, ['skip', 'keep-both']);
  equal(treeOf(at('far')), { f: 'X', h: 'X', 'h (2)': 'Y' });
});

test('without a Trash, undo deletes only a copy that holds nothing unique', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'same/f': 'F', 'edited/f': 'F', 'only/f': 'F' });
  const { ops, at, all } = engineIn(dir);
  await done(ops.copy(all('same', 'edited', 'only'), at('far'), NEVER));
  await shell(dir, 'printf G > far/edited/f; touch -d 2001-01-01 far/edited/f; rm only/f');
  equal((await ops.undo(answers(SKIP_ALL)).result).failures.length, 2);
  equal(treeOf(at('far')), { 'edited/': '', 'edited/f': 'G', 'only/': '', 'only/f': 'F' });
  await done(ops.redo(NEVER));
  equal(readText(dir, 'far/same/f'), 'F');
});

test('deleting a folder does not enter a drive mounted in it', async (context) => {
  await mountTmpfs(context, 'd/drive');
  makeFiles(context.dir, ['d/f', 'd/drive/kept']);
  const { ops, at, all } = engineIn(context.dir);
  const result = await ops.delete(all('d'), answers('skip')).result;
  equal(causes(result), ['Another drive is mounted there.']);
  equal(treeOf(at('d')), { 'drive/': '', 'drive/kept': '' });
});

test('on exFAT a rename may change only letter case', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'stick/name': 'N', 'stick/other': 'O' });
  const { ops, at } = engineIn(context.dir);
  await done(ops.rename(at('stick/name'), 'Name', NEVER));
  const refused = await ops.rename(at('stick/Name'), 'OTHER', NEVER).result;
  equal(causes(refused), ['“OTHER” already exists in this folder.']);
  equal(treeOf(at('stick')), { Name: 'N', other: 'O' });
  await done(ops.undo(NEVER));
  equal(treeOf(at('stick')), { name: 'N', other: 'O' });
});

test('what exFAT cannot hold stays at the source of a move', async (context) => {
  const { dir } = context;
  await mountExfat(context, 'stick');
  makeFiles(dir, { 'x/d/a': '1', 'x/d/A': '2', 'x/d/l': { link: 'a' }, 'x/b': '3', 'x/B': '4' });
  makeFiles(dir, { 'x/d/s/f': '5', 'x/d/S/f': '6', 'x/d/S/g': '7' });
  const { ops, at, all } = engineIn(dir);
  const user = answers(SKIP_ALL, SKIP_ALL, 'keep-both');
  const before = treeOf(at('x'));
  equal((await ops.move(all('x/d', 'x/b', 'x/B'), at('stick'), user).result).failures.length, 1);
  equal(
    user.asked[0].question.cause,
    'This drive cannot tell it from “A”, which is in the same folder.',
  );
  const { 'B (2)': renamed, ...arrived } = treeOf(at('stick'));
  const after = { ...treeOf(at('x')), ...arrived, B: renamed };
  equal(Object.entries(after).sort(), Object.entries(before).sort());
});

test('a drive has a Trash of its own, whose notes cannot point off it', async (context) => {
  const { dir } = context;
  await mountExfat(context, 'a stick');
  makeFiles(dir, { 'a stick/d/f': 'F', way: { link: 'a stick/d' } });
  const { ops, at, all, paths } = engineIn(dir);
  await done(ops.trash(all('way/f'), NEVER));
  const item = at('a stick/.Trash-0/files/f');
  equal(paths([await originalLocation(item)]), ['a stick/d/f']);
  await done(ops.restore([item], NEVER));
  ok(exists(dir, 'a stick/d/f'));
  await done(ops.undo(NEVER));
  for (const path of ['../outside', `${dir}/outside`]) {
    makeFiles(dir, { 'a stick/.Trash-0/info/f.trashinfo': `[Trash Info]\nPath=${path}\n` });
    equal(await originalLocation(item), null);
  }
});

test('folders that one job merges into each other come apart again', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { 'x/d/f': 'F', 'far/d/g': 'G', 'z/': '' });
  const { ops, at, all } = engineIn(context.dir);
  const before = treeOf(at());
  for (const verb of ['move', 'copy']) {
    await done(ops[verb](all('x/d', 'far/d'), at('z'), answers('merge')));
    await done(ops.undo(NEVER));
    equal(treeOf(at()), before);
    await done(ops.redo(NEVER));
    equal(treeOf(at('z/d')), { f: 'F', g: 'G' });
    await done(ops.undo(NEVER));
  }
});

test('a file whose path is too long stays at the source of a move', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  const descend = 'for _ in {1..25}; do mkdir "$1"; cd "$1"; done; printf D > deep';
  await shell(dir, `mkdir a; cd a; printf T > top; ${descend}`, 'n'.repeat(200));
  const { ops, at, all } = engineIn(dir);
  const result = await ops.move(all('a'), at('far'), answers(SKIP_ALL)).result;
  equal(causes(result), ['File name too long']);
  equal(await shell(dir, 'find a -type f -printf %f; ls -A far; cat far/a/top'), 'deepa\nT');
});
