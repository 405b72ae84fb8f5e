// Selections that are so large that they are made in slices.
import { shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { entryAt, openTree } from '../support/tree.js';

const COUNT = 26_000;

test('Select All means the rows of that moment, whatever follows at once', async (context) => {
  await shell(context.dir, 'seq "$1" | xargs touch', String(COUNT));
  const tree = await openTree(context);
  const { selection } = tree;
  const last = entryAt(tree, String(COUNT));

  selection.selectAll();
  ok(selection.size < COUNT, 'it was made in one piece');
  ok(selection.has(last));
  await becomes(() => selection.size, COUNT);

  selection.selectAll();
  equal(selection.entries.length, COUNT);

  for (const change of [
    () => selection.selectOnly(last),
    () => selection.setSelected(last, false),
  ]) {
    selection.selectAll();
    const awaited = selection.awaitEntries();
    change();
    const { size } = selection;
    equal([(await awaited).length, selection.size], [COUNT, size]);
  }
  equal([selection.size, selection.has(last)], [COUNT - 1, false]);

  selection.selectOnly(last);
  selection.invert();
  equal([selection.has(last), (await selection.awaitEntries()).length], [false, COUNT - 1]);

  selection.selectAll();
  tree.change(() => {});
  equal(selection.size, COUNT, 'a row that comes now could be selected');
});
