// The everyday jobs on Wayland, under GNOME's compositor.
// needs: mounts, time
import { makeFiles } from '../support/disk.js';
import { checkDrags, makeDragFiles } from '../support/drags.js';
import { test } from '../support/harness.js';
import { launchOnMutter } from '../support/mutter.js';
import { answer, fieldReads, holds } from '../support/operations.js';

test('it navigates, searches, renames, trashes, undoes, copies and shows a menu', async (context) => {
  makeFiles(context.dir, ['docs/deep/tax.txt', 'docs/notes.txt', 'z.txt']);
  const app = await launchOnMutter(context, ['.']);
  await app.selects('docs');
  await app.press('Right');
  await app.shows(['docs/', '  deep/', '  notes.txt', 'z.txt']);
  await app.clickRow('deep', { times: 2 });
  await app.row('tax.txt');
  await app.press('alt+Down');
  await app.shows(['tax.txt']);
  await app.press('alt+Left');
  await app.row('z.txt');
  await app.press('ctrl+f');
  await app.type('tax');
  await app.shows(['docs/', '  deep/', '    tax.txt']);
  await app.selects('tax.txt');
  await app.press('Return');
  await app.row('z.txt');
  await app.selects('tax.txt');
  await app.press('F2');
  await fieldReads(app, 'New Name', 'tax.txt');
  await app.type('Paid\n');
  await app.selects('Paid.txt');
  await app.press('Delete');
  await holds(context, ['docs/', 'docs/deep/', 'docs/notes.txt', 'z.txt']);
  await answer(app, 'Undo');
  await app.selects('Paid.txt');
  await app.clickRow('notes.txt', { button: 3 });
  await app.sees('Copy', /menu item/);
  await app.choose('Copy');
  await app.stopsSeeing('Copy');
  await app.clickRow('z.txt');
  await app.selects('z.txt');
  await app.press('ctrl+v');
  await holds(context, [
    'docs/',
    'docs/deep/',
    'docs/deep/Paid.txt',
    'docs/notes.txt',
    'notes.txt',
    'z.txt',
  ]);
});

test('a drag does what its label says', async (context) => {
  await makeDragFiles(context);
  const app = await launchOnMutter(context, ['top']);
  await checkDrags(context, app, app);
});
