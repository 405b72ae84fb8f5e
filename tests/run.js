// `npm test`: lint, formatting, types, translations, and every tests/**/*.test.js under gjs against a fresh
// installation. `npm test -- WORD...` runs only the test files whose path holds a word.
// `--grep=TEXT` picks tests by name; `--shots=FOLDER` keeps their screenshots; `--quick` leaves out
// the files that need a display or much time; `--jobs=N` sets how many files run at once.
// TEST_UUTILS names a folder with uutils: the tests that lean on coreutils then run with those.
// TEST_PATIENCE sets how many milliseconds a test waits for something to become true.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

import { ROOT } from '../build-aux/project.js';
import {
  install,
  installNodePackages,
  installSystemPackages,
  testLists,
} from '../build-aux/setup.js';
import { makeStage, readOptions, Report } from './runner/report.js';

const {
  words,
  grep,
  shots,
  quick,
  jobs: workers = Math.min(availableParallelism() + 1, 5),
} = readOptions();
installSystemPackages(...testLists());
installNodePackages();
// It needs esbuild, which may have arrived only just now.
const { needsOf, runTestFile } = await import('./runner/test-file.js');

const stage = makeStage();
const prefix = join(stage, 'prefix');
install(join(stage, 'build'), prefix);

function runScript(name) {
  return new Promise((done) => {
    const child = spawn('npm', ['run', '--silent', name], { cwd: ROOT });
    let detail = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (detail += text));
    child.on('close', (code) =>
      done([{ name, outcome: code === 0 ? 'passed' : 'failed', detail }]),
    );
  });
}

/** Roughly how long a file takes: 0 for a few seconds. */
function weightOf(name) {
  const { display, time } = needsOf(join(ROOT, 'tests', name));
  return Number(display) + 2 * Number(time);
}

const files = readdirSync(join(ROOT, 'tests'), { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .filter((name) => words.length === 0 || words.some((word) => `tests/${name}`.includes(word)))
  .filter((name) => !quick || weightOf(name) === 0)
  // The longest first, so that the workers end together.
  .sort((a, b) => weightOf(b) - weightOf(a) || a.localeCompare(b));
const { TEST_UUTILS } = process.env;
const RUNS_PROGRAMS =
  /^(operations|search|sizes|platform)\/|files\/walk\.|preview\/load|command-line/;
/** GNU's `cp` has changed since Debian 12, so these run with both kinds. */
const TESTS_COPYING = /^operations\/(bulk-copy|transfer|drives|devices|fault)|requirements/;
const jobs = files.flatMap((name) => {
  const job = (title, firstOnPath) => [
    title,
    () => runTestFile(join(ROOT, 'tests', name), { stage, prefix, shots, grep, firstOnPath }),
  ];
  if (!TEST_UUTILS || !RUNS_PROGRAMS.test(name)) return [job(name)];
  const withUutils = job(`${name} with uutils`, TEST_UUTILS);
  return TESTS_COPYING.test(name) ? [job(name), withUutils] : [withUutils];
});
// In a Debian tree these would only repeat what they say outside, with the same Node.
if (words.length === 0 && !grep && !quick && !process.env.FILE_TREE_HAS_PACKAGES) {
  const scripts = ['lint', 'format:check', 'typecheck', 'translations:check'];
  jobs.unshift(...scripts.map((name) => ['source', () => runScript(name)]));
}

const report = new Report();

async function work() {
  while (jobs.length > 0) {
    const [title, job] = jobs.shift();
    report.add(title, await job());
  }
}
await Promise.all(Array.from({ length: Number(workers) }, work));
report.finish();
