// needs: mounts, failed closes
import GLib from 'gi://GLib';

import { textOf } from '../../src/files/names.js';
import { finishCycles } from '../../src/operations/rename/cycles.js';
import { Proposals } from '../../src/operations/rename/proposal.js';
import { Renamer } from '../../src/operations/rename/rule.js';
import { renameMany } from '../../src/operations/tidying.js';
import Gio from '../../src/platform/gio.js';
import { makeImage, withExif } from '../preview/samples.js';
import { fileIn, makeFiles, runProgram, shell } from '../support/disk.js';
import { EIO, mountFaulty, setFaults } from '../support/faulty-drive.js';
import { equal, matches, ok, rejection, test } from '../support/harness.js';
import {
  answers,
  causes,
  childOfTest,
  done,
  engineIn,
  NEVER,
  SKIP_ALL,
  treeOf,
} from './support.js';

const PLAIN = { find: '', replace: '', letterCase: 'keep', firstNumber: 1 };

const start = ({ ops, at }, pairs, user = NEVER) =>
  renameMany(
    ops,
    Object.entries(pairs).map(([from, to]) => ({ from: at(from), to: at(to) })),
    user,
  );

async function propose(dir, names, rule) {
  const files = names.map((name) => ({ file: fileIn(dir, name), isFolder: false }));
  const cancellable = new Gio.Cancellable();
  return new Proposals(files, cancellable).of({ ...PLAIN, ...rule }, cancellable);
}

test('rules make the names that they say', () => {
  const modified = new Date(2024, 2, 1, 23, 30).getTime() / 1000;
  for (const [name, rule, expected] of [
    ['a.a.a', { find: 'a', replace: 'b' }, 'b.b.a'],
    ['a.a.a', { find: 'a', replace: 'b', includesEndings: true }, 'b.b.b'],
    ['x (1).tar.gz', { find: ' (1)' }, 'x.tar.gz'],
    ['a.b.txt', { find: '.', replace: '$1\\1$$' }, 'a$1\\1$$b.txt'],
    ['12-ab.txt', { find: '(\\d+)-(.*)', replace: '$2 \\1$$', isRegex: true }, 'ab 12$.txt'],
    ['IMG_1.JPG', { replace: 'Trip {nnn}', firstNumber: 8 }, 'Trip 010.JPG'],
    ['a.txt', { replace: '{modified} {name} {n} {{n} {x}' }, '2024-03-01 a 3 {n} {x}.txt'],
    ["THE cat's-été.TXT", { letterCase: 'title' }, "The Cat's-Été.TXT"],
    ['A.TXT', { letterCase: 'lower', includesEndings: true }, 'a.txt'],
    ['cafe\\xcc\\x81.txt', { find: 'é', replace: 'e' }, 'cafe.txt'],
    ['.bashrc', { replace: '{name} old' }, '.bashrc old'],
  ]) {
    const id = name.replace('é', '\\xc3\\xa9').replace('é', '\\xc3\\xa9');
    equal(textOf(new Renamer({ ...PLAIN, ...rule }).nameFor({ name: id, modified }, 2)), expected);
  }
  const renamer = new Renamer({ ...PLAIN, find: 'a', replace: 'b' });
  equal(renamer.nameFor({ name: 'a\\xff.c' }, 0), 'b\\xff.c');
  equal(renamer.nameFor({ name: 'e\\xcc\\x81' }, 0), 'e\\xcc\\x81');
});

test('clashes, impossible names and runaway patterns are told beforehand', async ({ dir }) => {
  const long = `${'a'.repeat(60)}!`;
  makeFiles(dir, ['a1.txt', 'a2.txt', 'd/a3.txt', '2.txt', '.h', 'h', long]);
  const problems = async (names, rule) =>
    (await propose(dir, names, rule)).map(({ problem }) => problem);
  const several = 'Several items would get this name.';
  equal(await problems(['a1.txt', 'a2.txt', 'd/a3.txt'], { replace: 'x' }), [
    several,
    several,
    null,
  ]);
  equal(await problems(['a1.txt', 'a2.txt'], { find: 'a' }), [null, 'Another item has this name.']);
  equal(await problems(['h'], { replace: '.h' }), ['Another item has this name.']);
  equal(await problems(['a1.txt', '2.txt'], { replace: '{n}', firstNumber: 2 }), [null, null]);
  equal(await problems(['a1.txt'], { find: 'a1' }), ['The name cannot be empty.']);
  equal(await problems(['a1.txt'], { find: 'a', replace: '/' }), ['A name cannot begin with “/”.']);
  for (const find of ['(', '^(a+)+$'])
    matches(
      (await rejection(propose(dir, [long], { find, isRegex: true }))).message,
      /^This regular expression cannot/,
    );
});

