import { Pacer } from '../../src/platform/schedule.js';
import { extraFolders } from '../../src/search/folders/extra-folders.js';
import { BadQuery } from '../../src/search/query/parse.js';
import { phrasesOf } from '../../src/ui/find/group-wording.js';
import { answers, causes, done, engineIn, treeOf } from '../operations/support.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { album, find, lasts, lineOf, linesIn, pairsFor } from '../support/duplicate-folders.js';
import { becomes, equal, matches, test } from '../support/harness.js';
import { Random } from '../support/random.js';

test('equal but for litter, and held by another, are said in one finding', async (context) => {
  makeFiles(context.dir, { ...album('A'), ...album('B'), ...album('C'), 'C/more.jpg': 'third…' });
  makeFiles(context.dir, { 'A/.DS_Store': 'mac', 'B/raw/Thumbs.db': 'windows', 'B/empty/': '' });
  const { groups, lines } = await find(context);
  equal(lines(), ['A = B < C']);
  equal(groups[0].gain, 22);
  equal(phrasesOf(groups[0]).at(-1), 'Not counting .DS_Store, Thumbs.db');
  await shell(context.dir, 'rm -r B');
  equal(phrasesOf((await find(context)).groups[0])[0], '“C” holds all of “A” and more');
});

test('only the outermost are found, by the space to gain, whatever their names', async (context) => {
  makeFiles(context.dir, {
    ...album('Pictures/Trip'),
    'Pictures/own': 'only here',
    ...album('Backup/2019/Trip'),
    'card/IMG_1': 'second',
    'card/IMG_2': 'only on the card',
    'third/b.jpg': 'second',
    'x/1': 'a long text, and longer',
    'y/sub/2': 'a long text, and longer',
  });
  const { groups, lines } = await find(context);
  equal(lines(), ['x = y', 'third = Pictures/Trip/raw < card', 'Pictures/Trip = Backup']);
  equal(
    groups.map(({ gain, namesDiffer }) => [gain, namesDiffer]),
    [
      [23, true],
      [12, false],
      [11, false],
    ],
  );
});

test('copies side by side in one folder are found, and not taken for that folder', async (context) => {
  makeFiles(context.dir, { ...album('all/Trip'), ...album('all/Trip copy') });
  equal(await linesIn(context), ['all/Trip = all/Trip copy']);
});

test('all that would go with a folder counts', async (context) => {
  const cases = {
    'echo x > B/.hidden-note': ['A < B'],
    'git init -q .; echo "*.o" > .gitignore; echo x > B/x.o': ['A < B'],
    'printf FIRST > B/a.jpg': ['A/raw = B/raw'],
    'ln -s a.jpg A/l; ln -s a.jpg B/other-name': ['A = B'],
    'ln -s a//1 A/l; ln -s a//2 B/l': ['A/raw = B/raw'],
    'touch A/todo B/todo': ['A = B'],
    'touch A/todo B/done': ['A/raw = B/raw'],
    'mkfifo A/pipe B/pipe': ['A/raw = B/raw'],
    'mkdir B/Thumbs.db; echo x > B/Thumbs.db/x': ['A < B'],
    'ln -s x B/Thumbs.db': ['A < B'],
    'mkdir A/shut B/shut; chmod 0 A/shut B/shut': ['A/raw = B/raw'],
    'chmod 0 A/a.jpg B/a.jpg': ['A/raw = B/raw'],
    'ln -f A/a.jpg B/a.jpg; chmod 0 A/a.jpg': ['A/raw = B/raw'],
    'chmod 444 A/raw B/raw': [],
    "mv B $'\\xff'; ln -s $'\\xfe' A/$'\\xfd'; cp -a A/$'\\xfd' $'\\xff'": ['A = \\xff'],
    'rm -r A B; mkdir A B; touch A/e B/e': [],
  };
  for (const [at, [script, expected]] of Object.entries(cases).entries()) {
    const dir = `${context.dir}/${at}`;
    makeFiles(dir, { ...album('A'), ...album('B') });
    await shell(dir, script);
    const found = await find({ ...context, dir }, '', { skipIgnored: true });
    equal([script, found.lines()], [script, expected]);
    equal(
      [script, found.progress.state],
      [script, /chmod/.test(script) ? 'incomplete' : 'complete'],
    );
  }
});

