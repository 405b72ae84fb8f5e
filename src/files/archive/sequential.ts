/** An archive that is read from its start to its end: any but a zip. */
import { latin1Of } from '../../platform/bytes.js';
import { bytesAt, type Piece } from '../../platform/raw-file.js';
import { idOf } from '../identity.js';
import { decompress } from './decompress.js';
import { checkedRarData, rarEntriesOf } from './rar.js';
import { inputFrom, Reader } from './reader.js';
import { type Compression, compressionOf, formatOf } from './signatures.js';
import {
  type Archive,
  type ArchiveEntry,
  damaged,
  Faulted,
  type Format,
  type Member,
} from './types.js';
import type { Volumes } from './volumes.js';

const TAR_BLOCK = 512;
/** More than this after the end of a compressed stream is no padding. */
const MAX_PADDING = 1 << 20;

type Sequential = Exclude<Format, 'zip' | 'udf'>;

function headOf(pieces: Iterable<Piece>): string {
  let head = '';
  for (const { address, length } of pieces) {
    head += latin1Of(bytesAt(address, Math.min(length, TAR_BLOCK)));
    if (head.length >= TAR_BLOCK) break;
  }
  return head;
}

const isZeros = (bytes: Uint8Array) => bytes.every((byte) => byte === 0);

export class SequentialArchive implements Archive {
  /** Other bytes follow the compressed stream. They may be more of it, with a damaged start. */
  #hasStrayEnd = false;

  static compressed(volumes: Volumes, compression: Compression): SequentialArchive {
    const compressions = [compression];
    const headInside = () =>
      headOf(compressions.reduce<Generator<Piece>>(decompress, volumes.pieces()));
    const inner = compression === 'rpm' && compressionOf(headInside());
    if (inner) compressions.push(inner);
    // Any other archive in there is one file, as a compressed document would be.
    const format = formatOf(headInside());
    const isCpio =
      format === 'cpio' &&
      (compression === 'rpm' ||
        headInside().startsWith('0707') ||
        /\.cp(io|gz)/i.test(idOf(volumes.files[0])));
    return new SequentialArchive(
      volumes,
      format === 'tar' || isCpio ? format : 'single',
      compressions,
    );
  }

  constructor(
    private readonly volumes: Volumes,
    readonly format: Sequential,
    private readonly compressions: Compression[] = [],
  ) {}

  *entries(): Generator<ArchiveEntry> {
    for (const { entry, data } of this.members()) {
      // Nothing else tells its size.
      if (this.format === 'single') for (const { length } of data()) entry.size += length;
      yield entry;
    }
  }

  /** With `wanted` it stops early, and relies on the checks that listing the archive has made. */
  *members(wanted?: Set<number>): Generator<Member> {
    const { format, volumes } = this;
    if (format === 'single') return yield this.#onlyMember();
    const rarEntries = format === 'rar' || format === 'rar5' ? rarEntriesOf(volumes, format) : null;
    volumes.position = 0;
    const reader = new Reader(
      this.compressions.length > 0 ? inputFrom(this.#pieces()) : volumes,
      format,
    );
    let left = wanted?.size ?? Infinity;
    try {
      for (let index = 0; left > 0; index++) {
        if (!reader.advance()) return this.#checkEnd(reader);
        if (wanted && !wanted.has(index)) continue;
        left--;
        const { entry } = reader;
        // These are tables of the archive's own.
        if (format === 'ar' && /^\/(\/|SYM64\/)?$/.test(entry.path)) entry.kind = 'folder';
        // A tar may leave holes out, and has no way to end early unnoticed.
        const read = () => reader.data(format === 'tar' ? undefined : entry.size);
        entry.isEncrypted ||= rarEntries?.at(index)?.isEncrypted;
        yield {
          index,
          entry,
          data: () => (rarEntries ? checkedRarData(read(), rarEntries.at(index)) : read()),
        };
      }
    } finally {
      reader.close();
    }
  }

  #onlyMember(): Member {
    const path = idOf(this.volumes.files[0]).replace(
      /(?<=[^])\.(t?[gx]z|t?bz2?|t?zst|lz[4o]?|lzma|z)$/i,
      '',
    );
    return {
      index: 0,
      entry: { path, kind: 'file', size: 0, mode: 0, modified: null, hasExactName: true },
      data: () => this.#wholeStream(),
    };
  }

  *#wholeStream() {
    let offset = 0;
    for (const { address, length } of this.#pieces()) {
      yield { address, length, offset };
      offset += length;
    }
    if (this.#hasStrayEnd) throw damaged('Other data follows the compressed stream');
  }

  *#pieces(): Generator<Piece> {
    const { volumes, compressions } = this;
    const [outer, inner] = compressions;
    const pieces = decompress(volumes.pieces(), outer);
    if (compressions.length > 1) return void (yield* decompress(pieces, inner));
    const consumed = yield* pieces;
    const left = volumes.size - consumed;
    this.#hasStrayEnd = left > MAX_PADDING || !isZeros(volumes.bytesAt(consumed, left));
  }

  /** libarchive takes many things for an end, and stops before the checksum of a compressed stream. */
  #checkEnd(reader: Reader): void {
    const { format, compressions, volumes } = this;
    if (format.startsWith('rar') && reader.consumed < volumes.starts[volumes.starts.length - 1])
      throw new Faulted({ reason: 'unknown', detail: 'Reading ended before the last part' });
    if (format !== 'tar' && format !== 'cpio') return;
    const hasEndMark = format === 'cpio' || reader.consumed - reader.headerPosition >= TAR_BLOCK;
    for (const { address, length } of reader.rest()) {
      const bytes = bytesAt(address, length);
      if (!isZeros(bytes) && latin1Of(bytes).includes(format === 'tar' ? 'ustar' : '070701'))
        throw new Faulted({ reason: 'method', detail: 'Several archives, one after another' });
    }
    // A checksum vouches for the length too, but not where a cut can fall between frames.
    const isVouchedFor = ['gzip', 'bzip2', 'xz'].includes(compressions[0]) && !this.#hasStrayEnd;
    if (!hasEndMark && !isVouchedFor) throw damaged('The mark at its end is missing');
  }
}
