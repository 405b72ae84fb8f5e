/** What libarchive does not tell of a rar. It blocks, and so is for helper processes only. */
import { viewOf } from '../../platform/bytes.js';
import type Gio from '../../platform/gio.js';
import type { Piece } from '../../platform/raw-file.js';
import { loadLibrary } from './library.js';
import { damaged, Faulted } from './types.js';
import { type Volumes, withVolumes } from './volumes.js';

const RAR4 = { signature: 7, file: 0x74, service: 0x7a, end: 0x7b };
const RAR5 = {
  signature: 8,
  file: 2,
  encryptedHeaders: 4,
  end: 5,
  encryptionRecord: 1,
  hashRecord: 2,
};

export interface RarEntry {
  crc: number | null;
  isEncrypted: boolean;
  /** Only a BLAKE2 hash vouches for it, and libarchive would not check that. */
  isUncheckable: boolean;
}

/** What the two ends of a rar say. Undefined where its headers are encrypted, or too old to tell. */
export function placeOfRar(file: Gio.File): {
  isVolume?: boolean;
  isFirst?: boolean;
  goesOn?: boolean;
} {
  const [head, tail] = withVolumes([file], (one) => [
    one.textAt(0, 64),
    one.textAt(one.size - 256, 256),
  ]);
  const flagsIn = (pattern: RegExp, text: string) => pattern.exec(text)?.[1].charCodeAt(0);
  const has = (flags: number | undefined, bit: number) =>
    flags === undefined ? undefined : (flags & bit) !== 0;
  /* eslint-disable no-control-regex -- These are the formats' headers. */
  if (head.startsWith('Rar!\x1a\x07\x01\x00')) {
    // A checksum, the header's size and type, its flags with perhaps one more size, and then these.
    const flags = flagsIn(/^[^]{13}\x01(?:[\x00\x04]|[\x01\x05][^])([^])/, head);
    const end = flagsIn(/\x03\x05[\x00\x04]([\x00\x01])\0*$/, tail);
    return { isVolume: has(flags, 1), isFirst: !has(flags, 2), goesOn: has(end, 1) };
  }
  if (!head.startsWith('Rar!\x1a\x07\x00')) return { isVolume: false };
  const flags = head.charCodeAt(10) | (head.charCodeAt(11) << 8);
  const end = flagsIn(/\x7b([\x00-\x0f])\x40[\x07-\x14]\0[^]{0,13}\0*$/, tail);
  /* eslint-enable no-control-regex */
  // Only the versions that number their parts in the new way mark the first.
  return {
    isVolume: has(flags, 1),
    isFirst: !has(flags, 0x10) || has(flags, 0x100),
    goesOn: has(end, 1),
  };
}

function* rar4Entries(volumes: Volumes, start: number, end: number): Generator<RarEntry> {
  for (let at = start + RAR4.signature; at + 7 <= end;) {
    const header = new Uint8Array(36);
    header.set(volumes.bytesAt(at, 36));
    const view = viewOf(header);
    const flags = view.getUint16(3, true);
    const hasName = header[2] === RAR4.file || header[2] === RAR4.service;
    const high = hasName && flags & 0x100 ? view.getUint32(32, true) * 2 ** 32 : 0;
    if (header[2] === RAR4.end || view.getUint16(5, true) < 7) return;
    at +=
      view.getUint16(5, true) + (hasName || flags & 0x8000 ? view.getUint32(7, true) + high : 0);
    if (header[2] === RAR4.file && !(flags & 2))
      yield { crc: view.getUint32(16, true), isEncrypted: (flags & 4) !== 0, isUncheckable: false };
  }
}

function* rar5Entries(volumes: Volumes, start: number, end: number): Generator<RarEntry> {
  let at = start + RAR5.signature;
  /** A number has seven bits in each byte, and the eighth says that more follow. */
  const next = () => {
    const bytes = volumes.bytesAt(at, 10);
    const length = bytes.findIndex((byte) => byte < 0x80) + 1;
    at += length || end;
    return bytes.subarray(0, length).reduceRight((sum, byte) => sum * 128 + (byte & 0x7f), 0);
  };
  while ((at += 4) < end) {
    const size = next();
    const headerEnd = at + size;
    const type = next();
    const flags = next();
    const extraSize = flags & 1 ? next() : 0;
    const dataSize = flags & 2 ? next() : 0;
    if (type === RAR5.end || type === RAR5.encryptedHeaders || extraSize > size || headerEnd > end)
      return;
    if (type === RAR5.file && !(flags & 0x10)) {
      // Its own flags, then its size and attributes, and perhaps a time before the checksum.
      const has = next();
      for (let field = 0; field < 2; field++) next();
      const sum = has & 4 ? volumes.bytesAt((at += has & 2 ? 8 : 4) - 4, 4) : null;
      if (!sum && has & 2) at += 4;
      const isStored = (next() & 0x380) === 0;
      const records: number[] = [];
      for (at = headerEnd - extraSize; at < headerEnd;) {
        const recordEnd = next() + at;
        records.push(next());
        at = recordEnd;
      }
      yield {
        crc: sum?.length === 4 ? viewOf(sum).getUint32(0, true) : null,
        isEncrypted: records.includes(RAR5.encryptionRecord),
        isUncheckable: !sum && isStored && records.includes(RAR5.hashRecord),
      };
    }
    at = headerEnd + dataSize;
  }
}

/**
 * In libarchive's order. It never checks an entry that is stored without compression, and before
 * 3.7.5 takes an encrypted one for damaged. An entry's last part has the checksum of the whole.
 */
export function rarEntriesOf(volumes: Volumes, format: 'rar' | 'rar5'): RarEntry[] {
  const entriesIn = format === 'rar' ? rar4Entries : rar5Entries;
  const starts = volumes.starts.filter((start) => volumes.textAt(start, 4) === 'Rar!');
  return starts.flatMap((start, at) => [
    ...entriesIn(volumes, start, starts.at(at + 1) ?? volumes.size),
  ]);
}

/** Passes an entry's data on, and throws at its end unless the checksum holds. */
export function* checkedRarData<T extends Piece>(
  data: Iterable<T>,
  entry: RarEntry | undefined,
): Generator<T> {
  if (entry?.isEncrypted) throw new Faulted({ reason: 'encrypted' });
  if (entry?.isUncheckable) throw new Faulted({ reason: 'method', detail: 'BLAKE2' });
  const c = loadLibrary();
  let crc = 0;
  for (const piece of data) {
    crc = c.crc32(crc, piece.address, piece.length);
    yield piece;
  }
  if (!entry) throw damaged('The last part of an entry is missing');
  if (crc !== (entry.crc ?? crc)) throw damaged('Checksum error');
}
