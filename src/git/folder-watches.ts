/** A changing set of watched local folders. */
import { fileAt, localPathOf } from '../files/identity.js';
import { identifyFolder, subscribe } from '../files/monitors.js';
import type { NameId } from '../files/names.js';
import { relativePath } from '../files/paths.js';
import { typeOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Scope } from '../platform/scope.js';

/** For all repositories together: the user's watches are limited, and the tree needs its own. */
const MAX_WATCHES = 3000;
const MAX_PER_REPOSITORY = 2000;
/** Each repository gets its first few regardless, so that commits always show. */
const MIN_WATCHES = 5;
let watchCount = 0;

export class FolderWatches {
  #watches = new Map<NameId, Scope>();

  constructor(
    private readonly owner: Scope,
    private readonly onEvent: (path: NameId, event: Gio.FileMonitorEvent) => void,
  ) {}

  /** Watches those of `paths` that are folders, as far as limits allow. Tells whether any watch is new. */
  async set(paths: Iterable<NameId>): Promise<boolean> {
    const wanted = new Set([...new Set(paths)].slice(0, MAX_PER_REPOSITORY));
    for (const [path, scope] of this.#watches) if (!wanted.has(path)) scope.close();
    let added = false;
    for (const path of wanted) {
      if (this.#watches.has(path)) continue;
      if (watchCount >= MAX_WATCHES && this.#watches.size >= MIN_WATCHES) break;
      const { cancellable } = this.owner;
      // Git does not look behind a link to a folder.
      if ((await typeOf(fileAt(path), cancellable)) !== Gio.FileType.DIRECTORY) continue;
      const id = await identifyFolder(fileAt(path), cancellable).catch(() => null);
      cancellable.set_error_if_cancelled();
      if (id !== null && this.#add(path, id)) added = true;
    }
    return added;
  }

  has(path: NameId): boolean {
    return this.#watches.has(path);
  }

  #add(path: NameId, id: string): boolean {
    const { CREATED, DELETED, MOVED_IN, MOVED_OUT, RENAMED } = Gio.FileMonitorEvent;
    const scope = new Scope(this.owner);
    const isLive = subscribe(fileAt(path), id, scope, (file, other, event) => {
      const isLeaving = event === MOVED_OUT || event === RENAMED;
      this.#report(file, isLeaving ? DELETED : event === MOVED_IN ? CREATED : event);
      if (other && event === RENAMED) this.#report(other, CREATED);
    });
    // No watches are left. The tree says so, and a refresh still works.
    if (!isLive) {
      scope.close();
      return false;
    }
    this.#watches.set(path, scope);
    watchCount++;
    scope.defer(() => {
      this.#watches.delete(path);
      watchCount--;
    });
    return true;
  }

  #report(file: Gio.File, event: Gio.FileMonitorEvent): void {
    const path = localPathOf(file);
    if (path === null) return;
    if (event === Gio.FileMonitorEvent.DELETED && this.#watches.has(path)) {
      for (const [other, watch] of this.#watches)
        if (relativePath(path, other) !== null) watch.close();
    }
    this.onEvent(path, event);
  }
}
