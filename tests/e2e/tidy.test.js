// Renaming many, duplicates, archives and the small things, as people reach them.
// needs: time
import { makeImage } from '../preview/samples.js';
import { launch, newHome } from '../support/app.js';
import { zipRefusingWrong } from '../support/archives.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { answer, fieldReads } from '../support/operations.js';

const listing = ({ dir }) =>
  shell(dir, 'find . -mindepth 1 -printf "%P\\n" | LC_ALL=C sort | xargs');

test('F2 on search results renames them all, after refusing a clash, and undoes as one', async (context) => {
  makeFiles(context.dir, ['a/IMG_2.jpg', 'a/IMG_10.jpg', 'b/IMG_1.jpg', 'b/other.txt']);
  const before = await listing(context);
  const app = await launch(context, ['--filter', 'img', '.']);
  await app.sees(/^3 matches · 0/);
  await app.press('Tab', 'ctrl+a', 'F2');
  await app.sees('0 names change');
  await app.press('Tab');
  await app.type('IMG trip\n');
  await app.sees(/^IMG_2.jpg: Several items would get this name/);
  await app.screenshot('rename-clash');
  equal(await listing(context), before);
  await app.type(' {nn}');
  await app.sees('IMG trip 03.jpg');
  await app.screenshot('rename-many');
  await app.press('Return');
  await app.shows(['a/', '  IMG trip 01.jpg', '  IMG trip 02.jpg', 'b/', '  IMG trip 03.jpg']);
  await app.press('ctrl+z');
  await becomes(() => listing(context), before);
});

test('extra copies go, unless their twin has changed, and removing all copies asks', async (context) => {
  makeFiles(context.dir, {
    'a.jpg': 'photo',
    'new/b.jpg': 'photo',
    'c.txt': 'words',
    'new/d.txt': 'words',
    e: 'alone',
  });
  await shell(context.dir, 'touch -d 2001-01-01 a.jpg c.txt');
  const app = await launch(context, ['.']);
  await app.row('e');
  await app.press('F10');
  await app.choose('Tools', 'Find Duplicates');
  await app.shows(['a.jpg', 'b.jpg', 'c.txt', 'd.txt']);
  await app.sees(/^2 groups · 10\sbytes to gain$/);
  await app.press('Tab', 'ctrl+a', 'Delete');
  await app.sees('In 2 groups of duplicates, no copy would be left.');
  await answer(app, 'Cancel');
  await app.clickButton('Select Extra Copies');
  await app.choose('Keep the Oldest');
  await app.selects('b.jpg', 'd.txt');
  await app.screenshot('duplicates');
  makeFiles(context.dir, { 'c.txt': 'WORDS' });
  await app.press('Delete');
  await app.sees(/^It stays, because it now differs/);
  await answer(app, 'Close');
  equal(await listing(context), 'a.jpg c.txt e new new/d.txt\n');
  await app.sees('No Matches');
});

test('a folder is compressed, browsed, copied out of and extracted', async (context) => {
  makeFiles(context.dir, { 'docs/a.txt': 'text', 'outbox/': '' });
  const app = await launch(context, ['.']);
  await app.selects('docs');
  await app.press('Menu');
  await app.choose('Organize', 'Compress…');
  await fieldReads(app, 'Archive Name', 'docs');
  await app.screenshot('compress');
  await app.press('Return');
  await app.selects('docs.zip');

  await app.press('alt+Down');
  await app.shows(['docs/']);
  await becomes(() => app.title(), 'docs.zip');
  await app.screenshot('in-archive');
  await app.press('Delete', 'ctrl+c', 'alt+Left');
  await app.selects('docs.zip');
  await app.press('Up', 'ctrl+v');
  await becomes(() => readText(context.dir, 'outbox/docs/a.txt'), 'text');

  await app.sees('Copied “docs” to “outbox”');
  await app.press('End', 'ctrl+e');
  await app.sees(/^“docs” Already Exists/);
  await answer(app, 'Keep Both');
  await app.selects('docs (2)');
  equal(readText(context.dir, 'docs (2)/a.txt'), 'text');

  await shell(context.dir, 'rm docs.zip; zip -qr docs.zip outbox');
  await app.press('F5', 'End');
  await app.selects('docs.zip');
  await app.press('alt+Down');
  await app.shows(['outbox/']);
});