test('a photo is named by its day, and a file without one keeps its name', async ({ dir }) => {
  await makeImage(dir, 'a.jpg', '8x8', 'xc:red');
  await shell(dir, 'cp a.jpg b.jpg; mkfifo pipe.jpg');
  withExif(`${dir}/b.jpg`, 1);
  const proposals = await propose(dir, ['a.jpg', 'pipe.jpg', 'b.jpg'], { replace: '{taken}' });
  equal(
    proposals.map(({ newName }) => newName),
    ['a.jpg', 'pipe.jpg', '2024-03-01.jpg'],
  );
});

test('a chain, a swap, and a folder with a file inside succeed, and undo as one', async ({
  dir,
}) => {
  makeFiles(dir, { 1: 'one', 2: 'two', 3: 'three', 'd/x': 'x', 'd/y': 'y', 'e/z': 'z' });
  const engine = engineIn(dir);
  const before = treeOf(engine.at());
  const pairs = { d: 'e', e: 'd', 1: '2', 2: '3', 3: '4', 'd/x': 'd/y', 'd/y': 'd/x' };
  equal((await done(start(engine, pairs))).summary, 'Renamed 7 items');
  const after = {
    2: 'one',
    3: 'two',
    4: 'three',
    'd/': '',
    'd/z': 'z',
    'e/': '',
    'e/x': 'y',
    'e/y': 'x',
  };
  equal(treeOf(engine.at()), after);
  await done(engine.ops.undo(NEVER));
  equal(treeOf(engine.at()), before);
  await done(engine.ops.redo(NEVER));
  equal(treeOf(engine.at()), after);
});

test('a name that was taken meanwhile stops its chain, and overwrites nothing', async ({ dir }) => {
  makeFiles(dir, { a: 'a', b: 'b', c: 'late', x: 'x' });
  const engine = engineIn(dir);
  const result = await start(engine, { a: 'b', b: 'c', x: 'y' }, answers(SKIP_ALL)).result;
  equal(causes(result), Array(2).fill('Another item now has its name.'));
  equal(treeOf(engine.at()), { a: 'a', b: 'b', c: 'late', y: 'x' });
});

test('a failure or a kill at any rename leaves each file under its old or its new name', async (context) => {
  const pairs = { a: 'b', b: 'c', c: 'a', x: 'y', y: 'z' };
  const [parentDir, settings] = ['RENAME_DIR', 'RENAME_FAULTS'].map((name) => GLib.getenv(name));
  if (parentDir) {
    setFaults(fileIn(parentDir), {
      ...JSON.parse(settings),
      kill: GLib.file_read_link('/proc/self'),
    });
    return start(engineIn(parentDir), pairs).result;
  }
  const drive = await mountFaulty(context, 'far');
  const dir = `${context.dir}/far`;
  let recovered = 0;
  for (const times of [1, 1000, 'kill']) {
    for (let after = 0; after < 6; after++) {
      drive.set({});
      await shell(dir, 'rm -f ./*; for name in a b c x y; do printf $name > $name; done');
      const faults = { at: 'rename', after, errno: EIO, times: times === 'kill' ? 1 : times };
      if (times === 'kill') {
        await runProgram(
          ...childOfTest('a kill at any', {
            RENAME_DIR: dir,
            RENAME_FAULTS: JSON.stringify(faults),
          }),
        );
      } else {
        drive.set(faults);
        const { outcomes } = await start(engineIn(dir), pairs, answers(SKIP_ALL)).result;
        ok(
          outcomes.failed.length > 0 && outcomes.done.length + outcomes.failed.length === 5,
          `${after}`,
        );
      }
      drive.set({});
      recovered += (await finishCycles()).length;
      const found = Object.entries(treeOf(fileIn(dir)));
      equal(found.map(([, was]) => was).sort(), Object.keys(pairs));
      for (const [name, was] of found)
        ok([was, pairs[was]].includes(name), `${was} is ${name}: ${times} ${after}`);
    }
  }
  ok(recovered > 0, 'no swap was cut short');
});
