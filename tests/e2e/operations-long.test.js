// needs: mounts
import { mountTmpfs } from '../operations/support.js';
import { readText, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, test } from '../support/harness.js';
import { answer, drag, holds, placeOfRow, start, startSlow } from '../support/operations.js';

test('long work shows its progress, queues, and is cancelled', async (context) => {
  const { app, release } = await startSlow(context, { 'a/f': 'x'.repeat(5000), 'b/f': '', c: '' });
  await app.press('End', 'F2');
  await app.type('d\n');
  await app.selects('d');
  await app.press('Home', 'ctrl+u');
  await app.sees('File Operations');
  await app.press('Down', 'ctrl+u', 'ctrl+z');
  await app.sees('The last action is still running');
  await app.clickButton('File Operations');
  await app.sees(/of 5\.0\skB · \d of 2 files/);
  await app.sees('Waiting for other work');
  await app.screenshot('progress');
  await app.sees('Cancel: Duplicating “a”');
  await app.press('Return');
  await app.sees('Cancelled');
  await app.press('Escape', 'End');
  await app.selects('d');
  release();
  await app.sees('Duplicated “b”');
  await app.stopsSeeing('File Operations');
  await app.shows(['a/', 'b/', 'b (2)/', 'd']);
  // The cursor was moved meanwhile, and so it stays.
  await app.selects('d');
  await holds(context, ['a/', 'a/f', 'b/', 'b/f', 'b (2)/', 'b (2)/f', 'd']);
});

async function runCommand(app, title) {
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type(`${title}\n`);
  await app.stopsSeeing('Commands');
}

test('work is paused by its button, holds up work on its files, and is resumed', async (context) => {
  const { app, release } = await startSlow(context, { 'a/f': 'x'.repeat(5000) });
  await app.resize(360, 600);
  await app.press('ctrl+u');
  await app.sees('File Operations');
  await app.press('ctrl+u', 'ctrl+j');
  await app.sees(/of 5\.0\skB · \d of 2 files/);
  await app.sees('Waiting for other work');
  await app.stepTo(await app.sees('Pause: Duplicating “a”'), 'shift+Tab');
  await app.press('space');
  await app.sees(/2 files\sPaused$/);
  await app.sees('Waiting for paused work');
  await app.screenshot('paused');
  release();
  await app.sees('Resume: Duplicating “a”');
  await app.press('space');
  await app.stopsSeeing('File Operations');
  await app.shows(['a/', 'a (2)/', 'a (3)/']);
});

test('all work is paused and resumed by command, and quitting while paused clears up', async (context) => {
  const { app } = await startSlow(context, ['a/f']);
  await app.press('ctrl+u');
  await app.sees('File Operations');
  for (const [title, button] of [
    ['pause all', 'Resume'],
    ['resume all', 'Pause'],
    ['pause all', 'Resume'],
  ]) {
    await runCommand(app, title);
    await app.press('ctrl+j');
    await app.sees(`${button}: Duplicating “a”`);
    await app.press('Escape');
    await app.stopsSeeing(`${button}: Duplicating “a”`);
  }
  await app.press('ctrl+q');
  await app.sees('Stop Work and Close?');
  await app.press('alt+s');
  await becomes(() => app.running, false);
  await holds(context, ['a/', 'a/f']);
});

test('with Verify After Copying, a copy is read back, and a spoilt one is refused', async (context) => {
  const drive = await mountFaulty(context, 'stick', { corrupt: true, times: 1, hold: 'read' });
  const app = await start(context, { 'x.txt': 'fragile' });
  await app.press('ctrl+comma');
  const toggle = await app.sees(/^Verify After Copying/, /switch|check ?box/);
  await app.stepTo(await app.sees(/^Verify After Copying/, /list item/), 'Tab');
  await app.press('space');
  await becomes(async () => (await toggle.states()).checked, true);
  await app.screenshot('verify-switch');
  await app.press('Escape');
  await app.stopsSeeing('Verify After Copying');
  await app.press('End', 'ctrl+c', 'Home', 'ctrl+v');
  await app.sees('File Operations');
  await app.press('ctrl+j');
  await app.sees(/^Verifying: 0\sbytes of 7\sbytes/);
  await app.screenshot('verifying');
  await app.press('Escape');
  drive.set();
  await app.sees(/^The copy that was read back differs/);
  await app.screenshot('spoilt');
  await answer(app, 'Retry');
  await app.sees('Copied “x.txt” to “stick” · 1 file read back, perhaps from a cache');
  await app.screenshot('read-back');
  equal(readText(drive.store, 'x.txt'), 'fragile');
});

