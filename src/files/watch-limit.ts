/**
 * Notices when the system has no inotify watches left. GIO hands out a silent monitor then, so we
 * watch a folder of no interest and ask the kernel whether that watch exists.
 */
import GLib from 'gi://GLib';

import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';

const PROBE = '/proc/sys/fs/inotify';
const DELAY = 1000;
const { NONE } = Gio.FileQueryInfoFlags;

/** Emitted once. */
export const watchLimitReached = new Signal();

let exhausted = false;
const timer = new Timer(() => inBackground(check()));

export function watchesExhausted(): boolean {
  return exhausted;
}

/** Call after adding a watch. */
export function checkWatchLimit(): void {
  if (!exhausted) timer.start(DELAY);
}

async function check(): Promise<void> {
  // Where /proc does not answer, there is no telling.
  if (exhausted || (await canWatch().catch(() => true))) return;
  exhausted = true;
  watchLimitReached.emit();
}

async function canWatch(): Promise<boolean> {
  const probe = Gio.File.new_for_path(PROBE);
  const monitor = probe.monitor_directory(Gio.FileMonitorFlags.NONE, null);
  try {
    const info = await probe.query_info_async('unix::inode', NONE, GLib.PRIORITY_LOW, null);
    return (await listWatches()).includes(
      ` ino:${info.get_attribute_uint64('unix::inode').toString(16)} `,
    );
  } finally {
    monitor.cancel();
  }
}

async function listWatches(): Promise<string> {
  const listing = await Gio.File.new_for_path('/proc/self/fd').enumerate_children_async(
    'standard::name,standard::symlink-target',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    GLib.PRIORITY_LOW,
    null,
  );
  const descriptors = await listing.next_files_async(1024, GLib.PRIORITY_LOW, null);
  await listing.close_async(GLib.PRIORITY_LOW, null);

  let watches = '';
  for (const info of descriptors) {
    if (info.get_attribute_as_string('standard::symlink-target') !== 'anon_inode:inotify') continue;
    const report = Gio.File.new_for_path(`/proc/self/fdinfo/${info.get_name()}`);
    watches += new TextDecoder().decode((await report.load_contents_async(null))[0]);
  }
  return watches;
}
