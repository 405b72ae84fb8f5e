import { launch } from '../support/app.js';
import { makeFiles } from '../support/disk.js';
import { eventually, ok, test } from '../support/harness.js';

test('the menus reach the view’s toggles and a closed tab by keyboard', async (context) => {
  makeFiles(context.dir, ['.dot', 'a/b']);
  const app = await launch(context, ['.']);
  await app.shows(['a/']);
  await app.press('ctrl+F10');
  await app.choose('Show Hidden Files');
  await app.shows(['a/', '.dot']);
  await app.press('ctrl+t', 'ctrl+l');
  await app.sees('Location');
  await app.paste('a');
  await app.press('Return');
  await app.shows(['b']);
  await app.press('ctrl+w');
  await app.shows(['a/', '.dot']);
  await app.press('F10');
  await app.choose('Go', 'Reopen Closed Tab');
  await app.shows(['b']);
});

test('Preferences fits a narrow window', async (context) => {
  const app = await launch(context, ['.']);
  const isNarrow = () =>
    eventually(async () => ok((await (await app.window()).bounds()).width < 400, 'too wide'));
  await app.resize(360, 600);
  await isNarrow();
  await app.press('ctrl+comma');
  await app.sees(/^Pin Parent Folders/);
  await isNarrow();
  // A dialog inside the window cannot widen it, but its switches can lie outside.
  await eventually(async () => {
    const switches = (await app.controls()).filter(({ role }) => /switch|check ?box/.test(role));
    ok(switches.length > 0, 'no switches');
    for (const { node, name } of switches) {
      const { x, width } = await node.bounds();
      ok(width > 0 && x + width < 400, `${name} is out of sight`);
    }
  });
  await app.press('Escape');
  await app.sees('Folder Is Empty');
});
