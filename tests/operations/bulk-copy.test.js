import GLib from 'gi://GLib';

import { copyInBulk } from '../../src/operations/transfer/bulk-copy.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { standIns, usePath } from '../support/programs.js';
import { done, engineIn, NEVER } from './support.js';

/** As the `cp` of Ubuntu 24.04 begins whenever it is given `-n`. */
const WARN =
  "echo 'cp: warning: behavior of -n is non-portable and may change in future; use --update=none instead' >&2";

async function useCp(context, script) {
  const real = GLib.find_program_in_path('cp');
  const { PATH } = await standIns({ cp: `${WARN}\n${real} "$@"\n${script}` });
  usePath(context, PATH);
}

/** A second pass, file by file, would part the links and fill the holes. */
async function copiesInOnePass({ dir }) {
  makeFiles(dir, { 'from/a': 'text', 'to/': '' });
  await shell(dir, 'ln from/a from/b; truncate -s 8M from/holes');
  const { ops, at, all } = engineIn(dir);
  await done(ops.copy(all('from'), at('to'), NEVER));
  equal(await shell(dir, 'stat -c %h to/from/a; stat -c %b to/from/holes'), '2\n0\n');
}

test('a warning from cp is no failure', async (context) => {
  await useCp(context, '');
  await copiesInOnePass(context);
});

test('nor is the loader’s remark on a library that it cannot preload', async (context) => {
  GLib.setenv('LD_PRELOAD', 'libmissing.so', true);
  context.defer(() => GLib.unsetenv('LD_PRELOAD'));
  await copiesInOnePass(context);
});

for (const [ending, script, isProven] of [
  ['a failed close', 'echo "cp: failed to close \'a\': Input/output error" >&2; exit 1', false],
  ['a complaint with status 0', 'echo "cp: error writing \'cp: warning: a\'" >&2', false],
  ['status 1 with no complaint', 'exit 1', false],
  ['a file that it left alone', 'echo "cp: not replacing \'a\'" >&2; exit 1', true],
]) {
  test(`after a warning, ${ending} ${isProven ? 'is no' : 'is a'} reason for doubt`, async (context) => {
    const { dir } = context;
    makeFiles(dir, ['a', 'to/']);
    await useCp(context, script);
    const cancellable = new Gio.Cancellable();
    equal(await copyInBulk(fileIn(dir), ['a'], fileIn(dir, 'to'), cancellable, () => {}), isProven);
  });
}
