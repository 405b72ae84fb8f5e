// Work on 5,000 folders, each inside the last, whose names all match a search.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

import { BENCH_FOLDER } from './folders.js';
import { inWindow, medians } from './in-window.js';
import { memory, processorTime, screenshot } from './outside.js';

const DEPTH = 5000;
/** No path may be longer than 4096 bytes, so they are made in stretches. */
const STRETCH = 500;

function nestedFolders() {
  const top = join(BENCH_FOLDER, 'nested');
  execFileSync('rm', ['-rf', top]);
  mkdirSync(top);
  chmodSync(top, 0o777);
  const script = 'for _ in $(seq "$1"); do mkdir -p "$2" && cd -P "$2" || exit; done';
  const words = [String(DEPTH / STRETCH), 'nest/'.repeat(STRETCH)];
  execFileSync('bash', ['-c', `umask 0; export -n PWD OLDPWD; ${script}`, 'bash', ...words], {
    cwd: top,
  });
  return top;
}

/** The keys that prepare each piece of work, and those that start it. */
const WORK = {
  Search: { before: ['ctrl+f'], keys: ['n'] },
  'Sizes and map': { before: [], keys: ['ctrl+shift+s'] },
  'Expand All': { before: [], keys: ['asterisk'] },
  Copy: { before: [], keys: ['ctrl+u'] },
  Delete: { before: ['shift+Delete'], keys: ['alt+d'] },
};

export async function nesting(program) {
  const rows = [];
  for (const [name, work] of Object.entries(WORK)) {
    const measure = () => {
      const top = nestedFolders();
      return inWindow(program, top, async ({ pid, desktop, after, keys }) => {
        if (work.before.length > 0) await after(keys(...work.before));
        const used = processorTime(pid);
        const { lastLarge, pause } = await after(keys(...work.keys), { ping: true, quiet: 3000 });
        screenshot(desktop, join(BENCH_FOLDER, `nested ${name}.png`));
        if (name === 'Delete' && readdirSync(top).length > 0) throw new Error('it is still there');
        return {
          [`${name} (ms)`]: lastLarge,
          '… processor time (ms)': processorTime(pid) - used,
          '… longest pause (ms)': pause,
          '… peak memory (MiB)': memory(pid),
        };
      });
    };
    rows.push(...(await medians(measure)));
  }
  return rows;
}
