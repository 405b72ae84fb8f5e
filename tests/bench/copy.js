// Times copies by the engine, under gjs, beside `cp -a`.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';

const ROUNDS = 5;
/** What verifying takes in a shell. `dd` drops a file from the cache. */
const READ_BACK = `sync -f "$2"; find "$2" -type f -exec dd if={} iflag=nocache count=0 status=none ';'
  diff -rq "$1" "$2"`;

function makeLargeFile(folder) {
  const block = randomBytes(16 << 20);
  for (let index = 0; index < 64; index++) appendFileSync(join(folder, 'large'), block);
}

function makeSmallFiles(folder) {
  for (let index = 0; index < 20_000; index++) {
    const parent = join(folder, 'small', `${index % 100}`);
    mkdirSync(parent, { recursive: true });
    writeFileSync(join(parent, `${index}.txt`), randomBytes(500 + (index % 4000)));
  }
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Makes its files below `folder`, and removes them again. Times are medians in milliseconds. */
export async function benchCopy(folder) {
  const top = join(folder, 'copy');
  const [from, to] = ['from', 'to'].map((name) => join(top, name));
  // Beside the installed helpers.
  const script = join(process.env.GI_TYPELIB_PATH, 'copy-engine.js');
  const entryPoints = [join(ROOT, 'tests/bench/copy-engine.js')];
  const env = { ...process.env, XDG_STATE_HOME: join(top, 'state') };

  /** Each copy starts with nothing waiting to be written, and must equal its source. */
  function checked(copy) {
    rmSync(to, { recursive: true, force: true });
    mkdirSync(to);
    execFileSync('sync', ['-f', to]);
    const figures = copy();
    execFileSync('diff', ['-rq', from, to]);
    return figures;
  }

  const rows = [];
  try {
    await build({ ...GJS_OPTIONS, entryPoints, outfile: script });
    for (const [work, make, name, ...options] of [
      ['Copy one 1 GiB file', makeLargeFile, 'large'],
      ['Copy and verify one 1 GiB file', makeLargeFile, 'large', '--verify'],
      ['Copy 20,000 small files', makeSmallFiles, 'small'],
    ]) {
      rmSync(from, { recursive: true, force: true });
      mkdirSync(from, { recursive: true });
      make(from);
      const source = join(from, name);
      const [ours, peer] = [[], []];
      const turns = [
        () =>
          ours.push(
            JSON.parse(execFileSync('gjs', ['-m', script, source, to, ...options], { env })),
          ),
        () => {
          const start = performance.now();
          execFileSync('cp', ['-a', source, to]);
          if (options.length > 0) execFileSync('sh', ['-ec', READ_BACK, 'sh', from, to]);
          peer.push(performance.now() - start);
        },
      ];
      for (let round = 0; round < ROUNDS; round++) turns.reverse().forEach(checked);
      rows.push({
        work,
        ours: median(ours.map(({ time }) => time)),
        peer: median(peer),
        peerName: options.length > 0 ? 'cp -a, sync, diff' : 'cp -a',
        longestPause: median(ours.map(({ longestPause }) => longestPause)),
      });
    }
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
  return rows;
}
