import GLib from 'gi://GLib';

import { launch, newHome, parkPointer } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, test } from '../support/harness.js';
import { answer, openMenu } from '../support/operations.js';

/** A home with two apps for text. `calls` gives each launch: the program, then its arguments. */
async function startWithApps(context, files, options = {}) {
  await parkPointer();
  const home = newHome();
  const entry = (name, program) =>
    `[Desktop Entry]\nType=Application\nName=${name}\nExec=${home}/bin/${program} %F\nMimeType=text/plain;\n`;
  const script = '#!/bin/sh\n(printf "%s|" "${0##*/}" "$@"; echo) | tr "\\377" "?" >>~/calls\n';
  makeFiles(home, {
    ...{ 'bin/gedit': script, 'bin/other': script, calls: '' },
    '.local/share/applications/editor.desktop': entry('Editor', 'gedit'),
    '.local/share/applications/other.desktop': entry('Other Reader', 'other'),
    '.config/mimeapps.list': '[Default Applications]\ntext/plain=editor.desktop\n',
  });
  await shell(home, 'chmod +x bin/*; update-desktop-database .local/share/applications');
  makeFiles(context.dir, files);
  const app = await launch(context, ['.'], {
    home,
    env: { PATH: `${home}/bin:${GLib.getenv('PATH')}` },
    ...options,
  });
  await eventually(async () => equal((await app.rows()).length > 0, true));
  const calls = () =>
    readText(home, 'calls').replaceAll(`${context.dir}/`, '/').split('|\n').slice(0, -1);
  return { app, calls };
}

test('several files go to their app in one launch', async (context) => {
  const { app, calls } = await startWithApps(context, { 'a.txt': 'a', 'b.txt': 'b', 'c.txt': 'c' });
  await app.press('ctrl+a', 'Return');
  await becomes(calls, ['gedit|/a.txt|/b.txt|/c.txt']);
});

test('a match in contents opens at its line', async (context) => {
  const { app, calls } = await startWithApps(context, { 'a.txt': 'one\ntwo\nneedle\n' });
  await app.press('ctrl+shift+f');
  await app.type('needle');
  await eventually(async () => matches((await app.row('a.txt')).notes, /Line 3/));
  await app.clickRow('a.txt', { times: 2 });
  await becomes(calls, ['gedit|+3|/a.txt']);
  await app.press('Return');
  await app.sees('1 file');
  await app.selects('a.txt');
  await app.press('Return');
  await becomes(calls, ['gedit|+3|/a.txt', 'gedit|+3|/a.txt']);
});

test('Open With finds an app by its letters, and can make it the default', async (context) => {
  const { app, calls } = await startWithApps(context, { 'a.txt': 'a' });
  await app.press('shift+Return');
  await app.sees('Recommended');
  await app.screenshot('open-with');
  await app.type('other rea\n');
  await becomes(calls, ['other|/a.txt']);
  await app.row('a.txt');
  await app.press('Return');
  await becomes(() => calls().at(1), 'gedit|/a.txt');

  await app.press('shift+Return');
  await app.sees('Recommended');
  await app.type('other rea');
  await app.stepTo(await app.sees(/^Always use for/, /check/), 'Tab');
  await app.press('space');
  await answer(app, 'Open');
  await becomes(() => calls().length, 3);
  await app.row('a.txt');
  matches(readText(app.home, '.config/mimeapps.list'), /^text\/plain=other.desktop$/m);
});

test('a program runs from its menu alone, and plain text never does', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'a.txt': '#!/bin/sh\ntouch ran; exit 3\n',
    'b.txt': 'touch misread\n',
    'c.txt': 'c',
  });
  await shell(dir, 'chmod +x a.txt b.txt');
  const { app, calls } = await startWithApps(context, {});
  await app.clickRow('a.txt', { times: 2 });
  await becomes(calls, ['gedit|/a.txt']);
  equal(exists(dir, 'ran'), false);
  await parkPointer();
  await app.press('Menu');
  await app.choose('Run as a Program');
  await app.sees('“a.txt” failed with status 3');
  equal(exists(dir, 'ran'), true);

  await app.press('Down', 'Menu');
  await app.choose('Run as a Program');
  await app.sees(/^Could not run “b.txt”: It is neither/);
  equal(exists(dir, 'misread'), false);
  await app.press('Down');
  equal((await openMenu(app, 'Open')).includes('Run as a Program'), false);
  await app.press('Escape');
});

test('a command of one’s own gets names as literal arguments, by key and by menu', async (context) => {
  const { app, calls } = await startWithApps(context, [
    '$(touch x); -rf.txt',
    'n\\xff.txt',
    'z.png',
  ]);
  const manage = async () => {
    await app.press('F10');
    await app.choose('Tools', 'Your Commands…');
  };
  await manage();
  await app.sees('New Command');
  await app.type('My_Own\tother "two words" %F last\ttxt\t');
  await app.press('ctrl+c');
  await app.sees('That key is taken by “Copy”.');
  await app.press('ctrl+alt+m');
  await app.screenshot('command-editor');
  await app.press('Return');
  await app.row('z.png');
  await app.press('shift+Down', 'ctrl+alt+m');
  await becomes(calls, ['other|two words|/$(touch x); -rf.txt|/n?.txt|last']);
  await app.press('End', 'ctrl+alt+m', 'Home', 'Menu');
  await app.choose('Your Commands', /^My_+Own/);
  await becomes(() => calls().slice(1), ['other|two words|/$(touch x); -rf.txt|last']);
  equal(exists(context.dir, 'x'), false);

  await manage();
  await app.sees('Your Commands');
  await app.type('own\n');
  await answer(app, 'Remove');
  await app.sees('Removed the command');
  equal((await openMenu(app, 'Open')).includes('Your Commands'), false);
  await app.press('Escape');
});
