// needs: mounts, failed closes, time
// Seeded faults of a drive during every kind of job. FAULTS=10000 makes it the long run.
import GLib from 'gi://GLib';

import { pathBelow } from '../../src/files/identity.js';
import { list } from '../../src/operations/disk/disk.js';
import { sweepStages } from '../../src/operations/disk/staging.js';
import { originalLocation } from '../../src/operations/removal/trash.js';
import { Explanation } from '../../src/platform/errors.js';
import { runProgram as runQuickly } from '../../src/platform/subprocess.js';
import { planned } from '../mirror/support.js';
import { fileIn, makeFiles, runProgram } from '../support/disk.js';
import { EDQUOT, EIO, ENOSPC, mountFaulty, setFaults } from '../support/faulty-drive.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { childOfTest, engineIn, treeOf } from './support.js';

const FAULTS = Number(GLib.getenv('FAULTS') || 150);
const FIRST_SEED = Number(GLib.getenv('FAULT_SEED') || 1);
/** They come after the other jobs. */
const MIRROR_FAULTS = Math.ceil(FAULTS / 4);
const HOME_TRASH = `${GLib.get_user_data_dir()}/Trash`;
const LONG_NAME = `${'long '.repeat(10)}.txt`;
const RESIDENT_SIZE = 400;
const ITEMS = ['d', 'B.C.', 'big', 'a:b', LONG_NAME];

const JOBS = ['copy', 'move', 'replace', 'merge', 'trash', 'undo'];
const QUIRKS = [
  'none',
  'none',
  'strip-dots',
  'lowercase',
  'cut',
  'windows-names',
  'no-move',
  'no-rename-flags',
];
/** By what a job does on the drive: the kinds of call that it makes, and about how many of each. */
const CALLS = {
  writes: {
    write: 6,
    close: 6,
    fsync: 6,
    'fsync-folder': 3,
    rename: 4,
    create: 20,
    remove: 10,
    list: 10,
  },
  reads: { read: 6, list: 3 },
  renames: { rename: 4 },
  trashes: { write: 4, close: 4, create: 5, rename: 4 },
  restores: { rename: 4, remove: 4, read: 4 },
};

function callsOf(job, verb, from, to, quirk) {
  const isUndo = job === 'undo';
  if (verb === 'trash') return isUndo ? CALLS.restores : CALLS.trashes;
  if (isUndo && verb === 'copy') return to === 'far' ? CALLS.trashes : CALLS.reads;
  if (verb === 'move' && from === to && quirk !== 'no-move') return CALLS.renames;
  if ((isUndo ? from : to) === 'far') return CALLS.writes;
  return verb === 'move' ? { ...CALLS.reads, remove: 9 } : CALLS.reads;
}

/** All that is decided by the seed. */
function roundOf(dir, seed, jobs) {
  const random = new Random(seed);
  const job = random.pick(jobs);
  const verb =
    { copy: 'copy', mirror: 'copy', move: 'move', trash: 'trash' }[job] ??
    random.pick(job === 'undo' ? ['copy', 'move', 'move', 'trash'] : ['copy', 'move']);
  const ways = [
    ['near', 'far'],
    ['near', 'far'],
    ['near', 'far'],
    ['far', 'near'],
    ['far', 'far'],
  ];
  const [from, to] = verb === 'trash' ? ['far', 'far'] : random.pick(ways);
  // The sources could not have their names on such a drive.
  const quirk =
    from === 'far'
      ? random.pick(['none', 'none', 'no-move', 'no-rename-flags'])
      : random.pick(QUIRKS);
  const calls = callsOf(job, verb, from, to, quirk);
  const anyCall = { at: 'any', after: random.below(Object.values(calls).reduce((a, b) => a + b)) };
  const special = {
    gone: { ...anyCall, pull: true },
    kill: { ...anyCall, times: 1 },
    ...(calls.write && {
      short: { 'short-writes': true },
      full: { room: random.below(calls.fsync ? 150_000 : 500) },
    }),
  };
  // Starting a process to kill takes long, so that is rarer.
  const kinds = Object.keys({ ...calls, ...special });
  const kind = random.pick(kinds.filter((each) => each !== 'kill' || random.chance(0.4)));
  const faults = special[kind] ?? {
    at: kind,
    after: random.below(calls[kind]),
    times: random.pick([1, 1, 2, 1000]),
    errno: random.pick([EIO, ENOSPC, EDQUOT]),
  };
  const quirks = quirk === 'none' ? {} : { [quirk]: quirk === 'cut' ? 40 : true };
  const conflict = job === 'undo' ? random.pick(['none', 'replace', 'merge']) : job;
  const [hasTrash, retries] = [verb === 'trash' || random.chance(0.6), random.below(3)];
  return {
    dir,
    seed,
    job,
    verb,
    kind,
    faults,
    quirks,
    conflict,
    hasTrash,
    retries,
    from: `${from}/from`,
    to: `${to}/to`,
  };
}

