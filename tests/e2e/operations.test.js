// needs: time
import GLib from 'gi://GLib';

import { treeOf } from '../operations/support.js';

import { xdotool } from '../support/app.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { answer, fieldReads, focusWindow, holds, openMenu, start } from '../support/operations.js';

test('new folders and files are named first, and get the cursor', async (context) => {
  const app = await start(context, ['a/inner', 'z']);
  await app.press('ctrl+shift+n');
  await app.sees(/^New folder in “a”/);
  await app.type('inner');
  await app.sees('“inner” already exists in this folder.');
  await app.type('most');
  await app.screenshot('new-folder');
  await app.press('Return');
  await app.shows(['a/', '  innermost/', '  inner', 'z']);
  await app.selects('innermost');

  await app.press('ctrl+alt+n');
  await app.sees(/^New file in “innermost”/);
  await app.press('alt+Up', 'alt+Up');
  await app.type('<b>&.txt\n');
  await app.sees('Created “<b>&.txt”');
  await app.selects('<b>&.txt');
  for (const name of ['New File', 'New File (2)']) {
    await app.press('ctrl+alt+n', 'Return');
    await app.selects(name);
  }
  await app.press('ctrl+shift+n', 'Escape', 'Home');
  await app.selects('a');
  const made = ['<b>&.txt', 'New File', 'New File (2)', 'a/', 'a/inner', 'a/innermost/', 'z'];
  await holds(context, made);
});

test('renaming selects the stem, refuses in the field, and keeps folders expanded', async (context) => {
  const app = await start(context, ['a/b/f', 'notes.tar.gz', 'taken', 'z😀é\\xff.txt']);
  await app.press('Right');
  await app.shows(['a/', '  b/', '    f', 'notes.tar.gz', 'taken', 'z😀é\ufffd.txt']);
  await app.clickRow('a');
  await app.press('F2');
  for (const [text, refusal] of [
    ['taken', '“taken” already exists in this folder.'],
    ['x/y', 'A name cannot contain “/”.'],
    ['..', '“..” cannot be used as a name.'],
    ['x'.repeat(256), 'The name is 1 byte too long.'],
  ]) {
    await app.press('ctrl+a');
    await app.paste(text);
    await fieldReads(app, 'New Name', text);
    await app.press('Return');
    await app.sees(refusal);
    await fieldReads(app, 'New Name', text);
    if (text === 'taken') await app.screenshot('rename');
  }
  // Rows come and go under the field.
  makeFiles(context.dir, ['0/']);
  await app.row('0');
  await app.press('ctrl+a');
  await app.type('m\n');
  await app.shows(['0/', 'm/', '  b/', '    f', 'notes.tar.gz', 'taken', 'z😀é\ufffd.txt']);
  await app.selects('m');

  await app.clickRow('notes.tar.gz');
  await app.press('F2');
  await app.type('old\n');
  await app.selects('old.tar.gz');
  await app.press('End', 'F2', 'Return', 'Up');
  await app.selects('taken');
  ok(exists(context.dir, 'z😀é\\xff.txt'));
  await app.press('End', 'F2');
  await app.type('plain\n');
  await app.selects('plain.txt');
});

test('text fields keep Delete, Ctrl+A, Ctrl+X and Ctrl+Z', async (context) => {
  const app = await start(context, ['ab', 'abc']);
  await app.press('ctrl+u');
  await app.selects('ab (2)');
  for (const [key, field] of [
    ['F2', 'New Name'],
    ['ctrl+l', 'Location'],
    ['ctrl+f', /^Find/],
  ]) {
    await app.press(key, 'ctrl+a');
    await app.type('xab');
    await app.press('Home', 'Delete');
    await fieldReads(app, field, 'ab');
    await app.press('ctrl+a', 'ctrl+x');
    await fieldReads(app, field, '');
    await app.press('ctrl+z');
    await fieldReads(app, field, 'ab');
    await app.press('ctrl+a', 'shift+Delete', 'Escape');
    await app.selects('ab (2)');
  }
  await holds(context, ['ab', 'ab (2)', 'abc']);
});

test('trashing moves the cursor on, and is undone by key, toast and history', async (context) => {
  const app = await start(context, ['a', 'b', 'c', 'd']);
  await app.press('Down', 'shift+Down', 'Delete');
  await app.sees('Moved 2 items to the Trash');
  await app.selects('d');
  await answer(app, 'Undo');
  await app.shows(['a', 'b', 'c', 'd']);
  await app.selects('b', 'c');
  await app.press('ctrl+shift+z');
  await app.shows(['a', 'd']);
  // At once, so that Undo has to wait for the step that it is meant for.
  await app.press('ctrl+a', 'Delete', 'ctrl+z');
  await app.sees('Undone: Moved 2 items to the Trash');
  await app.shows(['a', 'd']);
  await app.press('Home', 'Delete');
  await app.selects('d');
  await app.press('Delete');
  await app.sees('Folder Is Empty');
  await app.press('ctrl+z');
  await app.shows(['d']);

  await app.press('ctrl+alt+z');
  await app.sees('Redo: Moved “d” to the Trash');
  await app.screenshot('history');
  await app.clickButton('Undo: Moved 2 items to the Trash');
  await app.sees('Redo: Moved 2 items to the Trash');
  await app.press('Escape');
  await app.shows(['b', 'c', 'd']);
});

