// Runs under gjs for copy.js: copies SOURCE into FOLDER, perhaps with --verify, and prints its
// figures as JSON.
import GLib from 'gi://GLib';
import System from 'system';

import { Operations } from '../../src/operations/operations.js';
import { avoidCollectorHang } from '../../src/platform/native.js';
import Gio from '../../src/platform/gio.js';

avoidCollectorHang();

const [from, to, option] = System.programArgs;
const [source, folder] = [from, to].map((path) => Gio.File.new_for_path(path));
const now = () => GLib.get_monotonic_time() / 1000;
const cancel = async () => ({ choice: 'cancel' });
const loop = GLib.MainLoop.new(null, false);

const start = now();
let [lastBeat, longestPause] = [start, 0];
function beat() {
  longestPause = Math.max(longestPause, now() - lastBeat);
  lastBeat = now();
  return GLib.SOURCE_CONTINUE;
}
GLib.timeout_add(GLib.PRIORITY_DEFAULT, 5, beat);

const operations = new Operations();
operations.verifiesCopies = () => option === '--verify';
operations.copy([source], folder, { conflict: cancel, failure: cancel }).result.then(() => {
  beat();
  print(JSON.stringify({ time: now() - start, longestPause }));
  loop.quit();
});
loop.run();
