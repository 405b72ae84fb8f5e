// `npm test`: lint, types, translations, and every tests/**/*.test.js under gjs against a fresh
// installation. `npm test -- WORD...` runs only the test files whose path holds a word.
// `--grep=TEXT` picks tests by name; `--shots=FOLDER` keeps their screenshots.
// TEST_PATIENCE sets how many milliseconds a test waits for something to become true.
import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { ROOT } from '../build-aux/project.js';
import {
  install,
  installNodePackages,
  installSystemPackages,
  testLists,
} from '../build-aux/setup.js';

const { values: options, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string' }, shots: { type: 'string' } },
});

installSystemPackages(...testLists());
installNodePackages();
// It needs esbuild, which may have arrived only just now.
const { runTestFile } = await import('./runner/test-file.js');

// Outside the checkout, which the ordinary user who runs the tests may be unable to read.
const stage = mkdtempSync(join(tmpdir(), 'file-tree-test-'));
chmodSync(stage, 0o755);
process.on('exit', () => rmSync(stage, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const prefix = join(stage, 'prefix');
install(join(stage, 'build'), prefix);

const shots = options.shots && resolve(process.env.INIT_CWD ?? '.', options.shots);
if (shots) {
  mkdirSync(shots, { recursive: true });
  chmodSync(shots, 0o777);
}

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

const LONG = /soak|accessibility|faults|e2e\/operations\./;
const files = readdirSync(join(ROOT, 'tests'), { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .filter((name) => words.length === 0 || words.some((word) => `tests/${name}`.includes(word)))
  // The longest first, so that the workers end together.
  .sort((a, b) => LONG.test(b) - LONG.test(a) || a.localeCompare(b));
const jobs = files.map((name) => [
  name,
  () => runTestFile(join(ROOT, 'tests', name), { stage, prefix, shots, grep: options.grep }),
]);
if (words.length === 0 && !options.grep) {
  const scripts = ['lint', 'typecheck', 'translations:check'];
  jobs.unshift(...scripts.map((name) => ['source', () => runScript(name)]));
}

const counts = { passed: 0, failed: 0, skipped: 0 };
const failures = [];
const MARKS = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };

async function work() {
  while (jobs.length > 0) {
    const [title, job] = jobs.shift();
    for (const { name, outcome, detail } of await job()) {
      counts[outcome]++;
      console.log(`${MARKS[outcome]} ${title}: ${name}`);
      if (outcome === 'failed') failures.push(`${title}: ${name}`);
      if (detail.trim()) console.log(detail.trimEnd().replace(/^/gm, '       '));
    }
  }
}
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));

if (failures.length > 0) console.log(`\nFailed:\n${failures.join('\n')}`);
const skipped = counts.skipped > 0 ? `, ${counts.skipped} skipped` : '';
console.log(`\n${counts.passed} passed, ${counts.failed} failed${skipped}`);
process.exit(counts.failed === 0 && counts.passed > 0 ? 0 : 1);
