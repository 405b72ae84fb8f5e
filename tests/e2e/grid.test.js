// needs: display, time
import GLib from 'gi://GLib';

import { launch, newHome, xdotool } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { answer, drag, fieldReads, holds, start } from '../support/operations.js';
import { inContextMenu, inViewMenu } from '../support/popups.js';
import { atRest, colourAt } from '../support/rest.js';

const GRID = { settings: ["view='grid'"] };
/** In a window of the usual size. */
const PER_LINE = 6;
const numbered = (count) =>
  Array.from({ length: count }, (_none, at) => `f${String(at).padStart(3, '0')}`);

/** The middle of a tile's picture. */
async function pictureOf(app, name) {
  const { node, bounds } = await app.row(name);
  const [x, y] = await app.placeOf(node);
  return [x, y - Math.round(bounds.height / 2) + 73];
}

test('keys move through the grid, go into folders, and change the view', async (context) => {
  const app = await start(context, ['docs/deep/tax.txt', 'docs/notes.txt', ...numbered(8)]);
  await app.press('Right');
  await app.row('notes.txt');
  await app.press('ctrl+2');
  await app.showsGrid();
  await app.shows(['docs/', ...numbered(8)]);
  await app.press('Right', 'Up');
  await app.selects('f000');
  await app.press('Down');
  await app.selects(numbered(8)[PER_LINE]);
  await app.press('Down', 'shift+Left');
  await app.selects(...numbered(8).slice(PER_LINE - 1, PER_LINE + 1));
  await app.type('do');
  await app.selects('docs');
  await app.press('Return');
  await app.shows(['deep/', 'notes.txt']);
  await app.showsGrid();
  await app.press('alt+Up');
  await app.selects('docs');
  await app.press('ctrl+1');
  await app.shows(['docs/', '  deep/', '  notes.txt', ...numbered(8)]);
});

test('files are made, renamed, pasted, trashed and brought back in the grid', async (context) => {
  const app = await start(context, ['box/', 'a.txt'], GRID);
  await app.selects('box');
  await app.press('ctrl+shift+n');
  await app.sees(/Folder Name/);
  await app.type('new\n');
  await app.shows(['box/', 'new/', 'a.txt']);
  await app.press('End', 'F2');
  await fieldReads(app, 'New Name', 'a.txt');
  await app.screenshot('grid-rename');
  await app.type('b\n');
  await app.selects('b.txt');
  await app.press('ctrl+c');
  await app.sees('Paste to copy “b.txt”');
  await app.press('Home', 'ctrl+v');
  await app.selects('b (2).txt');
  await inContextMenu(app, 'box', 'Paste Into Folder');
  await holds(context, ['b (2).txt', 'b.txt', 'box/', 'box/b.txt', 'new/']);
  await app.selects('box');
  await app.press('Delete');
  await app.shows(['new/', 'b.txt', 'b (2).txt']);
  await answer(app, 'Undo');
  await app.shows(['box/', 'new/', 'b.txt', 'b (2).txt']);
});

test('results are one list in the grid, with their thumbnails, and no folder between', async (context) => {
  makeFiles(context.dir, ['trip/day/notes.txt']);
  await shell(
    context.dir,
    'convert -size 300x200 xc:red trip/day/a.png; convert -size 200x300 xc:blue trip/b.png',
  );
  const app = await launch(context, ['--filter', 'type:image', '.']);
  await app.shows(['trip/', '  day/', '    a.png', '  b.png']);
  await app.clickRow('b.png');
  await app.selects('b.png');
  await app.press('ctrl+2');
  await app.shows(['a.png', 'b.png']);
  await app.selects('b.png');
  await becomes(async () => colourAt(await pictureOf(app, 'a.png')), 'FF0000');
  await becomes(async () => colourAt(await pictureOf(app, 'b.png')), '0000FF');
  await app.screenshot('grid-results');
  await app.press('ctrl+a', 'Delete');
  await holds(context, ['trip/', 'trip/day/', 'trip/day/notes.txt']);
  await app.press('ctrl+z');
  await app.shows(['a.png', 'b.png']);
  await app.press('ctrl+1');
  await app.shows(['trip/', '  day/', '    a.png', '  b.png']);
});

test('items of the Trash have thumbnails, in its folders too', async (context) => {
  makeFiles(context.dir, ['album/']);
  await shell(
    context.dir,
    'convert -size 300x200 xc:red a.png; convert -size 300x200 xc:blue album/b.png',
  );
  // GVfs shows the Trash of the desktop's own home.
  const app = await start(context, [], { ...GRID, home: GLib.get_home_dir() });
  await app.press('ctrl+a', 'Delete');
  await holds(context, []);
  await app.press('ctrl+l');
  await app.sees('Location');
  await app.paste('trash:///');
  await app.press('Return');
  await becomes(async () => colourAt(await pictureOf(app, 'a.png')), 'FF0000');
  await app.clickRow('album', { times: 2 });
  await becomes(async () => colourAt(await pictureOf(app, 'b.png')), '0000FF');
});

test('a file that is asked for is shown in its own folder', async (context) => {
  makeFiles(context.dir, ['a/b/c.txt', 'a/b/d.txt', 'a/e/f.txt']);
  const app = await launch(context, ['--select', 'a/b/d.txt', '.'], GRID);
  await app.shows(['c.txt', 'd.txt']);
  await app.selects('d.txt');
  await app.press('alt+Up');
  await app.selects('b');
  await app.press('ctrl+f');
  await app.type('f.txt');
  await app.shows(['f.txt']);
  await app.press('Return');
  await becomes(() => app.title(), 'e');
  await app.selects('f.txt');
});

