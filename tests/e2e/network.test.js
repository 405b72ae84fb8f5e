import { launch, parkPointer } from '../support/app.js';
import { makeFiles, readText, runProgram, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { fieldReads, openMenu } from '../support/operations.js';
import { standIns } from '../support/programs.js';
import { serveDav } from '../support/server.js';
import { useStandInGvfs } from '../support/stand-in-gvfs.js';

test('Network checks an address, connects, and remembers the server without a password', async (context) => {
  await useStandInGvfs(context, ['network']);
  makeFiles(context.dir, ['served/top']);
  const { uri, port } = await serveDav(context);
  const app = await launch(context, ['.'], { settings: ['show-sidebar=true'] });
  await app.click(await app.seesAtRest('Network', /list item/));
  const address = await app.sees('Server Address');
  await becomes(async () => (await address.states()).focused, true);
  await app.type('nas\n');
  await app.sees(/^Begin with a protocol/);
  await app.screenshot('network-problem');
  await app.press('ctrl+a');
  await app.type(`dav://me:opensesame@127.0.0.1:${port}\n`);
  await app.shows(['top']);

  const remembered = uri.replace('//', '//me@');
  await app.press('alt+Left');
  await app.clickButton('Look for Servers');
  await app.sees(/^Could not look for servers/);
  await app.screenshot('network');
  await app.click(await app.seesAtRest(remembered, /list item/));
  await app.shows(['top']);
  equal((await runProgram(['grep', '-r', 'opensesame', app.home])).status, 1);
  await app.press('alt+Left');
  await app.clickButton(`Forget “${remembered}”`);
  await app.stopsSeeing(remembered);
});

test('Open as Administrator needs its backend, and says when permission is refused', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['a #1/f']);
  await shell(dir, 'chmod 0 a*');
  context.defer(() => shell(dir, 'chmod 700 a*'));
  const { PATH } = await standIns({ pkexec: 'exit 126' });
  await parkPointer();
  await useStandInGvfs(context, []);
  let app = await launch(context, ['.'], { env: { PATH } });
  await app.selects('a #1');
  ok(!(await openMenu(app, 'Open in New Tab')).includes('Open as Administrator'));
  await app.press('Escape');
  await app.row('a #1');
  await app.quit();

  await useStandInGvfs(context, ['admin']);
  app = await launch(context, ['.'], { env: { PATH } });
  await app.selects('a #1');
  await app.press('Menu');
  await app.choose('Open as Administrator');
  await app.sees('Not Opened as Administrator');
  await app.screenshot('administrator');
  await app.press('ctrl+l');
  await fieldReads(app, 'Location', `admin://${dir}/a%20%231/`);
  await app.press('Escape');
  await app.clickButton('Leave');
  await app.sees('No Permission');
  await app.press('alt+Left');
  await app.sees('Not Opened as Administrator');
  await app.quit();
  const { windows } = JSON.parse(readText(app.home, '.local/state/file-tree/session.json'));
  equal(windows[0].tabs[0].root, `file://${dir}/a%20%231`);
});
