// needs: time
import { FuzzyPattern } from '../../src/search/fuzzy.js';
import { fillingRows, MATCH_LIMIT } from '../../src/search/matches.js';
import { Search } from '../../src/search/search.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, matches, ok, test } from '../support/harness.js';
import { standIns, usePath } from '../support/programs.js';
import { Random } from '../support/random.js';
import { REQUEST, searcher } from '../support/search.js';

const paths = (results) => results.paths;
const sorted = (results) => results.sorted;
const total = ({ matches }) => matches.count + matches.weaker;

/** The slow and obvious reading of whether one word matches the last name of a path. */
function wordMatches(word, path) {
  const exact = word !== word.toLowerCase();
  const letters = (text) => [
    ...(exact ? text : text.toLowerCase()).normalize('NFD').replace(/\p{M}/gu, ''),
  ];
  const holds = (name, part) => {
    const wanted = letters(part);
    return (
      letters(name).reduce((done, letter) => done + (letter === wanted[done]), 0) === wanted.length
    );
  };
  const [parts, names] = [word.split('/'), path.split('/')];
  const [last, name] = [parts.pop(), names.pop()];
  const folders = parts.filter(Boolean);
  const found = names.reduce(
    (done, each) => done + (done < folders.length && holds(each, folders[done])),
    0,
  );
  return holds(name, last) && found === folders.length;
}

function plainMatch(query, path) {
  const words = query.split(/\s+/).filter(Boolean);
  const lineage = path.split('/').map((_name, at, names) => names.slice(0, at + 1).join('/'));
  return (
    words.some((word) => wordMatches(word, path)) &&
    words.every((word) => lineage.some((each) => wordMatches(word, each)))
  );
}

test('random queries match what a plain matcher matches', async (context) => {
  const random = new Random(5);
  const pieces = ['a', 'b', 'C', 'é', 'e\u0301', 'Ü', '1', '_', ' ', '漢', '🙂', '+', '\n'];
  const word = (most) =>
    Array.from({ length: 1 + random.below(most) }, () => random.pick(pieces)).join('');
  const all = new Set();
  const folders = [''];
  while (all.size < 300) {
    const path = random.pick(folders) + word(6);
    if (all.has(path)) continue;
    all.add(path);
    const isFolder = random.chance(0.2);
    if (isFolder) folders.push(`${path}/`);
    makeFiles(context.dir, [isFolder ? `${path}/` : path]);
  }
  let nonEmpty = 0;
  for (let round = 0; round < 120; round++) {
    const text = random.chance(0.3) ? `${word(2)}/${word(2)}` : word(3);
    const results = await searcher(context)(text);
    const expected = [...all].filter((path) => plainMatch(text, path));
    equal(total(results), expected.length, JSON.stringify(text));
    ok(paths(results).every((path) => expected.includes(path)));
    const whole = expected.filter(
      (path) => path.split('/').at(-1).includes(text) && !/\s/.test(text),
    );
    ok(
      whole.every((path) => paths(results).includes(path)),
      'a literal match is always shown',
    );
    nonEmpty += expected.length > 0;
  }
  ok(nonEmpty > 60);
});

test('whole names, prefixes, word starts and shallow files win', async (context) => {
  const ranked = [
    'x/y/main',
    'main.c',
    'x/main.c',
    'mainly',
    'the_main',
    'theMain.c',
    'domain',
    'my-app-index',
  ];
  makeFiles(context.dir, [...ranked, 'tomatoing']);
  const search = searcher(context);
  const results = await search('main');
  equal([paths(results), total(results)], [ranked, ranked.length + 1]);
  equal(paths(await search('tmtng')), ['tomatoing']);
  equal(paths(await search('Main')), ['theMain.c']);
});

test('on a real tree the file that is meant comes first', async (context) => {
  const search = searcher({ ...context, dir: '/usr/share' });
  for (const [text, first] of [
    ['adwaita', 'icons/Adwaita'],
    ['gschemas.comp', 'glib-2.0/schemas/gschemas.compiled'],
    ['adw/index.theme', 'icons/Adwaita/index.theme'],
    ['mime/freedesktop xml', 'mime/packages/freedesktop.org.xml'],
  ]) {
    equal(paths(await search(text))[0], first);
  }
});

test('highlights cover whole characters, with their accents', () => {
  equal(new FuzzyPattern('cafe').rangesIn('le cafe\u0301.txt'), [[3, 8]]);
  equal(new FuzzyPattern('fb').rangesIn('🙂 offFooBar'), [
    [6, 7],
    [9, 10],
  ]);
});

