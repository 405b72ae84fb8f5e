// The main features with no key pressed.
import { runProgram } from '../support/disk.js';
import { xdotool } from '../support/app.js';
import { eventually, matches, ok, sleep, test } from '../support/harness.js';
import { answer, holds, start } from '../support/operations.js';

/** Clicks through the open menu. GTK versions disagree on where an item is, so it hovers to it. */
async function pick(app, ...labels) {
  for (const label of labels) {
    const item = await app.seesAtRest(label, /menu item/);
    const { stdout } = await runProgram(['xwininfo', '-root', '-children']);
    const [, width, height, x, y] = (await popupIn(stdout)).map(Number);
    let down = 0;
    await eventually(async () => {
      down = (down + 24) % height;
      await xdotool('mousemove', x + width / 2, y + down);
      ok((await item.states()).focused, `cannot reach ${label}`);
      // That may have been the answer to the move before.
      await sleep(300);
      ok((await item.states()).focused, `went past ${label}`);
    }, 60_000);
    await xdotool('click', 1);
    await sleep(300);
  }
}

/** The geometry of the topmost window on show. */
async function popupIn(windows) {
  for (const [, id, ...rest] of windows.matchAll(
    /(0x\w+) .* (\d+)x(\d+)\+\S+ +\+(-?\d+)\+(-?\d+)/g,
  )) {
    const { stdout } = await runProgram(['xwininfo', '-id', id]);
    if (stdout.includes('IsViewable') && rest[1] > 50) return [id, ...rest];
  }
  return [];
}

async function inMainMenu(app, ...labels) {
  await app.clickButton('Main Menu');
  await pick(app, ...labels);
}

async function inContextMenu(app, row, ...labels) {
  await app.clickRow(row, { button: 3, x: 120 });
  await pick(app, ...labels);
}

test('browsing needs no keyboard', async (context) => {
  const app = await start(context, { 'd/inner': 'text', '.dot': '', f: '' });
  await app.clickRow('d', { x: 20 });
  await app.shows(['d/', '  inner', 'f']);
  await inMainMenu(app, 'View', 'Show Hidden Files');
  await app.shows(['d/', '  inner', '.dot', 'f']);
  await inMainMenu(app, 'Sort By', 'Descending');
  await app.shows(['d/', '  inner', 'f', '.dot']);
  await inMainMenu(app, 'View', 'Show Folder Sizes');
  await app.sees(/on disk$/);
  await app.clickRow('inner');
  await inMainMenu(app, 'View', 'Show Preview');
  await eventually(async () => matches(await (await app.sees('File contents')).text(), /^text/));
  await inContextMenu(app, 'd', 'Open as Root');
  await app.shows(['inner']);
  await app.clickButton('Back');
  await app.row('f');
  await inContextMenu(app, 'd', 'Open in New Tab');
  await app.shows(['inner']);
});

test('tidying needs no keyboard', async (context) => {
  const app = await start(context, ['d/', 'f']);
  await inContextMenu(app, 'f', 'Duplicate');
  await app.selects('f (2)');
  await inContextMenu(app, 'f (2)', 'Cut');
  await inContextMenu(app, 'd', 'Paste');
  await holds(context, ['d/', 'd/f (2)', 'f']);
  await inContextMenu(app, 'f', 'Select All');
  await app.sees(/items selected/);
  await inContextMenu(app, 'f', 'Move to Trash');
  await holds(context, []);
  await app.sees(/to the Trash$/);
  await answer(app, 'Undo');
  await holds(context, ['d/', 'd/f (2)', 'f']);
});
