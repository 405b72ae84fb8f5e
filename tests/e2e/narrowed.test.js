// In a narrowed view, what is acted on is what is seen.
import { launch, xdotool } from '../support/app.js';
import { exists, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { drag, holds, placeOfRow, start } from '../support/operations.js';
import { standIns } from '../support/programs.js';
import { atRest } from '../support/rest.js';

const FILES = {
  'docs/junk2.tmp': '22',
  'docs/keep.md': 'kept',
  'src/junk1.tmp': '1',
  'src/keep.c': 'kept',
};
const KEPT = ['docs/', 'docs/keep.md', 'src/', 'src/keep.c'];
const ROWS = ['docs/', '  junk2.tmp', 'src/', '  junk1.tmp'];

async function search(context, files = FILES, rows = ROWS) {
  makeFiles(context.dir, files);
  const app = await launch(context, ['--filter', 'junk', '.']);
  await app.shows(rows);
  await app.sees(/^\d match(es)? · \d\sbytes?( without folders)?$/);
  await app.press('Tab');
  return app;
}

test('Select All and ranges skip the folders that only lead to matches', async (context) => {
  const app = await search(context);
  equal(
    (await app.rows()).map(({ notes }) => notes),
    ['Leads to a match', '', 'Leads to a match', ''],
  );
  await app.press('Home', 'shift+End');
  await app.selects('junk2.tmp', 'junk1.tmp');
  await app.press('Home', 'ctrl+a');
  await app.selects('junk2.tmp', 'junk1.tmp');
  await app.screenshot('context');
  await app.press('Delete');
  await holds(context, KEPT);
  await app.sees('Moved 2 items to the Trash');
  await app.press('ctrl+z');
  await app.shows(ROWS);
  await app.press('ctrl+a', 'shift+Delete');
  await app.sees(/^In all: 2 files · 3\sbytes$/);
  await app.press('alt+d');
  await holds(context, KEPT);
});

test('cut and drag take the matches alone', async (context) => {
  const app = await search(context, { ...FILES, 'z-junk/': '' }, [...ROWS, 'z-junk/']);
  await app.press('Home', 'shift+End', 'shift+Up', 'ctrl+x');
  await becomes(
    () => app.clipboard(),
    `${context.dir}/docs/junk2.tmp\n${context.dir}/src/junk1.tmp`,
  );
  await drag(await placeOfRow(app, 'junk1.tmp'), await placeOfRow(app, 'z-junk'));
  await holds(context, [...KEPT, 'z-junk/', 'z-junk/junk1.tmp', 'z-junk/junk2.tmp']);
});

test('acting on a folder that shows only part of itself says so first', async (context) => {
  const files = { 'junk/junk.tmp': '1', 'junk/thesis': 'years', 'whole/junk.o': '', 'z-junk/': '' };
  const app = await search(context, files, [
    'junk/',
    '  junk.tmp',
    'whole/',
    '  junk.o',
    'z-junk/',
  ]);
  async function cancelQuestion() {
    await app.sees('“junk” holds more than is shown here.');
    await app.sees(/^In all: 1 folder · 2 files · 6\sbytes$/);
    await app.screenshot('partly-shown');
    await app.press('Return');
    await app.selects('junk');
  }
  await app.press('Home');
  for (const key of ['Delete', 'ctrl+x', 'ctrl+c', 'ctrl+u']) {
    await app.press(key);
    await cancelQuestion();
  }
  await drag(await placeOfRow(app, 'junk'), await placeOfRow(app, 'z-junk'));
  await cancelQuestion();
  await app.press('shift+Delete');
  await app.sees(/^“junk” holds more than is shown here.\nThis cannot be undone.$/);
  await app.sees(/^In all: 1 folder · 2 files/);
  await app.press('Escape');
  await app.selects('junk');
  await holds(context, [
    'junk/',
    'junk/junk.tmp',
    'junk/thesis',
    'whole/',
    'whole/junk.o',
    'z-junk/',
  ]);

  await app.press('Delete');
  await app.sees('Include What Is Not Shown?');
  await app.press('alt+m');
  await app.shows(['whole/', '  junk.o', 'z-junk/']);
  // All that this one holds is on the screen.
  await app.press('Home', 'Delete');
  await holds(context, ['z-junk/']);
});

test('Changed Files Only treats its folders as context too', async (context) => {
  makeFiles(context.dir, ['top/src/same']);
  await shell(
    `${context.dir}/top`,
    'git init -q; git add .; git -c user.name=T -c user.email=t@example.com commit -qm 1; touch src/new',
  );
  const app = await start(context, [], { root: 'top' });
  await app.sees(/^Branch/);
  await app.press('ctrl+shift+g');
  await app.shows(['src/', '  new']);
  await app.press('ctrl+a', 'Delete');
  await becomes(() => shell(context.dir, 'ls top/src'), 'same\n');
});

test('Delete straight after leaving a search does not reach the row that had the cursor', async (context) => {
  const app = await start(context, ['a/keep', 'b/c/d/e/f/g/h/junk']);
  await app.selects('a');
  await app.press('ctrl+f');
  await app.type('junk');
  await app.selects('junk');
  await shell('/', 'xdotool key --delay 0 Return Delete');
  await app.row('h');
  await atRest(app.pid);
  // The key may have come while nothing was selected. Then a second one shows where it would go.
  if (exists(context.dir, 'b/c/d/e/f/g/h/junk')) {
    await app.selects('junk');
    await app.press('Delete');
  }
  await app.sees('Moved “junk” to the Trash');
  equal(await shell(context.dir, 'find . -type f'), './a/keep\n');
});

const pressAtOnce = (...keys) => xdotool('key', '--delay', 0, ...keys);

async function keepsAll(app, { dir }, names) {
  await atRest(app.pid);
  equal((await shell(dir, 'ls')).trim().split('\n'), names);
}

test('Select All and Delete straight after Find Duplicates reach no former row', async (context) => {
  await shell(context.dir, 'truncate -s 6G one.bin two.bin');
  const app = await start(context, { 'letter.txt': 'Dear' });
  await app.shows(['letter.txt', 'one.bin', 'two.bin']);
  await pressAtOnce('ctrl+alt+u', 'Tab', 'ctrl+a', 'Delete');
  await app.shows([]);
  await app.press('Escape');
  await app.selects('letter.txt');

  // Nor does a drag whose button went down before the key.
  const [x, y] = await placeOfRow(app, 'letter.txt');
  await xdotool('mousemove', x, y, 'mousedown', 1, 'sleep', 0.3);
  await xdotool('key', 'ctrl+alt+u', 'mousemove', x + 30, y, 'mousemove', x + 60, y);
  await app.shows([]);
  await xdotool('mouseup', 1);
  await app.press('Escape');
  await app.selects('letter.txt');
  await keepsAll(app, context, ['letter.txt', 'one.bin', 'two.bin']);
});

test('a search that gives no answer reaches no row of the tree or of the query before', async (context) => {
  const { bin, PATH } = await standIns({
    find: '[ -e "$0.hangs" ] && exec sleep 600\nexec /usr/bin/find "$@"',
  });
  const files = ['junk', 'letter'];
  const app = await start(context, files, { env: { PATH } });
  await app.press('ctrl+f');
  makeFiles(context.dir, { junk: 'x' });
  await app.type('junk text:x');
  await app.sees(/^1 match · 1/);
  makeFiles(bin, ['find.hangs']);
  // Showing hidden files takes another walk, and contents are never answered from memory.
  await pressAtOnce('ctrl+h', 'Tab', 'Delete', 'ctrl+a', 'Delete');
  await app.shows([]);
  await app.sees(/Searching…/);
  await app.press('Escape');
  await app.shows(files);

  await app.press('ctrl+f');
  await app.sees('How to Match');
  await atRest(app.pid);
  const [x, y] = await placeOfRow(app, 'letter');
  await xdotool('mousemove', x, y, 'key', '--delay', 0, 'x', 'click', 1, 'key', 'Delete');
  await app.shows([]);
  await app.press('Escape');
  await app.selects('junk');
  await keepsAll(app, context, files);
});
