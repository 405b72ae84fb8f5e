import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, matches, ok, test } from '../support/harness.js';
import { answers, causes, done, engineIn, exactTreeOf, NEVER, treeOf } from './support.js';

test('copying or deleting a folder leaves what its links point to alone', async ({ dir }) => {
  makeFiles(dir, { 'out/f': 'F', 'a/link': { link: '../out' }, 'z/': '', top: { link: 'out' } });
  const { ops, at, all } = engineIn(dir);
  await done(ops.copy(all('a', 'top'), at('z'), NEVER));
  equal(treeOf(at('z')), { 'a/': '', 'a/link': { link: '../out' }, top: { link: 'out' } });
  const { summary, step } = await done(ops.delete(all('a', 'top', 'z'), NEVER));
  equal([summary, step], ['Permanently deleted 3 items', null]);
  equal(treeOf(at()), { 'out/': '', 'out/f': 'F' });
});

test('a copy keeps dates, modes, extended attributes and pipes', async ({ dir }) => {
  makeFiles(dir, { 'from/a/sub/f': 'F', 'from/a/old': 'O', 'z/': '' });
  const prepare = `cd from/a; mkfifo pipe; setfattr -n user.k -v v sub sub/f; chmod 440 sub/f
    touch -d 1960-01-01 old; touch -d 2001-02-03 sub .; chmod 555 sub .`;
  await shell(dir, prepare);
  const { ops, at, all } = engineIn(dir);
  const job = ops.copy(all('from/a'), at('z'), NEVER);
  equal((await done(job)).summary, 'Copied “a” to “z”');
  equal(exactTreeOf(at('z')), exactTreeOf(at('from')));
  equal(await shell(dir, 'date -r z/a +%F; date -r z/a/sub +%F'), '2001-02-03\n2001-02-03\n');
  equal(job.progress, { bytes: 2, totalBytes: 2, files: 5, totalFiles: 5 });
  await done(ops.undo(NEVER));
  equal(treeOf(at('z')), {});
});

test('a folder is not put inside itself, by way of a link either', async ({ dir }) => {
  makeFiles(dir, { 'a/b/f': 'F', way: { link: 'a/b' }, here: { link: '.' } });
  const { ops, at, all } = engineIn(dir);
  const dates = () => shell(dir, 'find . -printf "%p %C@\\n"');
  const before = await dates();
  for (const verb of ['copy', 'move']) {
    for (const [source, target] of ['a a', 'a a/b', 'a way', 'here/a a/b'].map((p) =>
      p.split(' '),
    )) {
      const { summary } = await ops[verb](all(source), at(target), NEVER).result;
      equal(summary, `Could not ${verb} “a”: A folder cannot be put inside itself.`);
    }
  }
  equal(await dates(), before);
});

test('two files of one name that move together both survive', async ({ dir }) => {
  makeFiles(dir, { 'x/f': 'X', 'y/f': 'YY', 'z/': '' });
  const { ops, at, all } = engineIn(dir);
  const user = answers('keep-both');
  await done(ops.move(all('x/f', 'y/f'), at('z'), user));
  const { incoming, existing, choices, recoverable } = user.asked[0].question;
  equal([incoming.size, existing.size, recoverable], [2, 1, true]);
  equal(choices, ['skip', 'keep-both', 'replace']);
  equal(`${existing.modified}\n`, await shell(dir, 'stat -c %Y z/f'));
  equal(treeOf(at('z')), { f: 'X', 'f (2)': 'YY' });
});

test('pasting a file onto itself numbers it; moving it there does nothing', async ({ dir }) => {
  makeFiles(dir, { 'd/f.txt': 'F', way: { link: 'd' } });
  const { ops, at, all, paths } = engineIn(dir);
  equal(paths((await done(ops.copy(all('d/f.txt'), at('d'), NEVER))).created), ['d/f (2).txt']);
  await done(ops.copy(all('d/f.txt'), at('way'), NEVER));
  equal((await done(ops.move(all('d/f.txt'), at('way'), NEVER))).step, null);
  equal(treeOf(at('d')), { 'f (2).txt': 'F', 'f (3).txt': 'F', 'f.txt': 'F' });
});

