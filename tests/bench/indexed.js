// Answers from a stored index, beside FSearch with its own.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { BENCH_FOLDER, realTree } from './folders.js';
import { CLOSELY, medians } from './in-window.js';
import {
  memory,
  onDesktop,
  pixelsIn,
  screenshot,
  timeOf,
  watchScreen,
  xdotool,
} from './outside.js';
import { configure } from './programs.js';
import { inSearch } from './search.js';

/** As File Tree and as FSearch spell them. */
const QUERIES = [
  ['libgtk', 'libgtk'],
  ['*.h', '*.h'],
  ['size:>10M', 'size:>10mb'],
];

const fsearchOn = (tree) => ({
  files: {
    '.config/fsearch/fsearch.conf': `[Database]\nupdate_database_on_launch=false\nlocation_1=${tree}\nlocation_enabled_1=true\nlocation_update_1=true\n`,
  },
});

/** Both windows are centred, and have nothing in this part until the results come. */
function showsRows(lines) {
  const pixels = pixelsIn(lines, [420, 610, 900, 690]);
  return pixels.filter((pixel, at) => pixel !== pixels[at - 1]).length > 100;
}

const OTHER_FILES = 0xc0bfbc;
const showsMap = (lines) =>
  pixelsIn(lines, [800, 250, 1060, 550]).filter((pixel) => pixel === OTHER_FILES).length > 1000;

/** The screen's changes from a launch until all is at rest, and the peak memory. */
async function launched(desktop, command, picture, quiet = 1500, test = showsRows) {
  let pid;
  const start = () => (pid = desktop.spawn(command).pid);
  const changes = await watchScreen(desktop, null, { start, interval: 10, quiet, test });
  const peak = memory(pid);
  screenshot(desktop, join(BENCH_FOLDER, `${picture}.png`));
  process.kill(-pid, 'SIGKILL');
  await sleep(300);
  return { changes, peak, last: changes.at(-1).at };
}

const timeOfRows = ({ changes }) => changes.find(({ passes }) => passes).at;

export async function launchingIndexed(program) {
  const tree = realTree(1_170_000);
  const entries = spawnSync('find', [tree, '-printf', '.'], { maxBuffer: Infinity }).stdout.length;
  const hasPeer = !spawnSync('fsearch', ['--version']).error;
  return medians(() =>
    onDesktop(async (desktop) => {
      const ours = (...args) => [...program.command(tree), ...args];
      xdotool(desktop, 'mousemove', 0, 0);
      const figures = { Entries: entries };
      await launched(desktop, ours('--filter', QUERIES[0][0]), 'first', 6000);
      const cache = join(desktop.env.HOME, '.cache/file-tree-index');
      const bytes = readdirSync(cache).reduce(
        (sum, name) => sum + statSync(join(cache, name)).size,
        0,
      );
      figures['Bytes for each entry'] = bytes / entries;
      configure(desktop, fsearchOn(tree));
      if (hasPeer) await launched(desktop, ['fsearch'], 'fsearch', 4000);

      for (const [at, [query, theirs]] of QUERIES.entries()) {
        const run = await launched(desktop, ours('--filter', query), `indexed-${at}`, 4000);
        figures[`${query}: first rows (ms)`] = timeOfRows(run);
        figures[`${query}: checked (ms)`] = run.last;
        figures[`${query}: MiB`] = run.peak;
        if (!hasPeer) continue;
        const peer = await launched(desktop, ['fsearch', '--search', theirs], `fsearch-${at}`);
        figures[`${query}: FSearch (ms)`] = timeOfRows(peer);
        figures[`${query}: FSearch's MiB`] = peer.peak;
      }

      figures['Sizes and map, the first time (ms)'] = (
        await launched(desktop, ours('--sizes'), 'sizes', 4000)
      ).last;
      const sizes = await launched(desktop, ours('--sizes'), 'sizes-remembered', 5000, showsMap);
      figures['Remembered sizes and map (ms)'] = timeOfRows(sizes);
      figures['… checked (ms)'] = sizes.last;
      figures['… MiB'] = sizes.peak;
      figures['du (ms)'] = timeOf(['du', '-sx', tree]);
      return figures;
    }),
  );
}

export function typingIndexed(program) {
  const tree = realTree(1_170_000);
  const find = () => timeOf(['find', tree, '-iname', '*libgtk*']);
  find();
  return medians(() =>
    inSearch(program, tree, async ({ after, keys, search }) => ({
      'find -iname (ms)': find(),
      // Its sizes and dates are then read unseen, which the quiet waits for.
      'The first search (ms)': (await search('libgtk', { quiet: 5000 })).last,
      'The first rows of the next (ms)': (await search('libqt', CLOSELY)).first,
      'A later keystroke (ms)': (await after(keys('6'), CLOSELY)).first,
    })),
  );
}
