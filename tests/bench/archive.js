// From the key to the first rows of a large zip, which holds this system's own mixed files.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { BENCH_FOLDER } from './folders.js';
import { median, memory, onDesktop, screenshot, watchScreen, xdotool } from './outside.js';

const ROUNDS = 3;
const MAKE = `find /usr -type f -size +"$2"c -size -20M -printf '%s %p\\n' | awk '(sum += $1) < 2e9 { sub(/^[0-9]+ /, ""); print }' |
  zip -q0 -nw -@ "$1"`;

async function browse(program, smallest) {
  const zip = join(BENCH_FOLDER, `archive/over-${smallest}.zip`);
  mkdirSync(join(zip, '..'), { recursive: true });
  if (!existsSync(zip)) execFileSync('sh', ['-c', MAKE, 'sh', zip, String(smallest)]);
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) {
    await onDesktop(async (desktop) => {
      const { pid } = desktop.spawn(program.command(zip));
      await watchScreen(desktop, pid);
      const start = () => void xdotool(desktop, 'key', 'alt+Down');
      const changes = await watchScreen(desktop, pid, { start });
      screenshot(desktop, join(BENCH_FOLDER, 'archive.png'));
      const cached = execFileSync('find', [desktop.env.HOME, '-path', '*/.file-tree-*']).length;
      runs.push({ ms: changes.findLast(({ area }) => area > 20).at, MiB: memory(pid), cached });
    });
  }
  const middle = (key) => Math.round(median(runs.map((run) => run[key])));
  const entries = Number(execFileSync('sh', ['-c', 'bsdtar -tf "$1" | wc -l', 'sh', zip]));
  const GB = (statSync(zip).size / 1e9).toFixed(1);
  return [
    { GB, entries, ms: middle('ms'), MiB: middle('MiB'), 'uses the cache': middle('cached') > 0 },
  ];
}

/** Of files of any size, and of those that are as large as photos or songs are. */
export const browsingArchive = async (program) => [
  ...(await browse(program, 0)),
  ...(await browse(program, 200_000)),
];
