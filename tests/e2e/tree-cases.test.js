// Selecting, renaming and ordering, where they meet the pointer, fonts and languages.
import { inLocale } from '../ship/locales.js';
import { clickAt } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { fieldReads, holds, openMenu, placeOfRow, start } from '../support/operations.js';
import { atRest } from '../support/rest.js';

test('after a click on blank space, Select All and Delete act on all rows', async (context) => {
  const app = await start(context, ['a', 'b']);
  const [x, y] = await placeOfRow(app, 'b');
  await clickAt([x, y + 200]);
  await app.selects();
  await app.press('ctrl+a');
  await app.selects('a', 'b');
  await app.press('Delete');
  await holds(context, []);
});

test('Ctrl+click on the only selected row leaves nothing to act on', async (context) => {
  const app = await start(context, ['a', 'b']);
  await app.selects('a');
  await app.clickRow('a', { holding: 'ctrl' });
  await app.selects();
  await app.press('Delete');
  ok(!(await openMenu(app, 'Properties')).includes('Move to Trash'));
  await app.press('Escape');
  await app.selects();
  await holds(context, ['a', 'b']);
});

test('a hidden file that was just made hides with Ctrl+H', async (context) => {
  const app = await start(context, ['a'], { settings: ['show-hidden=true'] });
  await app.press('ctrl+alt+n');
  await app.sees('File Name');
  await app.type('.env\n');
  await app.selects('.env');
  await app.press('ctrl+h');
  await app.shows(['a']);
});

for (const font of ['Sans 8', 'Sans 14']) {
  test(`with the font ${font} the name field lies on its own row`, async (context) => {
    makeFiles(context.dir, {
      'config/gtk-4.0/settings.ini': `[Settings]\ngtk-font-name=${font}\n`,
    });
    const files = [...'0123456789'].map((digit) => `top/f${digit}`);
    const env = { XDG_CONFIG_DIRS: `${context.dir}/config` };
    const app = await start(context, files, { root: 'top', env });
    await app.press('End', 'F2');
    const field = await app.sees('New Name', /^(?!.*(button|label))/);
    await eventually(async () => {
      const [{ bounds: row }, box] = [await app.row('f9'), await field.bounds()];
      const distance = Math.abs(box.y + box.height / 2 - (row.y + row.height / 2));
      ok(distance < row.height / 4, `it is ${distance} pixels off`);
    });
    await app.screenshot(`rename-${font.replace(' ', '-')}`);
    await app.press('Escape');
  });
}

test('Ctrl+Z in a field goes back no further than its first text', async (context) => {
  const app = await start(context, ['name.txt']);
  for (const [key, title, text] of [
    ['F2', 'New Name', 'name.txt'],
    ['ctrl+l', 'Location', `${context.dir}/`],
  ]) {
    await app.press(key);
    await fieldReads(app, title, text);
    await app.press('ctrl+z', 'End', 'x');
    await fieldReads(app, title, `${text}x`);
    await app.press('Escape');
    await app.stopsSeeing('Rename');
  }
});

for (const [locale, names] of [
  ['sv_SE', ['Anna', 'Zorn', 'Åsa', 'Ärlig', 'Örjan']],
  ['pl_PL', ['Lublin', 'Łódź', 'Malbork']],
  ['en_US', ['Łódź', 'Lublin', 'Malbork', 'Örjan', 'Zorn']],
]) {
  test(`names are in the order of ${locale}`, async (context) => {
    const app = await start(context, names, { env: await inLocale(locale) });
    await app.shows(names);
  });
}

test('a key that comes right behind the one that expands reaches the last row', async (context) => {
  await shell(context.dir, 'mkdir big; cd big; seq 6000 | xargs touch; mkdir sub; touch sub/x');
  const app = await start(context, []);
  await app.press('Right');
  await app.row('sub');
  await app.press('End');
  await app.selects('6000');
  await app.press('Home', 'Down', 'Right', 'ctrl+a');
  await app.sees(/^6,00[23] items selected/);
});

test('rows that GTK drops are unbound before the collector gets to them', async (context) => {
  await shell(context.dir, 'mkdir d; cd d; seq 300 | xargs touch');
  const app = await start(context, []);
  await app.press('Right');
  await app.clickRow('3', { x: 700 });
  await app.resize(400, 600);
  await app.press('Left', 'Left');
  await app.shows(['d/']);
  // Closing a tab runs the collector.
  await app.press('ctrl+t', 'ctrl+w');
  await shell('/', 'sleep 2.5');
  await atRest(app.pid);
  equal(app.log.match(/JSAPI/g), null);
});
