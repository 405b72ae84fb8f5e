/** A changing set of watched local folders. */
import { fileAt, localPathOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { typeOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Scope } from '../platform/scope.js';
import { within } from './paths.js';

/** For all repositories together: the user's watches are limited, and the tree needs its own. */
const MAX_WATCHES = 3000;
const MAX_PER_REPOSITORY = 2000;
/** Each repository gets its first few regardless, so that commits always show. */
const ALWAYS = 5;
let watchCount = 0;

export class FolderWatches {
  #watches = new Map<NameId, Scope>();

  constructor(
    private readonly owner: Scope,
    private readonly onEvent: (path: NameId, event: Gio.FileMonitorEvent) => void,
  ) {
    owner.defer(() => this.#keepOnly(new Set()));
  }

  /** Watches those of `paths` that are folders, as far as limits allow. Tells whether any watch is new. */
  async set(paths: Iterable<NameId>): Promise<boolean> {
    const wanted = new Set([...new Set(paths)].slice(0, MAX_PER_REPOSITORY));
    this.#keepOnly(wanted);
    let added = false;
    for (const path of wanted) {
      if (this.#watches.has(path)) continue;
      if (watchCount >= MAX_WATCHES && this.#watches.size >= ALWAYS) break;
      // GIO would poll for a folder that is missing.
      const type = await typeOf(fileAt(path), this.owner.cancellable);
      if (type === Gio.FileType.DIRECTORY && this.#add(path)) added = true;
    }
    return added;
  }

  has(path: NameId): boolean {
    return this.#watches.has(path);
  }

  #keepOnly(wanted: Set<NameId>): void {
    for (const [path, scope] of this.#watches) if (!wanted.has(path)) scope.close();
  }

  #add(path: NameId): boolean {
    let monitor: Gio.FileMonitor;
    try {
      monitor = fileAt(path).monitor_directory(Gio.FileMonitorFlags.NONE, null);
    } catch {
      // No watches are left. The tree says so, and a refresh still works.
      return false;
    }
    const scope = new Scope();
    this.#watches.set(path, scope);
    watchCount++;
    scope.defer(() => {
      monitor.cancel();
      this.#watches.delete(path);
      watchCount--;
    });
    scope.connect(
      monitor,
      'changed',
      (_monitor: unknown, file: Gio.File, _other: unknown, event: Gio.FileMonitorEvent) => {
        const changed = localPathOf(file) ?? path;
        if (event === Gio.FileMonitorEvent.DELETED && this.#watches.has(changed)) {
          for (const [other, watch] of this.#watches)
            if (within(changed, other) !== null) watch.close();
        }
        this.onEvent(changed, event);
      },
    );
    return true;
  }
}
