/** Standard input and output for helper processes. These calls block. */
import GLib from 'gi://GLib';
import System from 'system';

import Gio from 'gi://Gio';

export function* inputLines(): Generator<string> {
  const input = Gio.DataInputStream.new(Gio.File.new_for_path('/dev/stdin').read(null));
  for (let line; (line = input.read_line_utf8(null)[0]) !== null;) yield line;
}

let output: Gio.OutputStream | undefined;

export function writeOutput(bytes: Uint8Array): void {
  output ??= Gio.File.new_for_path('/dev/stdout').append_to(Gio.FileCreateFlags.NONE, null);
  output.write_all(bytes, null);
}

/** `print` would convert it to the locale's encoding. */
export function writeJson(value: unknown): void {
  writeOutput(new TextEncoder().encode(`${JSON.stringify(value)}\n`));
}

/** Runs a helper's asynchronous work. If that fails, so does the process. */
export function runToEnd(work: () => Promise<unknown>): void {
  const fail = (error: unknown) => {
    logError(error as Error);
    System.exit(1);
  };
  const loop = GLib.MainLoop.new(null, false);
  GLib.idle_add(GLib.PRIORITY_DEFAULT, () => {
    work().then(() => loop.quit(), fail);
    return GLib.SOURCE_REMOVE;
  });
  loop.run();
}
