// needs: mounts, failed closes, time
import GLib from 'gi://GLib';

import { compress } from '../../src/operations/archives/jobs.js';
import { extractor, zipRefusingWrong } from '../support/archives.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { EIO, mountFaulty } from '../support/faulty-drive.js';
import { equal, matches, ok, test } from '../support/harness.js';
import { answers, causes, done, mountTmpfs, NEVER, treeOf } from './support.js';

const FILES = {
  'top/Grüße': 'text',
  'top/-d/empty/': '',
  'top/link': { link: '../out' },
  'top/zero': '',
};

const bsdtar = (dir, script) => shell(dir, `export LC_ALL=C.UTF-8; ${script}`);

test('each format comes back as it went in, and bsdtar reads it too', async ({ dir }) => {
  makeFiles(dir, FILES);
  await shell(
    dir,
    'head -c 700k /dev/urandom > top/big; truncate -s 1M top/holes; chmod +x top/big; touch -d @1600000000 top/big',
  );
  const { ops, at, unpack } = extractor(dir);
  for (const kind of ['zip', 'tar.zst', '7z']) {
    const made = await done(compress(ops, [at('top')], at(`a.${kind}`), kind, NEVER));
    equal(made.summary, `Compressed “top” into “a.${kind}”`);
    matches(await bsdtar(dir, `bsdtar -tf a.${kind}`), /^top\/Grüße$/m);
    equal((await done(unpack(`a.${kind}`))).summary, `Extracted “a.${kind}”`);
    equal(treeOf(at('out/top')), treeOf(at('top')), kind);
    equal(await shell(dir, 'test -x out/top/big; stat -c %Y out/top/big'), '1600000000\n');
    for (const step of [1, 2]) ok(await done(ops.undo(NEVER)), step);
    equal([treeOf(at('out')), exists(dir, `a.${kind}`)], [{}, false]);
  }
});

test('loose entries get a folder, and nothing that exists is overwritten', async ({ dir }) => {
  makeFiles(dir, { a: 'new', b: 'b', 'out/a': 'old', 'out/two/own': 'own' });
  await bsdtar(
    dir,
    'for ending in gz bz2 xz; do bsdtar -acf two.tar.$ending ./a b; done; zip -q one.zip a; gzip -k b',
  );
  const { at, unpack } = extractor(dir);
  for (const ending of ['gz', 'bz2', 'xz']) await done(unpack(`two.tar.${ending}`));
  await done(unpack('b.gz'));
  const user = answers('skip', 'keep-both');
  equal((await done(unpack('one.zip', user))).outcomes.skipped.length, 1);
  await done(unpack('one.zip', user));
  equal(user.asked[0].question.choices, ['skip', 'keep-both']);
  const copies = [2, 3, 4].flatMap((n) => [
    [`two (${n})/`, ''],
    [`two (${n})/a`, 'new'],
    [`two (${n})/b`, 'b'],
  ]);
  equal(treeOf(at('out')), {
    a: 'old',
    'a (2)': 'new',
    b: 'b',
    'two/': '',
    'two/own': 'own',
    ...Object.fromEntries(copies),
  });
});

test('a zip from an older Windows gets legible names, in folders', async ({ dir }) => {
  await shell(
    dir,
    `printf 1 > $'B\\x81ro\\\\Men\\x81.txt'; LC_ALL=C zip -qm dos.zip B*
     printf 2 > "$(printf 'Годовой отчёт за прошлый год.txt' | iconv -f UTF-8 -t CP866)"; LC_ALL=C zip -qm ru.zip *.txt`,
  );
  const { unpack } = extractor(dir);
  for (const name of ['dos.zip', 'ru.zip']) await done(unpack(name));
  equal(await shell(dir, 'cat out/Büro/Menü.txt "out/Годовой отчёт за прошлый год.txt"'), '12');
});

test('no entry is written outside the target', async ({ dir }) => {
  makeFiles(dir, { good: 'good', x: 'x', link: { link: `${dir}/victims` }, 'victims/v': 'safe' });
  await bsdtar(
    dir,
    `for kind in tar zip; do
       bsdtar -Pacf up.$kind -s ',^x,../../../escaped,' good x
       bsdtar -Pacf root.$kind -s ",^x,$PWD/escaped," good x
       bsdtar -Pacf through.$kind -s ',^x,link/v,' link x
     done
     ln good hard; tar -Pcf hard.tar --transform="s,^good,$PWD/victims/v,RS" good hard`,
  );
  const { refusal, extracted } = extractor(dir);
  for (const name of ['root.tar', 'root.zip'])
    equal((await extracted(name))[`root${dir}/escaped`], 'x');
  for (const name of ['up.tar', 'up.zip', 'through.tar', 'through.zip', 'hard.tar'])
    matches(await refusal(name), /leads out of the folder/);
  equal([exists(dir, 'escaped'), readText(dir, 'victims/v')], [false, 'safe']);
});