test('deleting for good asks, and names what it would delete', async (context) => {
  const app = await start(context, ['a/f', 'b', 'c']);
  await app.press('shift+Down', 'shift+Delete');
  await app.sees('Permanently Delete 2 Items?');
  await app.sees(`${context.dir}/b`);
  await app.screenshot('delete');
  await app.press('Return');
  await app.shows(['a/', 'b', 'c']);
  await app.press('shift+Delete');
  await answer(app, 'Delete');
  await app.sees('Permanently deleted 2 items');
  await holds(context, ['c']);
  ok(!exists(app.home, '.local/share/Trash/files/b'));
});

test('conflicts show both sides, and an answer can cover all', async (context) => {
  const files = { 'from/d/x': 'x', 'from/f': 'new f', 'from/g': 'new g', 'from/h': 'new h' };
  const old = { 'to/d/y': 'y', 'to/f': 'old', 'to/g': 'old', 'to/h': 'old' };
  const app = await start(context, { ...files, ...old });
  await shell(context.dir, 'touch -d "2019-03-05 14:30:07" to/f to/g to/h');
  await app.press('Right');
  await app.row('h');
  await app.press('Down', 'shift+Down', 'shift+Down', 'shift+Down', 'ctrl+c', 'End', 'ctrl+v');
  await app.sees('“d” Already Exists in “to”');
  await app.screenshot('merge');
  await answer(app, 'Merge');
  await app.sees('“f” Already Exists in “to”');
  await app.sees(/^3\sbytes · 5 March 2019, 14:30:07$/);
  await app.sees('Incoming, newer');
  await app.screenshot('conflict');
  await app.press('alt+r');
  await app.sees('“g” Already Exists in “to”');
  await app.press('alt+a', 'alt+k');
  await app.sees(/^Copied \d items to “to”/);
  equal(treeOf(fileIn(context.dir, 'to')), {
    'd/': '',
    'd/x': 'x',
    'd/y': 'y',
    f: 'new f',
    g: 'old',
    'g (2)': 'new g',
    h: 'old',
    'h (2)': 'new h',
  });
  equal(readText(app.home, '.local/share/Trash/files/f'), 'old');
});

test('failures offer Retry and Skip, and are listed at the end', async (context) => {
  const app = await start(context, ['<a>&', 'b', 'c']);
  await shell(context.dir, 'chmod 0 *');
  await app.press('ctrl+a', 'ctrl+u');
  await app.sees(/^Could not duplicate/);
  await app.screenshot('failure');
  await app.press('alt+a', 'alt+s');
  await app.sees('3 Items Failed');
  await app.sees('Could not duplicate “<a>&”');
  await app.screenshot('failures');
  await app.press('Escape');
  await app.row('c');
  await app.press('End', 'ctrl+u');
  await app.sees('Could not duplicate “c”');
  await shell(context.dir, 'chmod 644 c');
  await answer(app, 'Retry');
  await app.selects('c (2)');
});

test('Properties measures folders, and changes permissions', async (context) => {
  const files = { 'a/b/f': 'x'.repeat(1500), 'a/g': 'x', link: { link: 'a/g' }, script: '' };
  const app = await start(context, files);
  const mode = async (name) => (await shell(context.dir, 'stat -c %a "$1"', name)).trim();
  async function toggle(name) {
    await app.stepTo(await app.sees(name, /button|check/), 'Tab');
    await app.press('space');
  }
  await shell(context.dir, 'chmod 755 a; chmod 640 script');
  await app.press('alt+Return');
  await app.sees('2 files · 1 folder');
  await app.sees(/^1\.5\skB \(1,501 bytes\)$/);
  await app.screenshot('properties');
  await app.press('Escape');
  await app.row('a');
  await app.press('End', 'alt+Return');
  await toggle('Executable as a program');
  await app.sees('rwxr-x--- 750');
  equal(await mode('script'), '750');
  await app.press('Escape');
  await app.row('a');
  await app.press('ctrl+z');
  await becomes(() => mode('script'), '640');

  await app.press('ctrl+a', 'alt+Return');
  await toggle('Each Permission');
  await toggle('The group may write');
  await becomes(async () => [await mode('a'), await mode('script')], ['775', '660']);
  await app.screenshot('properties-several');
  await app.press('Escape');
  await app.row('a');
  await app.press('Up', 'alt+Return');
  await app.sees('a/g');
  ok(!(await app.texts()).includes('Permissions'));
  await app.press('Escape');
  await app.row('a');
});

