/** Tells what changed in one folder, in batches. `Gtk.DirectoryList`'s own monitoring stalls. */
import GObject from 'gi://GObject';

import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import { idOf, isTrash } from './identity.js';
import type { NameId } from './names.js';
import { checkWatchLimit, watchesExhausted } from './watch-limit.js';

const BATCH_DELAY = 50;
/** Lets the parent's watcher go first, since only that one learns a renamed folder's new name. */
const REPLACED_DELAY = 250;
/** How often a file that is being written reports, in milliseconds. */
const RATE_LIMIT = 250;
/** Past this many events in a batch, listing the folder again is cheaper than hearing them. */
const STORM_EVENTS = 300;
const STORM_DELAY = 500;
const BUSY_EVENTS = 8;
const BUSY_DELAY = 500;

export interface Move {
  from: Gio.File;
  to: Gio.File;
}

export class Changes {
  readonly names = new Set<NameId>();
  readonly moves: Move[] = [];
  /** Anything in the folder may have changed. */
  everything = false;
  /** The folder itself may be another one now, so that it needs a new watch. */
  replaced = false;
}

/** Emit this for a folder that we changed ourselves, in case nothing can watch it. */
export const folderTouched = new Signal<[Gio.File]>();

export class Watcher {
  #scope = new Scope();
  #timer = new Timer(() => this.#deliver());
  #changes = new Changes();
  #events = 0;
  /** After a large batch more is likely on its way, and showing each would starve the writer. */
  #delay = BATCH_DELAY;
  #listenAgain: (() => void) | null = null;

  /** Adding a watch blocks, so the folder must just have answered a query. */
  constructor(
    private readonly folder: Gio.File,
    private readonly onChanges: (changes: Changes) => void,
  ) {
    const monitor = this.#monitor();
    this.#scope.listen(folderTouched, (touched) => {
      if (!touched.equal(folder) || (monitor && folder.is_native() && !watchesExhausted())) return;
      this.#changes.everything = true;
      this.#timer.start(BATCH_DELAY);
    });
    if (!monitor) return;

    monitor.set_rate_limit(RATE_LIMIT);
    const handler = monitor.connect('changed', (_monitor, file, other, event) => {
      const wasReplaced = this.#changes.replaced;
      this.#note(file, other, event);
      if (!wasReplaced && this.#changes.replaced) this.#timer.restart(REPLACED_DELAY);
      if (++this.#events < STORM_EVENTS) return this.#timer.start(this.#delay);
      this.#changes.everything = true;
      GObject.signal_handler_block(monitor, handler);
      this.#listenAgain = () => GObject.signal_handler_unblock(monitor, handler);
      this.#timer.restart(STORM_DELAY);
    });
    this.#scope.defer(() => {
      monitor.disconnect(handler);
      monitor.cancel();
    });
  }

  close(): void {
    this.#timer.stop();
    this.#scope.close();
  }

  #monitor(): Gio.FileMonitor | null {
    // Asking a server for a watch would block until it answers.
    if (!this.folder.is_native() && !isTrash(this.folder)) return null;
    try {
      return this.folder.monitor_directory(Gio.FileMonitorFlags.WATCH_MOVES, null);
    } catch {
      return null;
    } finally {
      checkWatchLimit();
    }
  }

  #note(file: Gio.File, other: Gio.File | null, event: Gio.FileMonitorEvent): void {
    const { ATTRIBUTE_CHANGED, CHANGES_DONE_HINT, MOVED_IN, MOVED_OUT, RENAMED } =
      Gio.FileMonitorEvent;
    const changes = this.#changes;
    if (file.equal(this.folder)) {
      changes.everything = true;
      changes.replaced ||= event !== ATTRIBUTE_CHANGED && event !== CHANGES_DONE_HINT;
      return;
    }
    changes.names.add(idOf(file));
    if (!other) return;
    if (event === RENAMED) changes.names.add(idOf(other));
    if (event === RENAMED || event === MOVED_OUT) changes.moves.push({ from: file, to: other });
    if (event === MOVED_IN) changes.moves.push({ from: other, to: file });
  }

  #deliver(): void {
    const changes = this.#changes;
    this.#changes = new Changes();
    this.#delay = this.#events > BUSY_EVENTS ? BUSY_DELAY : BATCH_DELAY;
    this.#events = 0;
    this.#listenAgain?.();
    this.#listenAgain = null;
    this.onChanges(changes);
  }
}
