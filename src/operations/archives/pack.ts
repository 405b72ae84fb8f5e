/** For the helper: writes files into a new archive. */
import GLib from 'gi://GLib';

import {
  FATAL,
  LIBRARY,
  type Library,
  loadLibrary,
  messageIn,
  WARNING,
} from '../../files/archive/library.js';
import { Faulted, FILE } from '../../files/archive/types.js';
import { fileAt } from '../../files/identity.js';
import { cStringOf, type NameId } from '../../files/names.js';
import Gio from '../../platform/gio.js';
import { MissingLibrary } from '../../platform/libraries.js';
import { hasSymbol } from '../../platform/native.js';
import {
  type Address,
  Block,
  type RawFile,
  SystemError,
  withOpenFile,
} from '../../platform/raw-file.js';
import type { Packing } from './protocol.js';

/** libarchive's names for them. */
const NAMES = { zip: 'zip', 'tar.zst': 'paxr', '7z': '7zip' };
/** So many bytes are compressed together. */
const FRAME = 16 << 20;
const TAR_RECORD = 10240;
const ZSTD_CHECKSUM = 201;

/** Before 3.8.2, libarchive writes Zstandard without a checksum. So we compress what it writes. */
class ZstdOutput {
  #stream: Gio.OutputStream;
  #error: { cause: unknown } | null = null;

  constructor(c: Library, archive: Address, path: NameId) {
    if (!hasSymbol('ZSTD_compress2', LIBRARY)) throw new MissingLibrary('libzstd');
    this.#stream = fileAt(path).create(Gio.FileCreateFlags.NONE, null);
    const context = c.zstd_new();
    const frame = new Block(FRAME + (FRAME >> 6));
    c.zstd_set(context, ZSTD_CHECKSUM, 1);
    c.write_set_block_size(archive, FRAME);
    c.write_set_last_block_size(archive, TAR_RECORD);
    c.write_open(
      archive,
      0,
      0,
      (_archive, _client, address, size) => {
        try {
          frame.length = c.zstd_compress(context, frame.address, frame.capacity, address, size);
          if (frame.length < 0) return FATAL;
          frame.writeTo(this.#stream);
          return size;
        } catch (cause) {
          this.#error = { cause };
          return FATAL;
        }
      },
      0,
    );
  }

  throwIfFailed(): void {
    if (this.#error) throw this.#error.cause;
  }

  close(): void {
    this.#stream.close(null);
  }
}

export function pack(order: Packing, onProgress: (bytes: number, total: number) => void): void {
  const c = loadLibrary();
  const archive = c.write_new();
  const disk = c.read_disk_new();
  const block = new Block(1 << 17);
  let bytes = 0;
  let zstd: ZstdOutput | undefined;
  const check = (status: number, owner = archive, path?: string) => {
    zstd?.throwIfFailed();
    if (status >= 0 || status === WARNING) return;
    const errno = c.errno(owner);
    throw new Faulted({
      reason: 'system',
      detail: errno > 0 ? GLib.strerror(errno) : messageIn(c, owner),
      path,
    });
  };

  function copyData(file: RawFile, size: number, path: string): void {
    while (file.read(block).length > 0 && size >= 0) {
      check(c.write_data(archive, block.address, block.length));
      size -= block.length;
      onProgress((bytes += block.length), order.total);
    }
    if (size !== 0) throw new Faulted({ reason: 'changed', detail: path });
  }

  check(c.write_set_format_by_name(archive, NAMES[order.format]));
  if (order.format === 'tar.zst') zstd = new ZstdOutput(c, archive, order.archive);
  else check(c.write_open_filename(archive, cStringOf(order.archive)));
  for (const [source, path] of order.files) {
    const entry = c.entry_new();
    c.entry_copy_sourcepath(entry, cStringOf(source));
    c.entry_copy_pathname(entry, cStringOf(path));
    check(c.read_disk_entry_from_file(disk, entry, -1, 0), disk, path);
    c.entry_sparse_clear(entry);
    check(c.write_header(archive, entry), archive, path);
    try {
      if (c.entry_filetype(entry) === FILE)
        withOpenFile(cStringOf(source), (file) => copyData(file, c.entry_size(entry), path));
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      throw new Faulted({ reason: 'system', detail: error.message, path });
    }
    check(c.write_finish_entry(archive));
    c.entry_free(entry);
  }
  check(c.write_close(archive));
  zstd?.close();
}