test('words, sizes and hidden files choose the folders, and filters for files are refused', async (context) => {
  makeFiles(context.dir, { ...album('Trip'), ...album('Trip 2'), ...album('.cache/Trip') });
  makeFiles(context.dir, { 'x/1': 'tiny', 'y/1': 'tiny' });
  equal(await linesIn(context), ['Trip = Trip 2', 'x = y']);
  equal(await linesIn(context, 'trip'), ['Trip = Trip 2']);
  equal(await linesIn(context, 'size:>8'), ['Trip = Trip 2']);
  equal(await linesIn(context, 'size:>8', { showHidden: true }), ['Trip = .cache = Trip 2']);
  for (const filter of ['ext:jpg', 'size:huge!'])
    equal((await find(context, filter)).progress.error instanceof BadQuery, true);
});

test('a Trash holds nothing for another folder', async (context) => {
  makeFiles(context.dir, { ...album('A'), ...album('disk/.Trash-1000/files/A'), 'disk/x': 'more' });
  equal(await linesIn(context), []);
});

test('findings follow operations', async (context) => {
  makeFiles(context.dir, { ...album('A'), ...album('B'), ...album('C') });
  const { search, lines } = await find(context);
  await shell(context.dir, 'rm -r A');
  await search.update(['A']);
  equal(search.groups.map(lineOf), ['B = C']);
  makeFiles(context.dir, { 'C/raw/new': 'something' });
  await search.update(['C/raw/new']);
  await becomes(lines, ['B < C']);
});

test('extra folders leave those that stay whole', async (context) => {
  makeFiles(context.dir, { ...album('A'), ...album('B'), 'Z/b': 'second' });
  makeFiles(context.dir, { 'card/1': 'photo 1', 'Photos/1': 'photo 1', 'Photos/2': 'photo two' });
  await shell(context.dir, 'touch -d 2001-01-01 Z/b; touch -d 2002-01-01 A/a.jpg A/raw/b.jpg');
  const { groups, lines } = await find(context);
  equal(lines(), ['A = B', 'card < Photos', 'Z = A/raw']);
  const extra = async (keeping) => (await extraFolders(groups, keeping, lasts, new Pacer())).paths;
  equal(await extra('oldest'), ['B', 'Z']);
  equal(await extra('newest'), ['A']);
  equal(await extra({ folder: 'B' }), ['A']);
  equal(await extra({ folder: 'Photos' }), ['card']);
  equal(await extra({ folder: '' }), []);
  const emptied = async (...paths) => (await pairsFor(context.dir, groups, paths)).emptied;
  equal(
    [await emptied('A', 'Z'), await emptied('A', 'B'), await emptied('A/a.jpg', 'B')],
    [0, 1, 1],
  );
  equal([await emptied('card'), await emptied('card', 'Photos')], [0, 1]);
});

test('among random folders, findings are true, and all their gains can be had together', async (context) => {
  const random = new Random(4);
  let count = 0;
  for (let round = 0; round < 25; round++) {
    const dir = `${context.dir}/${round}`;
    const files = {};
    const name = () => random.pick(['p', 'q', 'r']);
    for (let at = 0; at < 22; at++) {
      const folder = Array.from({ length: random.pick([1, 2, 2, 3]) }, name).join('/');
      files[`${folder}/${at}`] = random.pick(['a', 'b', 'c', 'dd', 'ee', 'fff']);
    }
    makeFiles(dir, files);
    const inside = (top) => (path) => path.startsWith(`${top}/`);
    const textsOf = (paths) => [...new Set(paths.map((path) => files[path]))].sort();
    const below = (top) => textsOf(Object.keys(files).filter(inside(top)));
    const { groups } = await find({ ...context, dir });
    count += groups.length;
    for (const { members, holder } of groups) {
      for (const { path } of members) equal(below(path), below(members[0].path));
      if (!holder) continue;
      equal(
        below(members[0].path).filter((text) => !below(holder.path).includes(text)),
        [],
      );
      equal(below(holder.path).length > below(members[0].path).length, true);
    }
    const choices = [
      groups.flatMap((group) => group.members.slice(group.holder ? 0 : 1).map(({ path }) => path)),
    ];
    for (const keeping of ['oldest', 'newest', { folder: 'p' }])
      choices.push((await extraFolders(groups, keeping, lasts, new Pacer())).paths);
    for (const going of choices) {
      const left = Object.keys(files).filter((path) => !going.some((top) => inside(top)(path)));
      equal(textsOf(left), textsOf(Object.keys(files)));
      const { pairs, emptied } = await pairsFor(dir, groups, going);
      equal([emptied, pairs.length], [0, Object.keys(files).length - left.length]);
    }
  }
  equal(count > 50, true);
});

