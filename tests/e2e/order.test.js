// Sort into Folders, Flatten, Remove Empty Folders and patterns with folders, by keyboard.
import { withExif } from '../preview/samples.js';
import { launch } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';

const listing = ({ dir }) =>
  shell(dir, 'find . -mindepth 1 -printf "%P\\n" | LC_ALL=C sort | paste -sd,');

/** The photos were taken in March 2024, and all was modified in July 2020. */
async function plant({ dir }, photos, others) {
  makeFiles(dir, others);
  for (const path of photos) {
    makeFiles(dir, { [path]: Uint8Array.of(0xff, 0xd8, 0xff, 0xd9) });
    withExif(`${dir}/${path}`, 1);
  }
  await shell(dir, 'find . -type f -exec touch -d 2020-07-15T12:00 {} +');
}

test('search results are sorted into the tree that was shown', async (context) => {
  await plant(context, ['a/IMG_1.jpg', 'b/IMG_1.jpg'], ['b/IMG_1.xmp', 'b/scan.jpg', 'b/c.txt']);
  const before = await listing(context);
  const app = await launch(context, ['--filter', 'type:image', '.']);
  await app.sees(/^3 matches/);
  await app.press('F10');
  await app.choose('Tools', 'Sort into Folders…');
  await app.sees(/^4 files move · 1 has no date taken, and goes by its date modified · 2 get a/);
  await app.sees('IMG_1 (2).xmp');
  await app.screenshot('sort');
  equal(await listing(context), before);
  await app.press('alt+s');
  await app.sees('Sorted 4 items into folders');
  equal(
    await listing(context),
    '2020,2020/07,2020/07/scan.jpg,2024,2024/03,2024/03/IMG_1 (2).jpg,2024/03/IMG_1 (2).xmp,' +
      '2024/03/IMG_1.jpg,a,b,b/c.txt\n',
  );
  await app.shows([
    '2020/',
    '  07/',
    '    scan.jpg',
    '2024/',
    '  03/',
    '    IMG_1.jpg',
    '    IMG_1 (2).jpg',
  ]);
});

test('a folder is flattened, and then rid of its empty folders, in a narrow window', async (context) => {
  makeFiles(context.dir, ['top/a/x', 'top/b/c/x', 'top/e/f/', 'top/h/.keep']);
  const before = await listing(context);
  const app = await launch(context, ['.']);
  await app.selects('top');
  await app.resize(360, 600);
  await app.press('Menu');
  await app.choose('Organize', 'Flatten…');
  await app.sees(/^2 files move · 1 gets a number.* · 3 folders go · 2 items are left alone$/);
  await app.screenshot('flatten-narrow');
  await app.press('alt+f');
  await app.sees('Moved 2 items out of their folders');
  await app.selects('x', 'x (2)');

  await app.press('Home', 'Menu');
  await app.choose('Organize', 'Remove Empty Folders…');
  await app.sees('2 folders go · 1 item is left alone');
  await app.screenshot('prune-narrow');
  await app.press('alt+r');
  await becomes(() => listing(context), 'top,top/h,top/h/.keep,top/x,top/x (2)\n');
  await app.sees('Removed 2 empty folders');
  await app.press('ctrl+z');
  await app.sees('Undone: Removed 2 empty folders');
  await app.press('ctrl+z');
  await becomes(() => listing(context), before);
});

test('a pattern makes folders, but none outside', async (context) => {
  await plant(context, ['a.jpg'], ['b.txt']);
  const app = await launch(context, ['.']);
  await app.shows(['a.jpg', 'b.txt']);
  await app.press('ctrl+a', 'F2');
  await app.sees('0 names change');
  await app.press('Tab');
  await app.type('../');
  await app.sees(/^a.jpg: “..” cannot be used as a name/);
  await app.press('ctrl+a');
  await app.type('{year}/{type}/');
  await app.sees('2024/Images/a.jpg');
  await app.sees('2 names change · 1 has no date taken, and goes by its date modified');
  await app.screenshot('rename-folders');
  await app.press('Return');
  await becomes(
    () => listing(context),
    '2020,2020/Documents,2020/Documents/b.txt,2024,2024/Images,2024/Images/a.jpg\n',
  );
});
