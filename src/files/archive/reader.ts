/** Reads an archive, entry by entry. */
import type { Address } from '../../platform/raw-file.js';
import { cStringOf, idFromBytes, type NameId } from '../names.js';
import { NeedsPassword } from '../pdf.js';
import { ArchiveError, END, FOLDER, FORMATS, loadLibrary, OK, RAW, WARNING } from './library.js';

const BLOCK = 1 << 16;
const FAMILY = 0xff0000;
/** A compressed file that is no archive. It holds one entry, which is named after it. */
const SINGLE = /([^/]+)\.(gz|bz2|xz|zst|lz4|lzma)$/i;

export interface ArchiveEntry {
  /** As it is stored, in whatever encoding. */
  path: NameId;
  isFolder: boolean;
  size: number;
}

export class ArchiveReader {
  readonly c = loadLibrary();
  readonly archive = this.c.read_new();
  /** The one whose data can be read now. */
  entry: Address = 0;

  constructor(
    private readonly path: NameId,
    { password = '', isZip = false } = {},
  ) {
    const { c, archive } = this;
    if (!isZip) c.read_support_filter_all(archive);
    // A disk image that begins with zeros would pass for an empty tar.
    const isSingle = SINGLE.test(path) && !/\.(tar|cpio)( \(\d+\))?\.\w+$/i.test(path);
    const formats = isZip ? [FORMATS.zip] : isSingle ? [RAW] : Object.values(FORMATS);
    for (const format of formats) c.read_support_format(archive, format);
    if (password) c.read_add_passphrase(archive, password);
    if (c.read_open_filename(archive, cStringOf(path), BLOCK) === OK) return;
    const failure = this.failure();
    this.close();
    throw failure;
  }

  get isZip(): boolean {
    return (this.c.format(this.archive) & FAMILY) === FORMATS.zip;
  }

  /** Whether it can be listed without being unpacked. */
  get isQuickToList(): boolean {
    return this.c.filter_count(this.archive) === 1;
  }

  *entries(): Generator<ArchiveEntry> {
    const { c, archive } = this;
    for (;;) {
      const [status, entry] = c.read_next_header(archive);
      if (status === END) return;
      if (status !== OK && status !== WARNING) throw this.failure();
      this.entry = entry;
      const isSingle = c.format(archive) === RAW;
      if (isSingle && this.isQuickToList) throw new RangeError('Unrecognized archive format');
      yield {
        path:
          (isSingle && SINGLE.exec(this.path)?.[1]) || idFromBytes(c.entry_pathname(entry) ?? []),
        isFolder: c.entry_filetype(entry) === FOLDER,
        size: c.entry_size(entry),
      };
    }
  }

  /** The current entry's data. Each block lasts until the next is asked for. */
  *blocks(): Generator<{ address: Address; size: number; offset: number }> {
    for (;;) {
      const [status, address, size, offset] = this.c.read_data_block(this.archive);
      if (status === END) return;
      if (status !== OK) throw this.failure();
      if (size > 0) yield { address, size, offset };
    }
  }

  close(): void {
    this.c.read_free(this.archive);
  }

  failure(): Error {
    const error = new ArchiveError(this.c, this.archive);
    const isLocked = this.entry !== 0 && this.c.entry_is_encrypted(this.entry) !== 0;
    return isLocked || /encrypt|passphrase/i.test(error.message) ? new NeedsPassword() : error;
  }
}
