/** Item counts for the folder rows that are in view, and for no others. */
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal, type Disconnect } from '../platform/signal.js';
import { countItems, type ItemCount } from './count-items.js';

/** For each server, so that a slow one does not hold up local folders. */
const AT_ONCE = 2;
/** Rows that only fly past while scrolling are never counted. */
const DELAY = 30;
const DELAY_AFTER_CHANGE = 300;
/** A row that comes back into view later than this is counted again. */
const FRESH_FOR = 5000;
const REMEMBERED = 5000;

interface Entry {
  uri: string;
  rows: number;
  count: ItemCount | null;
  /** When the last count began; 0 if it is out of date. */
  countedAt: number;
}

const serverOf = (uri: string) => uri.split('/', 3).join('/');

export class ItemCounts {
  /** Has the URIs whose counts are different now. */
  readonly changed = new Signal<[uris: Set<string>]>();

  /** The least recently wanted first. */
  #entries = new Map<string, Entry>();
  #waiting = new Set<Entry>();
  #running = new Map<Entry, Gio.Cancellable>();
  #different = new Set<string>();
  #touched = new Set<string>();
  #showHidden = false;
  #closed = false;

  #starter = new Timer(() => this.#startMore());
  #recounter = new Timer(() => {
    for (const uri of this.#touched) this.#outdate(this.#entries.get(uri));
    this.#touched.clear();
  });
  #announcer = new Timer(() => {
    const uris = this.#different;
    this.#different = new Set();
    this.changed.emit(uris);
  });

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
    const entry = this.#entries.get(uri) ?? { uri, rows: 0, count: null, countedAt: 0 };
    this.#entries.delete(uri);
    this.#entries.set(uri, entry);
    if (entry.rows++ === 0 && Date.now() - entry.countedAt > FRESH_FOR) this.#outdate(entry);
    const row = new Scope();
    row.defer(() => {
      if (--entry.rows > 0) return;
      // A row that is merely bound again at once keeps its turn.
      this.#start(this.#starter, DELAY);
    });
    return () => row.close();
  }

  /** Null while unknown, and for a folder that cannot be read. */
  countOf(uri: string): ItemCount | null {
    return this.#entries.get(uri)?.count ?? null;
  }

  /** Something changed directly in a folder. Cheap enough for storms. */
  noteChange(folder: Gio.File): void {
    this.#touched.add(folder.get_uri());
    this.#start(this.#recounter, DELAY_AFTER_CHANGE);
  }

  refresh(): void {
    for (const entry of this.#entries.values()) this.#outdate(entry);
  }

  close(): void {
    this.#closed = true;
    for (const timer of [this.#starter, this.#recounter, this.#announcer]) timer.stop();
    for (const cancellable of this.#running.values()) cancellable.cancel();
    this.#waiting.clear();
  }

  #start(timer: Timer, delay: number): void {
    if (!this.#closed) timer.start(delay);
  }

  #outdate(entry: Entry | undefined): void {
    if (!entry || this.#closed) return;
    entry.countedAt = 0;
    if (entry.rows > 0) this.#waiting.add(entry);
    this.#start(this.#starter, DELAY);
  }

  #startMore(): void {
    const busy = new Map<string, number>();
    const claim = (server: string) => busy.set(server, (busy.get(server) ?? 0) + 1);
    for (const [entry, cancellable] of this.#running) {
      if (entry.rows === 0) cancellable.cancel();
      claim(serverOf(entry.uri));
    }
    for (const entry of this.#waiting) {
      const server = serverOf(entry.uri);
      if (entry.rows === 0) this.#waiting.delete(entry);
      else if (!this.#running.has(entry) && (busy.get(server) ?? 0) < AT_ONCE) {
        claim(server);
        inBackground(this.#count(entry));
      }
    }
    for (const entry of this.#entries.values()) {
      if (this.#entries.size <= REMEMBERED) break;
      if (entry.rows === 0) this.#entries.delete(entry.uri);
    }
  }

  async #count(entry: Entry): Promise<void> {
    const cancellable = new Gio.Cancellable();
    this.#waiting.delete(entry);
    this.#running.set(entry, cancellable);
    entry.countedAt = Date.now();
    const folder = Gio.File.new_for_uri(entry.uri);
    const count = await countItems(folder, this.#showHidden, cancellable).catch(() => null);
    this.#running.delete(entry);

    if (cancellable.is_cancelled()) {
      this.#outdate(entry);
    } else if (count?.items !== entry.count?.items || count?.more !== entry.count?.more) {
      entry.count = count;
      this.#different.add(entry.uri);
      this.#start(this.#announcer, DELAY);
    }
    this.#startMore();
  }
}
