import GLib from 'gi://GLib';

import { launch, newHome, xdotool } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, sleep, test } from '../support/harness.js';
import { inContextMenu, pick } from '../support/popups.js';
import { standIns } from '../support/programs.js';
import { atRest } from '../support/rest.js';

const BOOKMARKS = '.config/gtk-3.0/bookmarks';

/** On a busy machine a sidebar that slides in can stand still for a moment. */
async function place(app, title) {
  await app.sees(title, /list item/);
  await atRest(app.pid);
  return app.seesAtRest(title, /list item/);
}

async function drag(app, from, to) {
  const [[x, y], [endX, endY]] = [await app.placeOf(from), await app.placeOf(to)];
  await xdotool('mousemove', x, y, 'mousedown', 1);
  for (const step of [
    [x, y + 12],
    [x + 4, y + 24],
    [endX, endY - 2],
    [endX, endY],
  ]) {
    await sleep(200);
    await xdotool('mousemove', ...step);
  }
  await sleep(300);
  await xdotool('mouseup', 1);
}

test('the sidebar goes to places, and edits the bookmarks that other apps share', async (context) => {
  const { dir } = context;
  const home = newHome();
  makeFiles(dir, ['work/w', 'play/p', 'old/o']);
  makeFiles(home, {
    'Papers/letter': '',
    '.config/user-dirs.dirs': 'XDG_DOCUMENTS_DIR="$HOME/Papers"\n',
    [BOOKMARKS]: `odd line\nfile://${dir}/play Fun <b>\n`,
  });
  const lines = () =>
    readText(home, BOOKMARKS).replaceAll(`file://${dir}/`, '').split('\n').slice(0, -1);
  const app = await launch(context, ['work'], { home });
  await app.row('w');
  await app.press('ctrl+d', 'F9');
  await becomes(lines, ['odd line', 'play Fun <b>', 'work']);
  await place(app, 'work');
  await app.click(await place(app, 'Papers'));
  await app.shows(['letter']);
  await app.click(await place(app, 'Fun <b>'));
  await app.shows(['p']);
  await app.press('alt+Up');
  await place(app, GLib.path_get_basename(dir));
  await app.screenshot('places');

  await app.click(await place(app, 'work'), { button: 3 });
  await app.choose('Rename…');
  await app.sees('Rename Bookmark');
  await app.type('Job\n');
  await app.click(await place(app, 'Job'), { button: 3 });
  await app.choose('Move Up');
  await becomes(lines, ['odd line', 'work Job', 'play Fun <b>']);

  await shell(home, `echo "file://$1/old" >> ${BOOKMARKS}`, dir);
  const old = await place(app, 'old');
  await drag(app, await place(app, 'Job'), old);
  await becomes(lines, ['odd line', 'play Fun <b>', 'old', 'work Job']);

  await sleep(300);
  await app.click(await place(app, 'old'), { button: 3 });
  await app.choose('Remove Bookmark');
  await becomes(lines, ['odd line', 'play Fun <b>', 'work Job']);
});

test('the Trash opens as a tree, with original locations', async (context) => {
  // The Trash is served by GVfs, which has the desktop's home.
  const home = GLib.get_home_dir();
  makeFiles(home, ['here/folder/inner', 'here/note', 'there/note']);
  await shell(home, 'gio trash here/folder here/note there/note');
  // The newest comes first, and a second may have passed between them.
  await shell(home, "sed -i '/^DeletionDate/d' .local/share/Trash/info/*");
  const app = await launch(context, ['trash:///'], { home });
  await app.row('folder');
  await app.press('Right');
  await app.shows(['folder/', '  inner', 'note', 'note']);
  await becomes(
    async () => (await app.rows()).map(({ notes }) => notes.replace(home, '')),
    ['/here/folder', '', '/here/note', '/there/note'],
  );
  equal(await app.title(), 'Trash');
});

test('places take drops, and the Trash trashes them', async (context) => {
  const home = newHome();
  makeFiles(home, ['from/keep', 'from/junk']);
  const app = await launch(context, [`${home}/from`], { home, settings: ['show-sidebar=true'] });
  await drag(app, (await app.row('keep')).node, await place(app, 'Home'));
  await app.shows(['junk']);
  equal(exists(home, 'keep'), true);
  await drag(app, (await app.row('junk')).node, await place(app, 'Trash'));
  await becomes(() => exists(home, '.local/share/Trash/files/junk'), true);
});

