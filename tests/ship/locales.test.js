// needs: display
import { launch } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { eventually, matches, ok, test } from '../support/harness.js';
import { inLocale } from './locales.js';

test('German gets its own sizes and dates', async (context) => {
  await shell(context.dir, 'truncate -s 1500 a.txt; touch -d 2020-10-05 a.txt');
  const app = await launch(context, ['.'], { env: await inLocale('de_DE') });
  await eventually(async () => {
    const cells = (await app.cells('a.txt')).join('|');
    matches(cells, /1,5\skB/i);
    matches(cells, /5\.? Okt|05\.10\./);
  });
});

test('Arabic mirrors the tree and its arrow keys', async (context) => {
  makeFiles(context.dir, ['مجلد/ملف.txt', 'مجلد/z.txt']);
  const app = await launch(context, ['.'], { env: await inLocale('ar_EG') });
  await app.selects('مجلد');
  await app.press('Left');
  await eventually(async () => {
    const [parent, child] = [await app.nameBounds('مجلد'), await app.nameBounds('z.txt')];
    ok(child.x + child.width < parent.x + parent.width, 'children are indented from the right');
  });
  await app.screenshot('arabic');
  await app.press('Left');
  // In this language its own letters come first.
  await app.selects('ملف.txt');
  await app.press('Right');
  await app.selects('مجلد');
  await app.press('Right');
  await app.shows(['مجلد/']);
});

test('Arabic mirrors the keys for whole branches and for history', async (context) => {
  makeFiles(context.dir, ['a/b/c.txt']);
  const app = await launch(context, ['.'], { env: await inLocale('ar_EG') });
  await app.selects('a');
  await app.press('shift+Left');
  await app.shows(['a/', '  b/', '    c.txt']);
  await app.press('shift+Right');
  await app.shows(['a/']);
  await app.press('alt+Down');
  await app.selects('b');
  await app.press('alt+Right');
  await app.selects('a');
  await app.press('alt+Left');
  await app.selects('b');
});

test('Arabic columns run right to left, whatever their text', async (context) => {
  await shell(context.dir, 'truncate -s 1500 a.txt');
  const app = await launch(context, ['.'], { env: await inLocale('ar_EG') });
  await eventually(async () => matches((await app.cells('a.txt')).join('|'), /\|\u200f\u20681.5/));
});

test('Arabic sizes have Arabic units', async (context) => {
  await shell(context.dir, 'for size in 14 2K 2M 2G 2T; do truncate -s $size $size; done');
  const app = await launch(context, ['.'], { env: await inLocale('ar_EG') });
  for (const name of ['14', '2K', '2M', '2G', '2T'])
    await eventually(async () => matches((await app.cells(name)).join('|'), /\d\s\S*بايت/));
});
