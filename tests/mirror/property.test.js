// needs: time
// Random pairs of trees. SEQUENCES sets how many, and FAULT_SEED the first seed.
import GLib from 'gi://GLib';

import { isMatch } from '../../src/compare/mirror/plan.js';
import { done, exactTreeOf, NEVER, treeOf } from '../operations/support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { planIn } from './support.js';

const SEQUENCES = Number(GLib.getenv('SEQUENCES') || 25);
const FIRST_SEED = Number(GLib.getenv('FAULT_SEED') || 1);
const NAMES = ['a', 'A', '-b c', 'n\\xff', '\\x5c*\n'];
const TRASH = `${GLib.get_user_data_dir()}/Trash/files`;

/** Contents have one size. Each has a date of its own, unless dates are to tell nothing. */
function plant(dir, random, isQuick) {
  let count = 100;
  const write = (path, number) => {
    makeFiles(dir, { [path]: `${dir.split('/').at(-1)} ${number}` });
    const file = fileIn(dir, path);
    file.set_attribute_uint64('time::modified', 1e9 + (isQuick ? number * 7 : 0), 0, null);
  };
  const fill = (folders, depth) => {
    for (const name of NAMES) {
      const kindOf = () => random.pick(['', '', 'file', 'file', 'link', depth < 2 ? 'folder' : '']);
      const common = random.chance(0.5) && { kind: kindOf(), number: count++ };
      const inside = folders.flatMap((folder) => {
        const { kind, number } = common || { kind: kindOf(), number: count++ };
        const path = `${folder}/${name}`;
        const link = ['a', '..', `${dir}/outside`, `${dir}/a`][number % 4];
        if (kind === 'file') write(path, number);
        else if (kind) makeFiles(dir, kind === 'link' ? { [path]: { link } } : [`${path}/`]);
        return kind === 'folder' ? path : [];
      });
      if (inside.length > 0) fill(inside, depth + 1);
    }
  };
  makeFiles(dir, ['a/always', 'b/', 'outside/own']);
  fill(['a', 'b'], 0);
}

async function runRound(dir, random) {
  const [isQuick, removes] = [random.chance(0.5), random.chance(0.75)];
  plant(dir, random, isQuick);
  const [source, target, outside] = ['a', 'b', 'outside'].map((name) => fileIn(dir, name));
  const untouched = () => [exactTreeOf(source), exactTreeOf(outside)];
  const before = { untouched: untouched(), target: exactTreeOf(target), tree: treeOf(target) };
  const { start, ops, plan } = await planIn(dir, 'a', 'b', { isQuick, removes });
  const { outcomes } = await done(start());
  equal([outcomes.done.length, ops.history.done.length], [plan.items.length, 1]);

  const after = treeOf(target);
  if (removes) equal(after, treeOf(source));
  for (const [path, content] of Object.entries(treeOf(source))) equal(after[path], content, path);
  const left = [...Object.values(after), ...Object.values(treeOf(fileIn(TRASH)))];
  for (const content of Object.values(before.tree))
    ok(content.link || left.includes(content), `${content} is lost`);
  ok(isMatch((await planIn(dir, 'a', 'b', { isQuick, removes })).plan));

  await done(ops.undo(NEVER));
  equal(exactTreeOf(target), before.target, 'after undo');
  await done(ops.redo(NEVER));
  equal(treeOf(target), after, 'after redo');
  equal(untouched(), before.untouched);
}

test(
  `after ${SEQUENCES} random mirrors the sides are equal, nothing is lost, and undo restores`,
  async ({ dir }) => {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEQUENCES; seed++) {
      await shell(dir, 'rm -rf "$1"; mkdir -p "$1"', TRASH);
      await runRound(`${dir}/${seed}`, new Random(seed)).catch((error) => {
        throw new Error(`seed ${seed}: ${error.message}`);
      });
    }
  },
  { limit: 120_000 + SEQUENCES * 4000 },
);
