// needs: time
import { CACHE_LIMITS } from '../../src/index/cache-folder.js';
import { narrowed, readColumns, writeColumns } from '../../src/index/column-file.js';
import { stampOf } from '../../src/index/stamps.js';
import { DuplicateSearch } from '../../src/search/duplicate-search.js';
import { isOver } from '../../src/platform/progress.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { REQUEST, searcher } from '../support/search.js';
import { newSettings } from '../support/settings.js';
import { filesIn, letStampsSettle, noteListings, start } from './support.js';

const FILES = ['top/a/hit', 'top/a/deep/hit', 'top/b/hit', 'top/b/other', 'top/.dot/hit'];
const HITS = ['a/deep/hit', 'a/hit', 'b/hit'];

async function indexed(context, files = FILES) {
  makeFiles(context.dir, files);
  await letStampsSettle();
  equal((await start(context).search('top', 'hit')).remembered, null);
}

test('the answer comes from memory first, and only changed folders are read again', async (context) => {
  await indexed(context);
  const listed = await noteListings(context);
  equal((await start(context).search('top', 'hit')).remembered, HITS);
  equal(await listed(), []);

  await shell(context.dir, 'mv top/b/hit top/b/hit2');
  await letStampsSettle();
  const { remembered, sorted } = await start(context).search('top', 'hit');
  equal([remembered, sorted, await listed()], [HITS, ['a/deep/hit', 'a/hit', 'b/hit2'], ['./b']]);

  equal((await start(context).search('top/a', 'hit')).remembered, ['deep/hit', 'hit']);
  const all = await start(context).search('top', 'hit', { showHidden: true });
  equal([all.sorted, await listed()], [['.dot/hit', ...sorted], ['./.dot']]);
});

test('a folder that changed within a tick of being read has no stamp', () => {
  const stamps = ['99.5 7', '99.99 7', '99.0 7', '97.0 7', '200.5 7'].map((printed) =>
    stampOf(printed, 100_000),
  );
  equal(stamps.map(Boolean), [true, false, false, true, false]);
  ok(stampOf('99.5 7', 100_000) !== stampOf('99.5 8', 100_000));
});

test('sizes and dates follow the first search, and a measurement brings all', async (context) => {
  makeFiles(context.dir, {
    'top/a/large': 'x'.repeat(5000),
    'top/small': 'x',
    'other/large': 'x'.repeat(5000),
  });
  const { store } = start(context);
  await searcher({ ...context, dir: `${context.dir}/top` }, store)('small');
  await eventually(async () =>
    ok((await (await store.memoryOf(fileIn(context.dir, 'top'))).index()).hasDetails),
  );
  await store.settled;
  equal((await start(context).search('top', 'size:>1k')).remembered, ['a/large']);

  await letStampsSettle();
  await start(context).measure('other');
  const listed = await noteListings(context);
  equal(
    [(await start(context).search('other', 'lar')).remembered, await listed()],
    [['large'], []],
  );
  equal((await start(context).search('other', 'size:>1k modified:today')).remembered, ['large']);
});

test('what git ignores and .hidden lists is remembered, and read again though no folder changed', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'top/r/.gitignore': 'build\n',
    'top/r/build/hit': 'x',
    'top/.hidden': 'hit\n',
    'top/hit': '',
    'top/r/hit': '',
  });
  await shell(dir, 'git init -q top/r');
  await indexed(context, []);
  equal((await start(context).search('top', 'hit')).remembered, ['r/hit']);
  equal((await start(context).search('top', 'size:>0')).sorted, ['r/build/hit']);
  await shell(dir, 'echo hit > top/r/.gitignore; : > top/.hidden');
  equal((await start(context).search('top', 'hit')).sorted, ['hit']);
  await shell(dir, ': > top/r/.gitignore');
  equal((await start(context).search('top', 'hit')).sorted, ['hit', 'r/build/hit', 'r/hit']);
});

test('an unreadable folder is never remembered as empty', async (context) => {
  await indexed(context);
  const gapsAndHits = async () => {
    await letStampsSettle();
    const { progress, sorted } = await start(context).search('top', 'hit');
    return [progress.gaps, sorted];
  };
  for (const mode of ['0', '400']) {
    await shell(context.dir, `chmod ${mode} top/a`);
    const expected = [['1 unreadable folder'], mode === '0' ? ['b/hit'] : ['a/hit', 'b/hit']];
    equal([await gapsAndHits(), await gapsAndHits()], [expected, expected]);
    await shell(context.dir, 'chmod 700 top/a');
    equal(await gapsAndHits(), [undefined, HITS]);
  }
});

