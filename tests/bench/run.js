// `npm run bench [-- PART...]`. docs/performance.md explains the parts and their method.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { install, installNodePackages, installSystemPackages } from '../../build-aux/setup.js';
import { fail } from '../../build-aux/steps.js';
import { BENCH_FOLDER, deepTree } from './folders.js';
import { expanding, pauses, searching } from './in-window.js';
import { EMPTY, fileTree, PEERS } from './programs.js';
import { race } from './race.js';

const prefix = join(BENCH_FOLDER, 'prefix');
const ours = fileTree(prefix);
const rounded = (rows) =>
  rows.map(({ work, ours: time, peer, peerName, longestPause }) => ({
    work,
    ms: Math.round(time),
    peer: `${peerName}: ${Math.round(peer)} ms`,
    ratio: (time / peer).toFixed(2),
    'longest pause (ms)': Math.round(longestPause),
  }));

// The last three need esbuild, which may not be installed yet.
const PARTS = {
  dolphin: () => race([ours, PEERS[0]], 100_000, 3),
  race: () => race([ours, ...PEERS], 100_000, 3),
  small: () => race([ours, EMPTY, ...PEERS], 100, 7),
  million: () => race([ours, PEERS[0]], 1_000_000, 1),
  pauses: () => pauses(ours),
  expand: () => expanding(ours),
  search: () => searching(ours),
  sizes: async () => rounded(await (await import('./sizes.js')).benchSizes(deepTree(1_000_000))),
  copy: async () => rounded(await (await import('./copy.js')).benchCopy(BENCH_FOLDER)),
  trash: async () => (await import('./trash.js')).benchTrash(BENCH_FOLDER),
};

const asked = process.argv.slice(2);
const unknown = asked.find((part) => !(part in PARTS));
if (unknown) fail(`there is no part “${unknown}”; there are: ${Object.keys(PARTS).join(', ')}`);
const parts = asked.length > 0 ? asked : Object.keys(PARTS).filter((part) => part !== 'dolphin');

const needsPeers = parts.some((part) => ['dolphin', 'race', 'small', 'million'].includes(part));
installSystemPackages('run', 'test', ...(needsPeers ? ['bench'] : []));
installNodePackages();
mkdirSync(BENCH_FOLDER, { recursive: true });
install(join(BENCH_FOLDER, 'build'), prefix);
process.env.GI_TYPELIB_PATH = join(prefix, 'share/file-tree');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

for (const part of parts) console.table(await PARTS[part]());
