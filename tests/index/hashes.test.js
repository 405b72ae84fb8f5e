// needs: mounts, time
import { HashTable } from '../../src/index/hash-table.js';
import { mountTmpfs } from '../operations/support.js';
import { checker } from '../search/copy-support.js';
import { shell } from '../support/disk.js';
import { equal, sleep, test } from '../support/harness.js';
import { newSettings } from '../support/settings.js';
import { start } from './support.js';

/** Each call of `run` is one run of the program. It tells which files were read, by their access times. */
async function prepare(context) {
  await mountTmpfs(context, 'disk');
  const dir = `${context.dir}/disk`;
  await shell(
    dir,
    `mount -o remount,strictatime .; mkdir card home; head -c 100k /dev/urandom | tee card/a > home/a
     head -c 101k /dev/urandom > home/other-size; head -c 102k /dev/urandom > card/b`,
  );
  async function run({ afresh, settings } = {}) {
    // A file that has only just changed is not remembered.
    await sleep(50);
    const times = async () =>
      (await shell(dir, 'find card home -type f -printf "%p %A@\\n"')).split('\n');
    const before = await times();
    const { store } = start(
      { ...context, dir },
      { settings, limits: { bytes: 1e6, files: 9, freeBytes: 0 } },
    );
    const { ask, search } = checker({ ...context, dir }, 'card', store);
    if (afresh) search.forget();
    const { rows } = await ask('!copy-in:../home');
    await store.settled;
    const read = (await times()).filter((line) => !before.includes(line));
    return { rows, read: read.map((line) => line.split(' ')[0]).sort() };
  }
  return { dir, run };
}

const BOTH = ['card/a', 'home/a'];

test('only files of one size are read, and only once until they change', async (context) => {
  const { dir, run } = await prepare(context);
  equal(await run(), { rows: ['b'], read: BOTH });
  equal(await run(), { rows: ['b'], read: [] });
  equal(await run({ afresh: true }), { rows: ['b'], read: BOTH });
  await shell(
    dir,
    'touch -r home/a t; printf edited | dd of=home/a bs=1 seek=90000 conv=notrunc status=none; touch -r t home/a',
  );
  equal(await run(), { rows: ['a', 'b'], read: ['home/a'] });
});

test('a remembered index neither hides a new copy nor keeps one that has gone', async (context) => {
  const { dir, run } = await prepare(context);
  await run();
  await shell(dir, 'cp card/b home/b; rm home/a');
  equal((await run()).rows, ['a']);
});

test('damaged hashes are made again, and none are stored against the user’s wish', async (context) => {
  const { dir, run } = await prepare(context);
  await run();
  await shell(
    dir,
    'printf damage | dd of=$(echo cache/*.hashes) bs=1 seek=999 conv=notrunc status=none',
  );
  equal(await run(), { rows: ['b'], read: BOTH });
  await shell(dir, 'rm cache/*');
  const settings = newSettings();
  settings.set_boolean('remember-folders', false);
  await run({ settings });
  equal(await shell(dir, 'ls cache'), '');
});

test('a full table keeps the files that were met, and never gives another file’s hash', () => {
  const file = (stamp, known) => ({ stamp, size: 7, head: known ? stamp + 1 : 0, high: 0, low: 0 });
  const headOf = (table, stamp, size = 7) => {
    const asked = { ...file(stamp), size };
    table.recall(asked);
    return asked.head;
  };
  const stamps = Array.from({ length: 3000 }, (_none, at) => 2 ** 40 + at * 512);
  const first = new HashTable(null, 2048);
  for (const stamp of stamps) first.keep(file(stamp, true));
  equal(
    stamps.filter((stamp) => headOf(first, stamp) === stamp + 1),
    stamps.slice(0, 1536),
  );
  const second = new HashTable(first.pack(), 2048);
  equal([headOf(second, stamps[0]), headOf(second, stamps[1], 8)], [stamps[0] + 1, 0]);
  second.keep(file(5, true));
  equal(
    [5, stamps[0], stamps[1]].map((stamp) => headOf(second, stamp)),
    [6, stamps[0] + 1, 0],
  );
});
