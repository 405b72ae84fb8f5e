import Gio from '../../src/platform/gio.js';
import { hasProgram } from '../../src/platform/subprocess.js';
import { ContentPattern } from '../../src/search/content-pattern.js';
import { excerpt, matchingLines } from '../../src/search/lines.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { pathWith, usePath } from '../support/programs.js';
import { searcher } from '../support/search.js';

const TEXT = 'first\nUn Café à 5 €\nlast café\n';
const ENCODED = ['bom', 'crlf', 'latin', 'nfd', 'utf16be', 'utf16le', 'utf8'];

async function makeEncodings(dir) {
  makeFiles(dir, {
    utf8: TEXT,
    bom: `\ufeff${TEXT}`,
    crlf: TEXT.replaceAll('\n', '\r\n'),
    nfd: TEXT.normalize('NFD'),
  });
  await shell(
    dir,
    'iconv -t cp1252 utf8 > latin; iconv -t utf-16le bom > utf16le; iconv -t utf-16be bom > utf16be',
  );
}

async function useEngine(context, engine) {
  if (engine === 'grep') usePath(context, await pathWith({ missing: ['rg'] }));
  equal(hasProgram('rg'), engine === 'rg');
}

for (const engine of ['rg', 'grep']) {
  const finder = async (context) => {
    await useEngine(context, engine);
    const search = searcher(context);
    return async (text, options) =>
      (await search(text, { mode: 'contents', ...options })).matches
        .map(({ path, lines }) => `${path}:${lines}`)
        .sort();
  };

  test(`${engine}: the same text is found in every encoding`, async (context) => {
    await makeEncodings(context.dir);
    makeFiles(context.dir, { chinese: 'caf高 …\n' });
    const find = await finder(context);
    for (const [text, lines] of [
      ['café', 2],
      ['Café', 1],
      ['à 5 €', 1],
      ['€', 1],
      ['FIRST', 0],
      ['last', 1],
    ]) {
      equal(await find(text), lines ? ENCODED.map((name) => `${name}:${lines}`) : [], text);
    }
  });

  test(`${engine}: queries and names stay text, and what is not text is skipped`, async (context) => {
    const text = 'a.* -e ; {} $(x) "\n';
    makeFiles(context.dir, {
      '-v': text,
      'n\\x0a\\xff:1': text,
      '.dot': text,
      other: 'ab\n',
      binary: `\0\x01${text}`,
      link: { link: '-v' },
      'repo/.gitignore': 'out/\n',
      'repo/out/made': text,
    });
    await shell(context.dir, 'mkfifo notes.txt; git init -q repo');
    const find = await finder(context);
    const expected = ['-v:1', 'n\n\udcff:1:1'];
    for (const query of ['a.*', '-e', ';', '{}', '$(x) "'])
      equal(await find(query), expected, query);
    equal(await find('a.* -e', { showHidden: true, skipIgnored: false }), [
      '-v:1',
      '.dot:1',
      expected[1],
      'repo/out/made:1',
    ]);
  });
}

async function linesIn(dir, name, text) {
  const pattern = new ContentPattern(text);
  const found = [];
  for await (const line of matchingLines(fileIn(dir, name), pattern, new Gio.Cancellable())) {
    found.push(`${line.number}:${excerpt(line, pattern)}`);
  }
  return found;
}

test('matching lines read alike in every encoding', async ({ dir }) => {
  await makeEncodings(dir);
  for (const name of ENCODED) {
    equal(
      (await linesIn(dir, name, 'café')).map((line) => line.normalize()),
      ['2:Un Café à 5 €', '3:last café'],
      name,
    );
  }
});

test('a match is found across reads and in a very long line', async ({ dir }) => {
  makeFiles(dir, { long: `one\n${'é'.repeat(65_532)} needle é${'x'.repeat(400_000)}\nneedle é` });
  const found = await linesIn(dir, 'long', 'needle é');
  equal([found.length, found[0].slice(0, 4), found[1]], [2, '2:…é', '3:needle é']);
});
