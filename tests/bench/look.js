// Thumbnails beside Nautilus, scrolling through photos, and sizes with the map beside du.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { BENCH_FOLDER, deepTree, flatFolder, photos } from './folders.js';
import { inWindow, medians } from './in-window.js';
import { memory, onDesktop, screenshot, timeOf, watchScreen } from './outside.js';
import { asGrid, configure, PEERS } from './programs.js';

/** So many fit on the screen in the grids of both programs. */
const SCREENFUL = 12;

/** From the launch to the last change on the screen, with no thumbnail in the cache. */
function timeThumbnails(program) {
  return onDesktop(async (desktop) => {
    configure(desktop, program);
    const warm = desktop.spawn(program.command(flatFolder(100)));
    await watchScreen(desktop, warm.pid, { quiet: 500 });
    process.kill(-warm.pid, 'SIGKILL');
    await sleep(300);
    const start = () => desktop.spawn(program.command(photos(SCREENFUL))).pid;
    const changes = await watchScreen(desktop, null, { start, quiet: 3000 });
    screenshot(desktop, join(BENCH_FOLDER, `${program.name}-photos.png`));
    const made = spawnSync('find', [desktop.env.HOME, '-path', '*/thumbnails/[nlx]*.png']);
    const isWhole = String(made.stdout).trim().split('\n').length >= SCREENFUL;
    return isWhole ? changes.at(-1).at : NaN;
  });
}

export function thumbnailing(program) {
  photos(SCREENFUL);
  return medians(async () => ({
    [`Launch to ${SCREENFUL} thumbnails of 12 megapixels (ms)`]: await timeThumbnails(
      asGrid(program),
    ),
    '… Nautilus (ms)': await timeThumbnails(asGrid(PEERS.find(({ name }) => name === 'Nautilus'))),
  }));
}

/** Page Down ten times a second, to the end of the grid. */
export function scrollingPhotos(program) {
  return inWindow(asGrid(program), photos(10_000), async ({ pid, desktop, after }) => {
    const rows = [];
    for (const quarter of [1, 2, 3, 4]) {
      const keys = () =>
        desktop.spawn(['xdotool', 'key', '--repeat', '210', '--delay', '100', 'Next']);
      const { pause } = await after(keys, { ping: true });
      rows.push({
        quarter,
        'longest pause (ms)': Math.round(pause),
        MiB: Math.round(memory(pid, 'VmRSS')),
      });
    }
    return rows;
  });
}

export function mapping(program) {
  const tree = deepTree(1_000_000);
  const du = () => timeOf(['du', '-sx', tree]);
  du();
  return medians(() =>
    inWindow(program, tree, async ({ pid, desktop, after, keys }) => {
      // The finished map is a large change. GTK hides the focus ring three seconds after the key.
      const { lastLarge } = await after(keys('ctrl+shift+s'), { interval: 50 });
      screenshot(desktop, join(BENCH_FOLDER, 'map.png'));
      return {
        'Sizes and map of 1,000,000 entries (ms)': lastLarge,
        'du -sx (ms)': du(),
        'Peak memory (MiB)': memory(pid),
      };
    }),
  );
}