test('a link that has come to lead to a folder is one, and names need not be UTF-8', async (context) => {
  await shell(
    context.dir,
    `mkdir -p top/$'\\xff'; touch top/$'\\xff/hit\\xfe'; ln -s ../target top/hit`,
  );
  await indexed(context, []);
  await shell(context.dir, `mkdir target; touch top/$'\\xff/hit\\n2'`);
  const { remembered, list } = await start(context).search('top', 'hit');
  equal(remembered, ['\\xff/hit\\xfe', 'hit']);
  equal(list.map(({ path, isFolder }) => `${path} ${isFolder}`).sort(), [
    '\\xff/hit\\x0a2 false',
    '\\xff/hit\\xfe false',
    'hit true',
  ]);
});

test('duplicates that start from the index are those of the disk now', async (context) => {
  makeFiles(context.dir, {
    'top/a': 'same',
    'top/b': 'same',
    'top/c': 'longer',
    'top/d': 'longer',
    'top/e': 'x',
  });
  await start(context).measure('top');
  await shell(context.dir, 'cd top; rm d; printf same > e; printf xx > f; printf xx > g');
  const { store } = start(context);
  const search = await new Promise((resolve) => {
    const each = new DuplicateSearch(
      fileIn(context.dir, 'top'),
      ({ progress }) => isOver(progress) && resolve(each),
      store,
    );
    each.run({ ...REQUEST, text: 'is:duplicate' });
  });
  const groups = search.groups.map(({ members }) => members.map(({ path }) => path).sort());
  equal(groups, [
    ['a', 'b', 'e'],
    ['f', 'g'],
  ]);
  await store.settled;
});

test('numbers come back as they were stored', async ({ dir }) => {
  const lists = [[], [0, 255], [256], [65_536], [2 ** 32], [-1], [0.5]];
  await writeColumns(fileIn(dir, 'f'), 'test 1', { facts: '\udcff', columns: lists.map(narrowed) });
  const { facts, columns } = await readColumns(fileIn(dir, 'f'), 'test 1');
  equal(
    [facts, columns, columns.map((column) => column.BYTES_PER_ELEMENT)],
    ['\udcff', lists, [1, 1, 2, 4, 8, 8, 8]],
  );
  equal(await readColumns(fileIn(dir, 'f'), 'test 2'), null);
});

test('a file with any byte changed, or cut off anywhere, gives the right index or none', async (context) => {
  const { dir } = context;
  await indexed(context);
  const [name] = await filesIn(dir);
  const file = fileIn(dir, `cache/${name}`);
  const read = () => readColumns(file, 'file-tree names 1');
  const whole = await read();
  const [, bytes] = file.load_contents(null);
  ok(whole.columns.length > 0);
  for (let at = 0; at < bytes.length; at++) {
    for (const damaged of [
      bytes.map((byte, place) => (place === at ? byte ^ 0x10 : byte)),
      bytes.slice(0, at),
    ]) {
      makeFiles(dir, { [`cache/${name}`]: damaged });
      equal((await read()) ?? whole, whole, `at ${at}`);
    }
  }
  const { remembered, sorted } = await start(context).search('top', 'hit');
  equal([remembered, sorted], [null, HITS]);
  equal((await start(context).search('top', 'hit')).remembered, HITS);
});

test('it is private, small, and made by two copies at once without harm', async (context) => {
  const { dir } = context;
  const names = Array.from(
    { length: 3000 },
    (_none, at) => `top/folder${at % 300}/an-ordinary-name-${at}`,
  );
  makeFiles(dir, names);
  await Promise.all([0, 1, 2].map(() => start(context).search('top', 'size:>1')));
  const [mode, size, ...others] = (await shell(dir, 'stat -c "%a %s" cache/*')).trim().split(/\s/);
  equal([mode, others], ['600', []]);
  ok(size <= 50 * 3300, `${size} bytes`);
  equal((await start(context).search('top', '"name-2999"')).remembered, [
    'folder299/an-ordinary-name-2999',
  ]);
});

test('past its limits the oldest index goes, and so does what a crash left', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['1/hit', '2/hit', '3/hit', 'cache/x.names.1.part']);
  await shell(dir, 'touch -d "-1 hour" cache/*');
  await start(context).search('1', 'hit');
  equal((await filesIn(dir)).length, 1);
  const size = await start(context).store.size();
  for (const limit of [{ bytes: 2.5 * size }, { files: 2 }]) {
    const run = start(context, { limits: { ...CACHE_LIMITS, ...limit } });
    await run.store.clear();
    for (const root of ['1', '2', '3']) await letStampsSettle().then(() => run.search(root, 'hit'));
    equal((await filesIn(dir)).length, 2);
    equal((await start(context).search('3', 'hit')).remembered, ['hit']);
    equal((await start(context).search('1', 'hit')).remembered, null);
  }
});

test('turned off, it forgets all and stores nothing', async (context) => {
  await indexed(context);
  const settings = newSettings();
  const run = start(context, { settings });
  equal((await run.search('top', 'hit')).remembered, HITS);
  settings.set_boolean('remember-folders', false);
  await becomes(() => filesIn(context.dir), []);
  const { remembered, sorted } = await run.search('top', 'hit');
  await run.measure('top');
  equal([remembered, sorted, await filesIn(context.dir)], [null, HITS, []]);
});