test('closing during work asks, then stops it and clears up', async (context) => {
  const { app } = await startSlow(context, ['a/f']);
  await app.press('ctrl+u', 'ctrl+w');
  await app.sees('Stop Work and Close?');
  await app.screenshot('closing');
  await app.press('Return');
  await app.shows(['a/']);
  await app.press('ctrl+q');
  await app.sees('Stop Work and Close?');
  await app.press('alt+s');
  await becomes(() => app.running, false);
  await holds(context, ['a/', 'a/f']);
});

test('work that ends while closing asks lets the window close', async (context) => {
  const { app, release } = await startSlow(context, ['a/f']);
  await app.press('ctrl+u', 'ctrl+q');
  await app.sees('Stop Work and Close?');
  release();
  await becomes(() => app.running, false);
  await holds(context, ['a/', 'a/f', 'a (2)/', 'a (2)/f']);
});

test('a drag to another drive copies, and without a Trash both ways to lose a file say so', async (context) => {
  await mountTmpfs(context, 'far');
  const app = await start(context, ['x']);
  await drag(await placeOfRow(app, 'x'), await placeOfRow(app, 'far'));
  await app.sees('Copied “x” to “far”');
  await app.shows(['far/', '  x', 'x']);
  await drag(
    await app.placeOf((await app.rows())[2].node, 150),
    await placeOfRow(app, 'far'),
    'shift',
  );
  await app.sees('There is no Trash here. Replacing deletes the existing item for good.');
  await app.screenshot('replace-for-good');
  await answer(app, 'Replace');
  await app.shows(['far/', '  x']);

  await app.selects('x');
  await app.press('Delete');
  await app.sees('“x” Cannot Be Moved to the Trash');
  await app.screenshot('no-trash');
  await app.press('Return');
  await app.sees('Nothing was changed');
  equal(await shell(context.dir, 'ls far'), 'x\n');
  await app.press('Delete');
  await answer(app, 'Delete');
  await holds(context, ['far/']);
});

test('quitting with two windows, one of them copying, keeps both in the session', async (context) => {
  const { app } = await startSlow(context, ['a/f']);
  await app.press('ctrl+u');
  await app.sees('File Operations');
  await app.press('ctrl+n');
  await app.stopsSeeing('File Operations');
  await app.shows(['a/']);
  await app.press('ctrl+q');
  await app.sees('Stop Work and Close?');
  await app.press('alt+s');
  await becomes(() => app.running, false);
  equal(JSON.parse(readText(app.home, '.local/state/file-tree/session.json')).windows.length, 2);
});

test('a drive’s names, space and flush are put to the user', async (context) => {
  const quirks = { 'windows-names': true, free: 1024 };
  const drive = await mountFaulty(context, 'stick', { ...quirks, hold: 'fsync' });
  const app = await start(context, { 'Screenshot 10:30.txt': 'x'.repeat(5000) });
  await app.press('End', 'ctrl+c', 'Home', 'ctrl+v');
  await app.sees('Use the Name “Screenshot 10_30.txt”?');
  await app.sees(/^This drive cannot hold names with “:”/);
  await app.screenshot('misfit');
  await app.press('Return');
  await app.sees(/^This needs 5.0\skB, and 1.0\skB are free/);
  await app.screenshot('shortage');
  await app.press('alt+t');
  await app.sees('File Operations');
  await app.press('ctrl+j');
  await app.sees('Writing to the drive. Do not unplug it yet.');
  await app.screenshot('flushing');
  drive.set(quirks);
  await app.sees('Copied “Screenshot 10:30.txt” to “stick”');
  await app.selects('Screenshot 10_30.txt');

  await app.press('F2');
  await app.type('a?b\n');
  await app.sees('Use the Name “a_b.txt”?');
  await app.press('Return');
  await app.selects('a_b.txt');
});
