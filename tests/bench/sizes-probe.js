// Runs under gjs: measures the folder in ARGV once, and prints the outcome as JSON.
import GLib from 'gi://GLib';
import System from 'system';

import { avoidCollectorHang } from '../../src/platform/native.js';
import Gio from '../../src/platform/gio.js';
import { Measurement } from '../../src/sizes/measurement.js';

avoidCollectorHang();

const now = () => GLib.get_monotonic_time() / 1000;
const loop = GLib.MainLoop.new(null, false);
const start = now();
let [tick, longestPause] = [start, 0];
GLib.timeout_add(GLib.PRIORITY_DEFAULT, 2, () => {
  longestPause = Math.max(longestPause, now() - tick);
  tick = now();
  return GLib.SOURCE_CONTINUE;
});

const measurement = new Measurement(Gio.File.new_for_path(System.programArgs[0]));
measurement.finished.then(() => {
  print(JSON.stringify({ time: now() - start, longestPause, ...measurement.total }));
  loop.quit();
});
loop.run();
