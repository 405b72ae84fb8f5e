// Selects all of a big folder in the window, trashes it and undoes that, beside `gio trash`.
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { flatFolder } from './folders.js';
import { inWindow, medians } from './in-window.js';
import { memory, now, processorTime } from './outside.js';

const FILES = Number(process.env.BENCH_FILES ?? 200_000);

const nameOf = (number) => `${['report', 'Größe', 'фото'][number % 3]} ${number}.txt`;

/** Runs a script in Home as the desktop's user, and tells how long it took. */
async function timeScript(desktop, script, input = '') {
  const start = now();
  const child = desktop.spawn(['sh', '-ec', script], { stdio: ['pipe', 'ignore', 'inherit'] });
  child.stdin.end(input);
  const [status] = await once(child, 'exit');
  if (status !== 0) throw new Error(`${script} ended with status ${status}`);
  return now() - start;
}

async function timeUntil(isOver) {
  const start = now();
  while (!isOver()) await sleep(50);
  return now() - start;
}

async function measure(program, { desktop, pid, after, keys }) {
  const folder = join(desktop.env.HOME, 'files');
  const trash = join(desktop.env.HOME, '.local/share/Trash');
  // These two have the first and the last row.
  const names = ['0', ...Array.from({ length: FILES - 2 }, (_none, at) => nameOf(at)), 'я'];
  const has = (name) => existsSync(join(folder, name));
  const withAll = (command) =>
    timeScript(desktop, `xargs -0 ${command}`, names.map((name) => `files/${name}`).join('\0'));
  await timeScript(desktop, 'mkdir files');
  await withAll('touch');
  // On a busy machine, a folder that still loads can look like one at rest.
  let used = 0;
  const isBusy = () => used < (used = processorTime(pid));
  await after(() => desktop.spawn(program.command(folder)), { isBusy });

  const figures = {};
  async function press(work, key, isOver, left = FILES) {
    const pausing = after(keys(key), {
      ping: true,
      quiet: 3000,
      isBusy: () => isOver?.() === false,
    });
    if (isOver) figures[`${work} (ms)`] = await timeUntil(isOver);
    figures[`${work}: longest pause (ms)`] = (await pausing).pause;
    // The whole takes eight minutes, so each figure is printed as it comes.
    for (const name in figures) if (name.startsWith(work)) console.log(name, figures[name]);
    const counts = [folder, `${trash}/files`, `${trash}/info`].map((path) =>
      existsSync(path) ? readdirSync(path).length : 0,
    );
    if (String(counts) !== String([left, FILES - left, FILES - left]))
      throw new Error(`${work} left ${counts.join(', ')} files, items and notes`);
  }
  await press('Select All', 'ctrl+a');
  await press('The question before deleting', 'shift+Delete');
  await after(keys('Escape'));
  await press('Trash', 'Delete', () => !has('я'), 0);
  await press('Undo', 'ctrl+z', () => has('0'));
  figures['Peak memory (MiB)'] = memory(pid);

  // The window would follow the folder, and so slow gio down.
  process.kill(pid, 'SIGSTOP');
  await timeScript(desktop, 'rm -r .local/share/Trash');
  figures['gio trash (ms)'] = await withAll('gio trash');
  return figures;
}

export function benchTrash(program) {
  return medians(() => inWindow(program, flatFolder(100), (window) => measure(program, window)));
}
