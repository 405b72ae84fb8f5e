import { isOver } from '../../src/platform/progress.js';
import { DuplicateSearch } from '../../src/search/duplicate-search.js';
import { BadQuery } from '../../src/search/query/parse.js';
import { extraCopies, isTied } from '../../src/search/extra-copies.js';
import { answers, causes, engineIn, treeOf } from '../operations/support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, matches, test } from '../support/harness.js';
import { Random } from '../support/random.js';

function start({ dir, defer }, text = 'is:duplicate') {
  let results;
  const search = new DuplicateSearch(fileIn(dir), (latest) => (results = latest));
  defer(() => search.close());
  search.run({ text, mode: 'fuzzy', showHidden: true });
  const paths = ({ members }) =>
    members
      .map(({ path }) => path)
      .sort()
      .join(' ');
  return {
    search,
    results: () => ({ ...results, groups: search.groups }),
    groups: () => results && isOver(results.progress) && search.groups.map(paths),
  };
}

test('equal files are grouped, but not hard links, links, empty files or look-alikes', async (context) => {
  await shell(
    context.dir,
    `mkdir d; head -c 900k /dev/urandom > a.jpg; cp a.jpg d/b.jpg; cp a.jpg $'\\xff.png'; cp a.jpg middle.jpg
     printf '\\0odd' | dd of=middle.jpg bs=1 seek=500000 conv=notrunc status=none; cp middle.jpg middle2.jpg
     echo text > one; ln one hard; ln -s a.jpg link; touch empty1 empty2; mkfifo pipe1 pipe2
     echo same > x; cp x y; cp x shut; chmod 0 shut`,
  );
  await becomes(start(context).groups, [
    '\\xff.png a.jpg d/b.jpg',
    'middle.jpg middle2.jpg',
    'x y',
  ]);
  await becomes(start(context, 'is:duplicate ext:jpg !middle').groups, ['a.jpg d/b.jpg']);
  const { results } = start(context, '!is:duplicate');
  await becomes(() => results().progress?.error instanceof BadQuery, true);
});

test('the groups are those of a checksum, among random files of few sizes', async (context) => {
  const random = new Random(9);
  const piece = () => random.pick(['a', 'b']).repeat(random.pick([4096, 131_072]));
  const texts = Array.from({ length: 120 }, () => piece() + piece() + random.pick(['x', 'y']));
  makeFiles(context.dir, { ...texts });
  const expected = [...new Set(texts)]
    .map((text) => texts.flatMap((other, at) => (other === text ? `${at}` : [])).sort())
    .flatMap((group) => (group.length > 1 ? group.join(' ') : []));
  const { groups } = start(context);
  await becomes(() => groups()?.sort?.(), expected.sort());
});

test('extra copies are never all, and groups follow an operation', async (context) => {
  makeFiles(context.dir, { 'keep/a': '11', 'keep/b': '11', c: '11', x: '2', y: '2' });
  await shell(context.dir, 'touch -d 2001-01-01 c; touch -d 2030-01-01 keep/b y');
  const { search, groups, results } = start(context);
  await becomes(groups, ['c keep/a keep/b', 'x y']);
  const extra = (keeping) =>
    results()
      .groups.flatMap((group) => extraCopies(group, keeping, () => true).map(({ path }) => path))
      .sort();
  equal(extra('oldest'), ['keep/a', 'keep/b', 'y']);
  equal(extra('newest'), ['c', 'keep/a', 'x']);
  equal(
    [extra({ folder: 'keep' }), extra({ folder: 'kee' }), extra({ folder: '' })],
    [['c'], [], []],
  );
  await shell(context.dir, 'rm c y');
  await search.update(['c', 'y']);
  equal(groups(), ['keep/a keep/b']);
  makeFiles(context.dir, { y: '2' });
  await search.update(['y']);
  equal(groups(), ['keep/a keep/b', 'x y']);
});

test('among equal dates the likely original stays, whatever the length of its path', async (context) => {
  await shell(
    context.dir,
    `mkdir -p Pictures/Album Backup old; echo 1 > Pictures/Album/a.jpg; echo 22 > Pictures/Album/b.jpg
     cp -a Pictures/Album Backup; cp -a Pictures/Album/a.jpg 'a (copy).jpg'; cp -a Pictures/Album/b.jpg 'b (2).jpg'
     echo 333 > gold; cp -a gold old/g; echo 4444 > x; mkdir d; cp -a x d/x
     echo 55555 > new; cp new 'new copy'; touch -d 2001-01-01 'new copy'`,
  );
  const { groups, results } = start(context);
  await becomes(() => groups()?.length, 5);
  const kept = (keeping) =>
    results()
      .groups.flatMap((group) =>
        group.members.filter((match) => !extraCopies(group, keeping, () => true).includes(match)),
      )
      .map(({ path }) => path);
  const originals = ['Pictures/Album/a.jpg', 'Pictures/Album/b.jpg', 'gold', 'x'];
  equal(kept('oldest').sort(), [...originals, 'new copy'].sort());
  equal(kept('newest').sort(), [...originals, 'new'].sort());
  equal(results().groups.filter((group) => isTied(group, 'oldest', () => true)).length, 4);
});

test('a copy stays if the one to keep was edited, removed, or made a link to it', async ({
  dir,
}) => {
  for (const verb of ['trash', 'delete']) {
    const names = ['edited', 'removed', 'linked', 'same'];
    for (const folder of ['keep', 'go'])
      makeFiles(
        dir,
        Object.fromEntries(names.map((name) => [`${verb}/${folder}/${name}`, 'text'])),
      );
    await shell(
      `${dir}/${verb}/keep`,
      'printf tExt > edited; touch -r same edited; rm removed; ln -sf ../go/linked linked',
    );
    const { ops, at } = engineIn(`${dir}/${verb}`);
    const pairs = names.map((name) => ({ copy: at(`go/${name}`), kept: at(`keep/${name}`) }));
    matches(causes(await ops[verb]([at('go')], answers(), pairs).result)[0], /^It stays/);
    const result = await ops[verb](
      pairs.map(({ copy }) => copy),
      answers(),
      pairs,
    ).result;
    equal(Object.keys(treeOf(at('go'))), ['edited', 'linked', 'removed']);
    equal([result.outcomes.done.length, result.outcomes.failed.length], [1, 3]);
  }
});

test('files that cannot be read for comparing are counted', async (context) => {
  await shell(context.dir, 'echo same | tee a b c d; echo another size > e; chmod 0 a c e');
  const { groups, results } = start(context);
  await becomes(groups, ['b d']);
  equal(results().progress, { state: 'incomplete', gaps: ['2 unreadable files'] });
});
