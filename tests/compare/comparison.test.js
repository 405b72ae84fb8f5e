import { Comparison } from '../../src/compare/comparison.js';
import { idFromText } from '../../src/files/names.js';
import { causeOf, isCancelled } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, runProgram, shell } from '../support/disk.js';
import { equal, ok, rejection, test } from '../support/harness.js';
import { Random } from '../support/random.js';

const comparisonIn = (dir) => new Comparison([fileIn(dir, 'a'), fileIn(dir, 'b')]);

async function updated(comparison) {
  await comparison.update(new Gio.Cancellable());
  const verdict = ({ sides: [a, b], problem }) => problem ?? (a && b ? 'differs' : a ? 'a' : 'b');
  return [...comparison.differences.values()]
    .map((each) => `${[...new Set(each.paths)].join(' = ')}: ${verdict(each)}`)
    .sort();
}

test('contents decide, whatever the dates; links are not followed, and pipes not read', async ({
  dir,
  defer,
}) => {
  const long = 'x'.repeat(300_000);
  makeFiles(dir, {
    ...{ 'a/late': `${long}1`, 'b/late': `${long}2`, 'a/touched': long, 'b/touched': long },
    ...{ 'a/kind/x': '', 'b/kind': '', 'a/n\\xff': '', 'a/locked/x': '', 'b/locked/x': '' },
  });
  await shell(
    dir,
    `touch -r a/late b/late; touch -d 2001-01-01 a/touched; mkfifo a/pipe b/pipe
    ln -s . a/loop; ln -s . b/loop; ln -s late a/link; ln -s touched b/link; chmod 0 b/locked`,
  );
  defer(() => shell(dir, 'chmod 755 b/locked'));
  equal(await updated(comparisonIn(dir)), [
    'kind: differs',
    'late: differs',
    'link: differs',
    'locked: Permission denied',
    'n\\xff: a',
  ]);
});

test('a root that is gone is an error, never “no differences”', async ({ dir }) => {
  makeFiles(dir, ['a/']);
  equal(causeOf(await rejection(updated(comparisonIn(dir)))), 'No such file or directory');
});

test('it can be cancelled', async ({ dir }) => {
  makeFiles(dir, ['a/x', 'b/']);
  const [comparison, cancellable] = [comparisonIn(dir), new Gio.Cancellable()];
  const running = comparison.update(cancellable);
  cancellable.cancel();
  ok(isCancelled(await rejection(running)));
});

test('after random changes, an update agrees with diff', async ({ dir }) => {
  const random = new Random(5);
  makeFiles(dir, ['a/', 'b/']);
  const comparison = comparisonIn(dir);
  for (let round = 0; round < 25; round++) {
    for (let change = 0; change < 4; change++) {
      const folders = Array.from({ length: random.below(3) }, () => `${random.pick('de')}/`).join(
        '',
      );
      const isRemoval = random.below(5) === 0;
      const path = `${random.pick('ab')}/${folders}${random.pick(isRemoval ? 'def' : 'fg')}`;
      if (isRemoval) await shell(dir, 'rm -rf "$1"', path);
      else makeFiles(dir, { [path]: random.pick('12') });
      comparison.invalidate([fileIn(dir, path)]);
    }
    const { stdout } = await runProgram(['diff', '-rq', 'a', 'b'], { cwd: dir });
    const expected = stdout
      .split('\n')
      .filter(Boolean)
      .map((line) =>
        line
          .replace(/^Only in (.)(.*): (.*)/, '$2/$3: $1')
          .replace(/^Files a(\S+) .*/, '$1: differs')
          .slice(1),
      );
    equal(await updated(comparison), expected.sort(), `round ${round}`);
  }
});

test('links in folders that cannot be entered are not taken for equal', async ({ dir, defer }) => {
  makeFiles(dir, ['a/d/', 'b/d/']);
  await shell(dir, 'ln -s one a/d/link; ln -s other b/d/link; chmod 444 a/d b/d');
  defer(() => shell(dir, 'chmod 755 a/d b/d'));
  equal(await updated(comparisonIn(dir)), ['d/link: Permission denied']);
});

test('a folder with many names, some of them dots, is counted right', async ({ dir }) => {
  const names = [
    '...',
    '..a',
    '.b',
    ...Array.from({ length: 500 }, (_none, at) => 'n'.repeat(at % 200) + at),
  ];
  makeFiles(
    dir,
    ['a', 'b'].flatMap((side) => names.map((name) => `${side}/${name}`)),
  );
  equal(await updated(comparisonIn(dir)), []);
});

test('names that differ only in Unicode form are paired, but not those that differ in case', async ({
  dir,
}) => {
  const [composed, decomposed] = ['\u00e9', 'e\u0301'];
  makeFiles(dir, {
    [`a/${composed}/same`]: 'S',
    [`b/${decomposed}/same`]: 'S',
    [`a/${composed}/${composed}`]: 'one',
    [`b/${decomposed}/${decomposed}`]: 'two',
    [`a/${composed}/extra/x`]: 'X',
    'a/Case': 'C',
    'b/case': 'C',
    'a/\\xfe': 'N',
    'b/\\xff': 'N',
  });
  const [left, right] = [composed, decomposed].map(idFromText);
  const comparison = comparisonIn(dir);
  const lasting = [
    'Case: a',
    'case: b',
    '\\xfe: a',
    '\\xff: b',
    `${left}/extra = ${right}/extra: a`,
  ];
  equal(
    await updated(comparison),
    [...lasting, `${left}/${left} = ${right}/${right}: differs`].sort(),
  );
  equal(comparison.counterpartsOf(0)(`${left}/extra/x`), `${right}/extra/x`);
  equal(comparison.counterpartsOf(1)(`${right}/${right}`), `${left}/${left}`);

  makeFiles(dir, { [`b/${decomposed}/${decomposed}`]: 'one' });
  comparison.invalidate([fileIn(dir, `b/${decomposed}/${decomposed}`)]);
  equal(await updated(comparison), lasting.sort());
});

test('folders that lie too deep are not compared, and say so', async ({ dir }) => {
  await shell(dir, 'mkdir -p "a/$1" "b/$1"', 'd/'.repeat(300));
  equal(await updated(comparisonIn(dir)), [`${'d/'.repeat(127)}d: Stopped 128 folders deep`]);
});
