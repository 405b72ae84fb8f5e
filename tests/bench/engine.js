// For the benchmarks that run under gjs with no window.
import GLib from 'gi://GLib';

import { avoidCollectorHang } from '../../src/platform/native.js';

const now = () => GLib.get_monotonic_time() / 1000;

/** Prints the job's time, its longest pause and the count that it gives. `finish` is not timed. */
export function timeJob(job, finish = () => {}) {
  avoidCollectorHang();
  const loop = GLib.MainLoop.new(null, false);
  const start = now();
  let tick = start;
  let longestPause = 0;
  GLib.timeout_add(GLib.PRIORITY_DEFAULT, 5, () => {
    longestPause = Math.max(longestPause, now() - tick);
    tick = now();
    return GLib.SOURCE_CONTINUE;
  });
  job().then(async (count) => {
    print(JSON.stringify({ time: now() - start, longestPause, count }));
    await finish();
    loop.quit();
  });
  loop.run();
}
