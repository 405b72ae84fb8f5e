import Gio from '../../src/platform/gio.js';
import { findLines } from '../../src/search/lines.js';
import { TextPattern } from '../../src/search/text-pattern.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { standIns, usePath } from '../support/programs.js';
import { searcher } from '../support/search.js';
import { saveSentences, SENTENCES } from '../support/sentences.js';

const TEXT = 'first\nUn Café à 5 €\nlast café\n';
const ENCODED = [
  'bare16',
  'bom',
  'cr',
  'crlf',
  'latin',
  'nbsp',
  'nfd',
  'nul',
  'utf16be',
  'utf16le',
  'utf32',
  'utf8',
];

async function makeEncodings(dir) {
  makeFiles(dir, {
    utf8: TEXT,
    bom: `\ufeff${TEXT}`,
    cr: TEXT.replaceAll('\n', '\r'),
    crlf: TEXT.replaceAll('\n', '\r\n'),
    nbsp: TEXT.replaceAll(' ', '\u00a0'),
    nfd: TEXT.normalize('NFD'),
    nul: TEXT.replace('first', 'first\0'),
  });
  await shell(
    dir,
    `iconv -t cp1252 utf8 > latin; iconv -t utf-16le bom > utf16le; iconv -t utf-16be bom > utf16be
     iconv -t utf-16le crlf > bare16; iconv -t utf-32le bom > utf32`,
  );
}

function finder(context) {
  const search = searcher(context);
  return async (text, options) => {
    const { sorted, problem } = await search(text, { mode: 'contents', ...options });
    return problem ?? sorted;
  };
}

const linesIn = (dir, name, text, limit) =>
  findLines(fileIn(dir, name), new TextPattern(text), limit, new Gio.Cancellable());
const lineIn = async (dir, name, text) => (await linesIn(dir, name, text, 1)).at(0) ?? null;

test('the same text is found however it was saved, on the right line', async (context) => {
  await makeEncodings(context.dir);
  makeFiles(context.dir, { chinese: 'caf高 …\n' });
  const find = finder(context);
  for (const text of ['café', 'cafe', 'Café', 'un cafe a 5 €', '€', 'last'])
    equal(await find(text), ENCODED, text);
  for (const text of ['FIRST', 'first un', 'caf e']) equal(await find(text), [], text);
  for (const name of ENCODED) {
    const { line, excerpt, range } = await lineIn(context.dir, name, 'café');
    equal(
      [line, excerpt.normalize(), excerpt.slice(...range).normalize()],
      [2, 'Un Café à 5 €', 'Café'],
      name,
    );
  }
});

test('grep finds the same where rg fails', async (context) => {
  await makeEncodings(context.dir);
  makeFiles(context.dir, { 'sentences/': '' });
  await saveSentences(`${context.dir}/sentences`);
  usePath(context, (await standIns({ rg: 'exit 2' })).PATH);
  const find = finder(context);
  equal(await find('un cafe a 5 €'), ENCODED);
  for (const [at, [encoding, , , words]] of SENTENCES.entries())
    ok((await find(words)).includes(`sentences/${at}`), encoding);
});

test('a sentence in a legacy encoding is found by its words', async (context) => {
  await saveSentences(context.dir);
  const find = finder(context);
  for (const [at, [encoding, , sentence, words]] of SENTENCES.entries()) {
    const found = await lineIn(context.dir, `${at}`, words);
    equal([found?.encoding, found?.line], [encoding, 2], sentence);
    equal([await find(words), await find(sentence)], [[`${at}`], [`${at}`]], sentence);
  }
});

test('a long text must match to its end', async (context) => {
  const start = 'the quick brown fox jumps over the lazy '.repeat(8);
  makeFiles(context.dir, { dog: `${start}dog`, cat: `${start}cat` });
  equal(await finder(context)(`${start}dog`), ['dog']);
});

