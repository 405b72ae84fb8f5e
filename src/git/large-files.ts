/**
 * Git LFS files. Their filter is off like every other, so git compares each with the pointer that
 * stands for it, and calls it modified. The pointer has a size and a checksum, which we compare.
 */
import GLib from 'gi://GLib';

import { childOf } from '../files/identity.js';
import { bytesOf, type NameId } from '../files/names.js';
import { countGarbage } from '../platform/collector.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { runGit, type GitArguments } from '../platform/git-command.js';
import { reading } from '../platform/reader.js';

const MAX_POINTER = 1024;
const MAX_FILES = 50_000;
const PIECE = 1 << 19;
const POINTER = /^([\da-f]+) blob \d+\nversion \S+\noid sha256:([\da-f]{64})\nsize (\d+)$/gm;
const ATTRIBUTES = 'standard::type,standard::size,time::changed,time::changed-usec,unix::inode';

async function checksumOf(file: Gio.File, cancellable: Gio.Cancellable): Promise<string> {
  const checksum = GLib.Checksum.new(GLib.ChecksumType.SHA256) as GLib.Checksum;
  await reading(file, cancellable, async (read) => {
    for (let piece; (piece = await read(PIECE)).length > 0;) {
      checksum.update(piece);
      countGarbage(piece.length >> 16);
    }
  });
  return checksum.get_string();
}

export class LargeFiles {
  /** Each file's checksum, for as long as it has that stamp. */
  #checksums = new Map<NameId, { stamp: string; checksum: string }>();

  constructor(private readonly top: Gio.File) {}

  /** Of files that differ from these blobs, those that are what their pointers say. */
  async unchangedAmong(blobs: Map<NameId, string>, cancellable: Gio.Cancellable) {
    const ask = async (args: GitArguments, items: string[], separator: string) => {
      if (items.length === 0) return '';
      const input = bytesOf(items.map((item) => item + separator).join(''));
      return (await runGit(args, { folder: this.top, atTop: true, cancellable, input })).output;
    };
    for (const path of this.#checksums.keys()) if (!blobs.has(path)) this.#checksums.delete(path);
    const all = [...blobs.keys()].slice(0, MAX_FILES);
    const filters = (await ask(['check-attr', '-z', '--stdin', 'filter'], all, '\0')).split('\0');
    const paths = all.filter((_path, at) => filters[at * 3 + 2] === 'lfs');
    const ids = paths.map((path) => blobs.get(path) ?? '');
    const sizes = await ask(['cat-file', '--batch-check'], ids, '\n');
    const small = [...sizes.matchAll(/^(\w+) blob (\d+)$/gm)]
      .filter(([, , size]) => Number(size) <= MAX_POINTER)
      .map(([, id]) => id);
    const texts = await ask(['cat-file', '--batch'], small, '\n');
    const pointers = new Map([...texts.matchAll(POINTER)].map(([, id, ...rest]) => [id, rest]));

    const unchanged: NameId[] = [];
    for (const [at, path] of paths.entries()) {
      const [checksum, size] = pointers.get(ids[at]) ?? [];
      const actual = size && (await this.#read(path, Number(size), cancellable).catch(() => null));
      cancellable.set_error_if_cancelled();
      if (checksum && actual === checksum) unchanged.push(path);
    }
    return unchanged;
  }

  /** The checksum; null if the file has another size. */
  async #read(path: NameId, size: number, cancellable: Gio.Cancellable): Promise<string | null> {
    const file = childOf(this.top, path);
    const info = await infoOf(file, ATTRIBUTES, cancellable);
    if (info.get_file_type() !== Gio.FileType.REGULAR || info.get_size() !== size) return null;
    const stamp = ATTRIBUTES.split(',')
      .map((name) => info.get_attribute_as_string(name))
      .join();
    if (this.#checksums.get(path)?.stamp !== stamp)
      this.#checksums.set(path, { stamp, checksum: await checksumOf(file, cancellable) });
    return this.#checksums.get(path)?.checksum ?? null;
  }
}
