// Times Update of an unchanged pair by the engine, under gjs, beside `rsync -a`.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';

const ROUNDS = 5;

/** Each kind of folder: its path, how many files it holds, their names, and their greatest size. */
const KINDS = [
  [(n) => `Pictures/${2005 + (n % 20)}/Journée ${n}`, 300, (n) => `IMG_${n}.JPG`, 8e6],
  [(n) => `Music/Artist ${n % 90}/Album ${n}`, 12, (n) => `${n} - Träck.flac`, 4e7],
  [(n) => `Documents/Topic ${n % 30}/Matter ${n}`, 25, (n) => `Letter (${n}).odt`, 2e5],
  [(n) => `Code/app${n % 9}/lib/part${n % 70}/src${n}`, 6, (n) => `module-${n}.js`, 2e4],
];

/** A quarter of the files are of each kind. They are holes, since neither program reads them. */
function makeHome(top, count) {
  let made = 0;
  for (const [pathOf, each, nameOf, size] of KINDS) {
    for (let index = 0; index < count / KINDS.length; index++, made++) {
      const folder = join(top, pathOf(Math.floor(index / each)));
      if (index % each === 0) mkdirSync(folder, { recursive: true });
      const file = join(folder, nameOf(index));
      writeFileSync(file, '');
      truncateSync(file, (made * 104_729) % size);
      utimesSync(file, 1.3e9, 1.3e9 + made * 3571.37);
    }
  }
  return made;
}

function timeRsync(from, to) {
  const script = 'TIMEFORMAT="%R %U %S"; time rsync -a "$1/" "$2"';
  const options = { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } };
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bench', from, to], options);
  if (status !== 0) throw new Error(stderr);
  const [time, user, system] = stderr.split(' ').map((seconds) => seconds * 1000);
  return { time, processor: user + system };
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Makes its files below `folder`, and removes them again. Times are medians in milliseconds. */
export async function benchMirror(folder, count = 100_000) {
  const top = join(folder, 'mirror');
  const [from, to, script] = ['from', 'to', 'engine.js'].map((name) => join(top, name));
  const entryPoints = [join(ROOT, 'tests/bench/mirror-engine.js')];
  const [ours, peer] = [[], []];
  try {
    await build({ ...GJS_OPTIONS, entryPoints, outfile: script });
    const made = makeHome(from, count);
    execFileSync('cp', ['-a', from, to]);
    const turns = [
      () => ours.push(JSON.parse(execFileSync('gjs', ['-m', script, from, to]))),
      () => peer.push(timeRsync(from, to)),
    ];
    for (let round = 0; round < ROUNDS; round++) for (const turn of turns.reverse()) turn();
    if (ours.some(({ items, files }) => items > 0 || files !== made))
      throw new Error(`the plan is wrong: ${JSON.stringify(ours)}`);
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
  const work = `Update an unchanged pair of ${count.toLocaleString('en')} files`;
  return [
    [work, 'time'],
    ['The same, in processor time', 'processor'],
  ].map(([title, figure]) => ({
    work: title,
    ours: median(ours.map((each) => each[figure])),
    peer: median(peer.map((each) => each[figure])),
    peerName: 'rsync -a',
    longestPause: median(ours.map(({ longestPause }) => longestPause)),
  }));
}
