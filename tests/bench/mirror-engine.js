// Runs under gjs for mirror.js: plans an Update of TARGET from SOURCE, and prints its figures as JSON.
import GLib from 'gi://GLib';
import System from 'system';

import Gio from '../../src/platform/gio.js';
import { avoidCollectorHang } from '../../src/platform/native.js';
import { planOf } from '../../src/ui/mirror/mirroring.js';

avoidCollectorHang();

const [source, target] = System.programArgs.map((path) => Gio.File.new_for_path(path));
const now = () => GLib.get_monotonic_time() / 1000;
const loop = GLib.MainLoop.new(null, false);

/** In milliseconds, of this process and of the children that have ended. */
function processorTime() {
  const status = new TextDecoder().decode(GLib.file_get_contents('/proc/self/stat')[1]);
  const ticks = status
    .replace(/^.*\) /s, '')
    .split(' ')
    .slice(11, 15);
  return ticks.reduce((sum, each) => sum + Number(each) * 10, 0);
}

const [start, used] = [now(), processorTime()];
let [lastBeat, longestPause] = [start, 0];
function beat() {
  longestPause = Math.max(longestPause, now() - lastBeat);
  lastBeat = now();
  return GLib.SOURCE_CONTINUE;
}
GLib.timeout_add(GLib.PRIORITY_DEFAULT, 5, beat);

planOf({ source, target, removes: false, isQuick: true }, new Gio.Cancellable())
  .then(({ items, trusted }) => {
    beat();
    const times = { time: now() - start, processor: processorTime() - used, longestPause };
    print(JSON.stringify({ ...times, items: items.length, files: trusted.files }));
  }, printerr)
  .finally(() => loop.quit());
loop.run();
