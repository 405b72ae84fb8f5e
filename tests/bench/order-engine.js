// Runs under gjs: makes photos in the folder in ARGV, and prints the time and longest pause of each step.
import GLib from 'gi://GLib';
import System from 'system';

import { Operations } from '../../src/operations/operations.js';
import Gio from '../../src/platform/gio.js';
import { avoidCollectorHang } from '../../src/platform/native.js';
import { carryOut, planFor } from '../operations/order-support.js';
import { withExif } from '../preview/samples.js';

avoidCollectorHang();

const [dir, count] = [System.programArgs[0], Number(System.programArgs[1])];
const root = Gio.File.new_for_path(dir);
/** Larger than the part that is read for a date. */
const PHOTO_SIZE = 200_000;

/** Ten years of them, with no order in their names. */
function makePhotos() {
  const sample = `${dir}/IMG_0.jpg`;
  GLib.file_set_contents(sample, Uint8Array.of(0xff, 0xd8, 0xff, 0xd9));
  withExif(sample, 1);
  const bytes = GLib.file_get_contents(sample)[1];
  const place = String.fromCharCode(...bytes).indexOf('2024:03');
  for (let at = 0; at < count; at++) {
    const month = `${2015 + (at % 10)}:${String(1 + (Math.floor(at / 10) % 12)).padStart(2, '0')}`;
    bytes.set(new TextEncoder().encode(month), place);
    const stream = root.get_child(`IMG_${at}.jpg`).append_to(Gio.FileCreateFlags.NONE, null);
    stream.truncate(0, null);
    stream.write_all(bytes, null);
    stream.truncate(PHOTO_SIZE, null);
    stream.close(null);
  }
}

const now = () => GLib.get_monotonic_time() / 1000;
const rows = [];
let [tick, longestPause] = [0, 0];
GLib.timeout_add(GLib.PRIORITY_DEFAULT, 5, () => {
  [longestPause, tick] = [Math.max(longestPause, now() - tick), now()];
  return GLib.SOURCE_CONTINUE;
});

async function measure(work, step) {
  const start = now();
  [tick, longestPause] = [start, 0];
  const result = await step();
  rows.push({
    work,
    ms: Math.round(now() - start),
    'longest pause (ms)': Math.round(longestPause),
  });
  if (result.failures?.length > 0 || result.undated > 0) throw new Error(`${work} went wrong`);
  return result;
}

async function run() {
  const ops = new Operations();
  const plan = await measure(`Planning to sort ${count} photos`, () => planFor('month', root));
  if (plan.groups.length !== count) throw new Error('not all photos are sorted');
  await measure('Sorting them', () => carryOut(ops, 'month', plan, {}).result);
  await measure('Undoing that', () => ops.undo({}).result);
  await measure('Redoing it', () => ops.redo({}).result);
  const flat = await measure('Planning to flatten them', () => planFor('flatten', root));
  await measure('Flattening them', () => carryOut(ops, 'flatten', flat, {}).result);
  print(JSON.stringify(rows));
}

makePhotos();
const loop = GLib.MainLoop.new(null, false);
run().then(
  () => loop.quit(),
  (error) => (printerr(error), System.exit(1)),
);
loop.run();
