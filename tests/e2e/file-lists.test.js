import { launch, newHome, parkPointer } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, matches, ok, test } from '../support/harness.js';
import { answer } from '../support/operations.js';

const XBEL = '.local/share/recently-used.xbel';
const place = (app, title) => app.seesAtRest(title, /list item/);

async function chooseInMenu(app, item) {
  await parkPointer();
  await app.press('Menu');
  await app.choose(item);
}

async function rename(app, name) {
  await app.press('F2');
  await app.sees('New Name');
  await app.type(`${name}\n`);
}

/** Its text files open in a program that only notes their names. */
async function homeWithEditor(files) {
  const home = newHome();
  makeFiles(home, {
    '.local/share/applications/editor.desktop': `[Desktop Entry]\nType=Application\nName=Editor\nExec=${home}/.editor %F\nMimeType=text/plain;\n`,
    '.editor': '#!/bin/sh\nbasename "$1" >>~/.opened\n',
    '.config/mimeapps.list': '[Default Applications]\ntext/plain=editor.desktop\n',
    ...files,
  });
  await shell(home, 'chmod +x .editor');
  return home;
}

test('Recent shows what any app opened, and its commands act on the real files', async (context) => {
  const home = await homeWithEditor({ 'docs/b.txt': 'b', 'old/a.txt': 'a' });
  const date = new Date(Date.now() - 3_600_000).toISOString();
  const entries = ['old/a.txt', 'gone.txt'].map(
    (path) => `<bookmark href="file://${home}/${path}" modified="${date}"/>`,
  );
  makeFiles(home, { [XBEL]: `<xbel version="1.0">${entries.join('')}</xbel>` });
  const app = await launch(context, [`${home}/docs`], { home, settings: ['show-sidebar=true'] });
  await app.selects('b.txt');
  await app.press('Return');
  await app.click(await place(app, 'Recent'));
  await app.shows(['b.txt', 'a.txt']);
  equal(await app.title(), 'Recent');
  matches((await app.row('a.txt')).notes, /~\/old/);
  await app.screenshot('recent');

  await app.clickRow('a.txt', { times: 2 });
  await app.shows(['a.txt', 'b.txt']);
  await app.selects('a.txt');
  await rename(app, 'c');
  await app.shows(['c.txt', 'b.txt']);
  await app.selects('c.txt');
  equal(exists(home, 'old/c.txt'), true);
  await app.press('Delete');
  await app.shows(['b.txt']);
  await app.press('ctrl+z');
  await app.shows(['c.txt', 'b.txt']);

  await app.press('ctrl+f', 'b');
  await app.shows(['b.txt']);
  await app.selects('b.txt');
  await app.press('z');
  await app.sees('No Matches');
  await app.press('Escape');
  await app.shows(['c.txt', 'b.txt']);
  await app.clickRow('b.txt');
  await chooseInMenu(app, 'Show in Folder');
  await app.shows(['b.txt']);
  await becomes(() => app.header('Last Used'), undefined);
  await app.press('alt+Left');
  await app.shows(['c.txt', 'b.txt']);
  await app.selects('b.txt');
  await chooseInMenu(app, 'Remove from Recent');
  await app.shows(['c.txt']);
  equal(exists(home, 'docs/b.txt'), true);
  ok(readText(home, XBEL).includes(entries[1]));
  await shell(home, `echo '<xbel version="1.0"/>' >${XBEL}`);
  await app.sees('No Recent Files');
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type('new file');
  await app.sees('Go to a folder first.');
  await app.press('Escape');
  await app.sees('No Recent Files');
});

test('nothing is recorded from the Trash or an archive, or while File History is off', async (context) => {
  const home = await homeWithEditor({
    '.local/share/Trash/files/trashed.txt': 't',
    'docs/plain.txt': 'p',
    'docs/packed.txt': 'z',
  });
  await shell(home, 'cd docs; tar cf all.tar packed.txt; rm packed.txt');
  const open = async (app, name) => {
    await app.clickRow(name, { times: 2 });
    await becomes(() => readText(home, '.opened').endsWith(`${name}\n`), true);
  };
  let app = await launch(context, [`${home}/docs`, `${home}/.local/share/Trash/files`], { home });
  await open(app, 'trashed.txt');
  await app.press('ctrl+w');
  await app.selects('all.tar');
  await app.press('alt+Down');
  await open(app, 'packed.txt');
  await app.press('alt+Left');
  await open(app, 'plain.txt');
  await app.quit();
  const recorded = readText(home, XBEL);
  equal(recorded.match(/href="[^"]*"/g), [`href="file://${home}/docs/plain.txt"`]);

  const settings = ['[org/gnome/desktop/privacy]', 'remember-recent-files=false'];
  makeFiles(home, { 'docs/secret.txt': 's' });
  app = await launch(context, ['recent:///', `${home}/docs`], { home, settings });
  await open(app, 'secret.txt');
  await app.press('ctrl+w');
  await app.sees('File History Is Off');
  await app.quit();
  ok(!exists(home, XBEL) || !readText(home, XBEL).includes('secret'));
});

test('a star shows on its row and in Starred, and follows a rename and its undo', async (context) => {
  const home = newHome();
  makeFiles(home, ['top/docs/note', 'top/other']);
  const stored = () => JSON.parse(readText(home, '.local/share/file-tree/starred.json')).starred;
  const app = await launch(context, [`${home}/top`], { home, settings: ['show-sidebar=true'] });
  await app.selects('docs');
  await app.press('Right');
  await app.clickRow('note');
  await app.clickRow('docs', { holding: 'ctrl' });
  await app.selects('docs', 'note');
  await chooseInMenu(app, 'Star');
  await becomes(async () => /Starred/.test((await app.row('note')).notes), true);
  await app.clickRow('other');
  await app.press('Home');
  await app.selects('docs');
  await rename(app, 'papers');
  await becomes(
    () => stored().sort(),
    [`file://${home}/top/papers`, `file://${home}/top/papers/note`],
  );
  await app.screenshot('stars');

  await app.click(await place(app, 'Starred'));
  await app.shows(['papers', 'note']);
  await app.press('ctrl+z');
  await app.shows(['docs', 'note']);
  await shell(home, 'mv top/docs/note top/away');
  await app.press('F5');
  await app.sees('1 item · 1 not available now');
  await app.screenshot('starred');
  await app.clickRow('docs');
  await chooseInMenu(app, 'Unstar');
  await app.sees('Starred Files Are Not Available');
  await answer(app, 'Undo');
  await shell(home, 'mv top/away top/docs/note');
  await app.press('F5');
  await app.shows(['docs', 'note']);
  await app.clickRow('docs', { times: 2 });
  await app.shows(['note']);
});
