// The test API under gjs. tests/runner reads the lines that `run` prints.
import GLib from 'gi://GLib';
import System from 'system';

import { avoidCollectorHang } from '../../src/platform/native.js';
import { sleep, Timer } from '../../src/platform/schedule.js';

export { sleep };

const TIME_LIMIT = 240_000;
const PATIENCE = Number(GLib.getenv('TEST_PATIENCE') ?? 30_000);
const tests = [];

class Skip extends Error {}

/** `body` gets `dir` (the path of a new, empty folder), `defer(cleanup)` and `skip(reason)`. */
export function test(name, body, { limit = TIME_LIMIT } = {}) {
  tests.push({ name, body, limit });
}

const isList = (value) =>
  Array.isArray(value) || value instanceof Set || value instanceof Map || ArrayBuffer.isView(value);

const isRecord = (value) =>
  value !== null &&
  typeof value === 'object' &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value));

function show(value) {
  if (isList(value)) return `[${Array.from(value, show)}]`;
  if (isRecord(value))
    return `{${Object.entries(value).map(([key, item]) => `${show(key)}:${show(item)}`)}}`;
  if (typeof value === 'string') return JSON.stringify(value);
  return value instanceof Object ? `<${value.constructor.name} ${value}>` : String(value);
}

function isSame(a, b) {
  if (a === b) return true;
  if (isRecord(a) && isRecord(b)) return isSame(Object.entries(a), Object.entries(b));
  if (!isList(a) || !isList(b)) return false;
  const ours = [...a];
  const theirs = [...b];
  return ours.length === theirs.length && ours.every((item, at) => isSame(item, theirs[at]));
}

export function ok(condition, message = 'expected a true value') {
  if (!condition) throw new Error(message);
}

/**
 * Compares lists and object literals deeply and in order, and all else with `===`. So an instance
 * of a class, which may have private fields, equals only itself, and `NaN` equals nothing.
 */
export function equal(actual, expected, message = 'not equal') {
  if (isSame(actual, expected)) return;
  throw new Error(`${message}\n  actual:   ${show(actual)}\n  expected: ${show(expected)}`);
}

export function matches(text, pattern) {
  ok(pattern.test(text), `${show(text)} does not match ${pattern}`);
}

/** Returns the error with which `promise` fails. */
export async function rejection(promise) {
  const [failed, result] = await promise.then(
    (value) => [false, value],
    (error) => [true, error],
  );
  ok(failed, 'expected a failure');
  return result;
}

/** Repeats `check` until it stops throwing. The limit is patience, not a test of speed. */
export async function eventually(check, limit = PATIENCE) {
  const start = Date.now();
  for (;;) {
    const began = Date.now();
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > limit) throw error;
    }
    // Looking must leave the processor to the work that is waited for.
    await sleep(Math.max(25, Math.min(Date.now() - began, 200)));
  }
}

/** Waits until `read()` gives `expected`. */
export function becomes(read, expected, message) {
  return eventually(async () => equal(await read(), expected, message));
}

async function runOne({ name, body, limit }) {
  const cleanups = [];
  const context = {
    dir: GLib.dir_make_tmp('t-XXXXXX'),
    defer: (cleanup) => cleanups.unshift(cleanup),
    skip: (reason) => {
      throw new Skip(reason);
    },
  };
  let outcome = 'passed';
  async function attempt(step) {
    let timer;
    const late = new Promise((_resolve, reject) => {
      timer = new Timer(() => reject(new Error('the test did not end')));
      timer.start(limit);
    });
    try {
      await Promise.race([step(), late]);
    } catch (error) {
      outcome = error instanceof Skip ? 'skipped' : 'failed';
      print(error instanceof Skip ? error.message : `${error}\n${error.stack ?? ''}`);
    }
    timer.stop();
  }
  await attempt(() => body(context));
  for (const cleanup of cleanups) await attempt(() => cleanup(outcome));
  print(`@@ ${outcome} ${name}`);
}

export function run() {
  avoidCollectorHang();
  const loop = GLib.MainLoop.new(null, false);
  const grep = GLib.getenv('TEST_GREP') ?? '';
  GLib.idle_add(GLib.PRIORITY_DEFAULT, () => {
    (async () => {
      for (const each of tests) if (each.name.includes(grep)) await runOne(each);
      loop.quit();
    })();
    return GLib.SOURCE_REMOVE;
  });
  loop.run();
  if (tests.length === 0) System.exit(1);
}
