import GLib from 'gi://GLib';

import { localPathOf } from '../files/identity.js';
import { losslessTextOf } from '../files/names.js';
import { ioError } from '../platform/errors.js';
import { readText } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { inFlatpak } from '../platform/sandbox.js';
import { runProgram, startProgram } from '../platform/subprocess.js';

/** Starts the terminal that the user or the desktop has chosen. */
const CHOOSER = 'xdg-terminal-exec';

/** In order of preference. All but Ptyxis start in the folder that they are run in. */
const TERMINALS = [
  CHOOSER,
  'ptyxis',
  'kgx',
  'gnome-terminal',
  'x-terminal-emulator',
  'konsole',
  'xfce4-terminal',
  'foot',
  'alacritty',
  'kitty',
  'xterm',
];

/** No portal opens a terminal. */
export const canOpenTerminal = !inFlatpak;

export async function openTerminal(folder: Gio.File): Promise<void> {
  const chosen = GLib.getenv('TERMINAL');
  const program = [...(chosen ? [chosen] : []), ...TERMINALS]
    .map((name) => GLib.find_program_in_path(name))
    .find((found) => found !== null);
  if (!program) throw ioError(Gio.IOErrorEnum.NOT_FOUND, _('No terminal is installed'));
  void startProgram(await commandFor(program, folder), folder);
}

async function commandFor(program: string, folder: Gio.File): Promise<string[]> {
  if (program.endsWith(`/${CHOOSER}`)) return throughChooser(program, folder);
  // Debian's x-terminal-emulator is a link.
  const { output } = await runProgram(['readlink', '-f', program]);
  return isPtyxis(output.trimEnd()) ? ptyxisIn([program], folder) : [program];
}

async function throughChooser(program: string, folder: Gio.File): Promise<string[]> {
  // Asking would not do: older versions open a terminal for an option that they do not know.
  const script = await readText(Gio.File.new_for_path(program));
  const question = ['--print-cmd', '--test'].find((option) => script.includes(option));
  if (question) {
    const { output } = await runProgram([program, question]);
    const words = output.match(question === '--test' ? /(?<=^ {2}>).*(?=<$)/gm : /.+/g) ?? [];
    if (words.some(isPtyxis)) return ptyxisIn(words, folder);
  }
  const path = losslessTextOf(localPathOf(folder) ?? '');
  // It cuts the path at a line feed, and drops a last “=” unless a slash follows.
  const takesPath = script.includes('--dir=') && !path.includes('\n');
  return takesPath ? [program, `--dir=${path}/`] : [program];
}

/** Flatpak names the real program in an option. */
const isPtyxis = (word: string) => /(^|\/|^--command=)ptyxis$/.test(word);

/**
 * Unless it is asked for a window or a tab, Ptyxis ignores the folder, even one given by `--dir=`:
 * it starts at home, or only raises the window that it has.
 */
function ptyxisIn(command: string[], folder: Gio.File): string[] {
  const isAsked = command.some((word) => /^--(new-window|tab)/.test(word));
  // Given a path, it would make a URI of it without escaping “%” and “#”.
  const place = `--working-directory=${folder.get_uri()}`;
  return [...command, ...(isAsked ? [] : ['--new-window']), place];
}
