/**
 * System calls that GIO does not offer. They can wait for a drive, so another process makes them.
 * The `sync` program is no substitute: the one of uutils does not report a file's failure.
 */
import { Coprocess } from './coprocess.js';
import { errorFor } from './errors.js';
import type Gio from './gio.js';
import { TYPELIB_FOLDER } from './native.js';
import { Timer } from './schedule.js';
import { requireInstalled } from './subprocess.js';
import { serveSystemCalls } from './system-calls-process.js';
import { Turns } from './turns.js';

/** How long an unused process is kept, in milliseconds. */
const KEEP_ALIVE = 2000;
/** After so long, a rename that waits for its drive no longer holds up the next. */
const RENAME_TIMEOUT = 500;
const EINVAL = 22;
const ENOSYS = 38;

const unused: Coprocess[] = [];
const retirement = new Timer(() => unused.splice(0).forEach((each) => each.close()));

function start(): Coprocess {
  requireInstalled('gjs');
  const argv = ['gjs', '-c', `(${serveSystemCalls.toString()})(imports.gi)`];
  return new Coprocess(argv, { env: { GI_TYPELIB_PATH: TYPELIB_FOLDER } });
}

/** Starting the process takes a tenth of a second, which can pass while other work is done. */
export function prepareSystemCalls(): void {
  if (unused.length === 0) unused.push(start());
  retirement.restart(KEEP_ALIVE);
}

/** Gives the errno, or 0. */
async function call(name: string, files: Gio.File[], cancellable: Gio.Cancellable | null) {
  const process = unused.pop() ?? start();
  try {
    const request = [name, ...files.map((file) => file.get_uri())].join(' ');
    const errno = Number(await process.ask(request, cancellable));
    unused.push(process);
    retirement.restart(KEEP_ALIVE);
    return errno;
  } catch (error) {
    process.close();
    throw error;
  }
}

/** Writes local files or folders out to their drive, or all that is pending for the drive. */
export async function flushToDrive(
  what: 'file' | 'folder' | 'drive',
  files: Gio.File[],
  cancellable: Gio.Cancellable,
): Promise<void> {
  const errno = await call(`flush-${what}`, files, cancellable);
  if (errno !== 0) throw errorFor(errno);
}

const renames = new Turns(1, RENAME_TIMEOUT);

/**
 * Renames a local file unless the new name is taken, in one step. False if the file system cannot
 * promise that; nothing has happened then. Calls take turns, so that one process serves them all.
 */
export async function renameExclusively(from: Gio.File, to: Gio.File): Promise<boolean> {
  const errno = await renames.take(() => call('rename', [from, to], null));
  if (errno === EINVAL || errno === ENOSYS) return false;
  if (errno !== 0) throw errorFor(errno);
  return true;
}
