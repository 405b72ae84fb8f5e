// Random trees are sorted, flattened and pruned. No contents may be lost, the disk must become what
// was shown, and undo must bring each tree back. SEQUENCES and FAULT_SEED say which seeds run.
import GLib from 'gi://GLib';

import { joinPath, parentPath } from '../../src/files/paths.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { carryOut, planFor, WAYS } from './order-support.js';
import { done, engineIn, exactTreeOf, NEVER } from './support.js';

const SEQUENCES = Number(GLib.getenv('SEQUENCES') || 12);
const FIRST_SEED = Number(GLib.getenv('FAULT_SEED') || 1);
const FOLDERS = ['a', 'A', 'b', '2020', '07', 'Images', 'images', '.h', '.git'];
const STEMS = ['x', 'X', 'x (2)', '\\xff', '._x', 'a', '2021', 'Other'];
/** None of these can have a date taken, which another process would have to read. */
const ENDINGS = ['.gif', '.GIF', '.bmp', '.gif.xmp', '.xmp', '.avi', '.txt', ''];
const DATES = ['2020-07-01', '2020-07-02', '2021-01-01'].map((day) => Date.parse(day) / 1000);

function plant(dir, random) {
  const folders = [''];
  const taken = new Set();
  for (let count = 0; count < 40; count++) {
    const isFolder = random.chance(0.3);
    const name = isFolder ? random.pick(FOLDERS) : random.pick(STEMS) + random.pick(ENDINGS);
    const path = joinPath(random.pick(folders), name);
    if (taken.has(path)) continue;
    taken.add(path);
    const set = (attribute, type, value) =>
      fileIn(dir, path)[`set_attribute_${type}`](attribute, value, 0, null);
    if (isFolder) {
      folders.push(path);
      makeFiles(dir, [`${path}/`]);
      set('unix::mode', 'uint32', random.pick([0o700, 0o755, 0o2775]));
    } else if (random.chance(0.08)) {
      makeFiles(dir, { [path]: { link: random.pick(['..', 'x.gif', 'a', '../b']) } });
    } else {
      makeFiles(dir, { [path]: `c${count}` });
      set('time::modified', 'uint64', random.pick(DATES));
    }
  }
}

/** The tree that a plan shows, with no modes for folders. */
function shownBy(plan, tree) {
  const shown = { ...tree };
  for (const { from } of plan.groups.flat()) delete shown[from];
  for (const { from, to } of plan.groups.flat()) {
    ok(!(to in tree) && !(to in shown), `${to} is taken`);
    shown[to] = tree[from];
  }
  for (const folder of plan.newFolders) shown[`${folder}/`] = '';
  for (const folder of plan.removed.keys()) delete shown[`${folder}/`];
  return shown;
}

const plain = (tree) =>
  Object.keys(tree)
    .sort()
    .map((path) => [path, path.endsWith('/') ? '' : tree[path]]);

test(
  `${SEQUENCES} random trees become what was shown, and come back`,
  async (context) => {
    let steps = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEQUENCES; seed++) {
      const dir = `${context.dir}/${seed}`;
      const random = new Random(seed);
      const { ops, at } = engineIn(dir);
      plant(dir, random);
      const trees = [exactTreeOf(at())];
      for (let turn = 0; turn < 3; turn++) {
        const tree = trees.at(-1);
        const way = random.pick([...WAYS, 'flatten']);
        const some = Object.keys(tree).filter(() => random.chance(0.4));
        const items = random.chance(0.3) ? some.map((path) => path.replace(/\/$/, '')) : null;
        const options = { items, isDeep: random.chance(0.7) };
        const what = `seed ${seed}, turn ${turn}: ${way}`;
        const plan = await planFor(way, at(), options);
        for (const group of plan.groups)
          equal(new Set(group.map(({ to }) => parentPath(to))).size, 1, what);
        const { step } = await done(carryOut(ops, way, plan, NEVER));
        const now = exactTreeOf(at());
        equal(plain(now), plain(shownBy(plan, tree)), what);
        if (step) trees.push(now);
        if (items || way === 'flatten') continue;
        const again = await planFor(way, at(), options);
        equal([again.groups, again.removed.size], [[], 0], `${what}, a second time`);
      }
      steps += trees.length - 1;
      for (const tree of trees.slice(0, -1).reverse()) {
        await done(ops.undo(NEVER));
        equal(exactTreeOf(at()), tree, `seed ${seed}: undo`);
      }
      for (const tree of trees.slice(1)) {
        await done(ops.redo(NEVER));
        equal(exactTreeOf(at()), tree, `seed ${seed}: redo`);
      }
      await shell(context.dir, 'rm -rf "$1"', dir);
    }
    ok(steps > SEQUENCES, `only ${steps} steps changed anything`);
  },
  { limit: 120_000 + SEQUENCES * 2000 },
);
