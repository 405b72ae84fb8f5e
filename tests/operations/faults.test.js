// needs: mounts, time
import GLib from 'gi://GLib';

import { sweepStages } from '../../src/operations/disk/staging.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, runProgram, shell } from '../support/disk.js';
import { equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { childOfTest, engineIn, mountTmpfs, treeOf } from './support.js';

/** For each of the five kinds. A fault counts only if it strikes while the job runs. */
const FAULTS = 40;
const ITEMS = ['d', 'e', 'big', 'small'];

/** Set where this file runs as the child of one of its own tests. */
const parentDir = GLib.getenv('FAULT_DIR');

/** The sources and the target of one round, the same for the same seed. */
function stageOf(dir, seed) {
  const random = new Random(seed);
  const [from, to] = random.pick([
    ['near', 'far'],
    ['near', 'far'],
    ['far', 'near'],
    ['near', 'near'],
  ]);
  const verb = from !== to && random.chance(0.7) ? 'move' : 'copy';
  return { dir, seed, random, verb, from: `${from}/from${seed}`, to: `${to}/to${seed}` };
}

/** Fills the source, and puts files in the way for Merge and Replace. */
function prepare(round) {
  const { dir, random, from, to } = round;
  const files = { big: `${round.seed}`.padEnd(400_000 + random.below(600_000), 'b'), small: 's' };
  for (const folder of ['d', 'd/s', 'd/s/t', 'e']) {
    for (let index = 0; index < 3; index++)
      files[`${folder}/${index}`] = `${folder}${index}`.padEnd(random.below(60_000), '.');
  }
  makeFiles(`${dir}/${from}`, { ...files, 'd/link': { link: 's' } });
  makeFiles(`${dir}/${to}`, random.chance(0.4) ? { 'd/own': 'own', 'd/0': 'old' } : ['own']);
  round.sources = treeOf(fileIn(dir, from));
  round.residents = treeOf(fileIn(dir, to));
}

function start({ dir, verb, from, to, seed }) {
  const { ops, at } = engineIn(dir);
  let retries = seed % 2;
  const user = {
    conflict: async ({ choices }) => ({ choice: choices.at(-1) }),
    failure: async () => ({ choice: retries-- > 0 ? 'retry' : 'skip' }),
    shortage: async () => ({ choice: 'proceed' }),
    trashUnavailable: async () => ({ choice: 'skip' }),
  };
  const sources = ITEMS.map((name) => at(`${from}/${name}`));
  return ops[verb](sources, at(to), user);
}

/** Every file is whole somewhere, and every file with a final name is whole. */
function check({ dir, seed, verb, from, to, sources, residents }, removed = []) {
  const [left, arrived] = [from, to].map((path) => treeOf(fileIn(dir, path)));
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  for (const [path, content] of Object.entries(sources)) {
    if (removed.some((gone) => path === gone || path.startsWith(`${gone}/`))) continue;
    const isSafe = same(left[path], content) || (verb === 'move' && same(arrived[path], content));
    ok(isSafe, `seed ${seed}: ${path} is lost`);
  }
  for (const [path, content] of Object.entries(arrived)) {
    // A file that is being replaced waits beside its name for a moment.
    const expected = [sources[path], residents[path.replace(/\.[0-9a-f]{8}$/, '')]];
    const isWhole = expected.some((whole) => same(content, whole));
    ok(isWhole, `seed ${seed}: ${path} is not whole`);
  }
  for (const path of Object.keys(residents))
    ok(path in arrived || path in sources, `seed ${seed}: the resident ${path} is lost`);
}

async function mount(context) {
  makeFiles(context.dir, ['near/']);
  await mountTmpfs(context, 'far', '8m');
  return context.dir;
}

/** `play` gives whether its fault struck. It gets a seeded moment within a job's usual time. */
async function repeat(dir, firstSeed, play) {
  let struck = 0;
  let usual = 100;
  for (let seed = firstSeed; struck < FAULTS; seed++) {
    ok(seed < firstSeed + 10 * FAULTS, `only ${struck} faults struck in time`);
    const round = stageOf(dir, seed);
    prepare(round);
    const hit = await play(round, round.random.below(usual));
    if (hit) struck++;
    // Settles where one fault in six comes too late, so that the job's last moments get theirs.
    usual = Math.max(5, usual * (hit ? 1.04 : 0.8));
    await shell(dir, 'rm -rf near/* far/*');
  }
}

async function strike(round, moment, fault) {
  const job = start(round);
  await sleep(moment);
  const hit = job.state !== 'done';
  fault(job);
  await job.result;
  return hit;
}

/** It fails where the job has moved its file away already. */
function runNow(...argv) {
  Gio.Subprocess.new(argv, Gio.SubprocessFlags.STDERR_SILENCE).wait(null);
}

test('cancelling loses nothing', async (context) => {
  await repeat(await mount(context), 1000, async (round, moment) => {
    const hit = await strike(round, moment, (job) => job.cancel());
    check(round);
    return hit;
  });
});

test('a pause finds nothing set aside, and changes no result', async (context) => {
  await repeat(await mount(context), 6000, async (round, moment) => {
    const job = start(round);
    await sleep(moment);
    job.pause();
    await eventually(() => ok(job.hasStopped || job.state === 'done'));
    const hit = job.hasStopped;
    const names = await shell(round.dir, 'find . -name ".file-tree-*" -prune -o -print');
    ok(!/\.[0-9a-f]{8}$/m.test(names), `seed ${round.seed}: something is set aside`);
    job.resume();
    const { failures, outcomes } = await job.result;
    equal([failures.length, outcomes.done.length], [0, ITEMS.length], `seed ${round.seed}`);
    check(round);
    return hit;
  });
});

test('a source that vanishes costs no other file', async (context) => {
  await repeat(await mount(context), 2000, async (round, moment) => {
    const victim = round.random.pick(['d', 'd/s', 'd/s/1', 'e', 'e/2', 'big']);
    const path = `${round.dir}/${round.from}/${victim}`;
    const hit = await strike(round, moment, () => runNow('rm', '-rf', path));
    check(round, [victim]);
    return hit;
  });
});

test('a full disk loses nothing', async (context) => {
  await repeat(await mount(context), 3000, async (round) => {
    if (!round.to.startsWith('far')) return false;
    const fill = 'fallocate -l $(( $(df -B1 --output=avail far | tail -1) - $1 )) far/filler';
    await shell(round.dir, fill, `${round.random.below(1_000_000)}`);
    const { failures } = await start(round).result;
    check(round);
    return failures.length > 0;
  });
});

test('permission that is taken away loses nothing', async (context) => {
  if (!parentDir) {
    // Permissions bind root too, once it lacks these.
    const caps = '-dac_override,-dac_read_search';
    const setpriv = ['setpriv', `--bounding-set=${caps}`, `--inh-caps=${caps}`];
    const env = { FAULT_DIR: await mount(context) };
    const { stdout, stderr } = await runProgram(...childOfTest('permission that', env, setpriv));
    return matches(stdout + stderr, /^@@ passed [^\n]*\n$/);
  }
  let failed = 0;
  await repeat(parentDir, 4000, async (round, moment) => {
    const { dir, random, from, to } = round;
    const inside = ['', 'd', 'd/s', 'd/s/1', 'e', 'big'].map((path) => `${from}/${path}`);
    const path = `${dir}/${random.pick([...inside, to, to])}`;
    let result;
    const hit = await strike(round, moment, (job) => {
      runNow('chmod', random.pick(['0', '400', '500']), path);
      result = job.result;
    });
    failed += (await result).failures.length;
    await shell(dir, 'chmod -R u+rwX near far');
    await sweepStages();
    check(round);
    return hit;
  });
  ok(failed > 0, 'the permissions had no effect');
});

test('being killed loses nothing, and the next run clears up', async (context) => {
  if (parentDir) {
    const job = start(stageOf(parentDir, Number(GLib.getenv('FAULT_SEED'))));
    print('started');
    return job.result;
  }
  await repeat(await mount(context), 5000, async (round, moment) => {
    const launcher = Gio.SubprocessLauncher.new(Gio.SubprocessFlags.STDOUT_PIPE);
    const settings = { FAULT_DIR: round.dir, FAULT_SEED: `${round.seed}` };
    const [argv, { env }] = childOfTest('being killed', settings, ['setsid']);
    for (const [name, value] of Object.entries(env)) launcher.setenv(name, value, true);
    const child = launcher.spawnv(argv);
    const group = child.get_identifier();
    const output = child.get_stdout_pipe();
    await output.read_bytes_async(8, 0, null);
    await sleep(moment);
    // Half the time its own children live on.
    const kill = `kill -9 -- ${round.seed % 2 ? '-' : ''}${group}`;
    if (child.get_identifier()) await runProgram(['bash', '-c', kill]);
    await child.wait_async(null);
    const hit = (await output.read_bytes_async(100, 0, null)).get_size() === 0;
    await eventually(async () => {
      await sweepStages();
      equal(await shell(round.dir, 'find . -name ".file-tree-*"'), '');
    });
    check(round);
    return hit;
  });
});
