// Archives, documents and photos as people meet them in a window.
import { makeImage, withExif } from '../preview/samples.js';
import { SAMPLES } from '../samples/index.js';
import { launch } from '../support/app.js';
import { makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, test } from '../support/harness.js';

test('a browsed archive is searched, previewed and copied from, and unpacks only that', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'work/notes/plan.txt': 'first steps',
    'work/other.txt': 'more steps',
    'work/accounts.xlsx': SAMPLES['accounts.xlsx'],
    'out/': '',
  });
  await shell(dir, 'zip -qrm work.zip work');
  const app = await launch(context, ['work.zip']);
  const unpacked = () =>
    shell(app.home, 'find .cache -path "*/shown/*" -type f -printf "%f\\n" | sort');
  await app.selects('work.zip');
  await app.press('alt+Down');
  await app.shows(['work/']);
  await app.press('ctrl+f');
  await app.type('plan');
  await app.selects('plan.txt');
  await app.press('Return');
  const whole = ['work/', '  notes/', '    plan.txt', '  accounts.xlsx', '  other.txt'];
  await app.shows(whole);
  await eventually(async () => matches((await app.cells('plan.txt'))[1], /^11\sbytes/));
  equal(await unpacked(), '');

  await app.press('space');
  await becomes(() => app.previewText(), 'first steps');
  await app.press('Down');
  await eventually(async () => matches(await app.previewText(), /Tea & cake.*12\.5.*2024-03-01/));
  await app.screenshot('sheet-in-archive');
  equal(await unpacked(), 'accounts.xlsx\nplan.txt\n');

  await app.press('space', 'ctrl+shift+f');
  await app.type('more steps');
  await app.shows(['work/', '  other.txt']);
  await app.selects('other.txt');
  await app.press('Return');
  await app.shows(whole);
  await app.selects('other.txt');
  await app.press('ctrl+c');
  await app.sees('Paste to copy “other.txt”');
  await app.press('alt+Up');
  await app.selects('work.zip');
  await app.press('Home', 'ctrl+v');
  await becomes(() => readText(dir, 'out/other.txt'), 'more steps');
});

test('a repository in a browsed archive has properties, duplicates and sizes', async (context) => {
  makeFiles(context.dir, { 'work/a': 'same', 'work/d/b': 'same' });
  await shell(context.dir, 'git -C work init -q; ln -s d work/way; zip -qrym work.zip work');
  const app = await launch(context, ['work.zip']);
  await app.selects('work.zip');
  await app.press('alt+Down');
  await app.shows(['work/']);
  await app.press('Right');
  await app.shows(['work/', '  d/', '  way/', '  a']);
  await app.press('End', 'F5', 'alt+Return');
  await app.sees(/^4\sbytes/);
  await app.sees('Modified');
  await app.screenshot('properties-in-archive');
  await app.press('Escape');
  await app.selects('a');
  await app.press('ctrl+alt+u');
  await app.shows(['a', 'b']);
  await app.press('Escape', 'ctrl+shift+s');
  await app.sees(/ on disk$/);
});

test('Date Taken is a column, and an order that follows changes', async (context) => {
  const { dir } = context;
  for (const name of ['a.jpg', 'b.jpg']) await makeImage(dir, name, '40x20', 'xc:red');
  withExif(`${dir}/b.jpg`, 1);
  await shell(
    dir,
    'exiftool -q -overwrite_original -DateTimeOriginal="2019:05:06 07:08:09" a.jpg; touch 0.txt',
  );
  const app = await launch(context, ['.'], {
    settings: ["columns=['taken']", 'show-sidebar=false'],
  });
  await eventually(async () => equal((await app.cells('a.jpg'))[1], '6 May 2019'));
  await app.click(await app.header('Date Taken'));
  await app.shows(['b.jpg', 'a.jpg', '0.txt']);
  await app.screenshot('date-taken');
  await shell(dir, 'exiftool -q -overwrite_original -DateTimeOriginal="2025:01:02 03:04:05" a.jpg');
  await app.shows(['a.jpg', 'b.jpg', '0.txt']);
  await eventually(async () => equal((await app.cells('a.jpg'))[1], '2 Jan 2025'));
});
