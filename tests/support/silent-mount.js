// For files marked `needs: mounts`.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { shell } from './disk.js';

/** Mounts a FUSE file system whose server never answers. `path` may hold `\xNN`. */
export async function mountSilent({ dir, defer }, path) {
  const script = `cd "$0"; point=$(printf %b "$1"); mkdir -p "$point"; exec 3<>/dev/fuse
    mount -ic -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none "$(pwd -P)/$point"
    echo; exec sleep 600`;
  const server = Gio.Subprocess.new(
    ['bash', '-ec', script, dir, path],
    Gio.SubprocessFlags.STDOUT_PIPE,
  );
  await server.get_stdout_pipe().read_bytes_async(1, GLib.PRIORITY_DEFAULT, null);
  defer(() => (server.force_exit(), shell(dir, 'umount -l "$(printf %b "$1")"', path)));
}
