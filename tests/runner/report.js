// What the test commands share: their options, their scratch folder, and their report.
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { outputOf, run } from '../../build-aux/steps.js';

const MARKS = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };

/** `--grep=TEXT` picks tests by name, and `--shots=FOLDER` keeps their screenshots. */
export function readOptions() {
  const { values, positionals: words } = parseArgs({
    allowPositionals: true,
    options: {
      grep: { type: 'string' },
      shots: { type: 'string' },
      jobs: { type: 'string' },
      quick: { type: 'boolean' },
    },
  });
  const shots = values.shots && resolve(process.env.INIT_CWD ?? '.', values.shots);
  if (shots) {
    mkdirSync(shots, { recursive: true });
    chmodSync(shots, 0o777);
  }
  return { ...values, words, shots };
}

function removeStage(folder) {
  // Where the document portal is installed, it is killed with its desktop and leaves its mount behind.
  const mounts = outputOf(['findmnt', '--list', '--output=TARGET']).split('\n');
  for (const mount of mounts.filter((path) => path.startsWith(`${folder}/`)))
    run(['fusermount3', '-uz', mount]);
  rmSync(folder, { recursive: true, force: true });
}

/** A folder outside the checkout, which the ordinary user who runs the tests may be unable to read. */
export function makeStage(remove = removeStage) {
  const stage = mkdtempSync(join(tmpdir(), 'file-tree-test-'));
  chmodSync(stage, 0o755);
  process.on('exit', () => remove(stage));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
  return stage;
}

export class Report {
  #counts = { passed: 0, failed: 0, skipped: 0 };
  #failures = [];

  add(title, results) {
    for (const { name, outcome, detail } of results) {
      this.#counts[outcome]++;
      console.log(`${MARKS[outcome]} ${title}: ${name}`);
      if (outcome === 'failed') this.#failures.push(`${title}: ${name}`);
      if (detail.trim()) console.log(detail.trimEnd().replace(/^/gm, '       '));
    }
  }

  /** Prints the sums, and ends the process. */
  finish() {
    const { passed, failed, skipped } = this.#counts;
    if (failed > 0) console.log(`\nFailed:\n${this.#failures.join('\n')}`);
    console.log(`\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
    process.exit(failed === 0 && passed > 0 ? 0 : 1);
  }
}
