// needs: time
import { launch, xdotool } from '../support/app.js';
import { exists, makeFiles } from '../support/disk.js';
import { becomes, eventually, ok, test } from '../support/harness.js';
import { startOrca } from '../support/orca.js';
import { carryTo, fieldReads, pickUp, placeOfRow, start } from '../support/operations.js';
import { inLocale } from '../ship/locales.js';

const settings = ['compact-folders=true'];
const FILES = ['docs/', 'src/main/java/x', 'src/main/java/y', 'z'];

/** The labels of the one chain on screen. */
async function labelsOf(app) {
  const row = (await app.rows()).find(({ name }) => name.includes('/'));
  ok(row, 'no chain');
  const labels = (await row.node.descendants()).filter(({ role }) => role === 'label');
  return labels.filter(({ name }) => name !== '/');
}

const part = (app, name) =>
  eventually(async () => (await labelsOf(app)).find((label) => label.name === name).node);

test('the keyboard steps through a chain, and commands act on the part', async (context) => {
  const app = await start(context, FILES, { settings });
  await app.press('Down', 'Right');
  await app.shows(['docs/', 'src, part 1 of src/main/java/', '  x', '  y', 'z']);
  await app.press('Right');
  await app.selects('main, part 2 of src/main/java');
  await app.screenshot('chain-part');
  await app.press('F2');
  await fieldReads(app, 'New Name', 'main');
  await app.screenshot('chain-rename');
  await app.type('core\n');
  await app.shows(['docs/', 'core, part 2 of src/core/java/', '  x', '  y', 'z']);

  await app.press('ctrl+shift+n');
  await fieldReads(app, 'Folder Name', 'New Folder');
  await app.type('kt\n');
  await app.shows(['docs/', 'src/core/', '  java/', '    x', '    y', '  kt/', 'z']);
  await app.selects('kt');
  await app.press('ctrl+z');
  await app.shows(['docs/', 'java, part 3 of src/core/java/', '  x', '  y', 'z']);
  await app.press('Left', 'Left', 'Left');
  await app.shows(['docs/', 'src, part 1 of src/core/java/', 'z']);

  await app.press('Up', 'shift+Down');
  await becomes(async () => (await app.rows())[1].notes, 'Selected: src · core · java');
  await app.screenshot('chain-range');
  await app.press('Home');
  await app.type('ja');
  await app.selects('java, part 3 of src/core/java');
  await app.press('Delete');
  await app.shows(['docs/', 'core, part 2 of src/core/', 'z']);
  ok(exists(context.dir, 'src/core') && !exists(context.dir, 'src/core/java'));
});

test('each part can be clicked, dropped on and dragged', async (context) => {
  const { dir } = context;
  const env = { ADW_DEBUG_COLOR_SCHEME: 'prefer-dark' };
  const app = await start(context, FILES, { settings, env });
  await app.clickRow('src', { x: 20 });
  await app.shows(['docs/', 'src/main/java/', '  x', '  y', 'z']);
  await app.click(await part(app, 'src'));
  await app.selects('src, part 1 of src/main/java');

  await pickUp(await placeOfRow(app, 'z'));
  await carryTo(await app.placeOf(await part(app, 'main')));
  await app.screenshot('chain-drop');
  await xdotool('mouseup', 1);
  await app.shows(['docs/', 'src/main/', '  java/', '    x', '    y', '  z']);

  await pickUp(await app.placeOf(await part(app, 'main')));
  await carryTo(await placeOfRow(app, 'docs'));
  await xdotool('mouseup', 1);
  await becomes(() => [exists(dir, 'docs/main/z'), exists(dir, 'src')], [true, true]);

  // A row that grows under a waiting drag must not pass the drop on to a deeper folder.
  makeFiles(dir, ['a/b/c', 'file']);
  await app.row('a');
  await app.row('file');
  await pickUp(await placeOfRow(app, 'file'));
  await carryTo(await app.placeOf((await app.row('a')).node, 400));
  await app.row('c');
  await xdotool('mouseup', 1);
  await becomes(() => exists(dir, 'a/file'), true);
});

test('Orca says each step along a chain', async (context) => {
  const says = await startOrca(context);
  const app = await start(context, FILES, { settings });
  await app.press('Down', 'Right');
  await app.row('x');
  await says(/src, part 1 of/);
  for (const part of [/main, part 2 of/, /java, part 3 of/]) {
    await app.press('Right');
    await says(part);
  }
});

for (const isMirrored of [false, true]) {
  test(`a long chain keeps the cursor’s part in a narrow window${isMirrored ? ', from right to left' : ''}`, async (context) => {
    const names = [
      'source',
      'main',
      'java',
      'organisation',
      'example',
      'project',
      'internal',
      'ui',
    ];
    const path = names.join('/');
    makeFiles(
      context.dir,
      Array.from({ length: 60 }, (_none, at) => `${path}/${at}`),
    );
    const env = isMirrored ? await inLocale('ar_EG') : {};
    const app = await launch(context, ['.', '--select', `${path}/0`], { settings, env });
    await app.selects('0');
    await app.resize(360, 600);
    const back = isMirrored ? 'Right' : 'Left';
    await app.press(back, back, back, back, back);
    await eventually(async () => {
      const labels = await labelsOf(app);
      const find = (text) => labels.find(({ name }) => name === text).node.bounds();
      const [cursor, last, gap] = await Promise.all(['organisation', 'ui', '…'].map(find));
      ok([cursor, last, gap].every(({ x, width }) => x >= 0 && x + width <= 360));
      ok(cursor.x > last.x === isMirrored);
      ok((await app.rows())[0].focused);
    });
    await app.screenshot(`chain-narrow-${back}`);
    await app.press('End');
    await app.selects('59');
    await app.screenshot(`chain-pinned-${back}`);
  });
}
