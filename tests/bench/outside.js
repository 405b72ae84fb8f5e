// Measures any program from outside: by its pixels, its processor time and its memory.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  closeSync,
  fstatSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { Desktop } from '../runner/desktop.js';

export const now = () => performance.now();

/** How long a program takes. One that fails has no time worth comparing. */
export function timeOf([command, ...args], { env, statuses = [0] } = {}) {
  const start = now();
  const { error, status } = spawnSync(command, args, { env, stdio: 'ignore' });
  if (!statuses.includes(status))
    throw error ?? new Error(`${command} ended with status ${status}`);
  return now() - start;
}

/** Of a change on the screen. A caret, a focus ring or a scroll bar is not. */
export const isLarge = ({ area }) => area > 100;

export function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Runs `work` on a new desktop with an empty home. */
export async function onDesktop(work) {
  const desktop = new Desktop(mkdtempSync(join(tmpdir(), 'file-tree-desk-')));
  try {
    await desktop.startDisplay();
    await desktop.startBus({ portals: false });
    // As on a desktop where no screen reader runs and nothing is animated.
    Object.assign(desktop.env, { GTK_A11Y: 'none', NO_AT_BRIDGE: '1' });
    appendFileSync(join(desktop.folder, 'gtk-4.0/settings.ini'), 'gtk-enable-animations=0\n');
    return await work(desktop);
  } finally {
    desktop.close();
  }
}

export function xdotool(desktop, ...args) {
  return spawnSync('xdotool', args.map(String), { env: desktop.env, encoding: 'utf8' }).stdout;
}

export function processorTime(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

/** In MiB. `VmHWM` is the peak. */
export function memory(pid, field = 'VmHWM') {
  return (
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) /
    1024
  );
}

/** Bytes in a line of the screen. Looking at every line would slow the program that is watched. */
const LINE = 1280 * 4;
const STRIDE = 8;
const SAMPLES = Math.floor(900 / STRIDE);

function sample(file, lines) {
  // The pixels follow a header.
  const { size } = fstatSync(file);
  for (let at = 0; at < SAMPLES; at++)
    readSync(file, lines, at * LINE, LINE, size - (at * STRIDE + 1) * LINE);
}

/**
 * Watches the screen until it has changed, and then it and the process have been still for
 * `quiet` milliseconds. Gives each change's moment, and about how many lines of pixels it touched.
 * `test` is asked about the screen after each.
 */
export async function watchScreen(
  desktop,
  pid,
  { quiet = 1500, limit = 400_000, interval = 20, start, isBusy, test } = {},
) {
  const file = openSync(desktop.env.TEST_SCREEN, 'r');
  let [shown, next] = [0, 1].map(() => Buffer.alloc(SAMPLES * LINE));
  sample(file, shown);
  const began = now();
  pid = start?.() ?? pid;
  const changes = [];
  let [activeAt, sampledAt, used] = [began, began, processorTime(pid)];
  while (now() - activeAt < (changes.length === 0 ? 10_000 : quiet)) {
    if (now() - began > limit) break;
    await sleep(interval);
    if (isBusy?.()) activeAt = now();
    sample(file, next);
    if (!next.equals(shown)) {
      activeAt = now();
      changes.push({
        at: activeAt - began,
        area: differingLines(shown, next),
        passes: test?.(next),
      });
      [shown, next] = [next, shown];
    }
    if (now() - sampledAt < 250) continue;
    // A little time is a timer's, or an answer to the pinger, and not work.
    if (processorTime(pid) - used > 80) activeAt = now();
    [sampledAt, used] = [now(), processorTime(pid)];
  }
  closeSync(file);
  return changes;
}

/** The sampled pixels of a rectangle of the screen, as `0xRRGGBB`. */
export function pixelsIn(lines, [left, top, right, bottom]) {
  const pixels = [];
  for (let y = top; y < bottom; y += STRIDE) {
    const line = Math.floor((900 - y) / STRIDE) * LINE;
    for (let x = left; x < right; x++) pixels.push(lines.readUInt32LE(line + x * 4) & 0xffffff);
  }
  return pixels;
}

function differingLines(a, b) {
  let count = 0;
  for (let end = a.length; end >= LINE; end -= LINE)
    count += Math.abs(a.compare(b, end - LINE, end, end - LINE, end));
  return count * STRIDE;
}

export function screenshot(desktop, path) {
  spawnSync('convert', [`xwd:${desktop.env.TEST_SCREEN}`, '-trim', '+repage', path]);
}
