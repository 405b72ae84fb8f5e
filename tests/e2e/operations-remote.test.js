import { shell } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { answer, start } from '../support/operations.js';
import { serveDav } from '../support/server.js';

const SIGSTOP = 19;

async function openServer(app, uri) {
  await app.press('ctrl+l', 'ctrl+a');
  await app.type(`${uri}\n`);
}

test('rows on a server follow what is done to them', async (context) => {
  const app = await start(context, ['served/d/f']);
  await openServer(app, (await serveDav(context)).uri);
  await app.shows(['d/']);
  await app.press('Right');
  await app.row('f');
  await app.press('F2');
  await app.type('e\n');
  await app.shows(['e/', '  f']);
  await app.press('Down', 'ctrl+u');
  await app.selects('f (2)');
  await app.press('Delete');
  await answer(app, 'Delete');
  await app.shows(['e/', '  f']);
});

test('a server that stops during a move leaves the window live and the files whole', async (context) => {
  await shell(context.dir, 'mkdir d; for n in $(seq 500); do echo $n > d/$n; done');
  const app = await start(context, ['served/']);
  const { process: server, uri } = await serveDav(context);
  await app.press('ctrl+x');
  await openServer(app, uri);
  await app.sees('Folder Is Empty');
  await app.press('ctrl+v');
  await eventually(async () => ok(await shell(context.dir, 'find served -type f')));
  server.send_signal(SIGSTOP);
  await app.press('alt+Left');
  await app.shows(['d/', 'served/']);
  await app.sees('File Operations');
  server.force_exit();
  await app.sees(/^Could not move/);
  await app.press('Escape');
  await app.sees(/Cancelled/);
  equal(await shell(context.dir, 'cat $(seq -f d/%g 500)'), await shell('/', 'seq 500'));
});
