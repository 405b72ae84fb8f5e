import { treeOf } from '../operations/support.js';
import { launch, newHome } from '../support/app.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { start } from '../support/operations.js';

const CHECK = /check ?box/;

/** With one pane, so that it asks for the target. */
async function showPlan(app, command, target) {
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.paste(command);
  await app.sees(new RegExp(`^${command}.*…`));
  await app.press('Return');
  await app.sees('A few letters of a folder, or its path');
  await app.paste(target);
  await app.sees(new RegExp(`^${target.split('/').at(-1)}`), /list item/);
  await app.press('Return');
}

test('Mirror shows its plan, leaves items out, and is undone in one step', async (context) => {
  const { dir } = context;
  const files = {
    'work/album/1.jpg': '12345',
    'work/notes <b>.txt': 'edited',
    'work/report.txt': 'first',
    'stick/notes <b>.txt': 'old',
    'stick/report.txt': 'later work',
    'stick/old.txt': 'gone',
  };
  const app = await start(context, files, { root: 'work' });
  await shell(dir, 'touch -d 2001-01-01 stick/notes* work/report.txt');
  const before = treeOf(fileIn(dir, 'stick'));
  await showPlan(app, 'Mirror to', `${dir}/stick`);
  await app.sees(/^Add 1 item · 5.bytes$/, CHECK);
  await app.sees(/^Replace 1 item that is newer in the target/, CHECK);
  await app.screenshot('mirror-plan');

  await app.stepTo(await app.sees(/^Add 1 item/, CHECK), 'Tab');
  await app.press('Tab', 'space');
  await app.sees(/^Replace 0 items that are newer .* 1 left out$/, CHECK);
  await app.sees(/^report.txt · Replace · Newer in the target · .* Left out$/);
  equal(treeOf(fileIn(dir, 'stick')), before);
  await app.press('alt+m');
  await app.sees(/Mirrored 3 changes to “stick”/);
  equal(treeOf(fileIn(dir, 'stick')), {
    ...treeOf(fileIn(dir, 'work')),
    'report.txt': 'later work',
  });
  await app.press('ctrl+z');
  await becomes(() => treeOf(fileIn(dir, 'stick')), before);
});

test('a saved pair says when it matched, outlasts a restart, and is refused when empty', async (context) => {
  const { dir } = context;
  const home = newHome();
  const first = await start(context, { 'work/x': 'X', 'stick/': '' }, { root: 'work', home });
  await showPlan(first, 'Mirror to', `${dir}/stick`);
  await first.sees(/^Add 1 item/, CHECK);
  await first.stepTo(await first.sees('Save in the Sidebar', /button/), 'Tab');
  await first.press('space');
  const saved = () => JSON.parse(readText(home, '.local/share/file-tree/pairs.json')).pairs;
  await becomes(() => saved().map(({ matched }) => matched), [null]);
  await first.press('alt+m');
  await first.sees(/Mirrored the change of “x”/);
  await first.quit();

  const app = await launch(context, ['work'], { home, settings: ['show-sidebar=true'] });
  const row = () => app.seesAtRest(/^work to stick · Matched /, /list item/);
  await row();
  await app.screenshot('mirror-sidebar');
  await shell(dir, 'rm work/x');
  await app.click(await row());
  await app.sees(/holds no files\. Its drive may not be mounted\.$/);
  await app.screenshot('mirror-refused');
  await app.press('Escape');
  equal(exists(dir, 'stick/x'), true);

  await app.click(await row(), { button: 3 });
  await app.choose('Rename…');
  await app.sees('Rename Pair');
  await app.type('Backup\n');
  await app.click(await app.seesAtRest(/^Backup · Matched /, /list item/), { button: 3 });
  await app.choose('Remove Pair');
  await becomes(saved, []);
});

test('Update goes from pane to pane, and by contents finds what dates hide', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'work/x': '1', 'stick/x': '2', 'stick/extra': '' });
  await shell(dir, 'touch -r work/x stick/x');
  const app = await start(context, {}, { root: 'work' });
  await app.press('ctrl+backslash');
  await app.second.shows(['x']);
  await app.press('ctrl+l');
  await app.sees('Location');
  await app.paste(`${dir}/stick`);
  await app.press('Return');
  await app.second.shows(['extra', 'x']);
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.paste('Update Another');
  await app.sees(/^Update Another Folder…/);
  await app.press('Return');
  await app.sees('Update “work” from “stick”');
  await app.sees('1 file taken as equal by size and date');
  await app.press('Tab', 'space');
  await app.sees('By contents');
  await app.press('Down', 'Return');
  await app.sees(/^Replace 1 item/, CHECK);
  await app.sees(/^Files of equal size were compared by their contents/);
  await app.press('alt+u');
  await becomes(() => treeOf(fileIn(dir, 'work')), { extra: '', x: '2' });
});

test('a target with the name of its source is told apart by its folder', async (context) => {
  const app = await start(context, { 'work/x': 'X', 'stick/work/': '' }, { root: 'work' });
  await showPlan(app, 'Mirror to', `${context.dir}/stick/work`);
  await app.sees('Mirror “work” to “stick/work”');
  await app.press('Escape');
  await app.stopsSeeing('Mirror “work” to “stick/work”');
});

test('the plan warns of removals while a folder of the target takes no copies', async (context) => {
  const { dir } = context;
  const files = { 'work/sorted/x': 'X', 'stick/x': 'X', 'stick/sorted/': '' };
  const app = await start(context, files, { root: 'work' });
  await shell(dir, 'chmod 0 stick/sorted');
  context.defer(() => shell(dir, 'chmod 755 stick/sorted'));
  await showPlan(app, 'Mirror to', `${dir}/stick`);
  await app.sees(/^Remove 1 item/, CHECK);
  await app.sees(/^Not everything can be copied, so what is removed may be the old copy/);
  await app.screenshot('mirror-held-back');
  await app.press('Escape');
  await app.stopsSeeing('Mirror “work” to “stick”');
});
