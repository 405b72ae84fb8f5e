// needs: mounts, time
import { mountBind, mountExfat, mountShare, mountTmpfs } from '../operations/support.js';
import { makeFiles, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, matches, ok, test } from '../support/harness.js';
import { check } from './copy-support.js';

test('a bind mount that leads back into the folder shows no copies', async (context) => {
  makeFiles(context.dir, { 'old/a': '1', 'old/b': '1', 'old/c': '2', 'home/shared/c': '2' });
  await mountBind(context, 'old', 'home/view');
  await mountBind(context, 'home/shared', 'old/inner');
  equal((await check(context, 'old', '!copy-in:../home')).verdicts, {
    a: 'only',
    b: 'only',
    c: 'only',
    'inner/c': 'only',
  });
  matches((await check(context, 'old', '!copy-in:../home/view')).error.message, /is a part of/);
});

test('a share that shows the folder itself gives second names, and no copies', async (context) => {
  await mountTmpfs(context, 'far');
  await shell(
    context.dir,
    'mkdir far/old; echo 1 > far/old/a; echo 22 > far/old/b; sleep 0.05; cp far/old/b far/b',
  );
  await mountShare(context, 'far', 'share');
  equal((await check(context, 'far/old', '!copy-in:../../share')).verdicts, {
    a: 'linked share/old/a',
    b: 'copied share/b',
  });
});

test('files that a share shows again each get their own second name, however alike', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, { 'far/old/a': '1', 'far/old/b': '2', 'far/old/c': '3' });
  await shell(context.dir, 'touch far/old/*');
  await mountShare(context, 'far', 'share');
  equal((await check(context, 'far/old', '!copy-in:../../share')).verdicts, {
    a: 'linked share/old/a',
    b: 'linked share/old/b',
    c: 'linked share/old/c',
  });
});

test('a folder that is spelt otherwise on exFAT is still itself', async (context) => {
  await mountExfat(context, 'stick');
  makeFiles(context.dir, { 'stick/Old/a': '1', 'stick/Old/b': '1' });
  equal((await check(context, 'stick/OLD', '!copy-in:..')).verdicts, { a: 'only', b: 'only' });
});

test('another drive in the folder is not passed over in silence', async (context) => {
  makeFiles(context.dir, { 'old/a': '1', 'home/a': '1' });
  await mountTmpfs(context, 'old/stick');
  const { rows, findings } = await check(context, 'old', '!copy-in:../home');
  equal([rows, findings.isSafe], [['stick'], false]);
});

test('a card that fails, or is pulled out, at any read is never called safe', async (context) => {
  const card = await mountFaulty(context, 'card');
  const photos = Object.fromEntries([1, 2, 3].map((n) => [`d/${n}`, `${n}`.repeat(40_000)]));
  makeFiles(card.store, photos);
  // Across FUSE, files that were changed in one tick of the clock pass for one file.
  await shell(context.dir, 'sleep 0.05');
  makeFiles(`${context.dir}/home`, photos);
  for (const fault of [{ at: 'list' }, { at: 'read' }, { at: 'read', after: 2 }]) {
    for (const pull of [{ times: 99 }, { pull: true }]) {
      card.set({ settle: true });
      card.set({ ...fault, ...pull });
      const { error, findings } = await check(context, 'card', '!copy-in:../home');
      ok(error || !findings.isSafe, JSON.stringify([fault, pull]));
    }
  }
  card.set();
  const { findings, verdicts } = await check(context, 'card', '!copy-in:../home');
  ok(findings.isSafe, JSON.stringify(verdicts));
});
