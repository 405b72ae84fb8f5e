import { launch, newHome } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { start } from '../support/operations.js';
import { atRest } from '../support/rest.js';

const HISTORY = '.local/state/file-tree/history.jsonl';

test('after a crash, steps are undone from the history, and never by Ctrl+Z', async (context) => {
  makeFiles(context.dir, ['a', 'b', 'c']);
  const home = newHome();
  const first = await launch(context, ['.'], { home });
  for (const name of ['a', 'b']) {
    await first.selects(name);
    await first.press('Delete');
    await first.sees(`Moved “${name}” to the Trash`);
  }
  await becomes(() => readText(home, HISTORY).includes('“b”'), true);
  await first.kill();

  const app = await launch(context, ['.'], { home });
  await app.shows(['c']);
  await app.press('ctrl+alt+z');
  const latest = await app.sees('Undo: Moved “b” to the Trash');
  await becomes(async () => (await latest.states()).focused, true);
  await app.screenshot('earlier-steps');
  await app.press('Return');
  await app.sees('Redo: Moved “b” to the Trash');
  await app.press('Escape');
  await app.shows(['b', 'c']);
  await app.press('ctrl+z', 'ctrl+comma');
  await app.clickButton('Restore the Session');
  await becomes(() => exists(home, HISTORY), false);
  await app.press('Escape');
  await app.shows(['b', 'c']);
  await app.press('ctrl+alt+z');
  await app.sees('Redo: Moved “b” to the Trash');
  equal(
    (await app.texts()).filter((text) => text.includes('“a”')),
    [],
  );
  await app.press('Escape');
  await app.shows(['b', 'c']);
});

test('Enter in Undo History undoes the latest step, and each step names its items', async (context) => {
  const many = Array.from({ length: 9 }, (_none, at) => `m${at + 1}`);
  const home = newHome();
  const first = await start(context, ['a', 'b', 'c', 'd', ...many, 'x <b>', 'y é'], { home });
  await first.press('End', 'shift+Up', 'Delete');
  await first.sees('Moved 2 items to the Trash');
  await first.selects('m9');
  await first.press(...many.slice(1).map(() => 'shift+Up'), 'Delete');
  await first.shows(['a', 'b', 'c', 'd']);
  await first.quit();

  const app = await start(context, [], { home });
  await app.press('Home');
  for (const name of ['a', 'b', 'c', 'd']) {
    await app.selects(name);
    await app.press('Delete');
    await app.sees(`Moved “${name}” to the Trash`);
  }
  await app.press('ctrl+alt+z');
  await app.sees('x <b> · y é');
  await app.sees(`${many.slice(0, 8).join(' · ')} · …`);
  await app.screenshot('named-steps');
  await app.press('Return');
  await app.sees(/^Redo: /);
  await app.press('Escape');
  await app.shows(['d']);
});

test('Space and Enter change nothing in Properties and Preferences as they open', async (context) => {
  const app = await start(context, ['a']);
  const state = () =>
    shell(app.home, 'stat -c %a "$1/a"; cat .config/glib-2.0/settings/keyfile', context.dir);
  await atRest(app.pid);
  const before = await state();
  for (const [key, landmark] of [
    ['alt+Return', 'Owner'],
    ['ctrl+comma', 'Restore the Session'],
  ]) {
    for (const first of ['space', 'Return']) {
      await app.press(key);
      await app.sees(landmark);
      await app.press(first);
      await atRest(app.pid);
      equal(await state(), before, `${key}, then ${first}`);
      await app.press('Tab');
      const control = await app.sees(landmark, /button|list item/);
      await becomes(async () => (await control.states()).focused, true, 'Tab leads on');
      await app.press('Escape');
      await app.selects('a');
    }
  }
});