for (const verb of ['move', 'copy']) {
  test(`a ${verb} merges folders, and its undo takes only what it added`, async ({ dir }) => {
    makeFiles(dir, { 'x/d/c': 'C', 'x/d/s/g': 'G', 'z/d/e': 'E', 'z/d/s/h': 'H' });
    await shell(dir, 'chmod 750 x/d');
    const { ops, at, all } = engineIn(dir);
    const before = exactTreeOf(at());
    await done(ops[verb](all('x/d'), at('z'), answers({ choice: 'merge', all: true })));
    const merged = { c: 'C', e: 'E', 's/': '', 's/g': 'G', 's/h': 'H' };
    equal([treeOf(at('z/d')), exists(dir, 'x/d')], [merged, verb === 'copy']);
    await done(ops.undo(NEVER));
    equal(exactTreeOf(at()), before);
    await done(ops.redo(NEVER));
    equal([treeOf(at('z/d')), exists(dir, 'x/d')], [merged, verb === 'copy']);
  });
}

test('a folder that is selected with something inside it moves once', async ({ dir }) => {
  makeFiles(dir, { 'a/b/f': 'F', 'z/': '' });
  const { ops, at, all, paths } = engineIn(dir);
  const { moved, touched } = await done(ops.move(all('a/b/f', 'a', 'a'), at('z'), NEVER));
  equal(paths(moved.flatMap(({ from, to }) => [from, to])), ['a', 'z/a']);
  equal(paths(touched), ['z', '']);
  equal(treeOf(at('z')), { 'a/': '', 'a/b/': '', 'a/b/f': 'F' });
});

test('Replace for all keeps the old files, and undo brings them back', async ({ dir }) => {
  makeFiles(dir, {
    'x/f': 'new',
    'x/g': 'new',
    'x/h': 'new',
    'z/f': '1',
    'z/g': '2',
    'z/h/i': '3',
  });
  const { ops, at, all } = engineIn(dir);
  const before = exactTreeOf(at());
  // The answer for files does not reach a folder.
  const user = answers({ choice: 'replace', all: true }, 'replace');
  equal((await done(ops.copy(all('x/f', 'x/g', 'x/h'), at('z'), user))).removed.uris, []);
  equal([treeOf(at('z')), user.asked.length], [treeOf(at('x')), 2]);
  await done(ops.undo(NEVER));
  equal(exactTreeOf(at()), before);
});

test('a file that changes while its conflict is shown is asked about again', async ({ dir }) => {
  makeFiles(dir, { 'x/f': 'new', 'z/f': 'old' });
  const { ops, at, all } = engineIn(dir);
  const user = answers(() => (makeFiles(dir, { 'z/f': 'edited' }), 'replace'), 'skip');
  await done(ops.move(all('x/f'), at('z'), user));
  equal([readText(dir, 'x/f'), readText(dir, 'z/f')], ['new', 'edited']);
});

test('an item cannot replace the folder that holds it', async ({ dir }) => {
  makeFiles(dir, { 'a/a/f': 'F' });
  const { ops, at, all } = engineIn(dir);
  const user = answers('replace');
  await done(ops.move(all('a/a'), at(), user));
  equal([user.asked[0].question.choices, readText(dir, 'a/a/f')], [['skip', 'keep-both'], 'F']);
});

test('what cannot be read can be retried or skipped, and is listed', async ({ dir }) => {
  makeFiles(dir, { 'a/1': '1', 'a/ro/2': '2', 'a/shut/in/3': '3', 'a/ro/4': '4', 'z/': '' });
  await shell(dir, 'chmod 0 a/ro/2 a/ro/4 a/shut; chmod 555 a/ro');
  const { ops, at, all, paths } = engineIn(dir);
  const mend = async ({ file }) => {
    if (file.get_basename() === '4') return 'skip';
    await shell(dir, 'chmod 755 "$1"', file.get_path());
    return 'retry';
  };
  const result = await ops.copy(all('a'), at('z'), answers(mend, mend, mend)).result;
  equal(paths(result.failures.map(({ file }) => file)), ['a/ro/4']);
  equal(causes(result), ['Permission denied']);
  equal(result.summary, 'Part of “a” was left out');
  const copied = { 1: '1', 'ro/': '', 'ro/2': '2', 'shut/': '', 'shut/in/': '', 'shut/in/3': '3' };
  equal(treeOf(at('z/a')), copied);
  equal(await shell(dir, 'stat -c %a z/a/ro; ls -A z'), '555\na\n');
});