test('the keyboard gets into the sidebar, and stays there while its rows change', async (context) => {
  const home = newHome();
  makeFiles(context.dir, ['work/w']);
  makeFiles(home, { [BOOKMARKS]: `file:///usr\nfile://${context.dir}/work\n` });
  const app = await launch(context, [home], { home });
  const hasFocus = (title) =>
    becomes(async () => (await (await place(app, title)).states()).focused, true, title);
  await app.sees('Main Menu');
  await app.press('F9');
  await hasFocus('Home');
  await place(app, 'work');
  await place(app, 'Changed This Week');
  await app.stepTo(await place(app, 'work'), 'Down');
  await hasFocus('work');
  await app.press('Menu');
  await app.choose('Move Up');
  await becomes(() => readText(home, BOOKMARKS).endsWith('/usr\n'), true);
  await hasFocus('work');
  await app.press('Menu');
  await app.sees('Move Down');
  await app.press('Escape');
  await hasFocus('work');
});

test('at 360 px the sidebar opens quietly, and the location field has room', async (context) => {
  makeFiles(context.dir, ['f']);
  const app = await launch(context, ['.'], { settings: ['window-size=(360, 500)'] });
  await app.row('f');
  await app.press('ctrl+l');
  await eventually(async () => ok((await (await app.sees('Location')).bounds()).width > 180));
  await app.press('Escape');
  await app.sees('Close', /button/);
  await app.press('F9');
  await app.click(await place(app, 'Home'));
  await becomes(() => app.title(), 'Home');
});

test('folders get bookmarks from menus and by a drag, and namesakes say where they are', async (context) => {
  const home = newHome();
  makeFiles(home, ['work/src/a', 'play/src/b', 'play/toys/c']);
  const lines = () => readText(home, BOOKMARKS).replaceAll(`file://${home}/`, '').split('\n');
  const { PATH } = await standIns({ 'my-terminal': 'pwd >>~/terminals' });
  const app = await launch(context, [`${home}/play`], {
    home,
    settings: ['show-sidebar=true'],
    env: { PATH, TERMINAL: 'my-terminal' },
  });
  await inContextMenu(app, 'src', 'Add to Bookmarks');
  await becomes(lines, ['play/src', '']);

  const [x, y] = await app.placeOf((await app.row('toys')).node);
  const [overX, overY] = await app.placeOf(await place(app, 'Computer'));
  await xdotool('mousemove', x, y, 'mousedown', 1);
  for (const step of [
    [x, y + 12],
    [x + 4, y + 24],
    [overX, overY - 2],
    [overX, overY],
  ])
    await xdotool('sleep', 0.2, 'mousemove', ...step);
  const [endX, endY] = await app.placeOf(await app.seesAtRest('New Bookmark'));
  await xdotool('mousemove', endX, endY - 2, 'sleep', 0.2, 'mousemove', endX, endY);
  await atRest(app.pid);
  await app.screenshot('new-bookmark');
  await xdotool('mouseup', 1);
  await becomes(lines, ['play/src', 'play/toys', '']);
  await app.stopsSeeing('New Bookmark');
  equal(exists(home, 'play/toys/c'), true);

  await app.press('ctrl+l');
  await app.paste(`${home}/work/src`);
  await app.press('Return');
  await app.shows(['a']);
  const inCrumbMenu = async (crumb, item) => {
    await app.click(await app.seesAtRest(crumb, /button/), { button: 3 });
    await app.sees(item);
    await app.screenshot('crumb-menu');
    await pick(app, item);
  };
  await inCrumbMenu('src', 'Add to Bookmarks');
  await place(app, 'src · work');
  await place(app, 'src · play');
  await inCrumbMenu('work', 'Copy Path');
  await becomes(() => app.clipboard(), `${home}/work`);
  await inCrumbMenu('work', 'Open in Terminal');
  await becomes(() => readText(home, 'terminals'), `${home}/work\n`);
  await app.press('ctrl+period');
  await becomes(() => readText(home, 'terminals'), `${home}/work\n${home}/work/src\n`);
});
