// needs: time
import GLib from 'gi://GLib';

import { shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { searcher } from '../support/search.js';
import { agreesWithDu } from '../sizes/oracle.js';
import { letStampsSettle, start } from './support.js';

const SEEDS = Number(GLib.getenv('SEQUENCES') || 4);
const NAMES = ['a', 'b', 'lib', 'old lib', '.dot', 'é', 'x[1]*', '-n'];
const ENDINGS = ['', '.h', '.jpg', '.png', '.txt'];

/** Each query, and the same as a test of `find`'s. */
const QUERIES = [
  ['"lib"', '-name "*lib*"'],
  ['*.h', '-name "*.h"'],
  ['*.jpg *.png', '\\( -name "*.jpg" -o -name "*.png" \\)'],
  ['ext:txt', '! -type d -name "*.txt"'],
  ['is:folder', '-type d'],
  ['is:link', '-type l'],
  ['is:broken', '-type l \\( -printf "" -a ! -exec test -e {} \\; \\)'],
  ['is:empty', '-empty'],
  ['size:>1k', '-type f -size +1000c'],
  ['modified:<2020', '! -type d ! -newermt 2020-01-01'],
  ['text:needle', '-type f -exec grep -qs needle {} \\;'],
  ['^[ab]$', '\\( -name a -o -name b \\)', 'regex'],
];

const linesOf = (output) => output.split('\0').filter(Boolean).sort();

/** Scripts for some changes. `$1` is a folder, `$2` another, `$3` any entry, and `$4` a new name. */
const CHANGES = [
  'touch "$1/$4"',
  'seq 900 > "$1/$4"; touch -d 2019-05-05 "$1/$4"',
  'mkdir -p "$1/$4/a/lib" "$1/$4/b"; echo needle > "$1/$4/a/lib/b.h"',
  'ln -sr "$3" "$1/$4"',
  'rm -rf "$3"',
  'mv -T "$3" "$1/$4"',
  // An edit that keeps the date, and a new name in a folder that keeps its own.
  'test -f "$3"; date=$(stat -c %y "$3"); seq 900 >> "$3"; echo needle >> "$3"; touch -d "$date" "$3"',
  'date=$(stat -c %y "$1"); touch "$1/$4"; touch -d "$date" "$1"',
  // Folders above others change places, or give way to a link or a file.
  'mv -T "$1" ../aside; mv -T "$2" "$1" || true; mv -T ../aside "$2" || rm -rf ../aside',
  'mv -T "$1" "$2/$4"; ln -sr "$2/$4" "$1"',
  'test "$1" != .; rm -rf "$1"; touch "$1"',
  'cp -a "$1" ../aside; mv -T ../aside "$2/$4" || rm -rf ../aside',
];

async function change(top, random, count, changes = CHANGES) {
  for (let done = 0; done < count; done++) {
    const folders = linesOf(await shell(top, 'find . -type d -print0'));
    const entries = linesOf(await shell(top, 'find . -mindepth 1 -print0'));
    const [first, second] = [0, 1].map(() => random.pick(folders));
    const name = random.pick(NAMES) + random.pick(ENDINGS);
    // One that does not apply there fails, which is as good as any.
    await shell(top, random.pick(changes), first, second, random.pick(entries) ?? 'a', name).catch(
      () => {},
    );
  }
  if (random.chance(0.8)) await letStampsSettle();
}

async function found(folder, test, showHidden) {
  const hidden = showHidden ? '' : '-name ".*" -prune -o';
  return linesOf(await shell(folder, `find . -mindepth 1 ${hidden} ${test} -printf '%P\\0'`));
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`after random changes every checked answer equals find’s (seed ${seed})`, async (context) => {
    const random = new Random(seed);
    const top = `${context.dir}/top`;
    await shell(context.dir, 'mkdir top');
    await change(top, random, 25, CHANGES.slice(0, 4));
    let answersFromMemory = 0;
    let run = start(context);
    let open = searcher({ ...context, dir: top }, run.store);
    for (let round = 0; round < 24; round++) {
      await change(top, random, 1 + random.below(4));
      if (random.chance(0.5)) {
        run = start(context);
        open = searcher({ ...context, dir: top }, run.store);
      }
      if (random.chance(0.15)) await agreesWithDu((await run.measure('top')).measurement, top);

      const [text, test, mode = 'fuzzy'] = QUERIES[(round + seed) % QUERIES.length];
      const options = { mode, showHidden: random.chance(0.4) };
      const folders = linesOf(await shell(context.dir, 'find top -type d -print0'));
      const root = random.chance(0.3) ? random.pick(folders) : 'top';
      const keepsField = root === 'top' && random.chance(0.4);
      const results = await (keepsField ? open(text, options) : run.search(root, text, options));
      const expected = await found(`${context.dir}/${root}`, test, options.showHidden);
      equal(results.sorted, expected, `round ${round}: ${text} in ${root}`);
      equal(results.progress, { state: 'complete' });
      if (results.remembered) answersFromMemory++;
    }
    ok(answersFromMemory >= 5, `only ${answersFromMemory} answers came from memory`);
  });
}
