/** What the program remembers of the disk. docs/index.md describes its files. */
import GLib from 'gi://GLib';

import { can } from '../files/location.js';
import { type Mount, mountOf, readMounts } from '../files/mounts.js';
import type { NameId } from '../files/names.js';
import { resolvedPathOf } from '../files/path-resolver.js';
import { Walker } from '../files/walk/walker.js';
import { releaseMemoryLater } from '../platform/collector.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Timer } from '../platform/schedule.js';
import { CACHE_LIMITS, CacheFolder } from './cache-folder.js';
import { isPlainInternalDisk, keepsChangeTimes } from './drives.js';
import { FolderMemory, isOfOtherDrive, isSummary } from './folder-memory.js';
import { HashTable } from './hash-table.js';

export const REMEMBERS = 'remember-folders';
export const REMEMBERS_OTHER_DRIVES = 'remember-other-drives';

/** In milliseconds. The next search of a folder then need not read its index again. */
const KEEP_LOADED = 60_000;

const usualFolder = () => Gio.File.new_for_path(`${GLib.get_user_cache_dir()}/file-tree-index`);

export class IndexStore {
  #cache: CacheFolder;
  #latest: FolderMemory | null = null;
  /** By whether they are of other drives. */
  #hashes = new Map<boolean, Promise<HashTable>>();
  #homes = new WeakMap<HashTable, FolderMemory>();
  #unloading = new Timer(() => {
    this.#hashes.clear();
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
    const place = await this.#allowedPlace(root);
    if (!place) return null;
    const { walker, isOther } = place;
    const path = walker.prefix.slice(0, -1);
    if (this.#latest?.path !== path || this.#latest.isOtherDrive !== isOther)
      this.#latest = this.#memoryAt(path, isOther);
    this.#unloading.restart(KEEP_LOADED);
    return this.#latest;
  }

  /** The table for the files below a folder. Null too if their change times cannot be trusted. */
  async hashesOf(root: Gio.File): Promise<HashTable | null> {
    const place = await this.#allowedPlace(root);
    if (!place?.walker.mountsEntered.every(keepsChangeTimes)) return null;
    const { isOther } = place;
    // One table serves all folders, so that it does not matter from where a file was met.
    const memory = this.#memoryAt('', isOther);
    const load = async () => {
      const table = new HashTable((await memory.read<number>('hashes').next()).value?.[0]);
      this.#homes.set(table, memory);
      return table;
    };
    const table = this.#hashes.get(isOther) ?? load();
    this.#hashes.set(isOther, table);
    this.#unloading.restart(KEEP_LOADED);
    return table;
  }

  /** Stores what a table of `hashesOf` has learnt. */
  keepHashes(table: HashTable): void {
    if (table.isChanged) this.#homes.get(table)?.write('hashes', async () => table.pack(), 'major');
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
    this.#hashes.clear();
    this.#homes = new WeakMap();
    return this.#cache.change(async () => {
      const names = (await this.#cache.list()).map(({ name }) => name);
      await this.#cache.remove(names.filter(isUnwanted));
    });
  }

  async #allowedPlace(root: Gio.File): Promise<{ walker: Walker; isOther: boolean } | null> {
    if (!this.#allows(false) || !can('walk', root) || !can('remember', root)) return null;
    const [walker, own] = await Promise.all([
      Walker.at(root, 'drive', null).catch(() => null),
      this.#ownMount(),
    ]);
    if (!walker) return null;
    // Names are as safe in the cache as the drive that it lies on.
    const isOwn = (mount: Mount) => mount.device === own?.device || isPlainInternalDisk(mount);
    const isOther = (await Promise.all(walker.mountsEntered.map(isOwn))).includes(false);
    return this.#allows(isOther) ? { walker, isOther } : null;
  }

  #memoryAt(path: NameId, isOther: boolean): FolderMemory {
    return new FolderMemory(this.#cache, path, isOther, () => this.#allows(isOther));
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