/** Every file has contents of its own, by which it is known wherever it ends up. */
function plant({ dir, from, to, conflict, hasTrash }, store) {
  const filled = (paths, mark) =>
    Object.fromEntries(
      paths.map((path) => [
        path,
        `${mark} ${path}`.padEnd(
          mark === 'resident' ? RESIDENT_SIZE : path === 'big' ? 150_000 : 300,
          '.',
        ),
      ]),
    );
  const inStore = (path) => (path.startsWith('far') ? store + path.slice(3) : `${dir}/${path}`);
  const sources = ['d/x', 'd/X', 'd/s/deep?', 'B.C./y.', 'big', 'a:b', LONG_NAME];
  makeFiles(inStore(from), filled(sources, 'source'));
  const inTheWay = ['replace', 'merge', 'mirror'].includes(conflict) ? ['d/x', 'd/own', 'big'] : [];
  makeFiles(inStore(to), filled(['other', ...inTheWay], 'resident'));
  if (!hasTrash) makeFiles(store, ['.Trash-0']);
}

function userOf(round) {
  let { retries } = round;
  return {
    conflict: async ({ choices, existing }) => {
      // Two adapted names can meet. Replacing would then undo what the job has just done.
      if (existing.kind === 'file' && existing.size !== RESIDENT_SIZE)
        return { choice: 'keep-both' };
      const choice = [round.conflict, 'replace', 'keep-both'].find((each) =>
        choices.includes(each),
      );
      return { choice };
    },
    failure: async () => ({ choice: retries-- > 0 ? 'retry' : 'skip' }),
    unsupportedName: async () => ({
      choice: round.seed % 5 || round.job === 'undo' ? 'adapt' : 'skip',
    }),
    shortage: async () => ({ choice: 'proceed' }),
    trashUnavailable: async () => ({ choice: agreesToDelete(round) ? 'delete' : 'skip' }),
  };
}

const agreesToDelete = ({ job, seed }) => job === 'mirror' && seed % 3 > 0;

/** Some faults strike while the plan is made. Null if it is then refused. */
async function playMirror(round, arm) {
  const isEarly = round.kind !== 'kill' && round.seed % 4 === 0;
  if (isEarly) arm();
  const plan = await planned(engineIn(round.dir), round.from, round.to).catch((error) =>
    isEarly && error instanceof Explanation ? null : Promise.reject(error),
  );
  if (!isEarly) arm();
  if (!plan) return null;
  const result = await plan.start(userOf(round)).result;
  return Object.assign(result, { plan: plan.plan });
}

/** Runs the round's job, and calls `arm` just before the part that the fault is for. */
async function play(round, arm) {
  if (round.job === 'mirror') return playMirror(round, arm);
  const { ops, at } = engineIn(round.dir);
  const user = userOf(round);
  const items = ITEMS.map((name) => at(`${round.from}/${name}`));
  const start = () =>
    round.verb === 'trash' ? ops.trash(items, user) : ops[round.verb](items, at(round.to), user);
  if (round.job === 'undo') {
    const { step, failures } = await start().result;
    equal(
      failures.map(({ cause }) => cause),
      [],
      'a sound drive failed',
    );
    if (!step) return null;
  }
  arm();
  return (round.job === 'undo' ? ops.undo(user) : start()).result;
}

