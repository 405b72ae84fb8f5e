// needs: time
import { launch, newHome, xdotool } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { inViewMenu } from '../support/popups.js';
import { atRest } from '../support/rest.js';

const PROJECT = [
  'docs/guide.md',
  'docs/img/',
  'src/app/main/x.c',
  'src/app/main/y.c',
  'license',
  'readme',
];
const DOUBLE_CLICK_TIME = 500;
const names = async (app) => (await app.rows()).map(({ name }) => name);

test('the keyboard walks, expands and jumps', async (context) => {
  makeFiles(context.dir, PROJECT);
  const app = await launch(context, ['.']);
  await app.shows(['docs/', 'src/', 'license', 'readme']);
  await app.sees('2 folders · 2 files');
  await becomes(async () => (await app.row('docs')).focused, true);

  await app.press('Right');
  await app.shows(['docs/', '  img/', '  guide.md', 'src/', 'license', 'readme']);
  equal((await app.row('docs')).expanded, true);
  await app.press('Right', 'Return');
  await becomes(async () => (await app.row('img')).notes, 'Empty');
  await app.press('Down', 'Left');
  await app.selects('docs');
  await app.press('Left', 'Down', 'Right');
  await app.shows([
    'docs/',
    'src/',
    '  app/',
    '    main/',
    '      x.c',
    '      y.c',
    'license',
    'readme',
  ]);

  await app.press('End');
  await app.selects('readme');
  await app.type('MA');
  await app.selects('main');
  await becomes(async () => (await app.row('main')).focused, true);
  await app.press('End', 'shift+Left');
  await app.shows(['docs/', 'src/', 'license', 'readme']);
  await app.press('asterisk');
  await becomes(async () => (await names(app)).length, 10);
  await app.press('Home', 'shift+Left', 'Right');
  await becomes(async () => (await app.row('img')).expanded, false);
});

test('the pointer expands, selects and sorts, and view choices are remembered', async (context) => {
  makeFiles(context.dir, { 'd/big': '12345', 'd/a': '1', '.hid': '', x: '1', y: '123' });
  const home = newHome();
  const app = await launch(context, ['.'], { home });
  await app.clickRow('x');
  await app.clickRow('d', { x: 20 });
  await app.shows(['d/', '  a', '  big', 'x', 'y']);
  await app.selects('x');
  await app.click(await app.header('Size'));
  await app.shows(['d/', '  big', '  a', 'y', 'x']);
  await sleep(DOUBLE_CLICK_TIME);
  await app.click(await app.header('Size'));
  await app.shows(['d/', '  a', '  big', 'x', 'y']);
  await app.clickRow('d', { times: 2 });
  await app.press('ctrl+h');
  await app.shows(['d/', '.hid', 'x', 'y']);

  await inViewMenu(app, 'Columns', 'Permissions');
  await eventually(async () => equal((await app.cells('y')).at(-1), 'rw-r--r--'));
  await app.resize(760, 500);
  const width = async (each) => (await (await each.window()).bounds()).width;
  await eventually(async () => ok((await width(app)) <= 760));
  const resized = await width(app);
  await app.quit();

  const again = await launch(context, ['.'], { home });
  await again.shows(['d/', '.hid', 'x', 'y']);
  await eventually(async () =>
    matches((await again.cells('y')).join('|'), /^y\|3\sbytes\|.*\d\|rw-r--r--$/),
  );
  equal(await width(again), resized);
});

test('changes, toggles, sorts and F5 keep the scroll position', async (context) => {
  await shell(context.dir, 'mkdir d; cd d; seq 100 999 | xargs touch; touch ../.hid ../z');
  const app = await launch(context, ['.']);
  await app.row('d');
  await app.press('Right');
  await app.row('100');
  await app.type('500');
  await app.selects('500');
  await app.press('Page_Down');
  await eventually(async () =>
    ok(Number((await app.rows()).find((row) => row.selected).name) > 510),
  );
  const place = async () => {
    const { name, bounds } = (await app.rows()).find((row) => row.selected && row.focused);
    return [name, bounds.y];
  };
  const before = await eventually(place);

  await shell(context.dir, 'mkdir a; cd d; rm 1??; touch 0{1..5}');
  await app.sees('2 folders · 1 file · 1 hidden');
  await becomes(place, before);
  await app.press('ctrl+h', 'F5');
  await app.sees('2 folders · 2 files');
  await becomes(place, before);
  await app.click(await app.header('Name'));
  await eventually(async () => {
    const [first, second] = (await names(app)).slice(-2).map(Number);
    ok(first > second);
  });
  await becomes(place, before);
});

test('sizes follow the disk, and a new first row shows at the top', async (context) => {
  await shell(context.dir, 'seq 100 300 | xargs touch');
  const app = await launch(context, ['.']);
  await app.row('100');
  await shell(context.dir, 'printf 1234 >> 100; touch 0');
  await becomes(async () => (await names(app)).slice(0, 2), ['0', '100']);
  await eventually(async () => matches((await app.cells('100'))[1], /^4\sbytes$/));
  await app.selects('100');
});

