import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { makeFiles, readText } from './disk.js';
import { eventually } from './harness.js';

/** Serves `dir`/served over WebDAV on loopback. Gives `{ process, port, uri }`. */
export async function serveDav({ dir, defer }, { port = 0, options = [] } = {}) {
  makeFiles(dir, ['served/']);
  const logs = GLib.dir_make_tmp('log-XXXXXX');
  const command = ['rclone', 'serve', 'webdav', `${dir}/served`, `--addr=127.0.0.1:${port}`];
  const process = Gio.Subprocess.new(
    [...command, '--dir-cache-time=0', `--log-file=${logs}/log`, ...options],
    0,
  );
  defer(() => process.force_exit());
  port = await eventually(() => /127\.0\.0\.1:([1-9]\d+)/.exec(readText(logs, 'log'))[1]);
  return { process, port, uri: `dav://127.0.0.1:${port}/` };
}
