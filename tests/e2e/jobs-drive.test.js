// needs: mounts
import { mountExfat } from '../operations/support.js';
import { launch, newHome } from '../support/app.js';
import { shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { job } from '../support/jobs.js';
import { answer, drag, placeOfRow } from '../support/operations.js';

job('move a folder to a stick, and be told when to pull it out', {
  files: { 'docs/a': 'text' },
  async prepare(context) {
    // GIO lists a mount below the home folder as a drive.
    const home = newHome();
    await mountExfat(
      { ...context, dir: home, defer: (undo) => context.defer(() => undo().catch(() => {})) },
      'Stick',
    );
    return { home };
  },
  async keys(app) {
    await app.press('ctrl+shift+m');
    await app.sees('Move To');
    await app.type('stick\n');
    await app.sees(/^Moved “docs” to “Stick” · 1 file read back/);
    await app.press('F9', 'F9');
    await app.press('Home');
    await app.stepTo(await app.seesAtRest('Stick', /list item/), 'Down');
    await app.press('Menu');
    await app.choose(/^(Eject|Disconnect|Unmount)/);
  },
  async mouse(app) {
    await drag(
      await placeOfRow(app, 'docs'),
      await app.placeOf(await app.seesAtRest('Stick', /list item/)),
      'shift',
    );
    await app.sees(/^Moved “docs” to “Stick” · 1 file read back/);
    await answer(app, '(Eject|Disconnect|Unmount).*');
  },
  async done(app) {
    await app.sees('“Stick” is no longer in use');
    const script =
      'mount.exfat-fuse $(losetup -nO NAME -j Stick.img) Stick >/dev/null 2>&1; cat Stick/docs/a';
    equal(await shell(app.home, script), 'text');
  },
});

test('a drive is checked for copies from its menu, whatever is on show', async (context) => {
  const home = newHome();
  await mountExfat({ ...context, dir: home }, 'Card');
  await shell(home, 'printf one > Card/1.jpg; printf two > Card/2.jpg; printf one > kept.jpg');
  const app = await launch(context, ['trash:///'], { home, settings: ['show-sidebar=true'] });
  await app.click(await app.seesAtRest('Card', /list item/), { button: 3 });
  await app.choose('Check for Copies…');
  await app.sees('Check “Card” for Copies');
  await app.press('Return');
  await app.sees(/^1 of 2 files are in Home/);
  await app.shows(['2.jpg']);
  await app.clickButton('Show the Copied');
  await app.shows(['1.jpg']);
  await app.clickButton('Trash the Copied…');
  await answer(app, 'Move to Trash');
  await app.sees('1 file in the Trash is not counted');
  await app.sees(/^0 of 1 file is in Home/);
});
