import GLib from 'gi://GLib';

import { concatBytes } from './bytes.js';
import Gio from './gio.js';
import { helperEnded } from './helpers.js';
import { widenPipe } from './native.js';
import { startChild, writeInput, type ProgramOptions } from './subprocess.js';

const READ_SIZE = 1 << 16;

/** A program that answers each line with one line, and ends when its input does. */
export class Coprocess {
  #child: Gio.Subprocess;
  #kill: () => void;

  constructor(argv: string[], options: ProgramOptions & { isSilenced?: boolean } = {}) {
    const { STDIN_PIPE, STDOUT_PIPE, STDERR_SILENCE } = Gio.SubprocessFlags;
    const pipes = STDIN_PIPE | STDOUT_PIPE | (options.isSilenced ? STDERR_SILENCE : 0);
    ({ child: this.#child, kill: this.#kill } = startChild(argv, options, pipes));
  }

  /** One question at a time. After a failure the program is of no further use. */
  async ask(line: string, cancellable: Gio.Cancellable | null): Promise<string> {
    const question = new TextEncoder().encode(`${line}\n`);
    const [, answer] = await Promise.all([
      writeInput(this.#child.get_stdin_pipe(), question, cancellable),
      this.#readLine(cancellable),
    ]);
    return answer;
  }

  async #readLine(cancellable: Gio.Cancellable | null): Promise<string> {
    const output = this.#child.get_stdout_pipe();
    const parts: Uint8Array[] = [];
    while (parts.at(-1)?.at(-1) !== 0x0a) {
      const read = await output?.read_bytes_async(
        READ_SIZE,
        GLib.PRIORITY_DEFAULT_IDLE,
        cancellable,
      );
      const bytes = read?.toArray();
      if (!bytes?.length) throw helperEnded();
      parts.push(bytes);
    }
    return new TextDecoder().decode(concatBytes(parts)).slice(0, -1);
  }

  /** For long lines, which would otherwise pass in parts that each wait for the main loop. */
  widenPipes(): void {
    for (const pipe of [this.#child.get_stdin_pipe(), this.#child.get_stdout_pipe()])
      widenPipe((pipe as unknown as { fd: number }).fd);
  }

  close(): void {
    this.#kill();
    for (const pipe of [this.#child.get_stdin_pipe(), this.#child.get_stdout_pipe()])
      if (!pipe?.has_pending()) pipe?.close(null);
  }
}
