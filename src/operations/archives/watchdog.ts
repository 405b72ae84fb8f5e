/** Decrypted files must not outlive the program, so another process removes them however it ends. */
import Gio from '../../platform/gio.js';
import { helperCommand } from '../../platform/helpers.js';
import { startChild, writeInput } from '../../platform/subprocess.js';
import { Turns } from '../../platform/turns.js';

// Its input ends when we do. It ignores the signals of a logout, and runs in the background so
// that it is not among the programs that we kill when we quit.
const SCRIPT = `trap '' HUP INT QUIT TERM; exec 3<&0
  { stages=$(cat <&3) && printf '%s\\n' "$stages" | "$@"; } &`;

let input: Gio.OutputStream | null = null;
const turns = new Turns();

function start(): Gio.OutputStream | null {
  const argv = ['/bin/sh', '-c', SCRIPT, 'file-tree', ...helperCommand('watchdog')];
  const { STDIN_PIPE, STDOUT_SILENCE } = Gio.SubprocessFlags;
  return startChild(argv, {}, STDIN_PIPE | STDOUT_SILENCE).child.get_stdin_pipe();
}

export function removeAfterExit(stage: Gio.File): Promise<void> {
  input ??= start();
  const line = new TextEncoder().encode(`${stage.get_uri()}\n`);
  return turns.take(() => writeInput(input, line, null));
}
