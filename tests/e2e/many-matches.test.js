import { launch } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';

const FOLDERS = Array.from({ length: 400 }, (_none, at) => `group${Math.floor(at / 20)}/f${at}`);

async function search(context) {
  makeFiles(
    context.dir,
    FOLDERS.flatMap((folder, at) => [`${folder}/junk${at}`, `${folder}/keep`]),
  );
  const app = await launch(context, ['--filter', 'junk', '.']);
  await app.sees(/^400 matches · 0\sbytes$/);
  await app.press('Tab');
  return app;
}

test('in very many folders, every match is reached by the keys', async (context) => {
  const app = await search(context);
  await app.selects('junk0');
  await app.press('shift+F3');
  await app.selects('junk399');
  await app.press('Home', 'End');
  await app.selects('junk399');
  await app.press(...Array(6).fill('Page_Up'));
  const areOpen = async () => (await app.rows()).every((row) => !row.expandable || row.expanded);
  await becomes(areOpen, true);
  await app.press('Home', 'shift+End');
  await app.sees(/^400 items selected/);
});

test('Select All takes the matches of folders that were never in view', async (context) => {
  const app = await search(context);
  await app.press('ctrl+a');
  await app.sees(/^400 items selected/);
  await app.press('Delete');
  await app.sees('Moved 400 items to the Trash');
  equal(await shell(context.dir, 'find . -type f -printf "%f\\n" | uniq -c | xargs'), '400 keep\n');
  await app.press('ctrl+z');
  await becomes(() => shell(context.dir, 'find . -name "junk*" | wc -l'), '400\n');
});

test('a file’s row unfolds to its matching lines, and its line keeps room in a narrow window', async (context) => {
  const name = 'a name that would take all the room of a narrow window.txt';
  makeFiles(context.dir, {
    [name]: 'it begins with many words before the needle\nhay\nneedle <two>\n',
  });
  const app = await launch(context, ['--filter', 'text:needle', '.']);
  await app.sees(/^1 match · /);
  await becomes(
    async () => (await app.row(name)).notes,
    'Line 1: …with many words before the needle',
  );
  await app.press('Tab', 'Right');
  await app.sees('Line 3: needle <two>', /list item/);
  await app.screenshot('matching-lines');
  await app.press('Down', 'Left');
  await app.stopsSeeing('Line 3: needle <two>');
  await app.selects(name);
  await app.resize(360, 500);
  await becomes(async () => (await app.row(name)).notes, 'Line 1: …the needle');
  ok((await app.nameBounds(name)).width < 180, 'the name takes the line’s room');
  await app.screenshot('narrow-line');
});

test('sizes give way to a matching line and its file’s name in a narrow window', async (context) => {
  makeFiles(context.dir, { 'notes.txt': 'a needle\n' });
  const app = await launch(context, ['--sizes', '--filter', 'text:needle', '.'], {
    settings: ['window-size=(360, 640)'],
  });
  await becomes(async () => /Line 1: .*needle/.test((await app.row('notes.txt')).notes), true);
  await app.sees(/on disk/);
  const nameWidth = async () => (await app.nameBounds('notes.txt')).width;
  await becomes(async () => (await nameWidth()) > 50, true, 'the name has no room');
  await app.screenshot('narrow-line-sizes');
  await app.press('Escape');
  await becomes(async () => !!(await app.header('Size')), true, 'sizes did not come back');
});
