// Duplicates, and a card checked for copies, beside jdupes: with nothing remembered, and again.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';
import { BENCH_FOLDER, cardAndAlbum, realTree } from './folders.js';
import { median, timeOf } from './outside.js';

const ROUNDS = 3;

/** `installed` is the folder with the helpers. Gives two rows for each piece of work. */
async function measurer(installed) {
  const outfile = join(installed, 'copies-engine.js');
  const entryPoints = [join(ROOT, 'tests/bench/copies-engine.js')];
  await build({ ...GJS_OPTIONS, entryPoints, outfile });
  const cache = join(BENCH_FOLDER, 'copies-cache');
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  return (title, args, peer) => {
    const once = () => JSON.parse(execFileSync('gjs', ['-m', outfile, ...args], { env }));
    // The first round only fills the system's cache.
    const rounds = Array.from({ length: ROUNDS + 1 }, () => {
      rmSync(cache, { recursive: true, force: true });
      const round = { peer: timeOf(peer), first: once(), second: once() };
      if (round.first.count === 0 || round.first.count !== round.second.count)
        throw new Error(`${title} found ${round.first.count}, and then ${round.second.count}`);
      return round;
    }).slice(1);
    return ['first', 'second'].map((time) => ({
      work: `${title}, ${time} time (${rounds[0][time].count} rows)`,
      ours: median(rounds.map((round) => round[time].time)),
      peer: median(rounds.map((round) => round.peer)),
      peerName: peer[0],
      longestPause: median(rounds.map((round) => round[time].longestPause)),
    }));
  };
}

export async function benchDuplicates(installed) {
  const measure = await measurer(installed);
  return Object.entries({ '/usr': '/usr', photos: cardAndAlbum() }).flatMap(([name, root]) =>
    measure(`Duplicates in ${name}`, [root, 'is:duplicate'], ['jdupes', '-rq', root]),
  );
}

export async function benchCopies(installed) {
  const measure = await measurer(installed);
  const [card, album] = ['card', 'album'].map((name) => join(cardAndAlbum(), name));
  const home = realTree(1_000_000);
  const args = [card, `!copy-in:"${album}|${home}"`];
  return measure('A card against a million entries', args, ['jdupes', '-rqI', card, album, home]);
}
