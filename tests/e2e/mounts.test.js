// needs: mounts
import { launch, LAUNCHER } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, sleep, test } from '../support/harness.js';
import { mountSilent } from '../support/silent-mount.js';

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

/** The threads of a process that wait for a FUSE server. */
const threadsWaitingIn = (pid) =>
  shell('/', 'grep -l "fuse\\|request_wait" /proc/$1/task/*/wchan || true', String(pid));

test('a mount that hangs is named, and all else works, closing too', async (context) => {
  makeFiles(context.dir, { 'top/well/inside': 'text', 'top/junk': '' });
  await shell(context.dir, 'git init -q top');
  await mountSilent(context, 'top/hung');
  const app = await launch(context, ['top']);
  await app.shows(['hung/', 'well/', 'junk']);
  await app.press('Right', 'Down', 'Right', 'F5');
  await app.shows(['hung/', 'well/', '  inside', 'junk']);
  await becomes(async () => (await app.row('hung')).notes, 'The drive is not responding');

  await app.press('End', 'Delete');
  await app.shows(['hung/', 'well/', '  inside']);
  await app.press('ctrl+shift+s');
  await app.shows(['well/', '  inside', 'hung/']);
  await app.sees(/≥.*on disk · “hung” is not responding/);
  await app.screenshot('hung-sizes');
  await app.press('ctrl+shift+s', 'ctrl+f');
  await app.type('inside');
  await app.sees(/1 match.*“hung” is not responding/);
  await app.screenshot('hung-search');
  await app.press('Escape');
  await app.shows(['hung/', 'well/', '  inside']);
  await app.press('Home', 'space', 'alt+Down');
  await app.sees('Cannot Read Folder');
  await app.screenshot('hung');
  equal(await threadsWaitingIn(app.pid), '');
  await app.quit();
});

test('a folder with a link into a mount that hangs is listed', async (context) => {
  makeFiles(context.dir, { 'top/dead': { link: '../hung/x' }, 'top/good': { link: '..' } });
  await mountSilent(context, 'hung');
  const app = await launch(context, ['top']);
  await app.shows(['good/', 'dead']);
  await becomes(async () => (await app.row('dead')).notes, 'The drive is not responding');
  const waiting = await threadsWaitingIn(app.pid);
  makeFiles(context.dir, ['top/new']);
  await app.press('F5');
  await app.shows(['good/', 'dead', 'new']);
  equal(await threadsWaitingIn(app.pid), waiting);
});

test('a mount that answers again is listed by itself', async (context) => {
  const drive = await mountFaulty(context, 'drive');
  makeFiles(drive.store, ['inside']);
  drive.set({ hold: 'stat' });
  const app = await launch(context, ['.']);
  await becomes(async () => (await app.row('drive')).notes, 'The drive is not responding');
  await app.press('Right');
  drive.set();
  await app.shows(['drive/', '  inside']);
  await becomes(async () => (await app.row('drive')).notes, '');
});

test('a folder whose listing fails says so, in its row and as the root', async (context) => {
  const drive = await mountFaulty(context, 'drive');
  makeFiles(drive.store, ['damaged/a', 'damaged/b']);
  drive.set({ damaged: true });
  const app = await launch(context, ['drive']);
  await app.row('damaged');
  await app.press('Right');
  await becomes(async () => (await app.row('damaged')).notes, 'Input/output error');
  await app.press('alt+Down');
  await app.sees('Cannot Read Folder');

  drive.set({ damaged: true, readable: 1 });
  await app.press('F5');
  await app.sees('Not all could be read: Input/output error');
  equal((await app.rows()).length, 1);
  await app.screenshot('half-read');
  drive.set();
  await app.press('F5');
  await app.shows(['a', 'b']);
  await app.sees('2 files');
});

test('with no inotify watches left there is one notice, and F5 works', async (context) => {
  makeFiles(context.dir, ['d/a', 'e/']);
  const limit = 'echo 0 > /proc/sys/user/max_inotify_watches; exec "$0" "$@"';
  const app = await launch(context, ['.'], {
    command: ['unshare', '-Ur', 'sh', '-ec', limit, LAUNCHER],
  });
  const notice = 'The system cannot watch more folders. Refresh to see changes.';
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