test('an archive with an entry that leads outside is not browsed', async (context) => {
  makeFiles(context.dir, { x: 'x', y: 'y' });
  await shell(context.dir, `bsdtar -Pcf a.tar -s ',^x,d/../../escaped,' -s ',^y,d/y,' x y; rm x y`);
  const app = await launch(context, ['a.tar']);
  await app.selects('a.tar');
  await app.press('alt+Down');
  await app.sees(/^Could not extract/i);
  await app.press('Escape');
  await app.selects('a.tar');
  equal(await shell(app.home, 'find . -path "*/file-tree/.file-tree-*"'), '');
});

const ENDINGS = {
  quitting: (app) => app.quit(),
  // As at logout, when every process of the program gets the signal.
  SIGTERM: async (app) => {
    app.killed = true;
    const script = 'kill $(grep -lzxF "HOME=$1" /proc/[0-9]*/environ 2>/dev/null | cut -d/ -f3)';
    await shell('/', `${script} || true`, app.home);
    await app.ended;
  },
  SIGKILL: (app) => app.kill(),
};

for (const [ending, end] of Object.entries(ENDINGS)) {
  test(`after ${ending}, what was saved in an archive is in Home, and nothing else of it`, async (context) => {
    await shell(context.dir, 'echo secret | tee a b; zip -qmP right a.zip a b');
    let app = await launch(context, ['a.zip']);
    const { home } = app;
    await app.selects('a.zip');
    await app.press('alt+Down');
    await app.sees('“a.zip” Has a Password');
    await app.type('right\n');
    await app.shows(['a', 'b']);
    await app.press('End', 'ctrl+c');
    await app.sees('Paste to copy “b”');
    const script = `cd "$(find .cache/file-tree -type d -name a.zip)"
      if (echo edited > b || sed -i s/secret/edited/ b) 2>/dev/null; then exit 1; fi
      chmod u+w b; echo edited > b`;
    await shell(home, script);
    await end(app);
    await becomes(
      () => shell(home, 'find .cache/file-tree -mindepth 1; grep -rl secret . || true'),
      '',
    );
    equal(readText(home, 'Saved from Archives/a.zip/b'), 'edited\n');

    app = await launch(context, ['.'], { home });
    await app.sees('What you saved inside an archive is in “~/Saved from Archives/a.zip”');
    await app.screenshot('saved-work');
    await answer(app, 'Show');
    await app.shows(['b']);
  });
}

test('a tab in an archive comes back on the row of the archive', async (context) => {
  await shell(context.dir, 'touch a b; zip -qm b.zip b');
  const first = await launch(context, ['b.zip']);
  await first.selects('b.zip');
  await first.press('alt+Down');
  await first.shows(['b']);
  await first.quit();
  const app = await launch(context, [], { home: first.home });
  await app.selects('b.zip');
});

test('a crash while a password’s files are extracted leaves none of them', async (context) => {
  await shell(context.dir, 'echo secret > a; zip -qP right a.zip a');
  const app = await launch(context, ['a.zip']);
  await app.selects('a.zip');
  await app.press('ctrl+e');
  await app.sees('“a.zip” Has a Password');
  await app.type('right\n');
  await app.sees(/^“a” Already Exists/);
  await app.kill();
  await becomes(() => listing(context), 'a a.zip\n');
});

test('a password is asked for', async (context) => {
  await shell(context.dir, `echo secret > a; ${zipRefusingWrong('a.zip', 'right')}; rm a`);
  const app = await launch(context, ['.']);
  await app.selects('a.zip');
  await app.press('ctrl+e');
  await app.sees('“a.zip” Has a Password');
  await app.type('wrong\n');
  await app.sees(/^That password is wrong/);
  await app.type('right\n');
  await app.selects('a');
});

test('Move To finds a folder by a few letters, and offers it first the next time', async (context) => {
  makeFiles(context.dir, ['papers/2024/invoices/', 'a.pdf', 'b.pdf']);
  const app = await launch(context, ['a.pdf']);
  await app.selects('a.pdf');
  await app.press('ctrl+shift+m');
  await app.sees('Move To');
  await app.type('invo');
  await app.sees('invoices', /list item/);
  await app.screenshot('move-to');
  await app.press('Return');
  await app.sees('Moved “a.pdf” to “invoices”');
  await app.selects('a.pdf');
  await app.press('End', 'ctrl+shift+y');
  await app.sees('invoices', /list item/);
  await app.press('Return');
  await app.sees('Copied “b.pdf” to “invoices”');
});

