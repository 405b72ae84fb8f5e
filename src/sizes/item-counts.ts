/** Item counts for the folder rows that are in view, and for no others. */
import { serverOf } from '../files/identity.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal, type Disconnect } from '../platform/signal.js';
import { countItems, type ItemCount } from './count-items.js';

/** For each server, so that a slow one does not hold up local folders. */
const AT_ONCE = 4;
/** A row that is only scrolled past does not start a count. */
const DELAY = 30;
const DELAY_AFTER_CHANGE = 300;
/** A row that comes back into view later than this is counted again. */
const FRESH_FOR = 5000;
const REMEMBERED = 5000;

interface Counted {
  uri: string;
  rows: number;
  count: ItemCount | null;
  isKnown?: boolean;
  /** When the last count began; 0 if it is out of date. */
  countedAt: number;
}

export class ItemCounts {
  /** Has the URIs whose counts are different now. */
  readonly changed = new Signal<[uris: Set<string>]>();

  /** The least recently wanted first. */
  #folders = new Map<string, Counted>();
  #waiting = new Set<Counted>();
  #running = new Map<Counted, Gio.Cancellable>();
  #different = new Set<string>();
  #touched = new Set<string>();
  #showHidden = false;
  #scope = new Scope();

  #starter = new Timer(() => this.#startMore(), this.#scope);
  #recounter = new Timer(() => {
    for (const uri of this.#touched) this.#invalidate(this.#folders.get(uri));
    this.#touched.clear();
  }, this.#scope);
  #notifier = new Timer(() => {
    const uris = this.#different;
    this.#different = new Set();
    this.changed.emit(uris);
  }, this.#scope);

  get showHidden(): boolean {
    return this.#showHidden;
  }

  set showHidden(show: boolean) {
    if (show === this.#showHidden) return;
    this.#showHidden = show;
    for (const cancellable of this.#running.values()) cancellable.cancel();
    this.refresh();
  }

  /** For a folder's row while it is bound. */
  watchRow(uri: string): Disconnect {
    const folder = this.#folders.get(uri) ?? { uri, rows: 0, count: null, countedAt: 0 };
    this.#folders.delete(uri);
    this.#folders.set(uri, folder);
    if (folder.rows++ === 0 && Date.now() - folder.countedAt > FRESH_FOR) this.#invalidate(folder);
    const row = new Scope();
    // A row that is merely bound again at once keeps its turn.
    row.defer(() => --folder.rows === 0 && this.#starter.start(DELAY));
    return () => row.close();
  }

  /** Null while unknown, and for a folder that cannot be read. */
  countOf(uri: string): ItemCount | null {
    return this.#folders.get(uri)?.count ?? null;
  }

  /** True until a folder's first count has ended, well or badly. */
  isPending(uri: string): boolean {
    return !this.#folders.get(uri)?.isKnown;
  }

  /** Something changed directly in a folder. It is cheap to call thousands of times. */
  noteChange(folder: Gio.File): void {
    this.#touched.add(folder.get_uri());
    this.#recounter.start(DELAY_AFTER_CHANGE);
  }

  refresh(): void {
    for (const folder of this.#folders.values()) this.#invalidate(folder);
  }

  close(): void {
    this.#scope.close();
    for (const cancellable of this.#running.values()) cancellable.cancel();
    this.#waiting.clear();
  }

  #invalidate(folder: Counted | undefined): void {
    if (!folder || this.#scope.closed) return;
    folder.countedAt = 0;
    if (folder.rows > 0) this.#waiting.add(folder);
    this.#starter.start(DELAY);
  }

  #startMore(): void {
    const busy = new Map<string, number>();
    const claim = (server: string) => busy.set(server, (busy.get(server) ?? 0) + 1);
    for (const [folder, cancellable] of this.#running) {
      if (folder.rows === 0) cancellable.cancel();
      claim(serverOf(folder.uri));
    }
    for (const folder of this.#waiting) {
      const server = serverOf(folder.uri);
      if (folder.rows === 0) this.#waiting.delete(folder);
      else if (!this.#running.has(folder) && (busy.get(server) ?? 0) < AT_ONCE) {
        claim(server);
        inBackground(this.#count(folder));
      }
    }
    for (const folder of this.#folders.values()) {
      if (this.#folders.size <= REMEMBERED) break;
      if (folder.rows === 0) this.#folders.delete(folder.uri);
    }
  }

  async #count(folder: Counted): Promise<void> {
    const cancellable = new Gio.Cancellable();
    this.#waiting.delete(folder);
    this.#running.set(folder, cancellable);
    folder.countedAt = Date.now();
    const file = Gio.File.new_for_uri(folder.uri);
    const count = await countItems(file, this.#showHidden, cancellable).catch(() => null);
    this.#running.delete(folder);

    if (cancellable.is_cancelled()) {
      this.#invalidate(folder);
    } else if (
      !folder.isKnown ||
      count?.items !== folder.count?.items ||
      count?.more !== folder.count?.more
    ) {
      folder.count = count;
      folder.isKnown = true;
      this.#different.add(folder.uri);
      this.#notifier.start(DELAY);
    }
    this.#startMore();
    if (this.#running.size === 0 && this.#notifier.running) this.#notifier.restart(0);
  }
}
