// Archives as other programs write them: right, or refused with the true cause.
// needs: time
import GLib from 'gi://GLib';

import { encodeAs } from '../../src/files/encoding.js';
import { idFromText } from '../../src/files/names.js';
import { compress, extract } from '../../src/operations/archives/jobs.js';
import { SAMPLES } from '../samples/index.js';
import { bytesOf, extractor, hideSevenZip, rarOf, SEVEN_ZIP, zipOf } from '../support/archives.js';
import { makeFiles, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { answers, done, NEVER, treeOf } from './support.js';

const random = new Random(3);
/** It does not compress well, so that it fills several volumes. */
const TEXT = Array.from({ length: 150_000 }, () => random.below(36 * 36).toString(36)).join('');
/** `treeOf` gives the checksum of a long file. */
const BIG = GLib.compute_checksum_for_string(GLib.ChecksumType.MD5, TEXT, -1);
const TOP = { 'top/': '', 'top/big': TEXT, 'top/link': { link: 'big' }, 'top/small': 'small' };

const TREE = { ...TOP, 'top/big': BIG };

const byText = (tree) =>
  Object.fromEntries(Object.entries(tree).map(([path, value]) => [idFromText(path), value]));
const same = (actual, expected, message) =>
  equal(Object.entries(actual).sort(), Object.entries(expected).sort(), message);

const rarParts = (version, ...names) =>
  Object.fromEntries(
    rarOf(version, 'big', TEXT, names.length).map((bytes, at) => [names[at], bytes]),
  );

test('a set of volumes opens from any of its parts, and a missing part is named', async (context) => {
  const { dir } = context;
  makeFiles(dir, TOP);
  makeFiles(dir, rarParts(5, 'new.part1.rar', 'new.part2.rar', 'new.part3.rar'));
  makeFiles(dir, rarParts(4, 'old.rar', 'old.r00', 'old.r01'));
  await shell(
    dir,
    `zip -qrys 80k split.zip top; tar -cz top | split -b 80k -a 3 --numeric-suffixes=1 - cut.tar.gz.
    for kind in 7z zip; do ${SEVEN_ZIP} a -snl -v80k cut.$kind top; done`,
  );
  await hideSevenZip(context);
  const { extracted, refusal, ops, all } = extractor(dir);
  const sets = [
    ['new.part1.rar', 'new.part2.rar', 'new.part3.rar'],
    ['old.rar', 'old.r00', 'old.r01'],
    ['split.z01', 'split.z02', 'split.zip'],
    ...['7z', 'zip', 'tar.gz'].map((kind) => [1, 2, 3].map((number) => `cut.${kind}.00${number}`)),
  ];
  for (const parts of sets) {
    for (const part of parts.slice(1))
      same(await extracted(part), /^(new|old)/.test(part) ? { big: BIG } : TREE, part);
    const together = await done(extract(ops, all(...parts), all('out')[0], NEVER));
    equal([together.created.length, together.outcomes.done.length], [1, 1], parts[0]);
    await shell(dir, 'rm -r out/*');
    for (const [at, part] of parts.entries()) {
      await shell(dir, 'mv "$1" away', part);
      equal(
        await refusal(parts[(at + 1) % 3]),
        `It is one part of several, and the part “${part}” is missing.`,
      );
      await shell(dir, 'mv away "$1"', part);
    }
  }
});

test('archives that only have the names of parts are each extracted', async ({ dir }) => {
  makeFiles(dir, {
    'a.part1.rar': rarOf(5, 'one', '1')[0],
    'a.part2.rar': rarOf(5, 'two', '2')[0],
  });
  const { ops, all, at } = extractor(dir);
  await done(extract(ops, all('a.part1.rar', 'a.part2.rar'), at('out'), NEVER));
  equal(treeOf(at('out')), { one: '1', two: '2' });
});

test('the first bytes settle the format, not a zip that is stored inside', async ({ dir }) => {
  const letter = SAMPLES['letter.docx'];
  makeFiles(dir, { 'letter.docx': letter, 'a.rar': rarOf(5, 'letter.docx', letter)[0] });
  await shell(
    dir,
    `gzip -k letter.docx; tar -cf a.tar letter.docx; ${SEVEN_ZIP} a -mx0 a.7z letter.docx; cp a.tar tar.zip
    zip -q0 whole.zip letter.docx; head -c -40 whole.zip > cut.zip`,
  );
  const { unpack, refusal } = extractor(dir);
  matches(await refusal('cut.zip'), /damaged or cut off/);
  for (const name of ['a.rar', 'letter.docx.gz', 'a.tar', 'a.7z', 'tar.zip']) {
    await done(unpack(name));
    equal(
      await shell(dir, 'ls out; cmp letter.docx out/letter.docx; rm out/*'),
      'letter.docx\n',
      name,
    );
  }
});

test('single compressed files, odd endings, discs and programs with a zip behind them', async ({
  dir,
}) => {
  makeFiles(dir, { ...TOP, 'notes.txt': TEXT });
  await shell(
    dir,
    `compress -c notes.txt > notes.txt.Z; lzip -k notes.txt; lz4 -q notes.txt notes.txt.lz4; xz -k --format=lzma notes.txt
    (head -c 1000 notes.txt | gzip; tail -c +1001 notes.txt | gzip) > notes.txt.gz
    tar -czf 'x.tar(1).gz' top; tar --lzip -cf x.tar.lz top; bsdtar --format newc -czf x.cpio.gz top
    genisoimage -quiet -R -graft-points -o x.iso top=top; zip -qry x.zip top; cat <(echo '#!/bin/sh') x.zip > x.jar`,
  );
  const { extracted } = extractor(dir);
  for (const ending of ['Z', 'lz', 'lz4', 'lzma', 'gz'])
    same(await extracted(`notes.txt.${ending}`), { 'notes.txt': BIG }, ending);
  for (const name of ['x.tar(1).gz', 'x.tar.lz', 'x.cpio.gz', 'x.iso', 'x.jar'])
    same(await extracted(name), TREE, name);
});

test('a stream is checked to its end, and ours carry checksums', async ({ dir }) => {
  makeFiles(dir, TOP);
  await shell(dir, 'head -c 50k /dev/urandom > noise');
  const { ops, at, refusal } = extractor(dir);
  await done(compress(ops, [at('noise')], at('a.tar.zst'), 'tar.zst', NEVER));
  await shell(
    dir,
    `tar -czf a.tar.gz noise; gzip -k noise
    for name in a.tar.zst a.tar.gz noise.gz; do printf 1234 | dd of=$name bs=1 seek=20000 conv=notrunc status=none; done
    tar -cf - top/small top/big | head -c 1024 > cut.tar; (tar -c noise; tar -c top) > two.tar
    (gzip < top/small; echo more) > stray.gz`,
  );
  for (const name of ['a.tar.zst', 'a.tar.gz', 'noise.gz', 'cut.tar', 'stray.gz'])
    matches(await refusal(name), /^It is damaged or cut off/);
  matches(await refusal('two.tar'), /Several archives, one after another/);
});

test('a first entry of “/”, and folders that cannot be entered', async ({ dir }) => {
  const entries = [['/'], ['d/', '', { mode: 0o40644 }], ['d/a', 'A', { mode: 0o100000 }]];
  makeFiles(dir, { 'cloud.zip': zipOf(entries), 'void.zip': zipOf([['/']]) });
  const { unpack, refusal } = extractor(dir);
  equal(await refusal('void.zip'), 'It holds no files.');
  await done(unpack('cloud.zip'));
  equal(await shell(dir, 'test -x out/d -a -w out/d; cat out/d/a'), 'A');
});

test('every entry arrives, whatever its name', async ({ dir }) => {
  const utf8 = { flags: 0x800 };
  const long = 'я'.repeat(200);
  const entries = [
    ['é', '1', utf8],
    ['e\u0301', '2', utf8],
    ['twice.txt', '3'],
    ['twice.txt', '4'],
    ['both', '5'],
    ['both/x', '6'],
    [Uint8Array.of(0x4d, 0x81, 0x6c, 0x6c), '7', utf8],
    [`${long}.txt`, '8', utf8],
    ['', '9'],
  ];
  makeFiles(dir, { 'a.zip': zipOf(entries), f: 'old' });
  await shell(dir, 'ln f g; tar -cf a.tar f g f; rm f; printf new > f; tar -rf a.tar f');
  const { extracted } = extractor(dir);
  const names = {
    é: '1',
    'e\u0301': '2',
    'twice (2).txt': '3',
    'twice.txt': '4',
    'both (2)': '5',
    'both/': '',
    'both/x': '6',
    Müll: '7',
    [`${long.slice(75)}.txt`]: '8',
    a: '9',
    '': '',
  };
  same(
    await extracted('a.zip'),
    byText(Object.fromEntries(Object.entries(names).map(([name, text]) => [`a/${name}`, text]))),
  );
  same(await extracted('a.tar'), { 'a/': '', 'a/f': 'new', 'a/f (2)': 'old', 'a/g': 'old' });
});

const LEGACY_NAMES = [
  ['zip', 'CP850', 'Bücher/Größe und Übersicht.txt'],
  ['zip', 'CP850', 'Données/Résumé de la réunion à Genève.txt'],
  ['zip', 'CP852', 'Zdjęcia/Wakacje w Łodzi, część pierwsza.txt'],
  ['zip', 'CP737', 'Έγγραφα/Ετήσια έκθεση της εταιρείας.txt'],
  ['zip', 'CP862', 'מסמכים/דוח שנתי של החברה.txt'],
  ['zip', 'CP932', '資料/会議の議事録と予定表.txt'],
  ['tar', 'LATIN1', 'Bücher/Größe und Übersicht.txt'],
  ['tar', 'KOI8-R', 'Документы/Годовой отчёт.txt'],
];

test('names in the code pages of older systems are made legible', async ({ dir }) => {
  const { extracted } = extractor(dir);
  for (const [kind, encoding, path] of LEGACY_NAMES) {
    const script = `rm -f $1.*; export LC_ALL=C; name=$(printf %s "$2" | iconv -f UTF-8 -t $1); mkdir in; cd in; mkdir "\${name%/*}"; printf 1 > "$name"
      ${kind === 'zip' ? 'zip -qr' : 'tar -cf'} ../$1.${kind} *; cd ..; rm -r in`;
    await shell(dir, script, encoding, path);
    same(
      await extracted(`${encoding}.${kind}`),
      byText({ [path.replace(/\/.*/, '/')]: '', [path]: '1' }),
      encoding,
    );
  }
  // Its second byte is that of a backslash.
  makeFiles(dir, { 'b.zip': zipOf([[encodeAs('会議の予定表', 'Shift-JIS'), bytesOf('')]]) });
  same(await extracted('b.zip'), byText({ 会議の予定表: '' }));
});

test('with a password, links are right and damage is called damage', async (context) => {
  const { dir } = context;
  makeFiles(dir, TOP);
  await shell(
    dir,
    `zip -qryP right old.zip top; ${SEVEN_ZIP} a -snl -pright -mem=AES256 aes.zip top
    for kind in old aes; do cp $kind.zip bad-$kind.zip; printf 1234 | dd of=bad-$kind.zip bs=1 seek=90000 conv=notrunc status=none; done
    zip -qP right two.zip top/small; zip -qP other two.zip top/big`,
  );
  await hideSevenZip(context);
  const { extracted, refusal } = extractor(dir);
  for (const kind of ['old', 'aes']) {
    same(await extracted(`${kind}.zip`, answers('right')), TREE, kind);
    matches(await refusal(`bad-${kind}.zip`, 'out', 'right'), /^It is damaged/);
  }
  matches(
    await refusal('two.zip', 'out', 'right'),
    /top\/big.* has another password|unless the password is wrong/,
  );
});

const makeForSevenZip = (dir) => {
  makeFiles(dir, TOP);
  return shell(
    dir,
    `${SEVEN_ZIP} a -snl -mm=Deflate64 big.zip top; ${SEVEN_ZIP} a -snl -psüß data.7z top
    ${SEVEN_ZIP} a -snl -psüß -mhe -v80k names.7z top; genisoimage -quiet -udf -hide '*' -o udf.iso top/big top/small
    cp big.zip bad.zip; printf 1234 | dd of=bad.zip bs=1 seek=90000 conv=notrunc status=none`,
  );
};

test('7-Zip reads what libarchive cannot, under the same checks', async ({ dir }) => {
  await makeForSevenZip(dir);
  await shell(
    dir,
    `${SEVEN_ZIP} a -psüß up.7z top/small; ${SEVEN_ZIP} rn -psüß up.7z top/small ../small`,
  );
  const { extracted, refusal } = extractor(dir);
  same(await extracted('big.zip'), TREE);
  for (const name of ['data.7z', 'names.7z.002'])
    same(await extracted(name, answers('wrong', 'süß')), TREE, name);
  matches(await refusal('bad.zip'), /^It is damaged or cut off/);
  await shell(dir, 'printf 1234 | dd of=data.7z bs=1 seek=90000 conv=notrunc status=none');
  matches(await refusal('data.7z', 'out', 'süß', 'süß'), /^It is damaged, unless the password/);
  matches(await refusal('up.7z'), /leads out of the folder/);
  await shell(dir, 'genisoimage -quiet -udf -o both.iso top/big top/small');
  same(await extracted('both.iso'), { 'both/': '', 'both/big': BIG, 'both/small': 'small' });
});

test('without 7-Zip, the method is named', async (context) => {
  await makeForSevenZip(context.dir);
  await hideSevenZip(context);
  const { refusal } = extractor(context.dir);
  matches(await refusal('big.zip'), /cannot be read here \(Deflate64\)\. With 7-Zip installed/);
  matches(await refusal('udf.iso'), /\(UDF\)/);
  for (const name of ['data.7z', 'names.7z.001'])
    matches(await refusal(name), /^It is encrypted .* With 7-Zip/);
});
