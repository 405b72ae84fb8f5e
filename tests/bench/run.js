// `npm run bench [-- PART...]`. docs/performance.md explains the parts and their method.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { install, installNodePackages, installSystemPackages } from '../../build-aux/setup.js';
import { fail } from '../../build-aux/steps.js';
import { browsingArchive } from './archive.js';
import { BENCH_FOLDER, deepTree, NAME_KINDS } from './folders.js';
import { expanding, idling, pauses } from './in-window.js';
import { launchingIndexed, typingIndexed } from './indexed.js';
import { mapping, scrollingPhotos, thumbnailing } from './look.js';
import { nesting } from './nesting.js';
import { EMPTY, fileTree, forgetful, PEERS } from './programs.js';
import { race, timeSortedLs } from './race.js';
import { searchingContents, searchingMany, searchingNames } from './search.js';
import { benchTrash } from './trash.js';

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

async function besideDolphin() {
  const rows = [];
  for (const kind of NAME_KINDS) rows.push(...(await race([ours, PEERS[0]], 100_000, 3, kind)));
  return rows;
}

async function besideLs() {
  const [{ ms, ...row }] = await race([ours], 1_000_000, 3);
  const ls = Math.round(timeSortedLs(1_000_000));
  return [{ ...row, ms, 'sorted ls (ms)': ls, 'File Tree ÷ this': (ms / ls).toFixed(2) }];
}

// The last ones need esbuild, which may not be installed yet.
const PARTS = {
  dolphin: besideDolphin,
  race: () => race([ours, ...PEERS], 100_000, 3),
  small: () => race([ours, EMPTY, ...PEERS], 100, 7),
  million: besideLs,
  pauses: () => pauses(ours),
  expand: () => expanding(ours),
  idle: () => idling(ours),
  search: () => searchingNames(forgetful(ours)),
  index: () => launchingIndexed(ours),
  typing: () => typingIndexed(ours),
  matches: () => searchingMany(forgetful(ours)),
  contents: () => searchingContents(ours),
  nesting: () => nesting(ours),
  thumbnails: () => thumbnailing(ours),
  photos: () => scrollingPhotos(ours),
  map: () => mapping(ours),
  archive: () => browsingArchive(ours),
  trash: () => benchTrash(ours),
  sizes: async () => rounded(await (await import('./sizes.js')).benchSizes(deepTree(1_000_000))),
  copy: async () => rounded(await (await import('./copy.js')).benchCopy(BENCH_FOLDER)),
  duplicates: async () =>
    rounded(await (await import('./copies.js')).benchDuplicates(process.env.GI_TYPELIB_PATH)),
  copies: async () =>
    rounded(await (await import('./copies.js')).benchCopies(process.env.GI_TYPELIB_PATH)),
  mirror: async () => rounded(await (await import('./mirror.js')).benchMirror(BENCH_FOLDER)),
  tidy: async () =>
    rounded(await (await import('./tidy.js')).benchTidying(process.env.GI_TYPELIB_PATH)),
  order: async () => (await import('./order.js')).benchOrder(process.env.GI_TYPELIB_PATH),
};

const asked = process.argv.slice(2);
const unknown = asked.find((part) => !(part in PARTS));
if (unknown) fail(`there is no part “${unknown}”; there are: ${Object.keys(PARTS).join(', ')}`);
const parts = asked.length > 0 ? asked : Object.keys(PARTS);

const needsPeers = parts.some((part) => ['dolphin', 'race', 'small'].includes(part));
installSystemPackages('run', 'test', 'bench-tools', ...(needsPeers ? ['bench'] : []));
installNodePackages();
mkdirSync(BENCH_FOLDER, { recursive: true });
install(join(BENCH_FOLDER, 'build'), prefix);
process.env.GI_TYPELIB_PATH = join(prefix, 'share/file-tree');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

for (const part of parts) console.table(await PARTS[part]());
