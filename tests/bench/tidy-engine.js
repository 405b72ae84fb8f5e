// Runs under gjs: does the job in ARGV once, and prints its time, its longest pause and its count.
import GLib from 'gi://GLib';
import System from 'system';

import { compress, extract } from '../../src/operations/archives/jobs.js';
import { Operations } from '../../src/operations/operations.js';
import Gio from '../../src/platform/gio.js';
import { avoidCollectorHang } from '../../src/platform/native.js';
import { isOver } from '../../src/platform/progress.js';
import { DuplicateSearch } from '../../src/search/duplicate-search.js';

avoidCollectorHang();

const [job, from, to] = System.programArgs;
const [source, target] = [from, to ?? from].map((path) => Gio.File.new_for_path(path));
const doneCount = async ({ result }) => (await result).outcomes.done.length;
const JOBS = {
  search: () =>
    new Promise((resolve) => {
      const search = new DuplicateSearch(
        source,
        ({ progress, matches }) => isOver(progress) && resolve(matches.count),
      );
      search.run({ text: to, mode: 'fuzzy', showHidden: true });
    }),
  extract: () => doneCount(extract(new Operations(), [source], target, {})),
  compress: () =>
    doneCount(compress(new Operations(), [source], target, /\.([^/]*)$/.exec(to)[1], {})),
};

const now = () => GLib.get_monotonic_time() / 1000;
const loop = GLib.MainLoop.new(null, false);
const start = now();
let [tick, longestPause] = [start, 0];
GLib.timeout_add(GLib.PRIORITY_DEFAULT, 5, () => {
  [longestPause, tick] = [Math.max(longestPause, now() - tick), now()];
  return GLib.SOURCE_CONTINUE;
});
JOBS[job]().then((count) => {
  print(JSON.stringify({ time: now() - start, longestPause, count }));
  loop.quit();
});
loop.run();
