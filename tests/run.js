// `npm test`: lint, formatting, types, translations, and every tests/**/*.test.js under gjs against a fresh
// installation. `npm test -- WORD...` runs only the test files whose path holds a word.
// `--grep=TEXT` picks tests by name; `--shots=FOLDER` keeps their screenshots.
// TEST_UUTILS names a folder with uutils: the tests that lean on coreutils then run with those too.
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

const { words, grep, shots } = readOptions();
installSystemPackages(...testLists());
installNodePackages();
// It needs esbuild, which may have arrived only just now.
const { runTestFile } = await import('./runner/test-file.js');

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

const LONG = /soak|accessibility|fault|e2e\/operations\./;
const files = readdirSync(join(ROOT, 'tests'), { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .filter((name) => words.length === 0 || words.some((word) => `tests/${name}`.includes(word)))
  // The longest first, so that the workers end together.
  .sort((a, b) => LONG.test(b) - LONG.test(a) || a.localeCompare(b));
const jobFor = (title, name, firstOnPath) => [
  title,
  () =>
    runTestFile(join(ROOT, 'tests', name), {
      stage,
      prefix,
      shots,
      grep,
      firstOnPath,
    }),
];
const jobs = files.map((name) => jobFor(name, name));
const { TEST_UUTILS } = process.env;
const RUNS_PROGRAMS =
  /^(operations|search|sizes|platform)\/|files\/walk\.|preview\/load|command-line/;
for (const name of TEST_UUTILS ? files.filter((name) => RUNS_PROGRAMS.test(name)) : [])
  jobs.push(jobFor(`${name} with uutils`, name, TEST_UUTILS));
// In a Debian tree these would only repeat what they say outside, with the same Node.
if (words.length === 0 && !grep && !process.env.FILE_TREE_HAS_PACKAGES) {
  const scripts = ['lint', 'format:check', 'typecheck', 'translations:check'];
  jobs.unshift(...scripts.map((name) => ['source', () => runScript(name)]));
}

const report = new Report();

async function work() {
  while (jobs.length > 0) {
    const [title, job] = jobs.shift();
    const began = Date.now();
    report.add(title, await job());
    console.log(`TIME ${((Date.now() - began) / 1000).toFixed(1)} ${title}`);
  }
}
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
report.finish();
