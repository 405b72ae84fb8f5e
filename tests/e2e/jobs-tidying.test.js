// Everyday jobs that change files.
// needs: time
import { launch, newHome } from '../support/app.js';
import { exists, readText, shell } from '../support/disk.js';
import { becomes } from '../support/harness.js';
import { clickPlace, findByKeys, findByMouse, job } from '../support/jobs.js';
import { answer, holds } from '../support/operations.js';
import { inContextMenu, inMainMenu, inViewMenu, pick } from '../support/popups.js';
import { serveDav } from '../support/server.js';

job('clear every *.tmp out of a project', {
  files: ['a/keep', 'a/x.tmp', 'y.tmp'],
  async keys(app) {
    await findByKeys(app, '*.tmp');
    await app.sees(/^2 matches ·/);
    await app.press('Tab', 'ctrl+a', 'Delete');
  },
  async mouse(app) {
    await findByMouse(app, '*.tmp');
    await app.sees(/^2 matches ·/);
    await inContextMenu(app, 'y.tmp', 'Select', 'Select All');
    await app.selects('x.tmp', 'y.tmp');
    await inContextMenu(app, 'y.tmp', 'Move to Trash');
  },
  done: (_app, context) => holds(context, ['a/', 'a/keep']),
});

job('see what fills the disk, and remove the biggest', {
  files: { 'a/small': 'x', 'z/big': 'x'.repeat(100_000) },
  async keys(app) {
    await app.press('ctrl+shift+s');
    await app.shows(['z/', 'a/']);
    await app.press('Home', 'Delete');
  },
  async mouse(app) {
    await app.clickButton('Show Folder Sizes');
    await app.shows(['z/', 'a/']);
    await inContextMenu(app, 'z', 'Move to Trash');
  },
  done: (_app, context) => holds(context, ['a/', 'a/small']),
});

job('keep one of each photo that is stored twice', {
  files: { 'a.jpg': 'photo', 'b.jpg': 'photo' },
  prepare: async ({ dir }) => void (await shell(dir, 'touch -d 2020-01-01 a.jpg')),
  async keys(app) {
    await app.press('ctrl+alt+u');
    await app.sees(/^2 matches ·/);
    await app.press('ctrl+alt+o');
    await app.selects('b.jpg');
    await app.press('Delete');
  },
  async mouse(app) {
    await clickPlace(app, 'Duplicates');
    await app.clickButton('Select Extra Copies');
    await pick(app, 'Keep the Oldest');
    await app.selects('b.jpg');
    await inContextMenu(app, 'b.jpg', 'Move to Trash');
  },
  done: (_app, context) => holds(context, ['a.jpg']),
});

job('give photos one name with numbers', {
  files: ['a.jpg', 'b.jpg'],
  async keys(app) {
    await app.press('ctrl+a', 'F2');
    await app.sees('0 names change');
    await app.type('\ttrip {n}');
    await app.sees('trip 2.jpg');
    await app.press('Return');
  },
  async mouse(app) {
    await inContextMenu(app, 'a.jpg', 'Select', 'Select All');
    await app.selects('a.jpg', 'b.jpg');
    await inContextMenu(app, 'a.jpg', 'Rename…');
    await app.sees('0 names change');
    await app.type('\ttrip {n}');
    await app.sees('trip 2.jpg');
    await answer(app, 'Rename');
  },
  done: (_app, context) => holds(context, ['trip 1.jpg', 'trip 2.jpg']),
});

job('unpack a download, and pack a folder to send', {
  files: ['docs/a'],
  prepare: async ({ dir }) => void (await shell(dir, 'zip -qrm get.zip docs')),
  async keys(app) {
    await app.press('ctrl+e');
    await app.selects('docs');
    await app.press('ctrl+alt+e');
    await app.sees('Archive Name');
    await app.press('Return');
  },
  async mouse(app) {
    await inContextMenu(app, 'get.zip', 'Extract Here');
    await app.selects('docs');
    await inContextMenu(app, 'docs', 'Organize', 'Compress…');
    await answer(app, /C_?ompress/.source);
  },
  done: (_app, context) => holds(context, ['docs/', 'docs/a', 'docs.zip', 'get.zip']),
});

job('see what a backup lacks, and copy that over', {
  files: ['backup/d/old', 'work/d/new', 'work/d/old'],
  async keys(app) {
    await app.press('ctrl+backslash');
    await app.second.selects('backup');
    await app.press('alt+Down', 'F6', 'End', 'alt+Down', 'ctrl+alt+c');
    await app.selects('new');
    await app.press('ctrl+a', 'ctrl+F5');
  },
  async mouse(app) {
    await inViewMenu(app, 'Two Panes');
    await inContextMenu(app.second, 'backup', 'Go Into');
    await inContextMenu(app, 'work', 'Go Into');
    await app.shows(['d/']);
    await app.clickButton('Compare');
    await inContextMenu(app, 'new', 'Copy to Other Pane');
  },
  async done(app, { dir }) {
    await app.sees('No Differences');
    await becomes(() => exists(dir, 'backup/d/new'), true);
  },
});

job('take back a deletion made a minute ago', {
  files: ['a', 'b'],
  async keys(app) {
    await app.press('Delete');
    await app.shows(['b']);
    await app.press('ctrl+z');
  },
  async mouse(app) {
    await inContextMenu(app, 'a', 'Move to Trash');
    await app.shows(['b']);
    await answer(app, 'Undo');
  },
  done: (app) => app.shows(['a', 'b']),
});

job('take back a move made in an earlier run', {
  files: ['d/', 'f'],
  async prepare(context) {
    const home = newHome();
    const app = await launch(context, ['f'], { home, isFirstRun: true });
    await app.selects('f');
    await app.press('ctrl+x', 'Up', 'ctrl+v');
    await app.sees('Moved “f” to “d”');
    await app.quit();
    return { home };
  },
  async keys(app) {
    await app.press('ctrl+alt+z');
    const step = await app.sees(/^Undo: Moved/);
    await becomes(async () => (await step.states()).focused, true);
    await app.press('Return');
  },
  async mouse(app) {
    await inMainMenu(app, 'Tools', /^Undo History/);
    await app.clickButton(/^Undo: Moved/);
  },
  async done(app, context) {
    await holds(context, ['d/', 'f']);
    await app.sees(/^Redo: Moved/);
    await app.press('Escape');
    await app.row('f');
  },
});

let server;
job('fetch a file from a server', {
  files: { 'served/a': 'remote', 'here/x': '' },
  root: 'here',
  prepare: async (context) => void (server = await serveDav(context)),
  async keys(app) {
    await app.press('ctrl+l');
    await app.type(`${server.uri}\n`);
    await app.selects('a');
    await app.press('ctrl+c', 'alt+Left');
    await app.selects('x');
    await app.press('ctrl+v');
  },
  async mouse(app) {
    await inMainMenu(app, 'Go', 'Enter a Location');
    await app.sees('Location');
    await app.type(`${server.uri}\n`);
    await inContextMenu(app, 'a', 'Copy');
    await app.clickButton('Back');
    await inContextMenu(app, 'x', 'Paste');
  },
  async done(app, { dir }) {
    await app.selects('a');
    await becomes(() => readText(dir, 'here/a'), 'remote');
  },
});
