// Show Folder Sizes beside du, taking turns on a warm cache.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';

const ROUNDS = 5;

/** Rows of `{ work, ours, peer, peerName, longestPause }`, as medians in milliseconds. */
export async function benchSizes(treePath) {
  const folder = mkdtempSync(join(tmpdir(), 'file-tree-bench-'));
  try {
    const outfile = join(folder, 'probe.js');
    await build({
      ...GJS_OPTIONS,
      entryPoints: [join(ROOT, 'tests/bench/sizes-probe.js')],
      outfile,
    });
    const runs = Array.from({ length: ROUNDS + 1 }, () => {
      const start = performance.now();
      const expected = parseInt(execFileSync('du', ['-sx', '-B1', '--', treePath]));
      const peer = performance.now() - start;
      const run = JSON.parse(execFileSync('gjs', ['-m', outfile, treePath]));
      if (run.bytes !== expected) throw new Error(`Measured ${run.bytes} bytes, du ${expected}`);
      return { ...run, peer };
    }).slice(1);
    const median = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[ROUNDS >> 1];
    const entries = (runs[0].files + runs[0].folders).toLocaleString('en');
    const work = `Folder sizes of ${entries} entries`;
    return [
      {
        work,
        ours: median('time'),
        peer: median('peer'),
        peerName: 'du',
        longestPause: median('longestPause'),
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
