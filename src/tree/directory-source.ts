import { queryIfPresent } from '../files/details.js';
import { childOf, idOf } from '../files/identity.js';
import { DirectoryListing, FULL_ACCESS, probeFolder, type Listing } from '../files/listing.js';
import type { NameId } from '../files/names.js';
import { countOnDisk } from '../files/walk/listing-check.js';
import { holdsSilentMount, requireResponse, respondsAgain } from '../files/walk/responding.js';
import { Changes, Watcher } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import type { Scope } from '../platform/scope.js';
import type { Signal } from '../platform/signal.js';
import type { Source } from './source.js';

/** A folder as it is on disk. */
export class DirectorySource implements Source {
  readonly changed: Signal<[Changes]>;
  access = FULL_ACCESS;
  #watcher: Watcher;
  #countOnDisk: Promise<number | null> = Promise.resolve(null);
  #wasShort = false;
  #hasAnswered = false;

  constructor(
    private readonly folder: Gio.File,
    private readonly scope: Scope,
  ) {
    this.#watcher = new Watcher(folder, scope);
    this.changed = this.#watcher.changed;
    scope.listen(respondsAgain, (mount) => {
      const changes = new Changes(mount.equal(folder));
      if (mount.has_parent(folder)) changes.names.add(idOf(mount));
      if (changes.everything || changes.names.size > 0) this.changed.emit(changes);
    });
  }

  async list(attribute?: string): Promise<Listing> {
    const { folder, scope } = this;
    // A drive that is merely busy must not lose the rows that it has given.
    if (!this.#hasAnswered) await requireResponse(folder);
    this.#hasAnswered = true;
    // Watching starts first, so that no change falls between it and the listing.
    [this.access] = await Promise.all([
      probeFolder(folder, scope.cancellable),
      this.#watcher.start(),
    ]);
    const asksEach = attribute !== undefined && (await holdsSilentMount(folder));
    scope.cancellable.set_error_if_cancelled();
    this.#countOnDisk = countOnDisk(folder, scope.cancellable);
    // Nobody waits for it if the listing fails by itself.
    this.#countOnDisk.catch(() => {});
    return new DirectoryListing(folder, attribute, asksEach);
  }

  async confirmListing(count: number): Promise<void> {
    this.#watcher.fileCount = count;
    const isShort = count < ((await this.#countOnDisk) ?? 0);
    // Files went meanwhile, or reading failed only once. A busy folder is not listed for ever.
    if (isShort && !this.#wasShort) this.changed.emit(new Changes(true));
    this.#wasShort = isShort;
  }

  verify(): void {
    if (this.#hasAnswered) inBackground(this.#watcher.verify());
  }

  query(id: NameId): Promise<Gio.FileInfo | null | undefined> {
    return queryIfPresent(childOf(this.folder, id), this.scope.cancellable);
  }
}
