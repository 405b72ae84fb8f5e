/** The folder in which indexes lie, and its limits. Two running copies may share it. */
import GLib from 'gi://GLib';

import { batchesIn, nameIn } from '../platform/files.js';
import type Gio from '../platform/gio.js';
import { Turns } from '../platform/turns.js';
import { type Columns, sizeOfColumns, UNFINISHED, writeColumns } from './column-file.js';

export const CACHE_LIMITS = {
  bytes: 500e6,
  files: 400,
  /** People measure a disk when it is nearly full, so this much is always left to them. */
  freeBytes: 200e6,
};
/** In milliseconds. A draft that nobody has written to for so long was left by a crash. */
const DRAFT_LIFE = 60_000;

export interface CachedFile {
  name: string;
  size: number;
  /** In milliseconds since 1970. */
  modified: number;
}

export class CacheFolder {
  #turns = new Turns();

  /** The files for which `isPrecious` holds are the last to go. */
  constructor(
    readonly folder: Gio.File,
    private readonly isPrecious: (name: string) => boolean,
    private readonly limits = CACHE_LIMITS,
  ) {}

  /** Changes follow one another. One that fails is given up, since all of this can be made again. */
  change(work: () => Promise<void>): Promise<void> {
    return this.#turns.take(work).catch((error: unknown) => {
      if (!(error instanceof GLib.Error)) throw error;
    });
  }

  async list(): Promise<CachedFile[]> {
    const files: CachedFile[] = [];
    try {
      const attributes = 'standard::name,standard::size,time::modified,time::modified-usec';
      for await (const infos of batchesIn(this.folder, attributes)) {
        for (const info of infos) {
          const modified =
            info.get_attribute_uint64('time::modified') * 1000 +
            info.get_attribute_uint32('time::modified-usec') / 1000;
          files.push({ name: nameIn(info), size: info.get_size(), modified });
        }
      }
    } catch {
      // It has not been made yet.
    }
    return files;
  }

  async write<Facts>(name: string, format: string, contents: Columns<Facts>): Promise<void> {
    const size = sizeOfColumns(contents.columns);
    if (size > this.limits.bytes || (await this.#freeBytes()) < size + this.limits.freeBytes)
      return;
    await writeColumns(this.folder.get_child(name), format, contents);
    await this.#trim(name);
  }

  async remove(names: string[]): Promise<void> {
    for (const name of names) {
      const removal = this.folder.get_child(name).delete_async(GLib.PRIORITY_DEFAULT, null);
      // The other copy may have been quicker.
      await removal.catch(() => {});
    }
  }

  async #freeBytes(): Promise<number> {
    const free = 'filesystem::free';
    for (let file: Gio.File | null = this.folder; file; file = file.get_parent()) {
      const asking = file.query_filesystem_info_async(free, GLib.PRIORITY_DEFAULT, null);
      const info = await asking.catch(() => null);
      if (info) return info.get_attribute_uint64(free);
    }
    return 0;
  }

  async #trim(latest: string): Promise<void> {
    const rankOf = ({ name }: CachedFile) => (name === latest ? 2 : Number(this.isPrecious(name)));
    const files = (await this.list()).sort(
      (a, b) => rankOf(b) - rankOf(a) || b.modified - a.modified,
    );
    let bytes = 0;
    let count = 0;
    const surplus = files.filter(({ name, size, modified }) => {
      if (name.endsWith(UNFINISHED)) return Math.abs(Date.now() - modified) > DRAFT_LIFE;
      if (count === this.limits.files || bytes + size > this.limits.bytes) return true;
      bytes += size;
      count++;
      return false;
    });
    await this.remove(surplus.map(({ name }) => name));
  }
}
