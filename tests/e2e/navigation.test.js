// needs: time
import { launch, newHome, xdotool } from '../support/app.js';
import { makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, test } from '../support/harness.js';
import { atRest } from '../support/rest.js';

const FILES = ['top/a/b/f', 'top/a/g', 'top/other/', 'top/z'];

test('roots change by key, crumb and side button, and history restores expanded folders', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['top']);
  await app.row('a');
  await app.press('Right');
  await app.row('b');
  await app.press('Down', 'alt+Down');
  await app.shows(['f']);
  equal(await app.title(), 'b');
  await app.press('alt+Up');
  await app.shows(['b/', 'g']);
  await app.selects('b');

  await app.press('alt+Left', 'alt+Left');
  await app.shows(['a/', '  b/', '  g', 'other/', 'z']);
  await app.selects('b');
  await app.clickRow('z', { button: 9 });
  await app.shows(['f']);
  await app.clickButton('a');
  await app.shows(['b/', 'g']);
  await app.clickRow('g', { button: 8 });
  await app.shows(['f']);
});

test('history restores the scroll position', async (context) => {
  await shell(context.dir, 'mkdir $(seq 100 400)');
  const app = await launch(context, ['.']);
  await app.row('100');
  await app.press('End', 'Up', 'Up');
  await app.selects('398');
  const last = async () => (await app.rows()).at(-1).name;
  await app.press('alt+Down');
  await app.sees('Folder Is Empty');
  await app.press('alt+Left');
  await app.selects('398');
  await eventually(async () => equal(Number(await last()) >= 399, true));
});

test('a location is typed with completion', async (context) => {
  makeFiles(context.dir, FILES);
  const home = newHome();
  makeFiles(home, ['at-home']);
  const app = await launch(context, ['.'], { home });
  await app.press('ctrl+l');
  await app.type('t');
  await app.sees('top/');
  await app.press('Tab');
  await app.sees('other/');
  await app.screenshot('location');
  await app.press('Down', 'Return');
  await app.shows(['b/', 'g']);

  for (const [text, lines] of [
    ['../z', ['a/', 'other/', 'z']],
    ['~', ['at-home']],
    [`file://${context.dir}/top/a/b`, ['f']],
  ]) {
    await app.press('ctrl+l');
    await app.type(`${text}\n`);
    await app.shows(lines);
    await app.selects(lines.at(-1));
  }
  await app.press('ctrl+l', 'x', 'Escape', 'alt+Left');
  await app.shows(['at-home']);
});

test('Ctrl+O chooses a folder', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['.']);
  await app.press('ctrl+o');
  await becomes(() => xdotool('getactivewindow', 'getwindowname'), 'Open Folder');
  await app.press('ctrl+l');
  await app.paste(`${context.dir}/top/a`);
  // The chooser looks the path up before it takes it.
  await atRest(app.pid);
  await app.press('Return');
  await becomes(() => xdotool('getactivewindow', 'getwindowname'), 'a');
  await app.shows(['b/', 'g']);
});

test('a vanished root says so and offers the nearest folder', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['top/a/b']);
  await app.shows(['f']);
  await shell(context.dir, 'rm -r top/a');
  await app.sees('Folder Not Found');
  await app.screenshot('vanished');
  await app.clickButton('Go to Nearest Folder');
  await app.shows(['other/', 'z']);
});

test('files open in their app, folders in a terminal, and paths are copied', async (context) => {
  const home = newHome();
  makeFiles(context.dir, {
    'd $(x)/-n <b>.txt': 'text',
    'd $(x)/z\\xff.txt': 'odd',
    'q<b>&.zip': 'PK',
  });
  makeFiles(home, {
    'bin/reader': '#!/bin/sh\ncat "$1" > ~/opened\n',
    'bin/terminal': '#!/bin/sh\npwd > ~/terminal\n',
    '.local/share/applications/reader.desktop': `[Desktop Entry]\nType=Application\nName=Reader\nExec=${home}/bin/reader %f\nMimeType=text/plain;\n`,
    '.config/mimeapps.list':
      '[Default Applications]\ntext/plain=reader.desktop\n[Added Associations]\ntext/plain=reader.desktop\n',
  });
  await shell(home, 'chmod +x bin/*; mkdir share; ln -s /usr/share/{mime,icons,glib-2.0} share');
  // Without the machine's own apps, so that nothing but the reader can start.
  const env = { TERMINAL: `${home}/bin/terminal`, XDG_DATA_DIRS: `${home}/share` };
  const app = await launch(context, ['.'], { home, env });
  await app.row('d $(x)');
  await app.press('Return');
  await app.clickRow('-n <b>.txt', { times: 2 });
  await becomes(() => readText(home, 'opened'), 'text');
  await app.press('Down', 'Return');
  await becomes(() => readText(home, 'opened'), 'odd');

  await app.press('Up', 'Menu');
  await app.choose('Copy As', 'Copy Relative Path');
  await becomes(() => app.clipboard(), 'd $(x)/-n <b>.txt');
  await app.press('shift+F10');
  await app.choose('Open in Terminal');
  await becomes(() => readText(home, 'terminal'), `${context.dir}/d $(x)\n`);
  await app.clickRow('d $(x)', { button: 3 });
  await app.screenshot('context-menu');
  await app.choose('Copy As', 'Copy as Text Tree');
  await becomes(() => app.clipboard(), 'd $(x)/\n├── -n <b>.txt\n└── z\ufffd.txt\n');
  await app.press('ctrl+shift+c');
  await becomes(() => app.clipboard(), `${context.dir}/d $(x)`);

  await app.press('Down', 'Menu');
  await app.choose('Open With…');
  await app.sees('Recommended');
  await app.press('Return');
  await becomes(() => readText(home, 'opened'), 'text');
  await app.row('q<b>&.zip');
  await app.press('End', 'Return');
  await app.sees('No app is set to open “q<b>&.zip”');
});

test('windows open and close, and help is there', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['top']);
  const count = async () => (await app.windows()).length;
  await app.press('ctrl+question');
  await app.sees('Expand All Below');
  await app.screenshot('shortcuts');
  await app.press('Escape');
  await app.row('a');
  await app.press('F10');
  await app.sees('Preferences');
  await app.press('Escape');
  await becomes(async () => (await app.row('a')).focused, true);
  await app.press('F10');
  await app.screenshot('main-menu');
  await app.choose('About File Tree');
  await app.sees('Legal');
  await app.press('Escape');
  await app.row('a');
  await app.press('ctrl+n');
  await becomes(count, 2);
  await app.shows(['a/', 'other/', 'z']);
  await app.press('ctrl+w');
  await becomes(count, 1);
  await app.row('a');
  await app.press('ctrl+w');
  await becomes(() => app.running, false);
});
