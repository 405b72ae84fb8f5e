// The default mode, on real folders.
// needs: time
import { makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { searcher } from '../support/search.js';

async function expectAll(context, cases) {
  const search = searcher(context);
  for (const [text, ...expected] of cases) equal((await search(text)).sorted, expected, text);
}

test('words match in any order, in the name and in folders above it', async (context) => {
  makeFiles(context.dir, [
    '2024 tax report.txt',
    'tax/2023/report.pdf',
    'tax/report/x',
    'tax report',
    'report',
  ]);
  const results = await searcher(context)('tax report');
  equal(results.paths, ['tax report', '2024 tax report.txt', 'tax/report', 'tax/2023/report.pdf']);
  equal(results.plan.matcher.rangesIn('report of tax'), [
    [0, 6],
    [10, 13],
  ]);
  await expectAll(context, [
    ['report tax 2024', '2024 tax report.txt'],
    ['"tax report" !txt', 'tax report'],
    ['report !tax', 'report'],
    ['"report tax"'],
    ['"'],
  ]);
});

test('a word with a wildcard is a glob', async (context) => {
  const [a, b, c] = ['A.java', 'src/B.java', 'src/deep/src/é🙂.java'];
  makeFiles(context.dir, [a, b, c, 'A.javax', 'src/deep/C.c', `${'a'.repeat(200)}!`]);
  await expectAll(context, [
    ['*.java', a, b, c],
    ['*.JAVA'],
    ['?.{java,c} !deep', a, b],
    ['e?.java', c],
    ['[!a-b]*.java', c],
    ['src/*.java', b, c],
    ['/src/*.java', b],
    ['/src/**/*.c', 'src/deep/C.c'],
    ['*.java deep', c],
    ['*.java !src/*', a],
    [`${'*a'.repeat(40)}b`],
  ]);
});

test('every kind of accent is overlooked, in both directions', async (context) => {
  const names = [
    'Łódź',
    'Tromsø',
    'Đà Nẵng',
    'İstanbul',
    'Straße',
    'Ærø',
    'John’s',
    'ΟΔΌΣ',
    'plain',
  ];
  makeFiles(context.dir, names);
  const typed = [
    'lodz',
    'tromso',
    'da nang',
    'istanbul',
    'strasse',
    'aero',
    "john's",
    'οδος',
    'płáin',
  ];
  await expectAll(context, [
    ...typed.map((text, at) => [text, names[at]]),
    ['Lodz', 'Łódź'],
    ['ΟΔΟΣ', 'ΟΔΌΣ'],
    ['LODZ'],
  ]);
});

test('names that look like syntax are found in quotes', async (context) => {
  const names = ['size:big', 'what?.txt', '!urgent', 'say "hi"', '[a]*'];
  makeFiles(context.dir, [...names, 'whats.txt', 'urgent']);
  await expectAll(
    context,
    names.map((name) => [`"${name.replaceAll('"', '""')}"`, name]),
  );
});

test('a folder matches only by its name, or where folders are asked for', async (context) => {
  makeFiles(context.dir, ['old.jpg/new', 'old', 'only-hidden/.a', 'empty/']);
  await shell(context.dir, 'touch -d 1960-01-01 old.jpg old');
  await expectAll(context, [
    ['modified:<2020', 'old'],
    ['old modified:<1970 !is:link', 'old'],
    ['modified:1960 is:folder', 'old.jpg'],
    ['!new', 'old'],
    ['type:image'],
    ['*.jpg', 'old.jpg'],
    ['is:empty is:folder', 'empty'],
  ]);
});

test('random queries find what find finds', async (context) => {
  const random = new Random(15);
  const WORDS = ['tax', 'note', 'Plan', 'old', 'x y'];
  const ENDINGS = ['jpg', 'PNG', 'txt', 'tar.gz', 'c', 'mp3'];
  const [folders, script] = [['.'], []];
  for (let number = 0; number < 250; number++) {
    const stem = `${random.pick(folders)}/${random.pick(WORDS)}-${random.pick(WORDS)}${number}`;
    const path = random.chance(0.8) ? `${stem}.${random.pick(ENDINGS)}` : stem;
    if (random.chance(0.15)) script.push(`mkdir '${folders[folders.push(path) - 1]}'`);
    else if (random.chance(0.12))
      script.push(`ln -s ${random.pick(['nowhere', '.', '/etc/passwd'])} '${path}'`);
    else
      script.push(
        `printf %${random.pick([0, 0, 999, 1000, 1001, 5000])}s '${random.pick(['', '', ...WORDS])}' > '${path}'`,
      );
    script.push(
      `touch -hd '${random.pick(['2019-12-31 23:59:59', '2020-01-01', '2023-06-01', '3 days ago', '10 days ago'])}' '${path}'`,
    );
  }
  await shell(context.dir, script.join('\n'));

  const endings = (list) => `( ${list.map((ending) => `-iname '*.${ending}'`).join(' -o ')} )`;
  const since = (date) => `-newermt '${date} 1 second ago'`;
  const FILTERS = [
    ['size:>1k', '-type f -size +1000c'],
    ['size:<1k', '-type f -size -1000c'],
    ['size:1000..1001', '-type f -size +999c -size -1002c'],
    ['modified:<2020', `! ${since('2020-01-01')}`],
    ['modified:2020..2023', `${since('2020-01-01')} ! ${since('2024-01-01')}`],
    ['modified:7d', '-mtime -7'],
    ['ext:png,tar.gz', endings(['png', 'tar.gz'])],
    ['type:image,audio', endings(['jpg', 'png', 'mp3'])],
    ['is:file', '-type f'],
    ['is:folder', '-type d'],
    ['is:link', '-type l'],
    ['is:broken', '-xtype l'],
    ['is:empty', '-empty'],
    ['text:note', "-exec grep -qs note {} ';'"],
  ];
  const randomWord = () => {
    const word = random.pick(WORDS);
    const [name, path] = word === 'Plan' ? ['-name', '-path'] : ['-iname', '-ipath'];
    const text = word.includes(' ') || random.chance(0.5) ? `"${word}"` : `*${word}*`;
    return { text, inName: `${name} '*${word}*'`, inPath: `${path} '*${word}*'` };
  };

  const search = searcher(context);
  let nonEmpty = 0;
  for (let round = 0; round < 100; round++) {
    const some = (most, make) => Array.from({ length: random.below(most + 1) }, make);
    const [words, excluded] = [some(2, randomWord), some(random.below(2), randomWord)];
    const filters = some(2, () => random.pick(FILTERS)).map(([text, tests]) =>
      random.chance(0.25) ? [`!${text}`, `! ( ${tests} )`] : [text, tests],
    );
    const parts = [
      ...words.map(({ text }) => text),
      ...excluded.map(({ text }) => `!${text}`),
      ...filters.map(([text]) => text),
    ];
    if (parts.length === 0) continue;
    const text = parts.splice(random.below(parts.length)).concat(parts).join(' ');
    const takesFolders =
      /(^| )(is:folder|is:empty|!is:file)/.test(text) ||
      (words.length > 0 && filters.every(([filter]) => filter.includes('is:')));
    const tests = [
      takesFolders ? '' : '! -type d',
      text.includes('text:') ? '-type f' : '',
      words.length > 0 ? `( ${words.map(({ inName }) => inName).join(' -o ')} )` : '',
      ...words.map(({ inPath }) => inPath),
      ...excluded.map(({ inPath }) => `! ${inPath}`),
      ...filters.map(([, tests]) => tests),
    ];
    const found = await shell(
      context.dir,
      `find . -mindepth 1 ${tests.join(' ').replace(/[()]/g, '\\$&')} -printf '%P\\n'`,
    );
    const expected = found.split('\n').slice(0, -1).sort();
    equal((await searcher(context)(text)).sorted, expected, text);
    if (round % 10 === 0)
      equal((await search(text)).sorted, expected, `after another query: ${text}`);
    nonEmpty += expected.length > 0;
  }
  ok(nonEmpty > 60);
});
