import GLib from 'gi://GLib';

import { openTerminal } from '../../src/programs/terminal.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { standIns, usePath } from '../support/programs.js';

/** Notes the program's name, the folder that it runs in, and its arguments. */
const NOTE = `printf '%s\\0' "\${0##*/}" "$PWD" "$@" >"$0.new"; mv "$0.new" "\${0%/*}/started"`;

/** Three ages of xdg-terminal-exec, each set to start `command`. */
const CHOOSERS = {
  current: (command) =>
    `# --dir=\n[ "$1" = --print-cmd ] && exec printf '%s\\n' ${command}\n${NOTE}`,
  older: (command) =>
    `# --dir=\n[ "$1" = --test ] && exec printf 'Command:\\n  >%s<\\n' ${command}\n${NOTE}`,
  oldest: () => NOTE,
};

/** Opens a terminal in the folder `name`. In what it gives, “@” is that folder's path or URI. */
async function started(context, { chooser = NOTE, chosen, name = '-é $(x) %41#=' }) {
  const { bin, PATH } = await standIns({ 'xdg-terminal-exec': chooser, ptyxis: NOTE, kgx: NOTE });
  await shell(bin, 'ln -s ptyxis x-terminal-emulator');
  usePath(context, PATH);
  GLib.setenv('TERMINAL', chosen ?? '', true);
  makeFiles(context.dir, [`${name}/`]);
  const folder = fileIn(context.dir, name);
  await openTerminal(folder);
  await eventually(() => ok(exists(bin, 'started'), 'nothing was started'));
  return readText(bin, 'started')
    .replace(folder.get_uri(), 'file://@')
    .replaceAll(folder.get_path(), '@')
    .split('\0')
    .slice(0, -1);
}

const IN_FOLDER = '--working-directory=file://@';

test('Ptyxis is asked for a window in the folder, however it was chosen', async (context) => {
  for (const way of [
    { chooser: CHOOSERS.current('ptyxis') },
    { chooser: CHOOSERS.current('ptyxis --new-window') },
    { chooser: CHOOSERS.older('ptyxis') },
    { chosen: 'ptyxis' },
  ])
    equal(await started(context, way), ['ptyxis', '@', '--new-window', IN_FOLDER]);
  const linked = await started(context, { chosen: 'x-terminal-emulator' });
  equal(linked, ['x-terminal-emulator', '@', '--new-window', IN_FOLDER]);
  const inTab = await started(context, { chooser: CHOOSERS.current('ptyxis --tab') });
  equal(inTab, ['ptyxis', '@', '--tab', IN_FOLDER]);
});

test('other terminals run in the folder, and get only options that they know', async (context) => {
  const chooser = CHOOSERS.current('kgx');
  equal(await started(context, { chooser }), ['xdg-terminal-exec', '@', '--dir=@/']);
  equal(await started(context, { chooser, name: 'two\nlines' }), ['xdg-terminal-exec', '@']);
  equal(await started(context, { chooser: CHOOSERS.oldest() }), ['xdg-terminal-exec', '@']);
  equal(await started(context, { chosen: 'kgx' }), ['kgx', '@']);
});
