// needs: mounts
import { launch } from '../support/app.js';
import { PASSWORD, serveSftp, serveSmb } from '../support/daemons.js';
import { exists, makeFiles, readText, runProgram, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { answer } from '../support/operations.js';

/** Opens the server in the second pane, and leaves the keyboard there. */
async function connect(context, serve) {
  const server = await serve(context);
  const app = await launch(context, ['here']);
  await app.press('ctrl+backslash', 'ctrl+l');
  await app.paste(server.uri);
  await app.press('Return');
  if (serve === serveSftp) {
    await app.sees(/identity of/);
    await app.screenshot('host-key');
    await answer(app, 'Log In Anyway');
  }
  await app.sees(/^Password/);
  // Past the domain.
  if (serve === serveSmb) await app.press('Tab');
  await app.type(`${PASSWORD}\n`);
  await becomes(() => app.title(), 'served');
  return { app, server };
}

for (const [name, serve] of [
  ['OpenSSH', serveSftp],
  ['Samba', serveSmb],
]) {
  test(`${name} is browsed, searched and compared, and files go both ways`, async (context) => {
    const { dir } = context;
    makeFiles(dir, {
      ...{ 'served/docs/café #1.txt': 'remote', 'served/same': 'same', 'served/x': 'one' },
      ...{ 'here/mine/a': 'local', 'here/same': 'same', 'here/x': 'two' },
    });
    const { app } = await connect(context, serve);
    await app.second.shows(['docs/', 'same', 'x']);
    await app.press('ctrl+alt+c');
    await app.sees('1 only here · 1 only there · 1 differs');
    await app.press('End');
    await app.selects('x');
    await app.press('Return');
    await app.sees('Changed line 1 from: two, to: one');
    await app.press('Escape');
    await app.selects('x');
    await app.press('ctrl+alt+c', 'ctrl+f');
    await app.type('cafe');
    await app.second.shows(['docs/', '  café #1.txt']);
    await app.press('Tab', 'ctrl+F5');
    await app.selects('café #1.txt');
    equal(readText(dir, 'here/café #1.txt'), 'remote');

    await app.press('Escape', 'F6', 'Home', 'ctrl+F6');
    await app.sees('Moved “mine” to “served”');
    equal([readText(dir, 'served/mine/a'), exists(dir, 'here/mine')], ['local', false]);
    await app.press('ctrl+z');
    await becomes(() => [exists(dir, 'served/mine'), exists(dir, 'here/mine/a')], [false, true]);
    await app.row('mine');
    await app.quit();
    equal((await runProgram(['grep', '-r', PASSWORD, app.home])).status, 1);
  });

  test(`if ${name} stops in the middle of a move, the original stays`, async (context) => {
    const { dir } = context;
    makeFiles(dir, ['here/', 'served/x']);
    await shell(dir, 'truncate -s 3G here/big');
    const { app, server } = await connect(context, serve);
    await app.second.shows(['x']);
    await app.press('F6', 'ctrl+F6');
    await eventually(async () => ok(await shell(dir, 'find served -type f -size +0')));
    await server.signal('KILL');
    await app.sees(/^Could not move/i);
    await app.screenshot(`stopped-${name}`);
    await app.press('Escape');
    await app.row('big');
    equal(await shell(dir, 'stat -c %s here/big'), `${3 * 2 ** 30}\n`);
    equal(exists(dir, 'served/big'), false);
  });
}
