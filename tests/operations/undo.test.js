import { makeFiles, readText, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { answers, causes, done, engineIn, NEVER, treeOf } from './support.js';

test('undoing a copy that was edited puts it in the Trash and says so', async ({ dir }) => {
  makeFiles(dir, { f: 'F', 'z/': '' });
  const { ops, at, all } = engineIn(dir);
  await done(ops.copy(all('f'), at('z'), NEVER));
  makeFiles(dir, { 'z/f': 'edited' });
  const { summary } = await done(ops.undo(NEVER));
  equal(summary, 'Undone: Copied “f” to “z” · 1 item that had changed since is in the Trash');
  equal(treeOf(at('z')), {});
  await done(ops.redo(NEVER));
  equal(readText(dir, 'z/f'), 'edited');
});

test('undo leaves newer work alone, and says what it could not restore', async ({ dir }) => {
  const taken = 'Another item now has its name.';
  const move = ({ ops, all, at }) => ops.move(all('f'), at('z'), NEVER);
  const cases = [
    [({ ops, at }) => ops.rename(at('f'), 'g', NEVER), 'echo new > f', taken],
    [({ ops, all }) => ops.trash(all('f'), NEVER), 'echo new > f', taken],
    [move, 'echo new > f', taken],
    [move, 'echo other > g; mv g z/f', 'It has since been replaced by another item.'],
    [move, 'rm z/f', 'It has since been moved or deleted.'],
    [({ ops, at }) => ops.newFile(at(), 'n', NEVER), 'echo new > n', 'It is no longer empty.'],
    [({ ops, at }) => ops.newFolder(at(), 'n', NEVER), 'touch n/new', 'It is no longer empty.'],
    [
      ({ ops, all }) => ops.setPermissions(all('f'), 0o777, NEVER),
      'chmod 600 f',
      'Its permissions have since been changed.',
    ],
  ];
  for (const [index, [act, interfere, cause]] of cases.entries()) {
    const top = `${dir}/${index}`;
    makeFiles(top, { f: 'F', 'z/': '' });
    const engine = engineIn(top);
    await done(act(engine));
    await shell(top, interfere);
    const before = treeOf(engine.at());
    equal(causes(await engine.ops.undo(answers('skip')).result), [cause], interfere);
    equal(treeOf(engine.at()), before);
  }
});

test('an undo that is cancelled can be taken up again', async ({ dir }) => {
  makeFiles(dir, { 'x/f': 'F', 'x/g': 'G', 'z/': '' });
  const { ops, at, all } = engineIn(dir);
  await done(ops.move(all('x/f', 'x/g'), at('z'), NEVER));
  makeFiles(dir, ['x/f']);
  equal((await ops.undo(answers('cancel')).result).cancelled, true);
  await shell(dir, 'rm -r x');
  await done(ops.undo(NEVER));
  equal(treeOf(at()), { 'x/': '', 'x/f': 'F', 'x/g': 'G', 'z/': '' });
});

test('a toast undoes its own step, once; a new step ends redo', async ({ dir }) => {
  makeFiles(dir, ['a', 'b']);
  const { ops, at } = engineIn(dir);
  const { step } = await done(ops.rename(at('a'), 'a2', NEVER));
  await done(ops.rename(at('b'), 'b2', NEVER));
  const job = ops.undo(NEVER, step);
  equal(ops.undo(NEVER, step), null);
  await done(job);
  equal([treeOf(at()), ops.history.undone], [{ a: '', b2: '' }, [step]]);
  await done(ops.newFile(at(), 'c', NEVER));
  equal(ops.redo(NEVER), null);
});

test('200 steps are kept, and undos that are asked for at once run in order', async ({ dir }) => {
  makeFiles(dir, ['0']);
  const { ops, at } = engineIn(dir);
  for (let step = 0; step < 205; step++)
    await done(ops.rename(at(`${step}`), `${step + 1}`, NEVER));
  await Promise.all(ops.history.done.map(() => done(ops.undo(NEVER))));
  equal(treeOf(at()), { 5: '' });
});