test('the preview follows the grid’s cursor, and the map leads to the very file', async (context) => {
  const app = await start(context, { 'a/b/big': 'x'.repeat(900_000), note: 'Some text' }, GRID);
  await app.press('Right', 'space');
  await becomes(() => app.previewText(), 'Some text');
  await app.press('space', 'ctrl+shift+s');
  await app.sees(/on disk$/);
  await eventually(async () => ok(/%/.test((await app.row('a')).notes)));
  await app.click(await app.seesAtRest('Map'));
  await app.selects('big');
  await app.screenshot('grid-map');
});

test('the pointer selects, drags and goes into folders in the grid', async (context) => {
  const app = await start(context, ['box/', 'a', 'b', 'c'], GRID);
  await app.clickRow('a');
  await app.clickRow('c', { holding: 'ctrl' });
  await app.selects('a', 'c');
  await drag(await pictureOf(app, 'a'), await pictureOf(app, 'box'));
  await holds(context, ['b', 'box/', 'box/a', 'box/c']);
  await app.shows(['box/', 'b']);
  await app.clickRow('box', { times: 2 });
  await app.shows(['a', 'c']);
});

test('a band over blank space selects, in the grid and in the tree', async (context) => {
  const app = await start(context, ['a', 'b', 'c', 'd'], GRID);
  const [x, y] = await pictureOf(app, 'c');
  await drag([x, y + 300], await pictureOf(app, 'b'));
  await app.selects('b', 'c');
  await xdotool('keydown', 'ctrl');
  await drag([x, y + 300], await pictureOf(app, 'd'));
  await xdotool('keyup', 'ctrl');
  await app.selects('b', 'd');

  await app.press('ctrl+1');
  await app.showsGrid(false);
  const placeOf = async (name, across) => app.placeOf((await app.row(name)).node, across);
  await drag([x, y + 300], await placeOf('c', 200));
  await app.selects('c', 'd');
  // In a row that is not selected, the columns beside the name count as blank.
  await drag(await placeOf('a', 850), await placeOf('b', 200));
  await app.selects('a', 'b');
  await app.press('Delete');
  await holds(context, ['c', 'd']);
});

test('a band that reaches the edge scrolls, and keeps what has left the window', async (context) => {
  const app = await start(context, numbered(60), GRID);
  const { node, bounds } = await app.row('f001');
  const [x, y] = await app.placeOf(node, bounds.width - 1);
  await xdotool('mousemove', x, y, 'mousedown', 1, 'mousemove', x - 50, y + 50);
  await xdotool('mousemove', x - 200, y + 560);
  await app.sees(/^20 items selected/);
  await app.screenshot('grid-band');
  await xdotool('mouseup', 1);
  await app.selects(
    ...(await app.rows()).map(({ name }) => name).filter((name) => name.slice(1) % PER_LINE < 2),
  );
});

test('the cursor stays in sight through every size, in a narrow window too', async (context) => {
  const app = await start(context, numbered(900), GRID);
  await app.type('f500');
  await app.selects('f500');
  for (const key of ['ctrl+plus', 'ctrl+plus', 'ctrl+0', 'ctrl+minus', 'ctrl+minus']) {
    const { height } = (await app.row('f500')).bounds;
    await app.press(key);
    await eventually(async () => ok((await app.row('f500')).bounds.height !== height));
  }
  await app.resize(360, 500);
  await eventually(async () => ok((await app.rows()).length < 20));
  await app.selects('f500');
  await app.press('End');
  await app.selects('f899');
});

test('each folder remembers its view, through renames and a restart', async (context) => {
  const home = newHome();
  const files = ['Downloads/new', 'Downloads/a old', 'Pictures/2024/x'];
  makeFiles(context.dir, files);
  let app = await launch(context, ['.'], { home });
  await app.selects('Downloads');
  await app.press('alt+Down');
  await app.shows(['a old', 'new']);
  await inViewMenu(app, 'Sort By', 'Descending');
  await app.shows(['new', 'a old']);
  await app.press('alt+Up');
  await app.shows(['Downloads/', 'Pictures/']);
  await app.press('Down', 'alt+Down');
  await app.shows(['2024/']);
  await app.press('ctrl+2');
  await app.showsGrid();
  await app.press('alt+Up');
  await app.showsGrid(false);
  await app.selects('Pictures');
  await app.press('F2');
  await fieldReads(app, 'New Name', 'Pictures');
  await app.type('Photos\n');
  await app.selects('Photos');
  await shell(context.dir, 'mv Downloads Inbox');
  await app.shows(['Inbox/', 'Photos/']);
  await atRest(app.pid);
  await app.quit();

  app = await launch(context, ['Photos/2024', 'Inbox'], { home });
  await app.shows(['new', 'a old']);
  await app.showsGrid(false);
  await app.press('ctrl+w');
  await app.shows(['x']);
  await app.showsGrid();
  await app.press('alt+Up');
  await app.shows(['2024/']);
  await inViewMenu(app, 'More', 'Reset This Folder’s View');
  await app.showsGrid(false);
});

test('by preference, Enter and a double click go into a folder of the tree', async (context) => {
  const app = await start(context, ['a/b/c'], { settings: ['enter-folders=true'] });
  await app.press('Return');
  await app.shows(['b/']);
  await app.clickRow('b', { times: 2 });
  await app.shows(['c']);
  equal(await app.title(), 'b');
  await app.press('alt+Up', 'alt+Up');
  await app.shows(['a/']);
  await app.selects('a');
});