test('queries and names stay text, and what is not text is skipped', async (context) => {
  const text = 'a.* -e ; {} $(x) "\n';
  makeFiles(context.dir, {
    '-v': text,
    'n\\x0a\\xff:1': text,
    'text.jpg': text,
    '.dot': text,
    other: 'ab\n',
    closed: text,
    binary: `\0\x01\x02\0\0\0${text}`,
    link: { link: '-v' },
    'repo/.gitignore': 'out/\n',
    'repo/out/made': text,
  });
  await shell(
    context.dir,
    'mkfifo notes.txt; git init -q repo; chmod 0 closed; truncate -s 20G sparse',
  );
  const find = finder(context);
  const expected = ['-v', 'n\n\udcff:1', 'text.jpg'];
  for (const query of ['a.*', '-e', ';', '{}', '$(x) "']) equal(await find(query), expected, query);
  equal(
    await find('a.* -e', { showHidden: true, skipIgnored: false }),
    [...expected, '.dot', 'repo/out/made'].sort(),
  );
});

test('a match is found across reads and in a very long line', async ({ dir }) => {
  makeFiles(dir, { long: `one\n${'é'.repeat(65_532)} needle é${'x'.repeat(400_000)}\nlast` });
  const { line, excerpt, range } = await lineIn(dir, 'long', 'needle é');
  equal([line, excerpt.slice(0, 2), excerpt.slice(...range)], [2, '…é', 'needle é']);
  equal((await lineIn(dir, 'long', 'last')).line, 3);
});

test('legacy text is recognised where it begins, and across reads', async (context) => {
  const { 2: sentence } = SENTENCES.find(([name]) => name === 'Shift-JIS');
  await shell(
    context.dir,
    '(seq 40000; yes "$1" | head -n 6000; echo 最後の行) | iconv -f UTF-8 -t SHIFT_JIS > late',
    sentence,
  );
  equal(await finder(context)('最後の行'), ['late']);
  equal((await lineIn(context.dir, 'late', '最後の行')).line, 46_001);
});

test('files whose contents cannot be read are counted', async (context) => {
  await shell(context.dir, "echo needle | tee a b $'c\\nd'; chmod 0 b c*");
  const { sorted, plan } = await searcher(context)('text:needle');
  equal([sorted, plan.contents.unreadFiles.size], [['a'], 2]);
});

test('each matching line is given once, across chunks and with any line ending', async ({
  dir,
}) => {
  const lines = Array.from({ length: 30_000 }, (_none, at) =>
    at % 7 === 0 ? `a needle, needle ${'x'.repeat(at % 90)}` : `hay ${at}`,
  );
  const expected = lines.flatMap((line, at) => (line.includes('needle') ? at + 1 : []));
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    makeFiles(dir, { text: lines.join(lineEnd) });
    const numbers = async (limit) =>
      (await linesIn(dir, 'text', 'needle', limit)).map(({ line }) => line);
    equal(await numbers(Infinity), expected);
    equal(await numbers(3), [1, 8, 15]);
  }
});

test('large files with no ending are told from programs by their start, in every encoding', async (context) => {
  await shell(
    context.dir,
    `{ seq 9000; echo 'the needle'; } > plain
     for to in UTF-16 UTF-16LE UTF-16BE UTF-32; do iconv -t $to plain > $to; done
     { printf '\\0\\0\\376\\377'; iconv -t UTF-32BE plain; } > UTF-32BE
     cat /bin/sh plain > program`,
  );
  const texts = ['UTF-16', 'UTF-16BE', 'UTF-16LE', 'UTF-32', 'UTF-32BE', 'plain'];
  equal((await searcher(context)('text:"the needle"')).sorted, texts);
  await shell(context.dir, 'cp plain a-locked; chmod 0 a-locked');
  const { sorted, progress } = await searcher(context)('text:"the needle"');
  equal([sorted, progress.gaps], [texts, ['1 unreadable file']]);
});
