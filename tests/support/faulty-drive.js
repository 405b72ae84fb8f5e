// A drive that fails as it is told to, for files marked `needs: mounts`.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, shell } from './disk.js';
import SOURCE from './faulty-drive.c' with { type: 'text' };

export const [EIO, ENOSPC, EDQUOT] = [5, 28, 122];

const { NONE } = Gio.FileQueryInfoFlags;

let program;

async function compile() {
  const folder = GLib.dir_make_tmp('drive-XXXXXX');
  makeFiles(folder, { 'drive.c': SOURCE });
  await shell(folder, 'cc -Wall -Werror -o drive drive.c $(pkg-config --cflags --libs fuse3)');
  return `${folder}/drive`;
}

/** A drive's `set`, for a process that has only its top folder. */
export function setFaults(top, settings) {
  const words = Object.entries(settings).map(([key, value]) =>
    value === true ? key : `${key}=${value}`,
  );
  top.set_attribute_string('xattr::faults', ` ${words.join(' ')}`, NONE, null);
}

/**
 * Mounts one at `name` in the test's folder. `store` is the folder with what it really holds,
 * which is a new one unless `over` names it.
 *
 * `set` replaces its faults, and plugs it in again:
 * - `at`: the kind of call that fails: create, write, close, fsync, fsync-folder, rename, remove,
 *   read, list or any. `after` so many of them succeed first, and it fails so many `times` with
 *   `errno`. With `pull` the drive is then gone, with all that was not flushed. With `kill` that
 *   process is killed in place of the failure.
 * - `hold`: the kind of call that waits until the next `set`. A held rename locks its folder, so
 *   that must not be the top one. `silent` holds them all, and `stat` too.
 * - `damaged`: listing a folder with that word in its name fails, after `readable` names.
 * - `room`: bytes until it is full. `free`: the bytes that it claims to have. `short-writes`.
 * - `corrupt`: it stores the word "fragile" with a capital, so many `times`, and says nothing. The
 *   kernel's cache keeps what was written.
 * - `delay`: microseconds that each read and write takes.
 * - Names: `strip-dots`, `lowercase`, `windows-names`, and `cut` to a length.
 * - Renaming: `no-move` between folders, `no-rename` at all, and `no-rename-flags`.
 * - `share`: it follows links and makes up inode numbers, as sshfs and Samba can.
 * - At once: `settle` makes all that was written durable, and `pull-now` loses what is not.
 */
export async function mountFaulty(
  { dir, defer },
  name,
  faults = {},
  { type = 'faulty', over } = {},
) {
  const store = over ? `${dir}/${over}` : GLib.dir_make_tmp('store-XXXXXX');
  if (!over) await shell(dir, 'mount -t tmpfs store "$1"', store);
  const mount = 'mkdir -p "$3"; "$1" "$2" "$3" -o "subtype=$4"';
  await shell(dir, mount, await (program ??= compile()), store, name, type);
  const top = fileIn(dir, name);
  const numberOf = (key) => Number(top.query_info(key, NONE, null).get_attribute_string(key));
  const drive = {
    store,
    set: (settings = {}) => setFaults(top, settings),
    /** How many faults there have been since `set`. */
    get struck() {
      return numberOf('xattr::struck');
    },
    /** How many bytes it has been asked to read and write. */
    get traffic() {
      return numberOf('xattr::traffic');
    },
  };
  defer(() => (drive.set(), shell(dir, 'umount -l "$@"', name, ...(over ? [] : [store]))));
  drive.set(faults);
  return drive;
}