test('Properties has a thumbnail, and permissions in words', async (context) => {
  await shell(context.dir, 'convert -size 300x200 gradient:red-blue a.png; chmod 4754 a.png');
  const app = await start(context, []);
  await app.press('alt+Return');
  await app.sees('Thumbnail');
  await app.sees('Read and write');
  await app.screenshot('properties-picture');
  await app.press('Tab', 'Tab', 'space');
  await app.sees('No access');
  await app.press('Home', 'Return');
  await becomes(() => shell(context.dir, 'stat -c %a a.png'), '4774\n');
  await app.sees(/ 4774$/);
  await app.press('Escape');
  await app.row('a.png');
});

test('search results are renamed, duplicated and trashed in place', async (context) => {
  const app = await start(context, ['a/b/needle', 'a/other', 'c/needles']);
  await app.press('ctrl+f');
  await app.type('needle');
  await app.shows(['a/', '  b/', '    needle', 'c/', '  needles']);
  await app.press('Tab', 'F2', 'Escape', 'F2');
  await app.type('needle-2\n');
  await app.shows(['a/', '  b/', '    needle-2', 'c/', '  needles']);
  await app.selects('needle-2');
  await app.press('End', 'ctrl+u');
  await app.selects('needles (2)');
  await app.press('Up', 'Delete');
  await app.shows(['a/', '  b/', '    needle-2', 'c/', '  needles (2)']);
});

test('the Trash offers Restore and Empty Trash, and nothing that makes files', async (context) => {
  // GVfs shows the Trash of the desktop's own home.
  const app = await start(context, ['a', 'b', 'c'], { home: GLib.get_home_dir() });
  await app.press('ctrl+a', 'Delete');
  await app.sees('Folder Is Empty');
  await app.press('ctrl+l');
  await app.type('trash:///\n');
  await app.sees('Empty Trash…');
  // The newest comes first, and a second may have passed between them.
  await app.click(await app.header('Name'));
  await app.shows(['a', 'b', 'c']);
  const items = await openMenu(app, 'Restore from Trash');
  equal(
    items.filter((item) => /New |Rename|Duplicate|Move to|Paste/.test(item)),
    [],
  );
  await app.screenshot('trash');
  await app.choose('Restore from Trash');
  await app.shows(['b', 'c']);
  await holds(context, ['a']);
  await app.press('Delete');
  await app.sees('Permanently Delete “b”?');
  await app.press('alt+d');
  await app.shows(['c']);
  await app.clickButton('Empty Trash…');
  await app.sees('Permanently Delete All Items in the Trash?');
  await answer(app, 'Empty Trash');
  await app.sees('Trash Is Empty');
  equal(treeOf(fileIn(app.home, '.local/share/Trash/files')), {});
});

test('in a narrow, dark window everything fits, and it closes with all open', async (context) => {
  const long = `${'long'.repeat(50)}.txt`;
  const app = await start(context, [`a/${long}`, long], {
    env: { ADW_DEBUG_COLOR_SCHEME: 'prefer-dark' },
    settings: ['window-size=(360, 640)'],
  });
  const size = async () => (await app.window()).bounds();
  const { width } = await size();
  const main = await xdotool('getactivewindow');
  async function fits(text, picture) {
    await app.sees(text);
    await app.screenshot(`narrow-${picture}`);
    const bounds = await size();
    ok(bounds.width <= width && bounds.height <= 720, `${picture}: ${JSON.stringify(bounds)}`);
  }
  async function dismiss() {
    await app.press('Escape');
    await focusWindow(main);
  }

  await app.press('End', 'ctrl+c', 'Home');
  await openMenu(app, 'Paste');
  const items = (await app.controls()).filter(({ role }) => /menu item/.test(role));
  const heights = await Promise.all(items.map(async ({ node }) => (await node.bounds()).height));
  ok(heights.reduce((a, b) => a + b) < 560, 'the menu leaves room for its separators');
  await app.screenshot('narrow-menu');
  await app.choose('Paste');
  await fits('Existing', 'conflict');
  const forAll = await (await app.seesAtRest(/Apply to all/, /check/)).bounds();
  const topButton = await (await app.sees(/Replace$/, /button/)).bounds();
  ok(forAll.y + forAll.height < topButton.y, 'the check box is in sight without scrolling');
  // Enter skips, wherever the buttons stand.
  await app.press('Return');
  await focusWindow(main);
  await app.sees('Nothing was changed');
  await app.press('End', 'shift+Delete');
  await fits('This cannot be undone.', 'delete');
  await dismiss();
  await app.press('ctrl+u');
  await app.sees(/^Duplicated/);
  await app.press('alt+Return');
  await fits('Permissions', 'properties');
  await focusWindow(main);
  await app.press('ctrl+alt+z');
  await fits(/^Undo: Duplicated/, 'history');
  await dismiss();
  await app.press('Home', 'ctrl+shift+n');
  await fits('Folder Name', 'new');
});
