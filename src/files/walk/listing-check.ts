/**
 * GIO takes a failed `readdir` for the end of a folder, so `ls` reads it too. Unlike `find`, that
 * touches none of the entries. Folders that are asked about together share one process.
 */
import { errorFor, orElse } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { sleep, withTimeLimit } from '../../platform/schedule.js';
import { streamProgram } from '../../platform/subprocess.js';
import { commandOf } from '../command.js';
import { localPathOf } from '../identity.js';
import { can } from '../location.js';
import type { NameId } from '../names.js';
import { parseComplaint } from './complaints.js';

const MAX_SHARED = 64;
/** In milliseconds. After that each folder gets its own process, so that none waits for another. */
const SHARED_TIME_LIMIT = 500;

let gathering: { paths: NameId[]; counts: Promise<number[] | null> } | null = null;

/** Null if `ls` is missing, or fails in a way that says nothing about the drive. */
async function runLs(paths: NameId[], cancellable: Gio.Cancellable | null) {
  const counts = paths.length === 1 ? [0] : [];
  const command = commandOf(['ls', '-1AUq', ...paths.map((path) => `${path}/`)]);
  const env = { LC_ALL: 'C', QUOTING_STYLE: null };
  const result = await streamProgram(command, { env, separator: 0x0a, cancellable }, (lines) => {
    for (let at = 0; at < lines.length; at = lines.indexOf('\n', at) + 1 || lines.length) {
      // Only the heading of a folder begins with a slash.
      if (lines[at] === '/') counts.push(0);
      else if (lines[at] !== '\n') counts[counts.length - 1]++;
    }
  }).catch(orElse(null));
  if (result?.status === 0 && counts.length === paths.length) return counts;
  const { errno } = parseComplaint(result?.errors.split('\n')[0] ?? '');
  if (errno !== null) throw errorFor(errno);
  return null;
}

async function runShared(paths: NameId[]): Promise<number[] | null> {
  await sleep(0);
  if (gathering?.paths === paths) gathering = null;
  if (paths.length === 1) return null;
  const run = (limited: Gio.Cancellable) => runLs(paths, limited);
  return withTimeLimit(SHARED_TIME_LIMIT, new Gio.Cancellable(), run).catch(() => null);
}

/** The number of names in a folder. Rejects if reading fails. Null for a server, which says so itself. */
export async function countOnDisk(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<number | null> {
  const path = localPathOf(folder);
  if (path === null || !can('walk', folder)) return null;
  if (!gathering || gathering.paths.length === MAX_SHARED) {
    const paths: NameId[] = [];
    gathering = { paths, counts: runShared(paths) };
  }
  const place = gathering.paths.push(path) - 1;
  const shared = await gathering.counts;
  return shared?.[place] ?? (await runLs([path], cancellable))?.[0] ?? null;
}

/** Whether GIO, which gave so many names, has missed none. Rejects if the folder cannot be read. */
export async function isWholeListing(
  folder: Gio.File,
  listed: number,
  cancellable: Gio.Cancellable | null,
): Promise<boolean> {
  return ((await countOnDisk(folder, cancellable)) ?? 0) <= listed;
}