/** By path, the contents of each file that the drives really hold. */
function filesOn({ dir }, store) {
  const tops = { near: `${dir}/near`, far: store, trash: HOME_TRASH };
  return Object.entries(tops).flatMap(([top, folder]) =>
    Object.entries(treeOf(fileIn(folder)))
      .filter(([path]) => !/\/$|\.trashinfo$|\.file-tree-|^\.Trash-\d+$/.test(path))
      .map(([path, content]) => ({ path: `${top}/${path}`, content })),
  );
}

const below = (files, folder) => files.filter(({ path }) => `${path}/`.startsWith(`${folder}/`));
const holds = (files, { content }) => files.some((file) => file.content === content);

function checkNothingLost(round, before, after) {
  for (const file of after)
    ok(holds(before, file), `${file.path} has a final name, but is not whole`);
  for (const file of before.filter((each) => !holds(after, each))) {
    // Without a Trash, Replace gives up the old item, though only for a whole new one.
    const isReplaceable = /\/to\/(big|d\/)/.test(file.path) && round.to.startsWith('far');
    const top = /\/to\/(big|d)/.exec(file.path)?.[1];
    const successors = below(before, `${round.from}/${top}`);
    ok(isReplaceable && (!round.hasTrash || 'no-move' in round.quirks), `${file.path} is lost`);
    if (round.job !== 'undo')
      ok(
        successors.some((each) => holds(below(after, round.to), each)),
        `${file.path} went for nothing`,
      );
  }
}

function checkReport(round, before, after, { outcomes, failures }) {
  const { done, incomplete, skipped, failed } = outcomes;
  if (round.job === 'undo') {
    if (failures.length > 0 || incomplete.length + skipped.length + failed.length > 0) return;
    for (const file of below(before, round.from))
      ok(
        after.some(({ path, content }) => path === file.path && content === file.content),
        `${file.path} is not back`,
      );
    return;
  }
  equal(
    [...done, ...incomplete, ...skipped, ...failed].map((item) => item.get_basename()).sort(),
    [...ITEMS].sort(),
  );
  ok(failed.length === 0 || failures.length > 0, 'a failure has no cause');
  for (const item of done) {
    for (const file of below(before, `${round.from}/${item.get_basename()}`)) {
      const place =
        round.verb === 'trash'
          ? after.filter(({ path }) => path.includes('.Trash'))
          : below(after, round.to);
      ok(holds(place, file), `${file.path} is called done, but is not there`);
      equal(
        holds(below(after, round.from), file),
        round.verb === 'copy',
        `${file.path} at its source`,
      );
    }
  }
}

function checkMirror(round, before, after, result) {
  const [sources, residents] = [round.from, round.to].map((side) => below(before, side));
  const copies = below(after, round.to);
  const counterpart = (files, { path }) =>
    files.find((each) => each.path.split('/').slice(2).join() === path.split('/').slice(2).join());
  for (const file of after) ok(holds(before, file), `${file.path} is not whole`);
  equal(below(after, round.from), sources, 'the source has changed');
  for (const file of residents.filter((each) => !holds(copies, each))) {
    const successor = counterpart(sources, file);
    if (!holds(after, file)) {
      ok(agreesToDelete(round) && round.to.startsWith('far'), `${file.path} is lost`);
      ok(!successor || holds(copies, successor), `${file.path} went for nothing`);
    }
    // The user may decline to replace a file, or accept the plan's warning. Nothing else may be missing.
    const heldBack = (result?.plan.obstacles ?? [])
      .filter(({ holdsBack }) => holdsBack)
      .flatMap(({ path }) => below(sources, `${round.from}/${path}`));
    const due = sources
      .filter((each) => agreesToDelete(round) || !counterpart(residents, each))
      .filter((each) => !heldBack.includes(each));
    if (!successor)
      ok(
        due.every((each) => holds(copies, each)),
        `${file.path} went too early`,
      );
  }
  if (!result) return;

  const { done, incomplete, skipped, failed } = result.outcomes;
  equal(done.length + incomplete.length + skipped.length + failed.length, result.plan.items.length);
  for (const item of done) {
    const path = pathBelow(fileIn(round.dir), item);
    equal(below(copies, path), [], `${path} is called removed`);
    for (const file of below(sources, path))
      ok(holds(copies, file), `${file.path} is called done, but is not there`);
  }
  const contentsOf = (files) => files.map(({ content }) => content).sort();
  if (done.length === result.plan.items.length && result.plan.obstacles.length === 0)
    equal(contentsOf(copies), contentsOf(sources), 'it is called done');
}

