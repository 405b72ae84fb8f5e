import { launch, newHome } from '../support/app.js';
import { exists, makeFiles, readText } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';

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
