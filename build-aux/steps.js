// Running the steps of the packaging scripts.
import { spawnSync } from 'node:child_process';

export const say = (text) => console.error(`file-tree: ${text}`);

export function fail(text) {
  say(text);
  process.exit(1);
}

/** Runs a step with its output on stderr, and ends the script if it fails. */
export function run([command, ...args], options = {}) {
  const result = spawnSync(command, args, { stdio: ['inherit', 2, 2], ...options });
  if (result.status === 0) return result;
  fail(`this step failed: ${command} ${args.join(' ')} ${result.error?.message ?? ''}`);
}

/** For a step whose failure the next one can get over. */
export function tryToRun([command, ...args]) {
  spawnSync(command, args, { stdio: ['inherit', 2, 2] });
}

export function outputOf(command, options = {}) {
  const stdio = ['inherit', 'pipe', 2];
  return run(command, { stdio, encoding: 'utf8', maxBuffer: Infinity, ...options }).stdout.trim();
}

export const asRoot = (command) => (process.getuid() === 0 ? command : ['sudo', ...command]);
