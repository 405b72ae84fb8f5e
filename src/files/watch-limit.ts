/**
 * Notices when the system has no inotify watches left. GIO hands out a silent monitor then, so we
 * watch a folder of no interest and ask the kernel whether that watch exists.
 */

import { inBackground } from '../platform/errors.js';
import { batchesIn, infoOf, nameIn, readText } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';

const PROBE = '/proc/sys/fs/inotify';
const DELAY = 1000;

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
    const info = await infoOf(probe, 'unix::inode');
    return (await listWatches()).includes(
      ` ino:${info.get_attribute_uint64('unix::inode').toString(16)} `,
    );
  } finally {
    monitor.cancel();
  }
}

async function listWatches(): Promise<string> {
  const descriptors = Gio.File.new_for_path('/proc/self/fd');
  let watches = '';
  for await (const infos of batchesIn(descriptors, 'standard::name,standard::symlink-target')) {
    for (const info of infos)
      if (info.get_attribute_as_string('standard::symlink-target') === 'anon_inode:inotify')
        watches += await readText(Gio.File.new_for_path(`/proc/self/fdinfo/${nameIn(info)}`));
  }
  return watches;
}
