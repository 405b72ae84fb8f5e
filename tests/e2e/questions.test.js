// needs: mounts
// The first focus of the questions that the tour of screens does not come to.
import { mountTmpfs, treeOf } from '../operations/support.js';
import { launch } from '../support/app.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { focusOf } from '../support/focus.js';
import { becomes, equal, test } from '../support/harness.js';

/** The question has the keyboard on `focus`, and is still open after Space. */
async function opensOn(app, heading, focus = heading) {
  await app.seesAtRest(heading);
  await becomes(() => focusOf(app), focus);
  await app.press('space');
  await app.seesAtRest(heading);
  await app.press('Escape');
  await app.stopsSeeing(heading);
}

test('the questions of a job open on their words, or on their field', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'small', '64k');
  await mountFaulty(context, 'stick', { 'windows-names': true });
  makeFiles(dir, { 'a:b': 'x'.repeat(100_000), 'small/f': 'F' });
  await shell(dir, 'zip -qP secret z.zip small/f');
  const before = treeOf(fileIn(dir));
  const app = await launch(context, ['.']);
  const pressOn = async (name, ...keys) => {
    await app.clickRow(name);
    await app.selects(name);
    await app.press(...keys);
  };
  await pressOn('a:b', 'ctrl+c');
  await pressOn('small', 'ctrl+v');
  await opensOn(app, 'Not Enough Space in “small”');
  await pressOn('stick', 'ctrl+v');
  await opensOn(app, 'Use the Name “a_b”?');
  await pressOn('z.zip', 'ctrl+e');
  await opensOn(app, '“z.zip” Has a Password', 'Password');
  await pressOn('small', 'Right');
  await pressOn('f', 'Delete');
  await opensOn(app, '“f” Cannot Be Moved to the Trash');
  equal(treeOf(fileIn(dir)), before);
});

test('the questions about results open on their words', async (context) => {
  makeFiles(context.dir, { 'd/a': 'same', 'd/other': 'else…', b: 'same' });
  const before = treeOf(fileIn(context.dir));
  const app = await launch(context, ['--filter', 'is:duplicate', '.']);
  await app.sees(/^1 group/);
  await app.press('Tab', 'ctrl+a', 'Delete');
  await opensOn(app, 'Remove Every Copy?');
  await app.press('ctrl+shift+l');
  await app.clickRow('d');
  await app.press('Delete');
  await opensOn(app, 'Include What Is Not Shown?');
  equal(treeOf(fileIn(context.dir)), before);
});
