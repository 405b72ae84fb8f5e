import { shell } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { start } from '../support/operations.js';

async function showDifferences(app) {
  await app.press('Menu');
  await app.choose('Show Differences');
  await becomes(() => app.title(), 'Differences');
}

test('two texts in an archive are shown side by side, change by change', async (context) => {
  const lines = Array.from({ length: 40 }, (_none, at) => `line <${at + 1}> & more`);
  const edited = lines.map((line) => line.replace('<10> & more', '<10> & less'));
  const files = { 'in/a': lines.join('\n'), 'in/b': [...edited, 'last'].join('\r\n') };
  const app = await start(context, files);
  await shell(context.dir, 'zip -qj texts.zip in/*');
  await app.row('texts.zip');
  await app.press('End', 'alt+Down');
  await app.shows(['a', 'b']);
  await app.press('ctrl+a');
  await app.selects('a', 'b');
  await showDifferences(app);
  await app.sees('Change 1 of 2');
  await app.sees('Changed line 10 from: line <10> & more, to: line <10> & less');
  await app.sees('The line endings differ too.');
  await app.screenshot('differences');
  await app.click(await app.seesAtRest('Show 24 equal lines', /label/));
  await app.sees('Line 20: line <20> & more');
  await app.press('alt+Down');
  await app.sees('Change 2 of 2');
  await app.press('Escape');
  await becomes(() => app.title(), 'texts.zip');
});

test('two pictures are shown with their dimensions', async (context) => {
  const app = await start(context, ['z/']);
  await shell(context.dir, 'convert -size 300x200 xc:red a.png; convert -size 64x48 xc:blue b.jpg');
  await app.shows(['z/', 'a.png', 'b.jpg']);
  await app.press('Down', 'shift+Down');
  await app.selects('a.png', 'b.jpg');
  await showDifferences(app);
  await app.sees(/^300\s×\s200 · /);
  await app.sees(/^64\s×\s48 · /);
  await app.sees('The Files Differ');
  await app.screenshot('differences-pictures');
  await app.press('Escape');
  await app.selects('a.png', 'b.jpg');
});
