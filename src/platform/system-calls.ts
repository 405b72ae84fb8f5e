/**
 * System calls that GIO does not offer. They can wait for a drive, so another process makes them.
 * The `sync` program is no substitute: the one of uutils does not report a file's failure.
 */
import GLib from 'gi://GLib';

import { Coprocess } from './coprocess.js';
import { ioError } from './errors.js';
import Gio from './gio.js';
import { TYPELIB_FOLDER } from './native.js';
import { Timer } from './schedule.js';
import { serveSystemCalls } from './system-calls-process.js';

/** How long an unused process is kept, in milliseconds. */
const LINGER = 1000;

const unused: Coprocess[] = [];
const retirement = new Timer(() => unused.splice(0).forEach((each) => each.close()));

function start(): Coprocess {
  const argv = ['gjs', '-c', `(${serveSystemCalls.toString()})(imports.gi)`];
  return new Coprocess(argv, { GI_TYPELIB_PATH: TYPELIB_FOLDER });
}

/** Gives the errno, or 0. */
async function call(name: string, files: Gio.File[], cancellable: Gio.Cancellable | null) {
  const process = unused.pop() ?? start();
  try {
    const request = [name, ...files.map((file) => file.get_uri())].join(' ');
    const errno = Number(await process.ask(request, cancellable));
    unused.push(process);
    retirement.restart(LINGER);
    return errno;
  } catch (error) {
    process.close();
    throw error;
  }
}

const errorFor = (errno: number) =>
  ioError(Gio.io_error_from_errno(errno) as unknown as number, GLib.strerror(errno));

/** Writes local files or folders out to their drive, or all that is pending for the drive. */
export async function flushToDrive(
  what: 'file' | 'folder' | 'drive',
  files: Gio.File[],
  cancellable: Gio.Cancellable,
): Promise<void> {
  const errno = await call(`flush-${what}`, files, cancellable);
  if (errno !== 0) throw errorFor(errno);
}
