import { launch } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { answer } from '../support/operations.js';

test('many search results are trashed, brought back and deleted, and no other file', async (context) => {
  const names = Array.from({ length: 60 }, (_none, at) => `${at % 3}/zq é\\xff ${at}`);
  makeFiles(context.dir, [...names, '0/other']);
  const count = () => shell(context.dir, 'find . -type f -printf . | wc -c');
  const app = await launch(context, ['--filter', 'zq', '.']);
  await app.sees(/^60 matches · 0/);
  await app.press('Tab', 'ctrl+a', 'Delete');
  await app.sees('Moved 60 items to the Trash');
  await becomes(count, '1\n');
  await app.press('ctrl+z');
  await app.sees('Undone: Moved 60 items to the Trash');
  await becomes(count, '61\n');

  await becomes(async () => (await app.rows()).length > 10, true);
  await app.press('ctrl+a');
  await app.sees(/^60 items selected/);
  await app.press('shift+Delete');
  await app.sees(/^In all: 60 files/);
  await answer(app, 'Delete');
  await app.sees('Permanently deleted 60 items');
  await becomes(count, '1\n');
});