test('a read-only target and a missing source are named as the cause', async ({ dir }) => {
  makeFiles(dir, ['f', 'g', 'z/', 'd/kept/f', 'd/goes']);
  await shell(dir, 'chmod 555 z d/kept');
  const { ops, at, all } = engineIn(dir);
  const denied = await ops.copy(all('f', 'g'), at('z'), answers('skip')).result;
  equal(causes(denied), ['Permission denied', 'Permission denied']);
  const missing = await ops.move(all('gone'), at('d'), answers('skip')).result;
  matches(missing.summary, /^Could not move “gone”: No such file/);
  equal(causes(await ops.delete(all('d'), answers('skip')).result), ['Permission denied']);
  equal(treeOf(at('d')), { 'kept/': '', 'kept/f': '' });
});

test('a job waits only for earlier jobs on the same files', async ({ dir }) => {
  makeFiles(dir, { 'a/f': 'F', 'z/a': '', other: '' });
  const { ops, at, all } = engineIn(dir);
  let answer;
  const user = answers(() => new Promise((resolve) => (answer = resolve)));
  const copy = ops.copy(all('a'), at('z'), user);
  const inside = ops.rename(at('a/f'), 'g', NEVER);
  await done(ops.rename(at('other'), 'renamed', NEVER));
  await becomes(() => user.asked.length, 1);
  const shown = ops.jobs.map(({ title, state }) => `${title}: ${state}`);
  equal(shown, ['Copying “a” to “z”: asking', 'Renaming “f” to “g”: waiting']);
  answer('keep-both');
  await Promise.all([done(copy), done(inside)]);
  equal([treeOf(at('z/a (2)')), treeOf(at('a')), ops.jobs], [{ f: 'F' }, { g: 'F' }, []]);
});

test('cancelling ends jobs that ask and jobs that wait', async ({ dir }) => {
  makeFiles(dir, ['f', 'z/f']);
  const { ops, at, all } = engineIn(dir);
  const user = answers(() => new Promise(() => {}));
  const jobs = [ops.copy(all('f'), at('z'), user), ops.delete(all('f'), NEVER)];
  await becomes(() => jobs[0].state, 'asking');
  await Promise.all(ops.jobs.map((job) => (job.cancel(), job.result)));
  for (const job of jobs) equal((await job.result).summary, 'Cancelled');
  ok(exists(dir, 'f'));
});

test('more items than fit in one batch all arrive', async ({ dir }) => {
  const names = Array.from({ length: 600 }, (_item, index) => `x/${index}`);
  makeFiles(dir, { ...Object.fromEntries(names.map((name) => [name, name])), 'z/': '' });
  const { ops, at, all, paths } = engineIn(dir);
  const { created, summary } = await done(ops.copy(all(...names), at('z'), NEVER));
  equal([summary, paths(created)[0]], ['Copied 600 items to “z”', 'z/0']);
  equal(treeOf(at('z')), treeOf(at('x')));
});

test('a folder that may not be entered refuses, and claims no conflict', async ({ dir, defer }) => {
  makeFiles(dir, { f: 'F', 'locked/': '' });
  await shell(dir, 'chmod 0 locked');
  defer(() => shell(dir, 'chmod 700 locked'));
  const { ops, at, all } = engineIn(dir);
  for (const verb of ['copy', 'move']) {
    const user = answers('skip');
    equal(causes(await ops[verb](all('f'), at('locked'), user).result), ['Permission denied']);
    equal(
      user.asked.filter(({ kind }) => kind === 'conflict'),
      [],
    );
  }
  equal(readText(dir, 'f'), 'F');
});
