// needs: mounts
import { launch, LAUNCHER } from '../support/app.js';
import { makeFiles, runProgram, shell } from '../support/disk.js';
import { becomes, equal, sleep, test } from '../support/harness.js';
import Gio from '../../src/platform/gio.js';

test('an open folder that is unmounted shows what was below it', async (context) => {
  makeFiles(context.dir, ['drive/below']);
  await shell(context.dir, 'mount -t tmpfs none drive; touch drive/on-drive');
  const app = await launch(context, ['.']);
  await app.row('drive');
  await app.press('Right');
  await app.shows(['drive/', '  on-drive']);
  await shell(context.dir, 'umount -l drive');
  await app.shows(['drive/', '  below']);
});

test('a mount that hangs spins, and all else works, closing too', async (context) => {
  makeFiles(context.dir, ['hung/', 'well/inside']);
  // A FUSE mount whose server never answers.
  const script = `exec 3<>/dev/fuse; mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none hung; exec sleep 600`;
  const server = Gio.Subprocess.new(
    ['sh', '-ec', `cd "$0"; ${script}`, context.dir],
    Gio.SubprocessFlags.NONE,
  );
  context.defer(() => server.force_exit());
  await becomes(
    async () => (await runProgram(['grep', '-c', `${context.dir}/hung`, '/proc/mounts'])).stdout,
    '1\n',
  );

  const app = await launch(context, ['.']);
  await app.shows(['hung/', 'well/']);
  await app.press('Right', 'Down', 'Right', 'F5');
  await app.shows(['hung/', 'well/', '  inside']);
  await becomes(async () => (await app.row('hung')).notes, 'Loading…');
  await app.screenshot('hung');
  await app.press('Home', 'alt+Down');
  await app.sees('Loading…');
  await app.quit();
});

test('with no inotify watches left there is one notice, and F5 works', async (context) => {
  makeFiles(context.dir, ['d/a', 'e/']);
  const limit = 'echo 0 > /proc/sys/user/max_inotify_watches; exec "$0" "$@"';
  const app = await launch(context, ['.'], {
    command: ['unshare', '-Ur', 'sh', '-ec', limit, LAUNCHER],
  });
  const notice = 'The system cannot watch more folders. Press F5 to see changes.';
  await app.sees(notice);
  await app.press('Escape');
  await app.stopsSeeing(notice);
  await app.press('Right');
  await app.row('a');
  makeFiles(context.dir, ['d/b']);
  await app.press('F5');
  await app.shows(['d/', '  a', '  b', 'e/']);
  await sleep(1500);
  equal((await app.texts()).includes(notice), false);
});
