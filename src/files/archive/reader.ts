/** libarchive, reading bytes that we hand to it, in the one format that we name. */
import { latin1Of } from '../../platform/bytes.js';
import type { Address, Piece } from '../../platform/raw-file.js';
import { idFromBytes, idFromLatin1, type NameId } from '../names.js';
import { END, FATAL, loadLibrary, messageIn, OK, WARNING } from './library.js';
import { type ArchiveEntry, damaged, Faulted, type Format, kindOfMode } from './types.js';

const FORMAT_CODES = {
  cpio: 0x10000,
  tar: 0x30000,
  iso: 0x40000,
  ar: 0x70000,
  single: 0x90000,
  cab: 0xc0000,
  rar: 0xd0000,
  '7z': 0xe0000,
  rar5: 0x100000,
};
const PAX = 0x30002;
const NOTHING: Piece = { address: 0, length: 0 };
const UNSUPPORTED =
  /(un|not |n't )support|not (yet )?implemented|un(known|expected) codec|can't (be )?(read|support)/i;
const BROKEN = /crc|checksum|truncat|damaged|corrupt|premature|unexpected end/i;

export interface Input {
  /** Empty at the end. It lasts until the next call. */
  next(): Piece;
  /** Only an input that can jump has these. */
  position?: number;
  size?: number;
}

export const inputFrom = (pieces: Iterator<Piece, unknown>): Input => ({
  next() {
    const { done, value } = pieces.next();
    return done ? NOTHING : value;
  },
});

export class Reader {
  #c = loadLibrary();
  #archive = this.#c.read_new();
  #entry: Address = 0;
  /** What a callback threw. It cannot pass through libarchive. */
  #error: { cause: unknown } | null = null;
  #last = NOTHING;
  #given = 0;

  /** `filter` is libarchive's code for a compression. */
  constructor(
    private readonly input: Input,
    private readonly format: Exclude<Format, 'udf'>,
    { password, filter }: { password?: string; filter?: number } = {},
  ) {
    const c = this.#c;
    const archive = this.#archive;
    if (format === 'zip') c.read_support_zip(archive);
    else c.read_support_format(archive, FORMAT_CODES[format]);
    if (filter) c.read_support_filter(archive, filter);
    if (password) c.read_add_passphrase(archive, password);
    if (input.size !== undefined)
      c.read_set_seek(archive, (_archive, _client, offset, whence) => this.#seek(offset, whence));
    // Not in the call that opens it: GJS 1.74 frees a callback if that function is entered again.
    c.read_set_read(archive, () => this.#read());
    c.read_set_client(archive, 0);
    const isOpen = c.read_open(archive) >= WARNING;
    // It would hand on unchanged what the filter does not recognise.
    if (isOpen && (!filter || c.filter_count(archive) > 1)) return;
    const failure = isOpen
      ? new Faulted({ reason: 'unknown', detail: 'Bad start of the stream' })
      : this.#failure();
    this.close();
    throw failure;
  }

  /** How many bytes of the input it has used. */
  get consumed(): number {
    return this.#c.filter_bytes(this.#archive, -1);
  }

  /** Where it began to look for the latest entry. */
  get headerPosition(): number {
    return this.#c.read_header_position(this.#archive);
  }

  /** Goes to the next entry. False at the end. */
  advance(): boolean {
    const [status, entry] = this.#c.read_next_header(this.#archive);
    if (this.#error || (status < OK && status !== WARNING)) throw this.#failure();
    this.#entry = entry;
    return status !== END;
  }

  /** Of the current entry. Empty if libarchive cannot convert it. */
  get path(): NameId {
    return idFromLatin1(latin1Of(this.#c.entry_pathname(this.#entry) ?? new Uint8Array(0)));
  }

  get entry(): ArchiveEntry {
    const c = this.#c;
    const entry = this.#entry;
    const mode = c.entry_mode(entry);
    const original = c.entry_hardlink(entry);
    const target = original?.length ? original : c.entry_symlink(entry);
    const seconds = c.entry_mtime(entry);
    return {
      path: this.path,
      kind: original?.length ? 'hard link' : kindOfMode(mode),
      size: c.entry_size(entry),
      mode: mode & 0o777,
      modified: seconds === 0 ? null : seconds + Math.floor(c.entry_mtime_nsec(entry) / 1e3) / 1e6,
      target: target?.length ? idFromBytes(target) : undefined,
      isEncrypted: c.entry_is_encrypted(entry) !== 0 || undefined,
      hasExactName: c.format(this.#archive) === PAX || undefined,
    };
  }

  /** The current entry's. With a size, it must have just so many bytes. */
  *data(size?: number): Generator<Piece & { offset: number }> {
    let count = 0;
    for (;;) {
      const [status, address, length, offset] = this.#c.read_data_block(this.#archive);
      if (this.#error || (status !== OK && status !== END)) throw this.#failure();
      if (status === END) break;
      count += length;
      if (count > (size ?? Infinity)) break;
      if (length > 0) yield { address, length, offset };
    }
    if (count !== (size ?? count)) throw damaged('An entry does not have its stated size');
  }

  /** The input that it has not used. */
  *rest(): Generator<Piece> {
    const { address, length } = this.#last;
    const left = Math.min(length, (this.input.position ?? this.#given) - this.consumed);
    if (left > 0) yield { address: address + length - left, length: left };
    for (let piece; (piece = this.input.next()).length > 0;) yield piece;
  }

  close(): void {
    this.#c.read_free(this.#archive);
  }

  #read(): [number, Address] {
    try {
      const { address, length } = this.input.next();
      this.#last = { address, length };
      this.#given += length;
      return [length, address];
    } catch (cause) {
      this.#error = { cause };
      return [FATAL, 0];
    }
  }

  #seek(offset: number, whence: number): number {
    const { position = 0, size = 0 } = this.input;
    this.#last = NOTHING;
    return (this.input.position = Math.max(
      0,
      Math.min(size, [0, position, size][whence] + offset),
    ));
  }

  #failure(): unknown {
    if (this.#error) return this.#error.cause;
    const detail = messageIn(this.#c, this.#archive) || 'Bad header';
    if (/passphrase/i.test(detail)) return new Faulted({ reason: 'password' });
    const isLocked =
      this.format !== 'zip' && this.#entry !== 0 && this.#c.entry_is_encrypted(this.#entry);
    if (isLocked || /encrypt/i.test(detail)) return new Faulted({ reason: 'encrypted' });
    // Where libarchive lacks much of a format, its other complaints prove no damage.
    const isPartlyKnown = ['rar', 'rar5', '7z', 'iso', 'cab'].includes(this.format);
    // It also computes wrong checksums for some sound rar files of the older format.
    const isBroken = BROKEN.test(detail) && !(this.format === 'rar' && /crc/i.test(detail));
    if (isPartlyKnown ? isBroken : !/too large/i.test(detail)) return damaged(detail);
    return new Faulted({ reason: UNSUPPORTED.test(detail) ? 'method' : 'unknown', detail });
  }
}
