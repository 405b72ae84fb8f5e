// The main features with no key pressed.
import GLib from 'gi://GLib';

import { launch } from '../support/app.js';
import { makeFiles, readText, shell } from '../support/disk.js';
import { becomes, eventually, matches, ok, test } from '../support/harness.js';
import { answer, holds, start, startSlow } from '../support/operations.js';
import { clickInPopup, inContextMenu, inMainMenu, inViewMenu } from '../support/popups.js';

test('browsing needs no keyboard', async (context) => {
  const app = await start(context, { 'd/inner': 'text', '.dot': '', f: '' });
  await app.clickRow('d', { x: 20 });
  await app.shows(['d/', '  inner', 'f']);
  await inViewMenu(app, 'Show Hidden Files');
  await app.shows(['d/', '  inner', '.dot', 'f']);
  await inViewMenu(app, 'Sort By', 'Descending');
  await app.shows(['d/', '  inner', 'f', '.dot']);
  await inViewMenu(app, 'Show Folder Sizes');
  await app.sees(/on disk$/);
  await app.clickRow('inner');
  await inViewMenu(app, 'Show Preview');
  await eventually(async () => matches(await (await app.sees('File contents')).text(), /^text/));
  await inContextMenu(app, 'd', 'Go Into');
  await app.shows(['inner']);
  await app.clickButton('Back');
  await app.row('f');
  await inContextMenu(app, 'd', 'Open in New Tab');
  await app.shows(['inner']);
});

test('tidying needs no keyboard', async (context) => {
  const app = await start(context, ['d/', 'f']);
  await inContextMenu(app, 'f', 'Organize', 'Duplicate');
  await app.selects('f (2)');
  await inContextMenu(app, 'f (2)', 'Cut');
  await inContextMenu(app, 'd', 'Paste');
  await holds(context, ['d/', 'd/f (2)', 'f']);
  await inContextMenu(app, 'f', 'Select', 'Select All');
  await app.sees(/items selected/);
  await inContextMenu(app, 'f', 'Move to Trash');
  await holds(context, []);
  await app.sees(/to the Trash$/);
  await answer(app, 'Undo');
  await holds(context, ['d/', 'd/f (2)', 'f']);
});

test('making, renaming and deleting need no key but those of a name', async (context) => {
  const app = await start(context, ['f']);
  await inContextMenu(app, 'f', 'New', 'New Folder…');
  await app.clickButton('Create');
  await app.selects('New Folder');
  await inContextMenu(app, 'f', 'Rename…');
  await app.sees('New Name');
  await app.type('g');
  await app.clickButton('Rename');
  await holds(context, ['New Folder/', 'g']);
  await inContextMenu(app, 'g', 'Organize', 'Delete Permanently…');
  await answer(app, 'Delete');
  await holds(context, ['New Folder/']);
});

test('restoring needs no keyboard', async (context) => {
  // The Trash is served by GVfs, which has the desktop's home.
  const home = GLib.get_home_dir();
  makeFiles(home, { note: 'text' });
  await shell(home, 'gio trash note');
  const app = await launch(context, ['.'], { home });
  await app.clickButton('Show Sidebar');
  await app.click(await app.seesAtRest('Trash', /list item/));
  await app.clickRow('note');
  await app.clickButton('Restore');
  await app.sees('Trash Is Empty');
  await becomes(() => readText(home, 'note'), 'text');
});

test('stopping a copy needs no keyboard', async (context) => {
  const { app } = await startSlow(context, ['d/f']);
  await inContextMenu(app, 'd', 'Organize', 'Duplicate');
  await app.clickButton('File Operations');
  await clickInPopup(() => app.sees(/^Cancel: /, /button/));
  await app.sees('Cancelled');
  await holds(context, ['d/', 'd/f']);
});

test('columns and preferences need no keyboard', async (context) => {
  await shell(context.dir, 'git init -q -b trunk');
  const app = await start(context, ['f']);
  await app.click(await app.header('Name'), { button: 3 });
  await clickInPopup(() => app.header('Permissions'));
  await eventually(async () => ok((await app.cells('f')).includes('rw-r--r--')));
  await app.sees('Branch trunk');
  await inMainMenu(app, 'Preferences');
  await app.clickButton(/^Show Git Status/);
  await app.clickButton('Close');
  await app.row('f');
  await app.stopsSeeing('Branch trunk');
});
