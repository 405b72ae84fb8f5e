// Work in a running window, driven with real keys and watched from outside.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { BENCH_FOLDER, flatFolder, manyFolders } from './folders.js';
import { isLarge, median, now, onDesktop, processorTime, watchScreen } from './outside.js';
import { configure } from './programs.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

/** Looking at the screen this often takes some of a core, so only short work gets it. */
export const CLOSELY = { interval: 2 };

export function inWindow(program, folder, work) {
  return onDesktop(async (desktop) => {
    configure(desktop, program);
    const { pid } = desktop.spawn(program.command(folder), {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    await watchScreen(desktop, pid, { quiet: 700 });

    /** The screen's changes after `act`, and with `ping` the main loop's longest pause meanwhile. */
    async function after(act, { ping = false, quiet = 1500, interval = 10, isBusy } = {}) {
      let output = '';
      const script = join(desktop.folder, 'pinger.js');
      copyFileSync(new URL('pinger.js', import.meta.url), script);
      const pinger =
        ping && desktop.spawn(['gjs', '-m', script], { stdio: ['ignore', 'pipe', 'ignore'] });
      if (pinger)
        await once(
          pinger.stdout.on('data', (text) => (output += text)),
          'data',
        );
      let lead = 0;
      const start = () => {
        const began = now();
        act().stdout?.once('data', () => (lead = now() - began));
      };
      const changes = await watchScreen(desktop, pid, {
        quiet,
        interval: ping ? 50 : interval,
        start,
        isBusy,
      });
      if (pinger) pinger.kill();
      return {
        first: changes.find(isLarge)?.at - lead,
        last: changes.at(-1)?.at - lead,
        lastLarge: changes.findLast(isLarge)?.at - lead,
        pause: Math.max(...output.split('\n').map(Number)),
      };
    }
    // xdotool takes a while to start, so it prints a line just before its first key.
    const command = ['xdotool', 'exec', '--sync', '--args', '1', 'echo', 'key', '--delay', '0'];
    const keys =
      (...names) =>
      () =>
        desktop.spawn([...command, ...names], { stdio: ['ignore', 'pipe', 'ignore'] });
    return work({ desktop, pid, after, keys });
  });
}

/** The median of each figure over some rounds. */
export async function medians(measure) {
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) runs.push(await measure());
  return Object.keys(runs[0]).map((work) => ({
    work,
    figure: Math.round(median(runs.map((run) => run[work]))),
  }));
}

export function pauses(program) {
  const folder = flatFolder(100_000);
  const ping = { ping: true };
  return medians(() =>
    inWindow(program, flatFolder(100), async ({ desktop, after, keys }) => {
      const action = (name) => () =>
        desktop.spawn([
          'gdbus',
          'call',
          '-e',
          '-d',
          'com.example.FileTree',
          '-o',
          '/com/example/FileTree/window/1',
          '-m',
          'org.gtk.Actions.Activate',
          name,
          '[]',
          '{}',
        ]);
      const burst = (command) => () =>
        desktop.spawn(['sh', '-c', `seq -f a%g 20000 | xargs ${command}`], {
          cwd: folder,
          uid: process.getuid(),
        });
      const figures = {};
      const measure = async (name, act) =>
        (figures[`Longest pause ${name} (ms)`] = (await after(act, ping)).pause);
      await measure('loading 100,000 entries', () => desktop.spawn(program.command(folder)));
      await measure('reversing them', action('sort-descending'));
      await measure('sorting them by size', action('sort-by-size'));
      await after(action('sort-by-name'));
      await measure('while 20,000 files arrive', burst('touch'));
      await measure('while they go', burst('rm'));
      await after(keys('ctrl+f'));
      await measure('filtering them', () =>
        desktop.spawn(['xdotool', 'type', '--delay', '150', 'notes']),
      );
      return figures;
    }),
  );
}

function wakeUps(pid) {
  const switches = (thread) =>
    Number(
      /^voluntary_ctxt_switches:\s*(\d+)/m.exec(
        readFileSync(`/proc/${pid}/task/${thread}/status`, 'utf8'),
      )[1],
    );
  return Object.fromEntries(
    readdirSync(`/proc/${pid}/task`).map((thread) => [thread, switches(thread)]),
  );
}

export function expanding(program) {
  const parent = join(BENCH_FOLDER, 'expand');
  rmSync(parent, { recursive: true, force: true });
  mkdirSync(parent);
  spawnSync('cp', ['-r', flatFolder(1000), parent]);
  return medians(() =>
    inWindow(program, parent, async ({ after, keys }) => ({
      'Expanding 1,000 entries (ms)': (await after(keys('Right'), CLOSELY)).first,
      'Moving the cursor (ms)': (await after(keys('Down'), CLOSELY)).last,
    })),
  );
}

export function idling(program) {
  return inWindow(program, manyFolders(500), async ({ pid, after, keys }) => {
    await after(keys('asterisk'));
    // GJS collects garbage once, ten seconds after its last work, and idle threads end.
    await sleep(20_000);
    const [used, before] = [processorTime(pid), wakeUps(pid)];
    await sleep(10_000);
    const wakes = Object.entries(wakeUps(pid)).reduce(
      (sum, [thread, count]) => sum + count - (before[thread] ?? 0),
      0,
    );
    return [
      {
        work: 'Processor time in 10 idle seconds with 500 folders open (ms)',
        figure: processorTime(pid) - used,
      },
      { work: 'Wake-ups in that time', figure: wakes },
    ];
  });
}