/** While the drive is still plugged in, all that is in its Trash can be restored. */
async function checkTrash({ dir }, store) {
  const items = fileIn(store, '.Trash-0/files');
  for (const name of items.query_exists(null) ? (await list(items, null)).keys() : [])
    ok(
      await originalLocation(fileIn(dir, `far/.Trash-0/files/${name}`)),
      `${name} cannot be restored`,
    );
}

/** The tests' own way to run a program forks, which would take a third of a round's time. */
async function find(...args) {
  const { status, output, errors } = await runQuickly(['find', ...args]);
  equal(status, 0, errors);
  return output;
}

/** Tells whether the fault struck. */
async function runRound(round, drive) {
  const { dir, seed, kind, faults, quirks } = round;
  drive.set({ ...quirks, settle: true });
  await find(`${dir}/near`, drive.store, HOME_TRASH, '-mindepth', '1', '-delete');
  plant(round, drive.store);
  const before = filesOn(round, drive.store);
  let result = null;
  if (kind === 'kill')
    await runProgram(
      ...childOfTest('faults', { FAULT_DIR: dir, FAULT_SEED: `${seed}`, FAULT_JOB: round.job }),
    );
  else result = await play(round, () => drive.set({ ...quirks, ...faults, settle: true }));
  const hasStruck = drive.struck > 0;

  drive.set(quirks);
  await eventually(async () => {
    await sweepStages();
    equal(await find(`${dir}/near`, drive.store, '-name', '.file-tree-*'), '');
  });
  if (kind !== 'gone') await checkTrash(round, drive.store);
  // Whatever was said, the drive is now pulled out, and loses all that was not flushed.
  drive.set({ 'pull-now': true });
  const after = filesOn(round, drive.store);
  if (round.job === 'mirror') checkMirror(round, before, after, result);
  else checkNothingLost(round, before, after);
  if (result && round.job !== 'mirror') checkReport(round, before, after, result);
  return hasStruck;
}

async function runRounds(dir, drive, jobs, count) {
  const tally = { jobs: {}, faults: {} };
  let [struck, seed] = [0, FIRST_SEED];
  for (; struck < count; seed++) {
    ok(seed - FIRST_SEED < 100 + 4 * struck, `only ${struck} faults struck`);
    const round = roundOf(dir, seed, jobs);
    const hasStruck = await runRound(round, drive).catch((error) => {
      throw new Error(`${error.message}\nin ${JSON.stringify(round)}`);
    });
    if (!hasStruck) continue;
    struck++;
    tally.jobs[round.job] = (tally.jobs[round.job] ?? 0) + 1;
    tally.faults[round.kind] = (tally.faults[round.kind] ?? 0) + 1;
  }
  print(`seeds ${FIRST_SEED} to ${seed - 1}: ${JSON.stringify(tally)}`);
}

test(
  `${FAULTS + MIRROR_FAULTS} faults lose no file, and nothing is called done that is not`,
  async (context) => {
    const parentDir = GLib.getenv('FAULT_DIR');
    if (parentDir) {
      const round = roundOf(
        parentDir,
        FIRST_SEED,
        GLib.getenv('FAULT_JOB') === 'mirror' ? ['mirror'] : JOBS,
      );
      const kill = GLib.file_read_link('/proc/self');
      const settings = { ...round.quirks, ...round.faults, settle: true, kill };
      return play(round, () => setFaults(fileIn(parentDir, 'far'), settings));
    }
    const drive = await mountFaulty(context, 'far');
    for (const folder of [`${context.dir}/near`, HOME_TRASH])
      GLib.mkdir_with_parents(folder, 0o700);
    await runRounds(context.dir, drive, JOBS, FAULTS);
    await runRounds(context.dir, drive, ['mirror'], MIRROR_FAULTS);
  },
  { limit: 240_000 + (FAULTS + MIRROR_FAULTS) * 1000 },
);
