/** Copies between local folders with `cp`, which is far faster than a call for each file. */
import { childOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { readText } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { Timer } from '../../platform/schedule.js';
import { runOnPaths } from '../disk/commands.js';
import { pathOf } from '../disk/disk.js';

/**
 * What GNU cp says of an entry that it has not begun. Any other complaint may be of a write or a
 * close, after which a file can have the right size and date and yet the wrong bytes.
 */
const NOT_BEGUN = /^cp: (cannot (open|access|stat|create)|not replacing|will not) /;

/** Tells whether every file that it made was written and closed without error. */
export async function copyInBulk(
  folder: Gio.File,
  names: NameId[],
  target: Gio.File,
  cancellable: Gio.Cancellable,
  onProgress: (files: number, bytes: number) => void,
): Promise<boolean> {
  let pid = 0;
  let lines = -1;
  let running = true;
  const poll = new Timer(() => {
    poll.start(100);
    readText(Gio.File.new_for_path(`/proc/${pid}/io`)).then(
      (text) => running && onProgress(0, Number(/^wchar: (\d+)/m.exec(text)?.[1] ?? 0)),
      () => {},
    );
  });
  let complaints = 0;
  let isDoubtful = false;
  const onErrors = (errors: string) => {
    for (const line of errors.trimEnd().split('\n')) {
      complaints++;
      isDoubtful ||= !NOT_BEGUN.test(line);
    }
  };
  const sources = names.map((name) => pathOf(childOf(folder, name)));
  // With -n, names that differ only in case do not overwrite each other where case is ignored.
  // Its other name, --update=none, is refused before coreutils 9.3.
  const cp = ['cp', '-anv', '-t', pathOf(target), ...sources];
  const options = { cancellable, onErrors, separator: 0x0a, env: { LC_ALL: 'C' } };
  poll.start(100);
  try {
    // The first line is its process number, by which the kernel tells how much it has written.
    const argv = ['/bin/sh', '-c', 'echo $$ && exec "$@"', 'file-tree', ...cp];
    const { status } = await runOnPaths(argv, options, (output) => {
      pid ||= parseInt(output);
      lines += output.split('\n').length - 1;
      onProgress(lines, 0);
    });
    return !isDoubtful && (status === 0 || (status === 1 && complaints > 0));
  } finally {
    running = false;
    poll.stop();
  }
}
