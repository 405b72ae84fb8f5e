// needs: mounts, failed closes, time
// Seeded faults of a drive during the jobs of tidying. FAULTS=2000 makes it the long run.
import GLib from 'gi://GLib';

import { compress, extract } from '../../src/operations/archives/jobs.js';
import { finishCycles } from '../../src/operations/rename/cycles.js';
import { sweepStages } from '../../src/operations/disk/staging.js';
import { gather, newFileWith, renameMany } from '../../src/operations/tidying.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { EDQUOT, EIO, ENOSPC, mountFaulty } from '../support/faulty-drive.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { engineIn, treeOf } from './support.js';

const FAULTS = Number(GLib.getenv('FAULTS') || 60);
const FILES = { a: 'one', b: 'two', twin: 'one' };
const PACKED = { 'pack/x': 'x'.repeat(150), 'pack/d/y': 'y'.repeat(150) };
const WRITES = ['create', 'write', 'close', 'fsync', 'fsync-folder', 'rename'];

/** Each with the calls that can fail in it, and the files that it leaves if it is done. */
const JOBS = {
  extract: {
    calls: [...WRITES, 'read'],
    start: ({ ops, at }, user) => extract(ops, [at('pack.tar')], null, user),
    after: { ...FILES, ...PACKED },
  },
  compress: {
    calls: [...WRITES, 'read'],
    start: ({ ops, at, all }, user) => compress(ops, all('a', 'b'), at('new.zip'), 'zip', user),
    after: { ...FILES, 'new.zip': 'onetwo' },
  },
  paste: {
    calls: WRITES,
    start: ({ ops, at }, user) => newFileWith(ops, at('new'), { bytes: Uint8Array.of(65) }, user),
    after: { ...FILES, new: 'A' },
  },
  rename: {
    calls: ['rename'],
    start({ ops, at }, user) {
      const pairs = Object.entries({ a: 'b', b: 'a', twin: 'c' });
      return renameMany(
        ops,
        pairs.map(([from, to]) => ({ from: at(from), to: at(to) })),
        user,
      );
    },
    after: { a: 'two', b: 'one', c: 'one' },
  },
  gather: {
    calls: ['create', 'rename'],
    start: ({ ops, at, all }, user) => gather(ops, all('a', 'b'), at('box'), user),
    after: { 'box/a': 'one', 'box/b': 'two', twin: 'one' },
  },
  duplicates: {
    calls: ['read', 'remove'],
    start: ({ ops, at, all }, user) =>
      ops.delete(all('twin'), user, [{ copy: at('twin'), kept: at('a') }]),
    after: { a: 'one', b: 'two' },
  },
};

/** What the drive really holds. An archive that we made stands for what is in it. */
async function filesIn(store) {
  const all = Object.entries(treeOf(fileIn(store)));
  const files = Object.fromEntries(all.filter(([path]) => !/\/$|^pack\.tar$/.test(path)));
  if ('new.zip' in files) files['new.zip'] = await shell(store, 'bsdtar -xOf new.zip');
  return Object.entries(files).sort();
}

test(
  `${FAULTS} faults in tidying lose no file, and leave no half one`,
  async (context) => {
    const drive = await mountFaulty(context, 'far');
    makeFiles(context.dir, PACKED);
    let struck = 0;
    for (let seed = 1; struck < FAULTS; seed++) {
      ok(seed < 50 + 4 * struck, `only ${struck} faults struck`);
      const random = new Random(seed);
      const name = random.pick(Object.keys(JOBS));
      const { calls, start, after } = JOBS[name];
      drive.set({ settle: true });
      await shell(
        context.dir,
        'find "$1" -mindepth 1 -delete; tar -cf "$1/pack.tar" pack',
        drive.store,
      );
      makeFiles(drive.store, FILES);
      const faults = {
        ...{ at: random.pick(calls), after: random.below(3), times: random.pick([1, 2, 1000]) },
        errno: random.pick([EIO, ENOSPC, EDQUOT]),
      };
      let retries = random.below(2);
      const user = { failure: async () => ({ choice: retries-- > 0 ? 'retry' : 'skip' }) };
      drive.set({ ...faults, settle: true });
      const { outcomes, failures } = await start(engineIn(`${context.dir}/far`), user).result;
      struck += Number(drive.struck > 0);
      drive.set({});
      await Promise.all([sweepStages(), finishCycles()]);
      drive.set({ 'pull-now': true });

      const [files, round] = [await filesIn(drive.store), `${name} ${JSON.stringify(faults)}`];
      for (const [path, text] of files)
        ok([FILES[path], after[path]].includes(text), `${path} is not whole: ${round}`);
      const contents = files.map(([, text]) => text);
      ok(contents.includes('one') && contents.includes('two'), `a file is lost: ${round}`);
      if (outcomes.failed.length + outcomes.skipped.length + outcomes.incomplete.length === 0)
        equal(files, Object.entries(after).sort(), round);
      else ok(failures.length > 0, `no cause is given: ${round}`);
    }
  },
  { limit: 240_000 + FAULTS * 1000 },
);
