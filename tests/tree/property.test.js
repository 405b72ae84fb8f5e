import { changeDisk, expectedLines } from '../support/churn.js';
import { equal, eventually, ok, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { linesOf, openTree } from '../support/tree.js';

for (const seed of [1, 2, 3, 4, 5, 6]) {
  test(`after random changes, folds and sorts the tree equals the disk (seed ${seed})`, async (context) => {
    const random = new Random(seed);
    const tree = await openTree(context);
    const isOpen = (file) => tree.folds.has(file.get_uri());
    // So few that most folders have rows held back.
    if (seed > 3) tree.backlog.screenful = seed - 3;
    let longest = 0;

    for (let step = 1; step <= 300; step++) {
      const choice = random.below(20);
      const entry = random.pick(tree.entriesBetween());
      if (choice < 11 || !entry) changeDisk(tree.file, random);
      else if (choice < 15)
        tree.expand(random.pick(tree.entriesBetween().filter((each) => each.isFolder)) ?? entry);
      else if (choice < 16) tree.collapse(entry);
      else if (choice < 18) tree.marks.pick(entry);
      else if (choice < 19 && random.chance(0.3)) tree.refresh();
      else {
        // A closed folder's date changes with its contents unseen, so dates are tested apart.
        const column = random.pick(['name', 'size']);
        tree.rearrange({ column, descending: random.chance(0.5), showHidden: random.chance(0.7) });
      }
      if (random.chance(0.3)) await sleep(random.below(25));
      if (step % 50 > 0) continue;

      await eventually(async () => {
        await tree.settled();
        equal(linesOf(tree), expectedLines(tree.file, tree.arrangement, isOpen), `step ${step}`);
      });
      equal(tree.entriesBetween().length, tree.length);
      ok(
        tree.length === 0 || tree.entryAt(tree.selection.selected) === tree.cursor,
        'the cursor is selected',
      );
      longest = Math.max(longest, tree.length);
    }
    ok(longest > 5, 'the run was too small to show anything');
  });
}
