// needs: mounts, time
import { childOf, idOf } from '../../src/files/identity.js';
import { compress, extract } from '../../src/operations/archives/jobs.js';
import * as tidying from '../../src/operations/tidying.js';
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

/** Gives some items of some folders one another's names, or new ones. */
function randomRenamings(random, items) {
  const byFolder = new Map();
  for (const file of items.filter(() => random.chance(0.3))) {
    const uri = file.get_parent().get_uri();
    byFolder.set(uri, [...(byFolder.get(uri) ?? []), file]);
  }
  return [...byFolder.values()].flatMap((files) => {
    const names = [...files.map(idOf).slice(1), idOf(files[0])];
    if (files.length === 1 || random.chance(0.5)) names[names.length - 1] = `r${random.below(1e9)}`;
    return files.map((from, at) => ({ from, to: childOf(from.get_parent(), names[at]) }));
  });
}

function randomTidying(random, { ops, at }) {
  // Where there is no Trash, undoing a new item asks before it deletes that.
  const paths = Object.keys(treeOf(at())).filter((path) => path.startsWith('near/'));
  const folder = at(random.pick(paths.filter((path) => path.endsWith('/'))));
  const items = paths.filter((path) => /\/./.test(path)).map((path) => at(path));
  const archives = paths.filter((path) => /\/p[^/]*\.tar\.zst$/.test(path)).map((path) => at(path));
  const [item, user] = [random.pick(items), randomUser(random)];
  const fresh = `g${random.below(1e9)}`;
  const pack = () =>
    compress(ops, [item, random.pick(items)], childOf(folder, 'p.tar.zst'), 'tar.zst', user);
  return random.pick([
    pack,
    () => (archives.length > 0 ? extract(ops, [random.pick(archives)], folder, user) : pack()),
    () => tidying.renameMany(ops, randomRenamings(random, items), user),
    () => tidying.gather(ops, [item], childOf(item.get_parent(), fresh), user),
    () => tidying.createLinks(ops, [item], user),
    () => tidying.newFileWith(ops, childOf(folder, 'a'), { bytes: Uint8Array.of(65) }, user),
    () =>
      tidying.setAccessInside(ops, [folder], [null, random.pick(['none', 'write']), 'read'], user),
  ])();
}

function randomJob(random, { ops, at }) {
  if (random.chance(0.4) && Object.keys(treeOf(at('near'))).length > 0)
    return randomTidying(random, { ops, at });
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