test('globs and regular expressions match names, or paths if they hold a slash', async (context) => {
  makeFiles(context.dir, [
    'a.txt',
    'B.TXT',
    'src/c.ts',
    'src/deep/d.ts',
    'x\\xff.txt',
    'l\\x0af.txt',
    'e\u0301.md',
    '[1].md',
    '-v',
  ]);
  const search = searcher(context);
  const glob = async (text) => sorted(await search(text, { mode: 'glob' }));
  const regex = async (text) => sorted(await search(text, { mode: 'regex' }));
  equal(await glob('*.txt'), ['B.TXT', 'a.txt', 'l\nf.txt', 'x\udcff.txt']);
  equal(await glob('?.{TXT,ts}'), ['B.TXT', 'src/c.ts', 'src/deep/d.ts']);
  equal(await glob('src/*.ts'), ['src/c.ts']);
  equal(await glob('/src/**/[!c].ts'), ['src/deep/d.ts']);
  equal([await glob('é.md'), await glob('\\[1].md')], [['e\u0301.md'], ['[1].md']]);
  equal(await regex('^\\w\\.t(s|xt)$'), ['B.TXT', 'a.txt', 'src/c.ts', 'src/deep/d.ts']);
  equal([await regex('p/d'), await regex('-v')], [['src/deep/d.ts'], ['-v']]);
  equal((await search('t\\.?s', { mode: 'regex' })).plan.matcher.rangesIn('é.ts'), [[2, 4]]);
});

test('a bad or runaway pattern gets a note', async (context) => {
  makeFiles(context.dir, [`${'a'.repeat(60)}!b`]);
  const search = searcher(context);
  const problem = async (text, mode) => (await search(text, { mode })).problem;
  matches((await problem('(a', 'regex')).text, /^Not a valid pattern: missing/);
  equal(await problem('[a', 'glob'), { text: 'A “[” is not closed', isQueryToBlame: true });
  equal(await problem('^(a|aa)+b$', 'regex'), {
    text: 'This pattern takes too much work',
    isQueryToBlame: true,
  });
});

test('hidden files follow the setting, links are not followed, unreadable folders are counted', async (context) => {
  makeFiles(context.dir, {
    hit1: '',
    '.d/hit2': '',
    'd/.hidden': 'secret\n',
    'd/secret/hit3': '',
    'd/hit-link': { link: '..' },
    'closed/hit4': '',
  });
  await shell(context.dir, 'chmod 000 closed');
  const search = searcher(context);
  const results = await search('hit');
  equal(
    [sorted(results), [...results.survey.coverage.gaps.keys()]],
    [['d/hit-link', 'hit1'], ['closed']],
  );
  equal(results.list.find(({ path }) => path === 'd/hit-link').isFolder, true);
  equal(sorted(await search('hit', { showHidden: true })), [
    '.d/hit2',
    'd/hit-link',
    'd/secret/hit3',
    'hit1',
  ]);
});

test('what git ignores is skipped, in every repository below the root', async (context) => {
  makeFiles(context.dir, {
    'one/.gitignore': 'build/\n*.log\n',
    'two/.gitignore': '*\n!*/\n!keep.hit\n',
    ...Object.fromEntries(
      [
        'hit.log',
        'one/hit',
        'one/build/hit',
        'one/new/hit.log',
        'one/new/hit',
        'two/a/keep.hit',
        'two/a/hit',
        'two/hit',
      ].map((path) => [path, '']),
    ),
  });
  await shell(context.dir, 'git init -q one; git init -q two');
  const results = await searcher(context)('hit');
  equal(
    [sorted(results), results.survey.exclusions.skipsIgnored],
    [['hit.log', 'one/hit', 'one/new/hit', 'two/a/keep.hit'], true],
  );
  equal(total(await searcher(context)('hit', { skipIgnored: false })), 8);
  const below = (path) => searcher({ ...context, dir: `${context.dir}/${path}` })('hit');
  equal(sorted(await below('one')), ['hit', 'new/hit']);
  await shell(context.dir, 'ln -s one/new link');
  equal(sorted(await below('link')), ['hit']);
  equal(sorted(await below('one/new')), ['hit']);
  equal(sorted(await below('one/build')), ['hit']);
});

