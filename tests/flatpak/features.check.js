// needs: display, portals
// The features that lean on other programs, or on the desktop's own folders.
import { makeImage, pngClaiming } from '../preview/samples.js';
import { SAMPLES } from '../samples/index.js';
import { launch } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, eventually, equal, matches, test } from '../support/harness.js';
import { EXPORTS, HOME, launchSandboxed, prepare, sandboxed } from './sandboxed.js';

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
  const indexes = `${HOME}/.var/app/com.example.FileTree/cache/file-tree-index`;
  await eventually(() => shell(indexes, 'ls *.names'));
});

test('GNOME Shell is told of its search', async () => {
  const ini = readText(
    EXPORTS,
    'gnome-shell/search-providers/com.example.FileTree.search-provider.ini',
  );
  matches(ini, /^BusName=com\.example\.FileTree$/m);
});

test("the desktop's Trash is reached through GVfs", async (context) => {
  const folder = await prepare(['thrown away.txt']);
  await shell(folder, 'gio trash "thrown away.txt"');
  const app = await launchSandboxed(context, ['trash:///']);
  await app.row('thrown away.txt');
});

test("rows show git's status, by the user's global ignore rules too", async (context) => {
  const folder = await prepare(['a.bak', 'new']);
  makeFiles(HOME, { '.config/git/ignore': '*.bak\n' });
  await shell(folder, 'git init -qb trunk');
  const app = await launchSandboxed(context, [folder]);
  const notes = async () => (await app.rows()).map((row) => row.notes);
  await becomes(notes, ['Git: ignored', 'Git: untracked']);
  await app.sees('Branch trunk');
});

test('measures folders and previews source code', async (context) => {
  const folder = await prepare({ 'big/zeros': new Uint8Array(3e6), 'main.c': 'int main;' });
  const app = await launchSandboxed(context, ['--sizes', folder]);
  await app.sees(/^3\.0\sMB on disk$/);
  await app.press('End', 'space');
  await eventually(async () => {
    const { node } = (await app.controls()).find(({ role }) => role.startsWith('text'));
    equal(await node.text(), 'int main;');
  });
  await app.press('space');
});

test('previews an image, and refuses one with too many pixels', async (context) => {
  const folder = await prepare({ 'z.png': pngClaiming(60_000) });
  await makeImage(folder, 'a.jpg', '30x20', 'xc:red');
  // glycin finds the bus by the runtime folder, which `launchSandboxed` moves.
  const app = await launch(context, [folder], { home: HOME, command: sandboxed() });
  await app.selects('a.jpg');
  await app.press('space');
  await app.sees(/30 × 20/);
  await app.press('End');
  await app.sees(/^This image has 60,000 × 60,000 pixels/);
  await app.press('space');
});

test('previews and searches a PDF, with the Poppler that the manifest builds', async (context) => {
  const folder = await prepare({ 'a.pdf': SAMPLES['hebrew.pdf'], 'b.pdf': SAMPLES['letter.pdf'] });
  const app = await launchSandboxed(context, [folder]);
  await app.selects('a.pdf');
  await app.press('space');
  await app.sees('Zoom In');
  await app.press('space', 'ctrl+shift+d', 'ctrl+shift+f');
  await app.type('international');
  await app.shows(['b.pdf']);
  await app.press('ctrl+shift+d');
});

test("a bookmark goes into the desktop's own file", async (context) => {
  const folder = await prepare(['a']);
  const app = await launchSandboxed(context, [folder]);
  await app.selects('a');
  await app.press('ctrl+d');
  await becomes(() => readText(HOME, '.config/gtk-3.0/bookmarks'), `file://${folder}\n`);
});

test("Delete uses the desktop's Trash, and undo brings the file back", async (context) => {
  const app = await launchSandboxed(context, [await prepare(['draft.txt', 'kept.txt'])]);
  const inTrash = () => exists(HOME, '.local/share/Trash/files/draft.txt');
  await app.selects('draft.txt');
  await app.press('Delete');
  await app.shows(['kept.txt']);
  await becomes(inTrash, true);
  await app.press('ctrl+z');
  await app.shows(['draft.txt', 'kept.txt']);
  await becomes(inTrash, false);
});

test('two folders are compared, and an archive is browsed', async (context) => {
  const folder = await prepare({ 'a/x': 'one', 'b/x': 'two' });
  await shell(folder, 'zip -qr c.zip a');
  const app = await launchSandboxed(context, [folder]);
  await app.selects('a');
  await app.press('ctrl+backslash');
  await app.second.selects('a');
  await app.press('alt+Down', 'F6', 'Down', 'alt+Down', 'ctrl+alt+c');
  await app.sees('1 differs');
  await app.press('ctrl+backslash', 'alt+Up');
  await app.row('c.zip');
  await app.press('End', 'alt+Down');
  await app.shows(['a/']);
});

test('--pick prints to the caller outside', async (context) => {
  const folder = await prepare(['a']);
  const command = ['sh', '-c', '"$@" >~/picked', 'sh', ...sandboxed()];
  const app = await launch(context, ['--pick', folder], { home: HOME, command });
  await app.selects('a');
  await app.press('Return');
  await becomes(() => app.running, false);
  equal(readText(HOME, 'picked'), `${folder}/a\n`);
});
