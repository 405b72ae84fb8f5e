import { launch, newHome } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { answer, drag, holds, placeOfRow, start } from '../support/operations.js';

/** Shows `left` and `right` side by side, with the keyboard in the first. */
async function startSplit(context, files, options) {
  const app = await start(context, files, { root: 'left', ...options });
  await app.press('ctrl+backslash');
  await app.sees('Compare');
  await app.press('ctrl+l');
  await app.paste(`${context.dir}/right`);
  await app.press('Return');
  await becomes(() => app.title(), 'right');
  await app.press('F6');
  await becomes(() => app.title(), 'left');
  return app;
}

const notesOf = (app) => async () =>
  (await app.rows()).map(({ name, notes }) => `${name}: ${notes.split(', ')[0]}`);

test('each pane has its own root and search, and keys act on the current one', async (context) => {
  const app = await startSplit(context, ['left/a', 'left/b', 'right/a', 'right/c']);
  await app.shows(['a', 'b']);
  await app.second.shows(['a', 'c']);
  await app.press('ctrl+f', 'b');
  await app.shows(['b']);
  await app.second.shows(['a', 'c']);
  await app.press('F6', 'Delete');
  await holds(context, ['left/', 'left/a', 'left/b', 'right/', 'right/c']);
  await app.screenshot('two-panes');
  await app.clickRow('b');
  await becomes(() => app.title(), 'left');
  await app.press('Delete');
  await holds(context, ['left/', 'left/a', 'right/', 'right/c']);

  await app.second.clickRow('c');
  await app.press('ctrl+w');
  await app.stopsSeeing('Compare');
  equal(await app.title(), 'left');
});

test('with one pane, Compare asks for the other folder and opens it', async (context) => {
  const app = await start(context, ['left/a', 'left/b', 'right/a', 'right/c'], { root: 'left' });
  await app.press('ctrl+alt+c');
  await app.sees('Compare With');
  await app.paste(`${context.dir}/right`);
  await app.press('Return');
  await becomes(notesOf(app), ['b: Only here', 'c: Missing']);
  await becomes(notesOf(app.second), ['b: Missing', 'c: Only here']);
});

test('files are copied, moved and dragged to the other pane, with undo', async (context) => {
  const app = await startSplit(context, ['left/a', 'left/b', 'right/d/x']);
  await app.second.shows(['d/']);
  await app.press('ctrl+F5');
  await app.second.selects('a');
  await app.press('Down', 'ctrl+F6');
  await holds(context, [
    'left/',
    'left/a',
    'right/',
    'right/a',
    'right/b',
    'right/d/',
    'right/d/x',
  ]);
  await app.second.selects('b');
  await app.press('ctrl+z');
  await app.shows(['a', 'b']);
  await drag(await placeOfRow(app, 'b'), await placeOfRow(app.second, 'd'));
  await becomes(() => exists(context.dir, 'right/d/b'), true);
});

test('what a backup lacks is marked, and copied to its own place there', async (context) => {
  const { dir } = context;
  const app = await startSplit(context, {
    'left/docs/.new': 'new',
    'left/docs/edited': 'one',
    'left/docs/same': 'same',
    'left/photos/a.jpg': 'photo',
    'right/docs/edited': 'two',
    'right/docs/same': 'same',
    'right/old': 'old',
  });
  await shell(dir, 'touch -d 2020-01-01 right/docs/*');
  await app.clickButton('Compare');
  await becomes(notesOf(app), [
    'docs: Leads to a match',
    '.new: Only here',
    'edited: Differs',
    'photos: Only here',
    'old: Missing',
  ]);
  await becomes(notesOf(app.second), [
    'docs: Leads to a match',
    '.new: Missing',
    'edited: Differs',
    'photos: Missing',
    'old: Only here',
  ]);
  await app.clickRow('.new');
  await app.sees('2 only here · 1 only there · 1 differs');
  await app.screenshot('compare');
  await app.press('ctrl+a', 'ctrl+F5');
  await answer(app, 'Replace');
  await app.sees('1 only there · nothing extra here');
  equal(
    ['docs/.new', 'docs/edited', 'photos/a.jpg'].map((path) => readText(dir, `right/${path}`)),
    ['new', 'one', 'photo'],
  );
  await app.press('ctrl+z');
  await app.sees('2 only here · 1 only there · 1 differs');
  await app.press('ctrl+alt+c');
  await app.sees('2 folders');
});