test('rows are picked by mouse alone, inverted, and gathered into a new folder', async (context) => {
  makeFiles(context.dir, ['a', 'b', 'c', 'd']);
  const app = await launch(context, ['.'], { settings: ['window-size=(800, 560)'] });
  await app.clickRow('a', { button: 3 });
  await app.screenshot('context-menu');
  await app.choose('Select', 'Select Several by Clicking');
  await app.sees('Click rows to select them');
  await app.clickRow('c');
  await app.selects('a', 'c');
  await app.press('ctrl+shift+i');
  await app.selects('b', 'd');
  await app.press('ctrl+alt+g');
  await fieldReads(app, 'Folder Name', 'New Folder');
  await app.type('box\n');
  await becomes(() => listing(context), 'a box box/b box/d c\n');
  await app.stopsSeeing('Click rows to select them');
  await app.press('ctrl+z');
  await app.shows(['a', 'b', 'c', 'd']);
});

test('an image, text and a template each make a file whose name is ready to edit', async (context) => {
  const home = newHome();
  makeFiles(home, { 'letter.txt': 'Dear', 'Templates/Letter.txt': { link: '../letter.txt' } });
  await makeImage(home, 'a.png', '8x8', 'xc:red');
  const app = await launch(context, ['.'], { home });
  await app.sees('Folder Is Empty');
  const offered = async () =>
    (
      await shell(
        '/',
        'gdbus call -e -d com.example.FileTree -o /com/example/FileTree/window/1 -m org.gtk.Actions.Describe paste',
      )
    ).includes('true');
  await shell(home, 'xclip -selection clipboard -t image/png a.png >/dev/null 2>&1');
  await becomes(offered, true);
  await app.press('ctrl+v');
  await fieldReads(app, 'New Name', 'Pasted Image.png');
  await app.type('dot\n');
  await app.shows(['dot.png']);
  await shell(context.dir, 'cmp dot.png "$1/a.png"', home);

  await app.press('ctrl+shift+c');
  await app.sees('Copied to the clipboard');
  await app.press('ctrl+v');
  await fieldReads(app, 'New Name', 'Pasted Text.txt');
  await app.press('Escape', 'Menu');
  equal(readText(context.dir, 'Pasted Text.txt'), `${context.dir}/dot.png`);
  await app.choose('New', 'New from Template…');
  await app.sees('Letter.txt', /list item/);
  await app.press('Return');
  await fieldReads(app, 'New Name', 'Letter.txt');
  equal(await shell(context.dir, 'test ! -L Letter.txt; cat Letter.txt'), 'Dear');
});

test('a link is made, and permissions are set for all that a folder holds', async (context) => {
  makeFiles(context.dir, {
    'd/sub/plain': '',
    'd/program': '',
    'd/link': { link: '../outside' },
    outside: '',
  });
  await shell(context.dir, 'chmod -R go= d outside; chmod u+x d/program');
  const app = await launch(context, ['.']);
  await app.selects('d');
  await app.press('Menu');
  await app.choose('Organize', 'Permissions of Everything Inside…');
  await app.stepTo(await app.sees('Group', /button/), 'Tab');
  await app.press('space');
  await app.sees('No access');
  await app.press('Down', 'Down', 'Return');
  await app.screenshot('permissions-inside');
  await app.clickButton(/Change$/);
  await becomes(
    () => shell(context.dir, 'stat -c %a d d/sub d/sub/plain d/program outside | xargs'),
    '700 750 640 750 600\n',
  );
  await app.sees('Changed the permissions of “d”');
  await app.press('Menu');
  await app.choose('Organize', 'Create Link');
  await app.selects('Link to d');
  ok(exists(context.dir, 'Link to d/program'));
});

test('a bookmark and another tab follow a folder that is renamed, and its undo', async (context) => {
  const [home, path] = [newHome(), '.config/gtk-3.0/bookmarks'];
  makeFiles(context.dir, ['work/inner/open/f']);
  makeFiles(home, { [path]: `file://${context.dir}/work/inner My Label\n` });
  const app = await launch(context, ['work/inner'], { home });
  await app.selects('open');
  await app.press('Right');
  await app.shows(['open/', '  f']);
  await app.press('ctrl+t', 'alt+Up', 'alt+Up');
  await app.selects('work');
  await app.press('F2');
  await fieldReads(app, 'New Name', 'work');
  await app.type('play\n');
  await becomes(() => readText(home, path), `file://${context.dir}/play/inner My Label\n`);
  await app.selects('play');
  await app.press('alt+1');
  await app.shows(['open/', '  f']);
  await app.sees('play');
  await app.press('ctrl+z');
  await app.sees('work');
  await eventually(() =>
    equal(readText(home, path), `file://${context.dir}/work/inner My Label\n`),
  );
});
