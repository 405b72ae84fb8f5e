// The short check that CI makes on Debian 13.
import { readText } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { start } from '../support/operations.js';

test('starts, browses, searches and copies', async (context) => {
  const app = await start(context, { 'backup/': '', 'docs/deep/Größe.txt': 'text' });
  await app.press('Down', 'Right');
  await app.row('deep');
  await app.press('ctrl+f');
  await app.type('gro');
  await app.selects('Größe.txt');
  await app.press('Return');
  await app.shows(['backup/', 'docs/', '  deep/', '    Größe.txt']);
  await app.press('ctrl+c', 'Home', 'ctrl+v');
  await becomes(() => readText(context.dir, 'backup/Größe.txt'), 'text');
  await app.sees('Copied “Größe.txt” to “backup”');
  await app.press('shift+Delete');
  await app.sees('Permanently Delete “Größe.txt”?');
  await app.press('Escape');
  await app.selects('Größe.txt');
});