test('an archive that would not fit, is cut off, or is none, leaves nothing', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'small', '4m');
  await bsdtar(
    dir,
    `head -c 20M /dev/zero > zeros; bsdtar -acf big.zip zeros; bsdtar -acf big.tar.gz zeros; gzip zeros
     head -c 300k /dev/urandom > r; echo text > none.zip
     for kind in zip tar.gz 7z; do bsdtar -acf whole.$kind r; head -c 200k whole.$kind > cut.$kind; done
     cp whole.zip flipped.zip; printf XXXX | dd of=flipped.zip bs=1 seek=9000 conv=notrunc status=none`,
  );
  const { refusal } = extractor(dir);
  for (const name of ['big.zip', 'big.tar.gz', 'zeros.gz'])
    matches(
      await refusal(name, 'small'),
      /would take more than the 4\.\d\sMB that are free|No space left/,
    );
  for (const name of ['cut.zip', 'cut.tar.gz', 'cut.7z', 'flipped.zip'])
    matches(await refusal(name), /damaged or cut off/);
  matches(await refusal('none.zip'), /does not begin as any kind of archive/);
});

test('a password is asked for until it is right, or skipped', async ({ dir }) => {
  makeFiles(dir, { a: 'secret' });
  await bsdtar(
    dir,
    `${zipRefusingWrong('old.zip', 'süß')}
    bsdtar -acf aes.zip --options zip:encryption=aes256 --passphrase süß a`,
  );
  const { ops, at, unpack } = extractor(dir);
  for (const name of ['old.zip', 'aes.zip']) {
    equal((await done(unpack(name, answers('wrong', null)))).outcomes.skipped.length, 1);
    equal(treeOf(at('out')), {});
    await done(unpack(name, answers('wrong', 'süß')));
    equal(treeOf(at('out')), { a: 'secret' });
    await done(ops.undo(NEVER));
  }
});

test('an archive is not made without a file that cannot be in it', async ({ dir }) => {
  makeFiles(dir, { 'odd/\\xff': 'odd', 'piped/a': 'a' });
  await shell(dir, 'mkfifo piped/p');
  const { ops, at, unpack } = extractor(dir);
  for (const [name, cause] of [
    ['odd', /Only a tar archive/],
    ['piped', /is a pipe/],
    ['gone', /cannot be read/],
  ])
    matches(
      causes(await compress(ops, [at(name)], at('out/a.zip'), 'zip', answers('skip')).result)[0],
      cause,
    );
  equal(treeOf(at('out')), {});
  await done(compress(ops, [at('odd/\\xff'), at('piped/a')], at('a.tar.zst'), 'tar.zst', NEVER));
  await done(unpack('a.tar.zst'));
  equal(treeOf(at('out/a')), { 'odd/': '', 'odd/\\xff': 'odd', 'piped/': '', 'piped/a': 'a' });
});

test('cancelling leaves nothing behind', async ({ dir }) => {
  await shell(dir, 'truncate -s 50G huge');
  const { ops, at } = extractor(dir);
  const job = compress(ops, [at('huge')], at('out/a.zip'), 'zip', NEVER);
  job.changed.connect(() => job.progress.bytes > 0 && job.cancel());
  equal([(await job.result).cancelled, treeOf(at('out'))], [true, {}]);
});

test('a drive that refuses a name gets another, and one that fails at closing is not believed', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'top/a:b': 'text' });
  await bsdtar(dir, 'bsdtar -cf a.tar top');
  const drive = await mountFaulty(context, 'far', { 'windows-names': true });
  const { ops, at, unpack } = extractor(dir);
  equal((await done(unpack('a.tar', answers('adapt'), 'far'))).outcomes.done.length, 1);
  equal(Object.values(treeOf(at('far/top'))), ['text']);
  drive.set({ at: 'close', times: 1000, errno: EIO });
  const result = await compress(ops, [at('top')], at('far/a.zip'), 'zip', answers('skip')).result;
  equal([result.outcomes.failed.length, exists(dir, 'far/a.zip')], [1, false]);
  equal(await shell(GLib.get_user_cache_dir(), 'ls -A file-tree'), '');
});
