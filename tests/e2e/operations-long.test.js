// needs: mounts
import { mountTmpfs } from '../operations/support.js';
import { shell } from '../support/disk.js';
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
