// needs: display, portals
// The features that lean on other programs, or on the desktop's own folders.
import { shell } from '../support/disk.js';
import { test } from '../support/harness.js';
import { launchSandboxed, prepare } from './sandboxed.js';

test('finds by name and by contents, skipping what git ignores', async (context) => {
  const folder = await prepare({
    'deep/er/note.txt': '',
    'built/note.o': 'milk',
    'todo.md': 'buy milk\n',
    '.gitignore': 'built/\n',
  });
  await shell(folder, 'git init -q');
  const app = await launchSandboxed(context, ['--filter', 'note', folder]);
  await app.shows(['deep/', '  er/', '    note.txt']);
  await app.press('ctrl+shift+f', 'ctrl+a');
  await app.type('milk');
  await app.shows(['todo.md']);
});

test("the desktop's Trash is reached through GVfs", async (context) => {
  const folder = await prepare(['thrown away.txt']);
  await shell(folder, 'gio trash "thrown away.txt"');
  const app = await launchSandboxed(context, ['trash:///']);
  await app.row('thrown away.txt');
});
