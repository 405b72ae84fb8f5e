/** What the program remembers of the disk. docs/index.md describes its files. */
import GLib from 'gi://GLib';

import { can } from '../files/location.js';
import { type Mount, mountOf, readMounts } from '../files/mounts.js';
import { resolvedPathOf } from '../files/path-resolver.js';
import { Walker } from '../files/walk/walker.js';
import { releaseMemoryLater } from '../platform/collector.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { CACHE_LIMITS, CacheFolder } from './cache-folder.js';
import { isPlainInternalDisk } from './drives.js';
import { FolderMemory, isOfOtherDrive, isSummary } from './folder-memory.js';

export const REMEMBERS = 'remember-folders';
export const REMEMBERS_OTHER_DRIVES = 'remember-other-drives';

/** In milliseconds. The next search of a folder then need not read its index again. */
const KEEP_LOADED = 60_000;

const usualFolder = () => Gio.File.new_for_path(`${GLib.get_user_cache_dir()}/file-tree-index`);

export class IndexStore {
  #cache: CacheFolder;
  #latest: FolderMemory | null = null;
  #unloading = new Timer(() => {
    this.#latest = null;
    releaseMemoryLater();
  });

  constructor(
    private readonly settings: Gio.Settings,
    folder = usualFolder(),
    limits = CACHE_LIMITS,
  ) {
    this.#cache = new CacheFolder(folder, isSummary, limits);
    for (const key of [REMEMBERS, REMEMBERS_OTHER_DRIVES]) {
      settings.connect(`changed::${key}`, () => {
        const isUnwanted = key === REMEMBERS ? undefined : isOfOtherDrive;
        if (!settings.get_boolean(key)) inBackground(this.clear(isUnwanted));
      });
    }
  }

  /** Resolves when all that was to be written has been. */
  get settled(): Promise<void> {
    return this.#cache.change(async () => {});
  }

  /** Null if nothing may be remembered of that folder. */
  async memoryOf(root: Gio.File): Promise<FolderMemory | null> {
    if (!this.#allows(false) || !can('walk', root) || !can('remember', root)) return null;
    const [walker, own] = await Promise.all([
      Walker.at(root, 'drive', null).catch(() => null),
      this.#ownMount(),
    ]);
    if (!walker) return null;
    // Names are as safe in the cache as the drive that it lies on.
    const isOwn = (mount: Mount) => mount.device === own?.device || isPlainInternalDisk(mount);
    const isOther = (await Promise.all(walker.mountsEntered.map(isOwn))).includes(false);
    if (!this.#allows(isOther)) return null;
    const path = walker.prefix.slice(0, -1);
    if (this.#latest?.path !== path || this.#latest.isOtherDrive !== isOther)
      this.#latest = new FolderMemory(this.#cache, path, isOther, () => this.#allows(isOther));
    this.#unloading.restart(KEEP_LOADED);
    return this.#latest;
  }

  /** Reads a folder's index, for a search that is about to begin. */
  async prepare(root: Gio.File): Promise<void> {
    await (await this.memoryOf(root))?.index();
  }

  /** In bytes. */
  async size(): Promise<number> {
    await this.settled;
    return (await this.#cache.list()).reduce((sum, { size }) => sum + size, 0);
  }

  clear(isUnwanted: (name: string) => boolean = () => true): Promise<void> {
    this.#latest = null;
    return this.#cache.change(async () => {
      const names = (await this.#cache.list()).map(({ name }) => name);
      await this.#cache.remove(names.filter(isUnwanted));
    });
  }

  #allows(isOtherDrive: boolean): boolean {
    const { settings } = this;
    return (
      settings.get_boolean(REMEMBERS) &&
      (!isOtherDrive || settings.get_boolean(REMEMBERS_OTHER_DRIVES))
    );
  }

  async #ownMount(): Promise<Mount | undefined> {
    const [mounts, path] = await Promise.all([
      readMounts(),
      resolvedPathOf(this.#cache.folder, null),
    ]);
    return mountOf(mounts, path);
  }
}
