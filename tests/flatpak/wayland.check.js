// needs: portals
import { readText, shell } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { launchOnWayland } from '../support/wayland.js';
import { HOME, prepare, sandboxed } from './sandboxed.js';

test('on Wayland it browses, previews, searches, copies and asks', async (context) => {
  const folder = await prepare({ 'backup/': '', 'docs/note.txt': 'milk' });
  await shell(folder, 'convert -size 30x20 xc:red picture.png');
  const app = await launchOnWayland(context, [folder], { home: HOME, command: sandboxed() });
  await app.shows(['backup/', 'docs/', 'picture.png']);
  await app.press('End', 'space');
  await app.sees(/30 × 20/);
  await app.press('space', 'ctrl+f', 'n', 'o', 't');
  await app.selects('note.txt');
  await app.press('Return');
  await app.shows(['backup/', 'docs/', '  note.txt', 'picture.png']);
  await app.press('ctrl+c', 'Home', 'ctrl+v');
  await becomes(() => readText(folder, 'backup/note.txt'), 'milk');
  await app.sees('Copied “note.txt” to “backup”');
  await app.press('ctrl+v');
  await app.sees(/Already Exists/);
  await app.press('Escape');
  await app.sees('Cancelled');
});
