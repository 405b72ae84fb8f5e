import { launch, xdotool } from '../support/app.js';
import { makeFiles, runProgram } from '../support/disk.js';
import { becomes, equal, eventually, matches, test } from '../support/harness.js';
import { serveDav } from '../support/server.js';

const SIGSTOP = 19;
const FILES = {
  'served/docs/deep/café note.txt': 'remote text',
  'served/more/x': '',
  'served/top': '123',
};

test('a server is mounted with a password, browsed, searched and previewed', async (context) => {
  makeFiles(context.dir, FILES);
  const { uri } = await serveDav(context, { options: ['--user=me', '--pass=opensesame'] });
  const app = await launch(context, ['.']);
  await app.press('ctrl+l');
  await app.paste(uri);
  await app.press('Return');
  await app.sees(/Password/);
  await app.screenshot('password');
  await app.type('me');
  await app.press('Tab');
  await app.type('opensesame\n');
  await app.shows(['docs/', 'more/', 'top']);
  await eventually(async () => matches((await app.cells('top'))[1], /^3\sbytes$/));

  await app.press('ctrl+f');
  await app.type('cafe');
  await app.shows(['docs/', '  deep/', '    café note.txt']);
  await app.press('Return');
  await app.row('top');
  await app.press('space');
  await becomes(
    async () => (await app.controls()).find(({ role }) => /^text/.test(role)).node.text(),
    'remote text',
  );
  await app.press('space', 'ctrl+shift+s');
  await app.sees('Sizes can be measured on local disks only');
  await app.press('ctrl+shift+f', 'x');
  await app.sees('Contents can be searched only on a local disk');
  await app.press('Escape', 'F9');
  await app.clickButton(/^Disconnect/);
  await app.sees(/is no longer in use$/);
  equal(await app.title(), 'Home');
  await app.quit();
  equal((await runProgram(['grep', '-r', 'opensesame', app.home])).status, 1);
});

test('a server that stops in the middle of a listing gives a note, and Retry works', async (context) => {
  makeFiles(context.dir, FILES);
  const server = await serveDav(context);
  const app = await launch(context, [server.uri]);
  await app.shows(['docs/', 'more/', 'top']);
  server.process.send_signal(SIGSTOP);
  await xdotool('key', 'Right', 'End');
  await app.selects('top');
  await becomes(async () => (await app.row('docs')).notes, 'Loading…');

  server.process.force_exit();
  await eventually(async () => matches((await app.row('docs')).notes, /Refresh to retry\.$/));
  await app.press('F5');
  await app.sees('Retry');
  await app.screenshot('lost');
  await serveDav(context, { port: server.port });
  await app.clickButton('Retry');
  await app.shows(['docs/', '  deep/', 'more/', 'top']);
});

test('a server that is not there says why', async (context) => {
  const server = await serveDav(context);
  server.process.force_exit();
  await server.process.wait_async(null);
  const app = await launch(context, [server.uri]);
  await app.sees('Not Connected');
  await app.sees(/refused/);
});
