/**
 * One `Gio.FileMonitor` for each real folder. Two monitors that reach a folder by different paths
 * share one inotify watch, and GLib removes that as soon as either of them is cancelled.
 */

import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import type { Scope } from '../platform/scope.js';
import { childOf, idOf } from './identity.js';
import { checkWatchLimit } from './watch-limit.js';

/** How often a file that is being written reports, in milliseconds. */
const RATE_LIMIT = 250;
const { ATTRIBUTE_CHANGED, CHANGES_DONE_HINT, DELETED, RENAMED } = Gio.FileMonitorEvent;

/** Files come under the subscriber's own path. `DELETED` of the folder itself is the last event. */
type Listener = (file: Gio.File, other: Gio.File | null, event: Gio.FileMonitorEvent) => void;

class SharedMonitor {
  static byId = new Map<string, SharedMonitor>();
  static byUri = new Map<string, SharedMonitor>();

  #monitor: Gio.FileMonitor;
  /** What tells each subscriber that the folder is gone, by its handler. */
  #subscribers = new Map<number, () => void>();

  constructor(
    private readonly folder: Gio.File,
    private readonly id: string,
  ) {
    // GLib would reuse the watch of the folder that had this path before.
    SharedMonitor.byUri.get(folder.get_uri())?.end();
    this.#monitor = folder.monitor_directory(Gio.FileMonitorFlags.WATCH_MOVES, null);
    this.#monitor.set_rate_limit(RATE_LIMIT);
    SharedMonitor.byId.set(id, this);
    SharedMonitor.byUri.set(folder.get_uri(), this);
    checkWatchLimit();
  }

  subscribe(folder: Gio.File, scope: Scope, listener: Listener): void {
    const translate = folder.equal(this.folder)
      ? (file: Gio.File) => file
      : (file: Gio.File) => childOf(folder, idOf(file));
    const handler = this.#monitor.connect('changed', (_monitor, file, other, event) => {
      if (!file.equal(this.folder))
        listener(translate(file), other && event === RENAMED ? translate(other) : other, event);
      else if (event === ATTRIBUTE_CHANGED || event === CHANGES_DONE_HINT)
        listener(folder, null, event);
      else this.end();
    });
    this.#subscribers.set(handler, () => listener(folder, null, DELETED));
    scope.defer(() => {
      if (!this.#subscribers.delete(handler)) return;
      this.#monitor.disconnect(handler);
      if (this.#subscribers.size === 0) this.end();
    });
  }

  end(): void {
    SharedMonitor.byId.delete(this.id);
    SharedMonitor.byUri.delete(this.folder.get_uri());
    this.#monitor.cancel();
    const subscribers = [...this.#subscribers];
    this.#subscribers.clear();
    for (const [handler, tellGone] of subscribers) {
      this.#monitor.disconnect(handler);
      tellGone();
    }
  }
}

/** Follows links. Null unless there is a folder; throws if there is no telling. */
export async function identifyFolder(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<string | null> {
  const info = await targetInfoOf(folder, 'standard::type,id::file', cancellable);
  if (info.get_attribute_uint32('standard::type') !== Gio.FileType.DIRECTORY) return null;
  return (folder.is_native() && info.get_attribute_as_string('id::file')) || folder.get_uri();
}

/**
 * Listens to a folder until `scope` closes. False if it cannot be watched. Adding a watch blocks, so
 * `id` must be fresh from `identifyFolder`, which shows that the drive answers.
 */
export function subscribe(folder: Gio.File, id: string, scope: Scope, listener: Listener): boolean {
  let monitor = SharedMonitor.byId.get(id);
  try {
    monitor ??= new SharedMonitor(folder, id);
  } catch {
    return false;
  }
  monitor.subscribe(folder, scope, listener);
  return true;
}
