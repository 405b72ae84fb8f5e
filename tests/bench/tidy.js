// Archives beside bsdtar, on this system's own mixed files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';
import { BENCH_FOLDER } from './folders.js';
import { median, timeOf } from './outside.js';

const ROUNDS = 3;
/** Many small files, and fewer large ones. */
const [ARCHIVED, LARGE] = ['/usr/share/doc', '/usr/bin'];

/** `installed` is the folder with the helpers. */
export async function benchTidying(installed) {
  const [outfile, work] = [join(installed, 'tidy-engine.js'), join(BENCH_FOLDER, 'tidy')];
  await build({ ...GJS_OPTIONS, entryPoints: [join(ROOT, 'tests/bench/tidy-engine.js')], outfile });
  const env = { ...process.env, XDG_STATE_HOME: join(work, 'state') };

  /** The first round only fills the cache. */
  function compare(title, args, peer, clear = () => {}) {
    const runs = Array.from({ length: ROUNDS + 1 }, () => {
      clear();
      const time = timeOf(peer);
      clear();
      const run = JSON.parse(execFileSync('gjs', ['-m', outfile, ...args], { env }));
      if (run.count === 0) throw new Error(`${title} did nothing`);
      return { ...run, peer: time };
    }).slice(1);
    const middle = (key) => median(runs.map((run) => run[key]));
    return {
      work: title,
      ours: middle('time'),
      peer: middle('peer'),
      peerName: peer[0],
      longestPause: middle('longestPause'),
    };
  }

  const rows = [];
  const out = join(work, 'out');
  const emptyOut = () => (
    rmSync(out, { recursive: true, force: true }),
    mkdirSync(out, { recursive: true })
  );
  for (const ending of ['zip', 'tar.zst']) {
    const archive = join(work, `a.${ending}`);
    emptyOut();
    rows.push(
      compare(
        `Compressing into ${ending}`,
        ['compress', ARCHIVED, archive],
        ['bsdtar', '-acf', archive, ARCHIVED],
        () => rmSync(archive, { force: true }),
      ),
      compare(
        `Extracting ${ending}`,
        ['extract', archive, out],
        ['bsdtar', '-xf', archive, '-C', out],
        emptyOut,
      ),
    );
  }
  for (const ending of ['zip', 'tar.gz']) {
    const archive = join(work, `large.${ending}`);
    execFileSync('bsdtar', ['-acf', archive, '--options', 'compression-level=1', '-C', LARGE, '.']);
    rows.push(
      compare(
        `Extracting large files from ${ending}`,
        ['extract', archive, out],
        ['bsdtar', '-xf', archive, '-C', out],
        emptyOut,
      ),
    );
  }
  rmSync(work, { recursive: true });
  return rows;
}
