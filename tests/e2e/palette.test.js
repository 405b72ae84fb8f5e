import { launch, newHome, xdotool } from '../support/app.js';
import { makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { holds, start } from '../support/operations.js';
import { atRest } from '../support/rest.js';

const choices = (app) => async () =>
  (await app.controls()).filter(({ role }) => role === 'list item').map(({ name }) => name);

async function run(app, letters) {
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type(`${letters}\n`);
}

test('the palette runs a command by a few letters, and shows its keys', async (context) => {
  const app = await start(context, ['.dot', 'a', 'b']);
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type('hid sh');
  await app.sees('Ctrl+H');
  await app.screenshot('palette');
  await app.press('Return');
  await app.shows(['.dot', 'a', 'b']);

  await run(app, 'rename');
  await app.sees(/New Name/i);
  await app.type('c\n');
  await holds(context, ['.dot', 'b', 'c']);
  await app.selects('c');
  await run(app, 'sort desc');
  await app.shows(['c', 'b', '.dot']);
  await run(app, 'find by');
  await app.sees('How to Match');
  await app.type('b');
  await app.shows(['b']);
});

test('the palette says why a command cannot run, runs no other, and begins with what ran last', async (context) => {
  const app = await start(context, ['a']);
  await run(app, 'refresh');
  await app.row('a');
  await app.press('ctrl+shift+p');
  await becomes(async () => (await choices(app)())[0], 'Refresh');
  await app.type('undo\n');
  await app.sees('There is nothing to undo.');
  await atRest(app.pid);
  // Undo History comes next, and could run.
  equal((await choices(app)()).slice(0, 2), ['Undo', 'Undo History']);
  equal((await (await app.sees(/Run$/, /button/)).states()).sensitive, false);
  await app.press('ctrl+a');
  await app.type('other pane');
  await app.sees('Open a second pane first, with Two Panes.');
  await app.screenshot('palette-reasons');
  await app.press('Escape');
  await app.row('a');
});

test('the palette tells what a command needs of the selection', async (context) => {
  const app = await launch(context, ['.']);
  await app.sees('Folder Is Empty');
  await run(app, 'rename');
  await app.sees('Select a file or a folder first.');
  await app.press('Escape');
  await app.sees('Folder Is Empty');
});

test('Ctrl+P offers bookmarks and visited folders, the most used first, after a restart too', async (context) => {
  const [{ dir }, home] = [context, newHome()];
  makeFiles(dir, ['often/x', 'once/y', 'marked/z']);
  makeFiles(home, { '.config/gtk-3.0/bookmarks': `file://${dir}/marked My Mark\n` });
  let app = await launch(context, ['.'], { home });
  for (const [name, inside] of [
    ['often', 'x'],
    ['often', 'x'],
    ['once', 'y'],
  ]) {
    await app.clickRow(name);
    await app.press('alt+Down');
    await app.shows([inside]);
    await app.press('alt+Left');
    await app.row('marked');
  }
  await app.quit();
  app = await launch(context, [], { home });
  await app.press('ctrl+p');
  await becomes(choices(app), ['often', 'once', 'My Mark']);
  await app.type('mym\n');
  await app.shows(['z']);
});

test('the first window has places, and buttons for finding, sizes and the preview', async (context) => {
  const deep = 'first of many/second of many/third of many/fourth of many/fifth of many/last';
  makeFiles(context.dir, { [`${deep}/a.txt`]: 'text' });
  const app = await launch(context, [deep], { isFirstRun: true });
  await app.sees('Trash');
  await app.selects('a.txt');
  await app.clickButton('Show Preview');
  await app.sees(/plain text/i);
  await app.clickButton('Show Folder Sizes');
  await app.sees(/on disk$/);
  await app.screenshot('first-window');
  await app.clickButton('Folders Above');
  await app.choose('first of many');
  await becomes(() => app.title(), 'first of many');
});

test('letters that are typed before the palette is drawn reach its field', async (context) => {
  makeFiles(context.dir, ['plain']);
  const app = await launch(context, ['.']);
  await app.shows(['plain']);
  for (const delay of [0, 15, 40]) {
    await xdotool('key', '--delay', delay, 'ctrl+shift+p', ...'showhiddenfiles');
    const field = await app.sees('A few letters of a command', /text|entry/);
    await becomes(() => field.text(), 'showhiddenfiles');
    await atRest(app.pid);
    await app.press('Escape');
    await app.shows(['plain']);
    await atRest(app.pid);
  }
});