test('keys do nothing to a placeholder, and Enter shows how a file differs', async (context) => {
  const app = await startSplit(context, { 'left/b': 'one\n', 'right/a': '', 'right/b': 'one\r\n' });
  await app.press('ctrl+alt+c');
  await app.sees('1 only there · 1 differs');
  await app.second.selects('a');
  await app.press('Return', 'Delete', 'F2', 'ctrl+F6', 'Down');
  await app.second.selects('b');
  await app.press('Return');
  await app.sees('The files differ only in their line endings.');
  await app.press('Escape');
  await app.sees('1 only there · 1 differs');
  await holds(context, ['left/', 'left/b', 'right/', 'right/a', 'right/b']);
});

test('rows stay level through a move across and its undo', async (context) => {
  const app = await startSplit(context, ['left/a/x', 'right/b']);
  const marks = async () => [await notesOf(app)(), await notesOf(app.second)()];
  const before = [
    ['a: Only here', 'b: Missing'],
    ['a: Missing', 'b: Only here'],
  ];
  await app.press('ctrl+alt+c');
  await app.sees('1 only here · 1 only there');
  await app.selects('a');
  await becomes(marks, before);
  await app.press('ctrl+F6');
  await becomes(marks, [
    ['a: Missing', 'b: Missing'],
    ['a: Only here', 'b: Only here'],
  ]);
  await app.press('ctrl+z');
  await becomes(marks, before);
});

test('a quick comparison says what it did not read', async (context) => {
  const files = { 'left/a': 'one', 'right/a': 'two' };
  const app = await startSplit(context, files, { settings: ['quick-compare=true'] });
  await shell(context.dir, 'touch -r left/a right/a');
  await app.press('ctrl+alt+c');
  await app.sees('1 file has the same size and date on both sides, and was not read.');
  await app.screenshot('compare-quick');
  await app.clickButton('Quick');
  await app.sees('1 differs');
});

test('a name in another Unicode form is replaced, not doubled', async (context) => {
  const [composed, decomposed] = ['\u00e9', 'e\u0301'];
  const app = await startSplit(context, {
    [`left/${composed}/${composed}`]: 'new',
    [`right/${decomposed}/${decomposed}`]: 'old',
  });
  await app.press('ctrl+alt+c');
  await app.sees('1 differs');
  await app.press('ctrl+a', 'ctrl+F5');
  await answer(app, 'Replace');
  await app.sees('No Differences');
  equal(readText(context.dir, `right/${decomposed}/${decomposed}`), 'new');
  await app.press('ctrl+z');
  await app.sees('1 differs');
});

test('a folder is not compared with a link to it', async (context) => {
  const app = await startSplit(context, { 'left/a': '', right: { link: 'left' } });
  await app.press('ctrl+alt+c');
  await app.sees('These are the same folder.');
  await app.shows(['a']);
});

test('a search, a new root or a closed pane ends a comparison', async (context) => {
  const app = await startSplit(context, ['left/a', 'left/same', 'right/b', 'right/same']);
  for (const keys of [['ctrl+f', 's', 'a'], ['alt+Up'], ['Escape']]) {
    await app.press('ctrl+alt+c');
    await app.second.shows(['a', 'b']);
    await app.press(...keys);
    await app.second.shows(['b', 'same']);
    await app.press(keys[0] === 'alt+Up' ? 'alt+Left' : 'Escape');
    await app.shows(['a', 'same']);
  }
  await app.press('ctrl+alt+c');
  await app.shows(['a', 'b']);
  await app.press('ctrl+backslash');
  await app.shows(['a', 'same']);
});

test('the session has both panes, and a narrow window stacks them', async (context) => {
  const home = newHome();
  let app = await startSplit(context, ['left/a', 'right/d/x'], { home });
  await app.press('F6', 'Right');
  await app.second.shows(['d/', '  x']);
  await app.quit();
  makeFiles(context.dir, ['left/b']);
  app = await launch(context, [], { home });
  await app.shows(['a', 'b']);
  await app.second.shows(['d/', '  x']);
  equal(await app.title(), 'right');
  await app.resize(360, 600);
  const topOf = async (side, name) => (await side.row(name)).bounds.y;
  await becomes(async () => (await topOf(app.second, 'd')) > (await topOf(app, 'b')), true);
  await app.screenshot('two-panes-narrow');
  await app.press('Down');
  await app.second.selects('x');
});