test('a file made or deleted since the last query is reflected', async (context) => {
  makeFiles(context.dir, ['a/old-note']);
  const search = searcher(context);
  equal(paths(await search('not')), ['a/old-note']);
  await shell(context.dir, 'mv a/old-note a/new-note');
  equal(paths(await search('note')), ['a/new-note']);
});

test('past the limit the best are kept and all are counted', async (context) => {
  const { PATH } = await standIns({
    find: `printf 'd./d\\0'; seq -f './d/x%g' 120000 | tr '\\n' '\\0'; printf './zx\\0./x\\0'`,
  });
  usePath(context, PATH);
  const { matches, paths } = await searcher(context)('x');
  equal([matches.count, paths.length, paths.slice(0, 2)], [120_002, MATCH_LIMIT, ['x', 'd/x1']]);
  equal(
    [new Set(paths).size, paths.includes('d/x99999'), paths.includes('zx')],
    [MATCH_LIMIT, true, false],
  );
});

test('a new query and closing leave no process behind', async ({ dir, defer }) => {
  makeFiles(dir, ['root/', 'pids']);
  const { PATH } = await standIns({
    find: `printf '1 1.0 ./a\\0'; echo $$ >> ../pids; exec sleep 600`,
    grep: 'echo $$ >> ../pids; exec sleep 600',
    rg: 'echo $$ >> ../pids; exec sleep 600',
  });
  usePath({ defer }, PATH);
  const alive = () =>
    shell(
      dir,
      'for pid in $(cat pids); do /bin/grep -qs "^State:.[RS]" /proc/$pid/status && echo -n + || echo -n -; done',
    );
  const search = new Search(fileIn(dir, 'root'), () => {});
  search.run({ ...REQUEST, text: 'a', mode: 'contents' });
  await becomes(alive, '++');
  search.run({ ...REQUEST, text: 'ab', mode: 'contents' });
  await becomes(alive, '+-+');
  search.close();
  await becomes(alive, '---');
});

test('an update looks at the changed files alone', async (context) => {
  makeFiles(context.dir, { 'a/x.tmp': '1', 'b/y.tmp': '22', 'b/keep': '', 'c/z.tmp': '333' });
  const search = searcher(context);
  equal((await search('*.tmp')).size, 6);
  await shell(
    context.dir,
    'mv a b/moved; rm b/y.tmp; echo 1234 > new.tmp; touch unseen.tmp .dot.tmp',
  );
  const results = await search.update('a', 'b/moved', 'b/y.tmp', 'new.tmp', '.dot.tmp');
  equal([results.sorted, results.size], [['b/moved/x.tmp', 'c/z.tmp', 'new.tmp'], 9]);
  ok((await search('*.tmp')).sorted.includes('unseen.tmp'), 'the next query walks again');
});

test('an update knows when a folder stops being empty, and brings up no weak match', async (context) => {
  makeFiles(context.dir, { 'a/': '', 'b/junk': '1', 'b/c/just-a-trunk': '1' });
  const search = searcher(context);
  equal((await search('is:empty')).sorted, ['a']);
  await shell(context.dir, 'mv b/c/just-a-trunk a/jaunk');
  equal((await search.update('b/c/just-a-trunk', 'a/jaunk')).sorted, ['b/c']);
  equal((await search('junk')).sorted, ['b/junk']);
  await shell(context.dir, 'rm b/junk; cp a/jaunk b');
  equal((await search.update('b/junk', 'b/jaunk')).sorted, []);
});

test('an update leaves out what git ignores and what a .hidden file lists', async (context) => {
  makeFiles(context.dir, {
    'r/.gitignore': 'out/\n',
    'r/out/': '',
    'r/out/o': '',
    '.hidden': 'h\n',
    'h/': '',
  });
  await shell(context.dir, 'git init -q r');
  const search = searcher(context);
  await search('hit');
  makeFiles(context.dir, ['r/out/hit', 'h/hit', 'r/hit', 'r/.git/hit']);
  equal((await search.update('r/out/hit', 'h/hit', 'r/hit', 'r/.git/hit')).sorted, ['r/hit']);
});

test('a screenful of matches counts the rows of their folders, each once', () => {
  const matches = ['a/b/1', 'a/b/2', 'a', 'c/3', '4'].map((path) => ({ path }));
  equal(
    [1, 3, 4, 5, 6, 7, 8].map((rows) => fillingRows(matches, rows).length),
    [1, 1, 2, 4, 4, 5, 5],
  );
});
