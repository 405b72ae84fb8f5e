/** Tells what changed in one folder, in batches. `Gtk.DirectoryList`'s own monitoring stalls. */
import { inBackground, isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import { diskChanged } from './disk-change.js';
import { idOf } from './identity.js';
import { can } from './location.js';
import { identifyFolder, subscribe } from './monitors.js';
import type { NameId } from './names.js';
import { watchesExhausted } from './watch-limit.js';

/** These are in milliseconds. Showing each of a stream of changes would slow their writer down. */
const BATCH_DELAY = 50;
const BUSY_DELAY = 500;
/** Lets the parent's watcher go first, since only that one learns a renamed folder's new name. */
const GONE_DELAY = 250;
/** A missing folder cannot be watched, so it is looked for this often. */
const POLL_INTERVAL = 2000;
const BUSY_EVENTS = 8;
/** Past this many events in a batch, listing the folder again is cheaper than handling them. */
const STORM_EVENTS = 300;
/** A storm that begins so soon after the last was delivered is the same one, in milliseconds. */
const STORM_GAP = 2000;
/** While a storm lasts, so many files add a millisecond to the wait: about thrice their listing. */
const FILES_PER_MILLISECOND = 20;

export interface Move {
  from: Gio.File;
  to: Gio.File;
}

export class Changes {
  readonly names = new Set<NameId>();
  readonly moves: Move[] = [];

  /** With `everything`, anything in the folder may have changed. */
  constructor(public everything = false) {}
}

export class Watcher {
  readonly changed = new Signal<[Changes]>();
  /** How many files the folder had when it was last listed. */
  fileCount = 0;
  #watch: { id: string; scope: Scope; isLive: boolean } | null = null;
  #changes = new Changes();
  #events = 0;
  #stormDeliveredAt = 0;
  #delay = BATCH_DELAY;
  #timer = new Timer(() => this.#deliver());
  #poll = new Timer(() => inBackground(this.verify()));

  /** It watches nothing until `start` is called, and ends with `scope`. */
  constructor(
    private readonly folder: Gio.File,
    private readonly scope: Scope,
  ) {
    const uri = folder.get_uri();
    scope.listen(diskChanged, ({ isOurs, folders }) => {
      if (!isOurs || !folders.has(uri)) return;
      if (this.#watch?.isLive && folder.is_native() && !watchesExhausted()) return;
      this.#changes.everything = true;
      // It may be waiting for the end of the storm that we made.
      if (this.#events >= STORM_EVENTS) this.#timer.stop();
      this.#timer.start(BATCH_DELAY);
    });
    scope.defer(() => {
      this.#timer.stop();
      this.#poll.stop();
      this.#unwatch();
    });
  }

  /** Watches whichever folder has the path now. Call it before each reading of the whole folder. */
  async start(): Promise<void> {
    const { folder, scope } = this;
    if (!can('watch', folder)) return;
    let isMissing = false;
    const id = await identifyFolder(folder, scope.cancellable).catch((error: unknown) => {
      isMissing = isIoError(error, Gio.IOErrorEnum.NOT_FOUND);
      return null;
    });
    if (scope.closed || id === this.#watch?.id) return;
    this.#unwatch();
    if (isMissing) this.#poll.start(POLL_INTERVAL);
    if (id === null) return;
    const inner = new Scope();
    const isLive = subscribe(folder, id, inner, (...event) => this.#onEvent(...event));
    this.#watch = { id, scope: inner, isLive };
  }

  /** Reports a change if the path leads to another folder now, as a link's may. */
  async verify(): Promise<void> {
    const before = this.#watch;
    await this.start();
    if (this.#watch !== before && !this.scope.closed) this.changed.emit(new Changes(true));
  }

  #unwatch(): void {
    this.#watch?.scope.close();
    this.#watch = null;
  }

  #onEvent(file: Gio.File, other: Gio.File | null, event: Gio.FileMonitorEvent): void {
    const { DELETED, MOVED_IN, MOVED_OUT, RENAMED } = Gio.FileMonitorEvent;
    const changes = this.#changes;
    if (file.equal(this.folder)) {
      changes.everything = true;
      if (event !== DELETED) return this.#timer.start(this.#delay);
      this.#unwatch();
      return this.#timer.restart(GONE_DELAY);
    }
    changes.names.add(idOf(file));
    if (other && event === RENAMED) changes.names.add(idOf(other));
    if (other && event === MOVED_IN) changes.moves.push({ from: other, to: file });
    if (other && (event === RENAMED || event === MOVED_OUT))
      changes.moves.push({ from: file, to: other });
    if (++this.#events < STORM_EVENTS) return this.#timer.start(this.#delay);
    changes.everything = true;
    // The reading that follows starts it again.
    this.#unwatch();
    const isLasting = Date.now() - this.#stormDeliveredAt < STORM_GAP;
    const wait = isLasting ? this.fileCount / FILES_PER_MILLISECOND : 0;
    this.#timer.restart(Math.max(BUSY_DELAY, Math.round(wait)));
  }

  #deliver(): void {
    const changes = this.#changes;
    this.#changes = new Changes();
    this.#delay = this.#events > BUSY_EVENTS ? BUSY_DELAY : BATCH_DELAY;
    if (this.#events >= STORM_EVENTS) this.#stormDeliveredAt = Date.now();
    this.#events = 0;
    this.changed.emit(changes);
  }
}
