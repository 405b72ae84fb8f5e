// Sorts photos into folders by month, undoes and redoes that, and flattens them again.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';
import { BENCH_FOLDER } from './folders.js';

/** `installed` is the folder with the helpers. */
export async function benchOrder(installed, photos = 10_000) {
  const outfile = join(installed, 'order-engine.js');
  const work = join(BENCH_FOLDER, 'order');
  await build({
    ...GJS_OPTIONS,
    entryPoints: [join(ROOT, 'tests/bench/order-engine.js')],
    outfile,
  });
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  const rows = JSON.parse(execFileSync('gjs', ['-m', outfile, work, String(photos)]));
  rmSync(work, { recursive: true });
  return rows;
}
