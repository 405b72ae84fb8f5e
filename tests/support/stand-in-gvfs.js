// A GVfs for the test's own bus, which can neither ask for rights nor look at the real network.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { makeFiles, readText, shell } from './disk.js';
import { becomes } from './harness.js';

const OWNER = `gdbus call -e -d org.freedesktop.DBus -o /org/freedesktop/DBus \
  -m org.freedesktop.DBus.GetConnectionUnixProcessID org.gtk.vfs.Daemon`;

/** It has the real WebDAV backend, and for each of `failing` one that ends as a refusing `pkexec` does. */
export async function useStandInGvfs({ defer }, failing) {
  const folder = GLib.dir_make_tmp('mounts-XXXXXX');
  makeFiles(folder, { 'dav.mount': readText('/usr/share/gvfs/mounts', 'dav.mount') });
  for (const type of failing) {
    const text = `[Mount]\nType=${type}\nExec=/bin/sh -c 'exit 126'\nAutoMount=${type === 'network'}\n`;
    makeFiles(folder, { [`${type}.mount`]: text });
  }
  const launcher = Gio.SubprocessLauncher.new(Gio.SubprocessFlags.STDERR_SILENCE);
  launcher.setenv('GVFS_MOUNTABLE_DIR', folder, true);
  const daemon = launcher.spawnv(['/usr/libexec/gvfsd', '--replace']);
  defer(() => (daemon.force_exit(), daemon.wait_async(null)));
  await becomes(() => shell('/', OWNER), `(uint32 ${daemon.get_identifier()},)\n`);
}
