import { numberedNames, stemLength } from '../../src/files/naming.js';
import { checkName, freeName } from '../../src/operations/single.js';
import { makeFiles, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';
import { answers, causes, done, engineIn, NEVER, treeOf } from './support.js';

test('a taken name is numbered before its extension, and stays within 255 bytes', () => {
  const next = (name, isFolder = false) => numberedNames(name, isFolder).next().value;
  equal(
    ['a.txt', 'a (2).txt', 'a.tar.gz', '.bashrc', 'Film (1999).mkv'].map((name) => next(name)),
    ['a (2).txt', 'a (3).txt', 'a (2).tar.gz', '.bashrc (2)', 'Film (1999) (2).mkv'],
  );
  equal(next('v1.2', true), 'v1.2 (2)');
  equal(next(`${'\\xc3\\xa9'.repeat(125)}.text`), `${'\\xc3\\xa9'.repeat(123)} (2).text`);
  equal([stemLength('é.txt', false), stemLength('.git', false)], [1, 4]);
});

test('a bad or taken name gets a message, and is refused by rename too', async ({ dir }) => {
  makeFiles(dir, { a: 'A', b: 'B', broken: { link: 'nowhere' } });
  const { ops, at } = engineIn(dir);
  const before = treeOf(at());
  const cases = [
    ['b', /already exists/],
    ['broken', /already exists/],
    ['é'.repeat(128), /1 byte too long/],
    ['x/y', /cannot contain “\/”/],
    ['..', /cannot be used/],
    ['', /empty/],
  ];
  for (const [name, message] of cases) {
    matches(await checkName(at(), name, at('a')), message);
    matches(causes(await ops.rename(at('a'), name, NEVER).result)[0], message);
    matches(causes(await ops.newFile(at(), name, NEVER).result)[0], message);
  }
  equal(treeOf(at()), before);
  for (const name of ['a', 'A', 'x'.repeat(255)]) equal(await checkName(at(), name, at('a')), null);
  equal([await freeName(at(), 'a', true), await freeName(at(), 'é', true)], ['a (2)', 'é']);
});

test('accepting a name that is not UTF-8 unchanged keeps its bytes', async ({ dir }) => {
  makeFiles(dir, { 'a\\xff': 'A' });
  const { ops, at, paths } = engineIn(dir);
  equal((await done(ops.rename(at('a\\xff'), 'a\ufffd', NEVER))).step, null);
  equal(treeOf(at()), { 'a\\xff': 'A' });
  const { moved } = await done(ops.rename(at('a\\xff'), 'b', NEVER));
  equal(paths([moved[0].from, moved[0].to]), ['a\\xff', 'b']);
  await done(ops.undo(NEVER));
  equal(treeOf(at()), { 'a\\xff': 'A' });
});

test('every operation hits the right file, whatever its name', async ({ dir }) => {
  const names = [
    '\\xff',
    'a\\x0a',
    '<b>&',
    '-rf',
    '%20 %s',
    `"'$(x)*`,
    '\\x5cc\\xfe\\x0a',
    '🙂\u202e',
  ];
  for (const [index, name] of [...names, 'n'.repeat(255)].entries()) {
    const top = `${index}/${name}`;
    makeFiles(dir, { [`${top}/${name}/${name}`]: 'text', [`${top}/to/`]: '' });
    const { ops, at, all } = engineIn(dir);
    const [before, item] = [treeOf(at(top)), treeOf(at(`${top}/${name}`))];
    await done(ops.copy(all(`${top}/${name}`), at(`${top}/to`), NEVER));
    equal(treeOf(at(`${top}/to/${name}`)), item);
    await done(
      ops.move(all(`${top}/${name}/${name}`), at(`${top}/to/${name}`), answers('keep-both')),
    );
    await done(ops.duplicate(all(`${top}/to/${name}`), NEVER));
    await done(ops.trash(all(`${top}/${name}`), NEVER));
    while (ops.history.done.length > 0) await done(ops.undo(NEVER));
    equal(treeOf(at(top)), before);
    await done(ops.delete(all(`${top}/${name}`), NEVER));
    equal(treeOf(at(top)), { 'to/': '' });
  }
});

test('new items and permissions are made, undone and redone', async ({ dir }) => {
  const { ops, at, all, paths } = engineIn(dir);
  const mode = () => shell(dir, 'stat -c %a d/f');
  const result = await done(ops.newFolder(at(), 'd', NEVER));
  equal([paths(result.created), paths(result.touched)], [['d'], ['']]);
  await done(ops.newFile(at('d'), 'f', NEVER));
  await done(ops.setPermissions(all('d/f'), 0o640, NEVER));
  await done(ops.setPermissions(all('d/f'), 0o777, NEVER, 0o100));
  equal(await mode(), '740\n');
  equal(ops.history.done.map(({ title }) => title).slice(1), [
    'Changed the permissions of “f”',
    'Created “f”',
    'Created “d”',
  ]);
  for (let step = 0; step < 4; step++) await done(ops.undo(NEVER));
  equal([treeOf(at()), ops.undo(NEVER)], [{}, null]);
  for (let step = 0; step < 4; step++) await done(ops.redo(NEVER));
  equal(await mode(), '740\n');
});