for (const verb of ['trash', 'delete']) {
  async function prepare(context, name, item = 'out/B') {
    const dir = `${context.dir}/${name}`;
    makeFiles(dir, {
      ...album('A'),
      ...album('out/B'),
      'out/B/raw/Thumbs.db': 'x',
      'out/own': 'other',
    });
    await shell(
      dir,
      'mkdir out/B/empty; for d in A out/B; do ln -s a.jpg $d/link; touch $d/none; done',
    );
    const { groups } = await find({ ...context, dir });
    const { pairs } = await pairsFor(dir, groups, [item]);
    const { ops, at } = engineIn(dir);
    return { dir, ops, start: () => ops[verb]([at(item)], answers(), pairs) };
  }

  test(`${verb}: a duplicate folder goes with its litter, alone or in another`, async (context) => {
    for (const [at, item] of ['out/B', 'out', 'out/B/raw'].entries()) {
      const { dir, ops, start } = await prepare(context, at, item);
      const before = treeOf(fileIn(dir));
      await done(start());
      equal(exists(dir, item), false);
      equal(exists(dir, 'A/raw/b.jpg'), true);
      if (verb === 'delete') continue;
      await done(ops.undo(answers()));
      equal(treeOf(fileIn(dir)), before);
    }
  });

  test(`${verb}: a folder stays whole if anything has happened since the search`, async (context) => {
    const cases = [
      ['echo new > out/B/raw/.new', /did not see: .*raw\/\.new$/],
      ['echo new > out/B/empty/new', /did not see/, 'out'],
      ['printf SECOND > out/B/raw/b.jpg', /now differs/],
      ['echo words > out/B/none', /now differs/],
      ['ln -sf raw out/B/link', /now differs|did not see/],
      ['rm A/raw/b.jpg', /is gone/],
      ['mv out/B/raw moved; ln -s ../../moved out/B/raw', /did not see/],
      ['rm -r A; ln -s out/B A', /only copy/],
    ];
    for (const [at, [script, cause, item]] of cases.entries()) {
      const { dir, start } = await prepare(context, at, item);
      await shell(dir, script);
      const before = treeOf(fileIn(dir));
      matches(causes(await start().result).join(), cause);
      equal(treeOf(fileIn(dir)), before);
    }
  });

  test(`${verb}: a folder in it that cannot be read stops it too`, async (context) => {
    const { dir, start } = await prepare(context, 'here');
    await shell(dir, 'echo new > out/B/empty/new; chmod 0 out/B/empty');
    matches(causes(await start().result).join(), /cannot be read/);
    equal(exists(dir, 'out/B/a.jpg'), true);
  });

  test(`${verb}: a file that comes while the others are read stops it`, async (context) => {
    const { dir, start } = await prepare(context, 'here');
    const job = start();
    const { advance } = job;
    job.advance = (items, bytes) => {
      if (bytes > 0 && !exists(dir, 'out/B/late')) makeFiles(dir, { 'out/B/late': 'late' });
      return advance.call(job, items, bytes);
    };
    matches(causes(await job.result).join(), /did not see: .*out\/B\/late$/);
    equal([exists(dir, 'out/B/late'), exists(dir, 'out/B/a.jpg')], [true, true]);
  });
}
