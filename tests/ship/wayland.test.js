// needs: time
import { makeFiles, shell } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { launchOnWayland } from '../support/wayland.js';

test('browses by keyboard, follows the disk and shows a menu', async (context) => {
  makeFiles(context.dir, ['docs/a.txt', 'docs/b.txt', 'z.txt']);
  const app = await launchOnWayland(context, ['.']);
  await app.shows(['docs/', 'z.txt']);
  await app.press('Right');
  await app.shows(['docs/', '  a.txt', '  b.txt', 'z.txt']);
  await shell(context.dir, 'mv docs/b.txt docs/c.txt');
  await app.shows(['docs/', '  a.txt', '  c.txt', 'z.txt']);
  await app.press('Down');
  await app.selects('a.txt');
  await app.press('Menu');
  const hasMenu = async () => (await app.controls()).some(({ role }) => role === 'menu item');
  await becomes(hasMenu, true);
  await app.press('Escape');
  await becomes(hasMenu, false);
});