test('odd names take one row of normal height, as plain text', async (context) => {
  const literal = ['<b>&amp;', '-rf', '%20', `"q'`, '🙂', 'שלום', 'བསྒྲུབས', 'w'.repeat(255)];
  makeFiles(context.dir, [...literal, 'a\\x0ab', 'x\u202egpj.exe', 'n\\xff']);
  const app = await launch(context, ['.']);
  const shown = [...literal, 'a␊b', 'x\ufffdgpj.exe', 'n\ufffd'];
  await becomes(async () => (await names(app)).sort(), shown.sort());
  equal(new Set((await app.rows()).map(({ bounds }) => bounds.height)).size, 1);
  equal((await app.cells('<b>&amp;'))[0], '<b>&amp;');
  await app.screenshot('odd-names');
});

test('unreadable folders and links say what they are', async (context) => {
  makeFiles(context.dir, {
    'closed/x': '',
    'names/y': '',
    up: { link: '..' },
    lost: { link: 'no' },
  });
  await shell(context.dir, 'chmod 000 closed; chmod 444 names');
  const app = await launch(context, ['.']);
  await app.row('closed');
  await app.press('Right', 'Down', 'Right');
  await becomes(
    async () => (await app.rows()).map(({ notes }) => notes),
    [
      'Unreadable, Permission denied',
      'Unreadable, No permission to reach these files',
      '',
      'Link, ..',
      'Link, Broken link',
    ],
  );
  await app.screenshot('notes');
  await app.press('ctrl+l');
  await app.paste(`${context.dir}/closed`);
  await app.press('Return');
  await app.sees('No Permission');
});

test('200 levels stay navigable and readable, in a narrow window too', async (context) => {
  const path = Array.from({ length: 200 }, (_none, level) => `level${level + 1}`).join('/');
  makeFiles(context.dir, [`${path}/the-end`]);
  const app = await launch(context, ['.']);
  await app.row('level1');
  await app.press('Right');
  await app.row('level10');
  await atRest(app.pid);
  await app.press('End');
  await app.selects('the-end');
  for (const width of [900, 360]) {
    await app.resize(width, 600);
    await eventually(async () => {
      const row = await app.row('the-end');
      const label = (await row.node.descendants()).find(({ name }) => name === 'the-end');
      const bounds = await label.node.bounds();
      ok(row.level === 201 && row.bounds.width <= width);
      ok(bounds.width > 40 && bounds.x + bounds.width < width, JSON.stringify(bounds));
    });
  }
  await app.screenshot('deep');
});

test('keys are answered while 20,000 files arrive', async (context) => {
  makeFiles(context.dir, ['a/', 'b/', 'c/']);
  const app = await launch(context, ['.']);
  await app.row('a');
  const burst = shell(context.dir, 'seq 20000 | xargs touch');
  await app.press('Down', 'Down');
  await app.selects('c');
  await burst;
  await app.sees('3 folders · 20,000 files');
  await app.press('End');
  await app.selects('20000');
  await shell(context.dir, 'seq 20000 | xargs rm');
  await app.shows(['a/', 'b/', 'c/']);
});

test('Ctrl, Shift and Ctrl+A select several rows', async (context) => {
  makeFiles(context.dir, { 'd/a': '1', b: '22', c: '333', e: '' });
  const app = await launch(context, ['.']);
  await app.row('d');
  await app.press('Right');
  await app.clickRow('a');
  await app.clickRow('c', { holding: 'ctrl' });
  await app.selects('a', 'c');
  await app.sees(/^2 items selected · 4\sbytes$/);
  await app.clickRow('e', { holding: 'shift' });
  await app.selects('c', 'e');
  await app.press('ctrl+Up', 'ctrl+Up', 'ctrl+space');
  await app.selects('b', 'c', 'e');
  await sleep(DOUBLE_CLICK_TIME);
  await app.clickRow('c');
  await app.selects('c');
  await app.press('shift+Up', 'shift+Up', 'shift+Down');
  await app.selects('b', 'c');
  await app.press('ctrl+a');
  await app.selects('d', 'a', 'b', 'c', 'e');
  await app.screenshot('marks');
  await app.press('Escape');
  await app.selects('b');
  await xdotool('key', 'Tab');
  await becomes(async () => (await app.row('b')).focused, false);
});

test('a long note stays on one line', async (context) => {
  const target = 'far/away/'.repeat(40);
  makeFiles(context.dir, { [`${target}file`]: '', link: { link: `${target}file` } });
  const app = await launch(context, ['.']);
  await eventually(async () => {
    const row = await app.row('link');
    const note = (await row.node.descendants()).find(({ name }) => name.startsWith('far/away'));
    const { height } = await note.node.bounds();
    ok(height > 0 && height < row.bounds.height, `it is ${height} pixels high`);
  });
});

test('rows that go from far above the window down into it leave no trace', async (context) => {
  await shell(
    context.dir,
    'mkdir $(seq -f a%g 40); seq 250 | xargs touch; touch last; seq 250 > list',
  );
  const app = await launch(context, ['.']);
  await app.row('a1');
  await app.press('End');
  await app.selects('list');
  // Hidden by a list, so that they go in one change.
  await shell(context.dir, 'mv list .hidden');
  const folders = Array.from({ length: 40 }, (_none, at) => `a${at + 1}`);
  await eventually(async () =>
    equal((await names(app)).slice(-12), [...folders, 'last'].slice(-12)),
  );
  await app.press('Up');
  await app.selects('a40');
});
