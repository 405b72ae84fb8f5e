// needs: mounts, time
// What GVfs does when a copy is cancelled differs from one kind of server to the next.
import GLib from 'gi://GLib';

import Gio, { callAsync } from '../../src/platform/gio.js';
import { PASSWORD, serveSftp, serveSmb } from '../support/daemons.js';
import { shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, eventually, ok, sleep, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';
import { done, engineIn, NEVER } from './support.js';

const SIZE = 24 << 20;

async function mount(uri) {
  const top = Gio.File.new_for_uri(uri);
  const login = new Gio.MountOperation({ password: PASSWORD, domain: 'WORKGROUP', choice: 0 });
  for (const signal of ['ask-password', 'ask-question']) {
    login.connect(signal, () => {
      login.stop_emission_by_name(signal);
      login.reply(Gio.MountOperationResult.HANDLED);
    });
  }
  await callAsync(
    (finish) => top.mount_enclosing_volume(0, login, null, finish),
    (result) => top.mount_enclosing_volume_finish(result),
  );
  return top;
}

/** Pauses a copy from or to the slow drive. Gives how much had passed when all stood still. */
async function bytesUntilPause(job, drive) {
  const before = drive.traffic;
  await eventually(() => ok(drive.traffic > before + 200_000));
  job.pause();
  await eventually(() => ok(job.hasStopped || job.state === 'done'));
  await eventually(async () => {
    const { traffic } = drive;
    await sleep(600);
    equal(drive.traffic, traffic, 'it goes on');
  });
  const bytes = drive.traffic - before;
  drive.set();
  job.resume();
  await done(job);
  return bytes;
}

for (const [name, serve] of [
  ['OpenSSH', serveSftp],
  ['Samba', serveSmb],
  ['WebDAV', serveDav],
]) {
  test(`a copy from or to ${name} is paused, and is whole afterwards`, async (context) => {
    const { dir } = context;
    const top = await mount((await serve(context)).uri);
    const drive = await mountFaulty(context, 'slow');
    await shell(
      dir,
      'head -c "$1" /dev/urandom | tee served/down > "$2/up"',
      `${SIZE}`,
      drive.store,
    );
    // Only by this way does GVfs, which the bus has started, see the test's mounts.
    const { ops, at, all } = engineIn(`/proc/${GLib.file_read_link('/proc/self')}/root${dir}`);

    drive.set({ delay: 100_000 });
    const download = ops.copy([top.get_child('down')], at('slow'), NEVER);
    ok((await bytesUntilPause(download, drive)) < SIZE, 'the download did not stop');
    await shell(dir, 'cmp served/down slow/down');

    drive.set({ delay: name === 'WebDAV' ? 10_000 : 100_000 });
    const bytes = await bytesUntilPause(ops.copy(all('slow/up'), top, NEVER), drive);
    equal(bytes < SIZE, name !== 'WebDAV', 'it stops in the middle');
    await shell(dir, 'cmp served/up slow/up');
  });
}
