// Searches that are typed into a window, beside the programs that a terminal has for them.
import { execFile, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';

import { deepTree } from './folders.js';
import { CLOSELY, inWindow, medians } from './in-window.js';
import { median, memory, now, timeOf, xdotool } from './outside.js';

/** Debian 12 has no broot. It works only in a terminal, and stops searching at any input. */
async function timeOfBroot({ env, folder }, text, tree) {
  const settings = join(folder, 'broot.toml');
  // Nothing in our terminal would answer its question about the keyboard.
  writeFileSync(settings, 'enable_kitty_keyboard = false\n');
  if (spawnSync('broot', ['--set-install-state', 'refused'], { env }).error) return NaN;
  const command = 'stty rows 50 cols 120; broot --conf "$SETTINGS" --cmd "$KEYS" "$TREE"';
  const variables = { SETTINGS: settings, KEYS: `e/${text};:total_search;:print_tree`, TREE: tree };
  const start = now();
  const { stdout } = await promisify(execFile)('script', ['-qec', command, '/dev/null'], {
    env: { ...env, ...variables },
    maxBuffer: Infinity,
  });
  const time = now() - start;
  const rows = stripVTControlCharacters(stdout).split('\n').slice(-40);
  if (!rows.some((row) => row.includes(text))) throw new Error('broot printed no match');
  return time;
}

/** Gives `work` a function that pastes a query into a new search, and tells what the screen did. */
export function inSearch(program, folder, work) {
  return inWindow(program, folder, (window) => {
    const { desktop, after, keys } = window;
    async function search(text, options) {
      const file = join(desktop.folder, 'query');
      writeFileSync(file, text);
      desktop.spawn(['xclip', '-selection', 'clipboard', file], { stdio: 'ignore' });
      xdotool(desktop, 'key', 'Escape');
      await after(keys('ctrl+f'));
      return after(keys('ctrl+v'), options);
    }
    return work({ ...window, search });
  });
}

/** 795 of a million names hold it. */
const RARE = 'notes_draft-1';
/** One name in twelve begins so, and one in eight has that ending: about nine in each folder. */
const COMMON = '[a-r]*.pdf';

export function searchingNames(program) {
  const tree = deepTree(1_000_000);
  timeOf(['find', tree, '-size', '+1k']);
  return medians(() =>
    inSearch(program, tree, async ({ pid, desktop, after, keys, search }) => {
      const find = timeOf(['find', tree, '-iname', `*${RARE}*`]);
      const before = memory(pid, 'VmRSS');
      const names = await search(RARE);
      const keystrokes = [];
      for (const key of '234') keystrokes.push((await after(keys(key), CLOSELY)).first);
      return {
        'First matches in 1,000,000 entries (ms)': names.first,
        'Whole search (ms)': names.last,
        'find -iname (ms)': find,
        'broot (ms)': await timeOfBroot(desktop, RARE, tree),
        'A later keystroke (ms)': median(keystrokes),
        'Extra memory (MiB)': memory(pid) - before,
        'size:>7k (ms)': (await search('size:>7k')).last,
        'find -size (ms)': timeOf(['find', tree, '-type', 'f', '-size', '+7000c']),
        'modified:<2020 (ms)': (await search('modified:<2020')).last,
        'find -newermt (ms)': timeOf(['find', tree, '!', '-newermt', '2020-01-01']),
      };
    }),
  );
}

export function searchingMany(program) {
  const tree = deepTree(1_000_000);
  return medians(() =>
    inSearch(program, tree, async ({ pid, desktop, after, keys, search }) => {
      const figures = { 'find -iname (ms)': timeOf(['find', tree, '-iname', COMMON]) };
      for (const layout of ['tree', 'list']) {
        const before = memory(pid, 'VmRSS');
        figures[`100,000 matches as a ${layout} (ms)`] = (await search(COMMON)).last;
        figures[`… ${layout}: extra memory (MiB)`] = memory(pid, 'VmRSS') - before;
        const ping = { ping: true };
        figures[`… ${layout}: longest pause (ms)`] = (await search(COMMON, ping)).pause;
        const selecting = await after(keys('Tab', 'ctrl+a'), ping);
        figures[`… ${layout}: Select All takes (ms)`] = selecting.last;
        figures[`… ${layout}: in Select All (ms)`] = selecting.pause;
        figures[`… ${layout}: in leaving (ms)`] = (await after(keys('Escape'), ping)).pause;
        xdotool(desktop, 'key', 'ctrl+f', 'ctrl+shift+l');
      }
      return figures;
    }),
  );
}

/** Nearly all files of the made tree are empty, so a real one is searched too. */
export async function searchingContents(program) {
  const rows = [];
  for (const folder of [deepTree(1_000_000), '/usr']) {
    // It ends with 1 if nothing matches, and with 2 if the user may not read some folder.
    const ripgrep = () =>
      timeOf(['rg', '--no-ignore', '-liF', 'the needle', folder], { statuses: [0, 1, 2] });
    ripgrep();
    const measure = () =>
      inSearch(program, folder, async ({ search }) => ({
        [`Contents of ${folder} (ms)`]: (await search('text:"the needle"', { quiet: 8000 })).last,
        '… rg (ms)': ripgrep(),
      }));
    rows.push(...(await medians(measure)));
  }
  return rows;
}
