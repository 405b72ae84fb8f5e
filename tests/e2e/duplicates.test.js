// Groups of duplicates, with their headings, in the list and in the grid.
import { treeOf } from '../operations/support.js';
import { launch } from '../support/app.js';
import { exists, fileIn, makeFiles } from '../support/disk.js';
import { album } from '../support/duplicate-folders.js';
import { becomes, equal, test } from '../support/harness.js';
import { answer } from '../support/operations.js';

/** The names on each line of the view. */
async function linesOf(app) {
  const lines = new Map();
  for (const { name, bounds } of await app.rows())
    lines.set(bounds.y, [...(lines.get(bounds.y) ?? []), name]);
  return [...lines.values()].map((names) => names.join(' '));
}

test('duplicate folders are found, thinned out and brought back', async (context) => {
  const { dir } = context;
  makeFiles(dir, { ...album('A'), ...album('B'), ...album('C'), 'C/more.jpg': 'a third' });
  makeFiles(dir, { 'A/.DS_Store': 'mac', 'B/Thumbs.db': 'windows' });
  makeFiles(dir, {
    'card/1': 'photo no. 1',
    'Photos/May/one': 'photo no. 1',
    'Photos/May/two': '2',
  });
  const app = await launch(context, ['.']);
  await app.row('A');
  await app.press('F10');
  await app.choose('Tools', 'Find Duplicate Folders');
  await app.shows(['A', 'B', 'card']);
  await app.sees(/^2 equal folders · 22\sbytes to gain · Not counting \.DS_Store, Thumbs\.db$/);
  await app.sees(/^“Photos\/May” holds all of “card” and more · 11\sbytes to gain$/);
  equal(/“C” holds all of this and more/.test((await app.row('B')).notes), true);
  await app.screenshot('duplicate-folders');

  await app.press('ctrl+alt+k');
  await app.sees('Keep the Copies In');
  await app.paste(`${dir}/A`);
  await app.sees(/\/A$/);
  await app.press('Return');
  await app.selects('B');
  makeFiles(dir, { 'B/raw/new.txt': 'written since' });
  await app.press('Delete');
  await app.sees(/^It stays, because it holds something that the search did not see/);
  await answer(app, 'Close');
  equal(treeOf(fileIn(dir, 'B/raw')), { 'b.jpg': 'second', 'new.txt': 'written since' });

  await app.press('F5');
  await app.shows(['A', 'card', 'raw']);
  await app.press('Home', 'Down');
  await app.selects('card');
  await app.press('Delete');
  await app.shows(['A', 'raw']);
  equal(exists(dir, 'card'), false);
  await app.press('ctrl+z');
  await app.shows(['A', 'card', 'raw']);
});

test('groups stand by the space to gain, and each begins a line of the grid', async (context) => {
  const files = { big1: 'x'.repeat(10), big2: 'x'.repeat(10), tiny1: 'z', tiny2: 'z' };
  for (const name of ['many1', 'many2', 'many3']) files[name] = 'y'.repeat(6);
  makeFiles(context.dir, files);
  const app = await launch(context, ['--filter', 'is:duplicate', '.']);
  await app.shows(['many1', 'many2', 'many3', 'big1', 'big2', 'tiny1', 'tiny2']);
  await app.sees(/^3 copies · 12\sbytes to gain$/);
  await app.press('Tab', 'Home', 'Down', 'Down', 'Down');
  await app.selects('big1');
  await app.screenshot('duplicates-list');
  // The lines of the headings are no rows to a screen reader.
  await becomes(async () => (await (await app.treeParts()).list.children()).length, 7);

  await app.press('ctrl+2');
  await app.showsGrid();
  await becomes(() => linesOf(app), ['many1 many2 many3', 'big1 big2']);
  await app.press('Left');
  await app.selects('many3');
  await app.press('Down');
  await app.selects('big2');
  await app.screenshot('duplicates-grid');
  await app.press('Delete');
  await becomes(() => linesOf(app), ['many1 many2 many3', 'tiny1 tiny2']);
  await app.stopsSeeing(/^2 copies · 10\sbytes to gain$/);
  await app.clickRow('tiny2');
  await app.selects('tiny2');
  await app.press('Escape');
  await app.stopsSeeing(/to gain$/);
  await app.row('big1');
});

test('headings follow a long list as it scrolls, and go with another order', async (context) => {
  const sizes = Array.from({ length: 300 }, (_none, at) => at + 2);
  const pairs = sizes.flatMap((size) =>
    ['a', 'b'].map((side) => [`${size}${side}`, 'x'.repeat(size)]),
  );
  makeFiles(context.dir, Object.fromEntries(pairs));
  const app = await launch(context, ['--filter', 'is:duplicate', '.']);
  await app.sees(/^600 matches ·/);
  await app.press('Tab', 'End');
  await app.selects('2b');
  await app.sees(/^2 copies · 2\sbytes to gain$/);
  await app.stopsSeeing(/^2 copies · 301\sbytes to gain$/);
  await app.press('Up', 'Up');
  await app.selects('3b');
  await app.press('Delete');
  await app.sees(/^598 matches ·/);
  await app.stopsSeeing(/^2 copies · 3\sbytes to gain$/);
  await app.sees(/^2 copies · 4\sbytes to gain$/);
  await app.press('Home');
  await app.selects('301a');
  await app.sees(/^2 copies · 301\sbytes to gain$/);
  await app.click(await app.header('Name'));
  await app.stopsSeeing(/^2 copies ·/);
});
