// needs: display, portals
import { ID } from '../ship/activated.js';
import { makeFiles, runProgram, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';
import { launchSandboxed, prepare } from './sandboxed.js';

async function goTo(app, location) {
  await app.press('ctrl+l');
  await app.type(`${location}\n`);
}

test('a folder that the sandbox has its own of, or lacks, is explained', async (context) => {
  const app = await launchSandboxed(context, [await prepare(['a'])]);
  await app.shows(['a']);
  await goTo(app, '/usr/share');
  await app.sees(/This computer’s is at “\/run\/host\/usr\/share”/);
  await app.screenshot('unseen');
  await goTo(app, '/var/log');
  await app.sees(/“\/var\/log” is not shared/);
  await goTo(app, '/');
  await app.sees(/a top folder of its own/);
});

test('so is a link to such a folder', async (context) => {
  const folder = await prepare({ system: { link: '/usr/share' } });
  const app = await launchSandboxed(context, [`${folder}/system`]);
  await app.sees(/has its own “\/usr\/share”/);
});

test("the place that the explanation names holds the computer's files", async (context) => {
  await prepare();
  const app = await launchSandboxed(context, ['/run/host/usr/share/xdg-desktop-portal']);
  await app.row('portals');
});

test('the command line explains, and an override gives access', async (context) => {
  await prepare();
  makeFiles(context.dir, ['outside.txt']);
  const { status, stderr } = await runProgram(['flatpak', 'run', ID, context.dir]);
  equal(status, 1);
  matches(stderr, /is not shared with the Flatpak sandbox/);

  await shell('/', 'flatpak override --user "--filesystem=$2" "$1"', ID, context.dir);
  context.defer(() => shell('/', 'flatpak override --user --reset "$1"', ID));
  const app = await launchSandboxed(context, [context.dir]);
  await app.shows(['outside.txt']);
});
