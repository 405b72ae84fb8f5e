// needs: mounts
import { makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { done, engineIn, exactTreeOf, mountTmpfs, NEVER, treeOf } from './support.js';

const NAMES = ['a', 'b', 'c.txt', '\\xff', '-d e'];

const differences = (a, b) =>
  Object.keys({ ...a, ...b })
    .filter((path) => JSON.stringify(a[path]) !== JSON.stringify(b[path]))
    .map((path) => [path, a[path], b[path]]);

function plant(random, dir, path, depth) {
  makeFiles(dir, [`${path}/`]);
  for (const name of NAMES.filter(() => random.chance(0.7))) {
    const child = `${path}/${name}`;
    if (depth > 0 && random.chance(0.5)) plant(random, dir, child, depth - 1);
    else makeFiles(dir, { [child]: random.chance(0.15) ? { link: '..' } : `${child} ${depth}` });
  }
}

/** Someone who answers at random, but never agrees to lose a file. */
const randomUser = (random) => ({
  conflict: async ({ choices, recoverable }) => {
    const safe = choices.filter((choice) => recoverable || choice !== 'replace');
    const choice = safe.includes('merge') && random.chance(0.6) ? 'merge' : random.pick(safe);
    return { choice, all: random.chance(0.3) };
  },
  trashUnavailable: async () => ({ choice: 'skip' }),
  failure: NEVER.failure,
});

function randomJob(random, { ops, at }) {
  const paths = Object.keys(treeOf(at()));
  const folder = at(random.pick(paths.filter((path) => path.endsWith('/'))));
  const items = paths.filter((path) => /\/./.test(path));
  const some = Array.from({ length: 1 + random.below(3) }, () => at(random.pick(items)));
  const [user, name] = [randomUser(random), random.pick(['a', 'b', 'new', 'é'])];
  const mode = random.pick([0o700, 0o750, 0o777]);
  return random.pick([
    () => ops.copy(some, folder, user),
    () => ops.move(some, folder, user),
    () => ops.move(some, at(random.pick(['near', 'far'])), user),
    () => ops.copy(some, at(random.pick(['near', 'far'])), user),
    () => ops.duplicate(some, user),
    () => ops.trash(some, user),
    () => ops.rename(some[0], name, user),
    () => ops.newFolder(folder, name, user),
    () => ops.newFile(folder, name, user),
    () => ops.setPermissions([folder], mode, user),
  ])();
}

test('undoing random operations restores the tree at every step', async (context) => {
  let steps = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const [random, dir] = [new Random(seed), `${context.dir}/${seed}`];
    await mountTmpfs(context, `${seed}/far`);
    for (const top of ['near', 'far']) plant(random, dir, top, 2);
    await shell(dir, 'find near far -type f -name a -exec chmod 640 {} +');
    const engine = engineIn(dir);
    const { ops, at } = engine;
    const states = [exactTreeOf(at())];
    for (let turn = 0; turn < 20; turn++) {
      const { step } = await randomJob(random, engine).result;
      if (step) states.push(exactTreeOf(at()));
      else equal(exactTreeOf(at()), states.at(-1), `seed ${seed}: a change without a step`);
    }
    const walk = async (verb, order) => {
      for (const state of order.slice(1)) {
        const job = ops[verb](NEVER);
        await done(job);
        equal(differences(exactTreeOf(at()), state), [], `seed ${seed}: ${job.title}`);
      }
    };
    await walk('undo', [...states].reverse());
    await walk('redo', states);
    await walk('undo', [...states].reverse());
    steps += states.length - 1;
  }
  ok(steps > 150, `only ${steps} steps changed anything`);
});
