/**
 * The directory at the end of a zip. libarchive would visit every entry to list them, hides the bytes
 * of their names, and knows neither volumes nor encrypted links. It still decodes all data.
 */
import { concatBytes, crc32Of, latin1Of, viewOf } from '../../platform/bytes.js';
import { bytesOf, idFromLatin1, type NameId } from '../names.js';
import { type ArchiveEntry, damaged, Faulted, FILE, kindOfMode } from './types.js';
import type { Volumes } from './volumes.js';

const END_SIZE = 22;
const RECORD_SIZE = 46;
const RECORD = 'PK\x01\x02';
const TOO_LARGE = 0xffffffff;
const EXTRA = { zip64: 0x0001, time: 0x5455, unicodePath: 0x7075, aes: 0x9901 };
const AES = 99;
/** In the upper byte of an entry's flags: the directory is encrypted too. */
const MASKED_HEADERS = 0x20;
/** Unix and macOS. */
const HOSTS_WITH_MODES = [3, 19];

export interface ZipRecord {
  entry: ArchiveEntry;
  /** Where it begins in the directory. */
  at: number;
  /** As it is stored, whatever other name the entry has. */
  name: NameId;
  flags: number;
  method: number;
  isAes: boolean;
  packedSize: number;
  /** Of its local header, counted through all volumes. */
  offset: number;
}

const wideAt = (view: DataView, at: number) => Number(view.getBigUint64(at, true));

/** The record that closes a zip. `isAtEnd` is false if other bytes follow it. */
export function findZipEnd(volumes: Volumes) {
  const from = Math.max(0, volumes.size - END_SIZE - 0xffff - 20);
  const tail = volumes.bytesAt(from, volumes.size - from);
  const view = viewOf(tail);
  for (let at = tail.length - END_SIZE; at >= 0; at--) {
    if (view.getUint32(at, true) !== 0x06054b50) continue;
    const after = tail.length - at - END_SIZE - view.getUint16(at + 20, true);
    if (after < 0) continue;
    const isWide = at >= 20 && view.getUint32(at - 20, true) === 0x07064b50;
    return {
      isAtEnd: after === 0,
      isWide,
      position: from + at,
      lastVolume: isWide
        ? Math.max(1, view.getUint32(at - 4, true)) - 1
        : view.getUint16(at + 4, true),
      volume: view.getUint16(at + 6, true),
      count: view.getUint16(at + 10, true),
      size: view.getUint32(at + 12, true),
      offset: view.getUint32(at + 16, true),
    };
  }
  return null;
}

function placeOfDirectory(volumes: Volumes) {
  const end = findZipEnd(volumes);
  if (!end) throw damaged('The directory at its end is missing');
  if (!end.isWide) return end;
  const from = Math.max(0, end.position - 256);
  const at = volumes.textAt(from, end.position - from).lastIndexOf('PK\x06\x06');
  const view = viewOf(volumes.bytesAt(from + at, 56));
  if (at < 0 || view.byteLength < 56) throw damaged('Bad zip64 record');
  const volume = view.getUint32(20, true);
  const [count, size, offset] = [32, 40, 48].map((field) => wideAt(view, field));
  return { ...end, position: from + at, volume, count, size, offset };
}

/** One view and one text serve all records. Making small arrays for each would take ten times as long. */
export class ZipDirectory {
  readonly records: ZipRecord[] = [];
  #bytes: Uint8Array;
  #view: DataView;
  #text: string;
  /** Where the offsets in each volume count from. */
  #starts: number[];
  /** By a date and hour of DOS. */
  #hours = new Map<number, number>();

  constructor(volumes: Volumes) {
    const { position, lastVolume, volume, count, size, offset } = placeOfDirectory(volumes);
    // A program that unpacks itself may stand before all that the offsets count.
    this.#starts = lastVolume > 0 ? volumes.starts : [position - size - offset];
    const start = lastVolume > 0 ? this.#starts[volume] + offset : position - size;
    if (!(start >= 0 && start + size <= position)) throw damaged('Bad place of the directory');
    // If a zip is cut off, the last directory in it may be that of a zip which it holds.
    if (this.#starts[0] !== 0 && volumes.textAt(0, 2) === 'PK')
      throw damaged('The directory at its end is missing');
    this.#bytes = volumes.bytesAt(start, size);
    this.#view = viewOf(this.#bytes);
    this.#text = latin1Of(this.#bytes);
    const isMasked =
      size > 0 && !this.#text.startsWith(RECORD) && volumes.bytesAt(7, 1)[0] & MASKED_HEADERS;
    if (isMasked) throw new Faulted({ reason: 'encrypted' });
    for (let at = 0; at < size;) {
      const isRecord = at + RECORD_SIZE <= size && this.#text.startsWith(RECORD, at);
      const end =
        isRecord &&
        at + RECORD_SIZE + this.#short(at + 28) + this.#short(at + 30) + this.#short(at + 32);
      if (!end || end > size) throw damaged('Bad record in the directory');
      this.records.push(this.#parse(at));
      at = end;
    }
    // Some programs let the count overflow.
    if (this.records.length % 0x10000 !== count % 0x10000)
      throw damaged('Entries are missing from the directory');
  }

  /** A directory that lists just these, as ordinary files, for a zip of one volume that ends at `start`. */
  rewrittenFor(records: ZipRecord[], start: number): Uint8Array {
    const recordSize = RECORD_SIZE + 28;
    const bytes = new Uint8Array(records.length * recordSize);
    const view = viewOf(bytes);
    // From the two sizes on: no name, one extra field of zip64's, no comment, the mode, the offset.
    const fixed = packed(
      [4, TOO_LARGE],
      [4, TOO_LARGE],
      [2, 0],
      [2, 28],
      [8, 0],
      [2, FILE | 0o644],
      [4, TOO_LARGE],
      [2, EXTRA.zip64],
      [2, 24],
    );
    records.forEach(({ at: from, entry, packedSize, offset }, index) => {
      const at = index * recordSize;
      for (let byte = 0; byte < 20; byte++) bytes[at + byte] = this.#bytes[from + byte];
      bytes[at + 5] = HOSTS_WITH_MODES[0];
      bytes.set(fixed, at + 20);
      [entry.size, packedSize, offset].forEach((value, field) =>
        view.setBigUint64(at + RECORD_SIZE + 4 + 8 * field, BigInt(value), true),
      );
    });
    const count = records.length;
    return concatBytes([
      bytes,
      packed(
        [4, 0x06064b50],
        [8, 44],
        [2, 45],
        [2, 45],
        [8, 0],
        [8, count],
        [8, count],
        [8, bytes.length],
        [8, start],
      ),
      packed([4, 0x07064b50], [4, 0], [8, start + bytes.length], [4, 1]),
      packed([4, 0x06054b50], [4, 0], [4, TOO_LARGE], [4, TOO_LARGE], [4, TOO_LARGE], [2, 0]),
    ]);
  }

  #short(at: number): number {
    return this.#view.getUint16(at, true);
  }

  #long(at: number): number {
    return this.#view.getUint32(at, true);
  }

  /** Where the data of one of a record's extra fields begins, if it has so many bytes; or else 0. */
  #extra(record: number, kind: number, length: number): number {
    let at = record + RECORD_SIZE + this.#short(record + 28);
    for (
      const end = at + this.#short(record + 30);
      at + 4 + length <= end;
      at += 4 + this.#short(at + 2)
    )
      if (this.#short(at) === kind && this.#short(at + 2) >= length) return at + 4;
    return 0;
  }

  #timeOf(record: number): number {
    const exact = this.#extra(record, EXTRA.time, 5);
    if (exact && this.#bytes[exact] & 1) return this.#long(exact + 1);
    const stamp = this.#long(record + 12);
    const hour = stamp >>> 11;
    const start =
      this.#hours.get(hour) ??
      new Date(
        1980 + (hour >> 14),
        ((hour >> 10) & 15) - 1,
        (hour >> 5) & 31,
        hour & 31,
      ).getTime() / 1000;
    this.#hours.set(hour, start);
    return start + ((stamp >> 5) & 63) * 60 + (stamp & 31) * 2;
  }

  /** Some programs add the name in UTF-8, with the checksum of the name that it stands for. */
  #unicodeNameOf(record: number, name: NameId): NameId {
    const at = this.#extra(record, EXTRA.unicodePath, 6);
    if (!at || this.#long(at + 1) !== crc32Of(bytesOf(name))) return name;
    return idFromLatin1(this.#text.slice(at + 5, at + this.#short(at - 2)));
  }

  #parse(at: number): ZipRecord {
    const bytes = this.#bytes;
    let wideCount = 0;
    /** What does not fit is in an extra field, in this order. */
    const number = (field: number) => {
      const wide =
        this.#long(at + field) === TOO_LARGE && this.#extra(at, EXTRA.zip64, 8 * ++wideCount);
      return wide ? wideAt(this.#view, wide + 8 * (wideCount - 1)) : this.#long(at + field);
    };
    const size = number(24);
    const packedSize = number(20);
    const offset = number(42) + this.#starts[this.#starts.length > 1 ? this.#short(at + 34) : 0];
    const end = at + RECORD_SIZE + this.#short(at + 28);
    const name = idFromLatin1(this.#text.slice(at + RECORD_SIZE, end));
    const mode = HOSTS_WITH_MODES.includes(bytes[at + 5]) ? this.#short(at + 40) : 0;
    const saysFolder =
      name.endsWith('/') || kindOfMode(mode) === 'folder' || (bytes[at + 38] & 0x10) !== 0;
    // A backslash may also be the second half of a Japanese or Chinese character.
    const endsWithBackslash = name.endsWith('\\x5c') && bytes[end - 2] < 0x80;
    const isFolder = size === 0 && (saysFolder || endsWithBackslash);
    const flags = this.#short(at + 8);
    const aes = this.#short(at + 10) === AES ? this.#extra(at, EXTRA.aes, 7) : 0;
    const entry: ArchiveEntry = {
      path: this.#unicodeNameOf(at, name),
      // What was zipped from a pipe has a pipe's mode, and is a file all the same.
      kind: isFolder ? 'folder' : kindOfMode(mode) === 'link' ? 'link' : 'file',
      size,
      mode: mode & 0o777,
      modified: this.#timeOf(at),
      isEncrypted: ((flags & 1) !== 0 && !isFolder) || undefined,
    };
    const method = this.#short(aes ? aes + 5 : at + 10);
    return { entry, at, name, flags, method, isAes: aes > 0, packedSize, offset };
  }
}

/** No checksum covers a name, but each is stored twice. The two may differ in their encoding. */
export function checkLocalHeader(volumes: Volumes, { name: id, offset }: ZipRecord): void {
  const name = bytesOf(id);
  const local = offset >= 0 ? volumes.bytesAt(offset, 30 + name.length) : new Uint8Array(0);
  const text = latin1Of(local);
  if (local.length < 30 || !text.startsWith('PK\x03\x04')) throw damaged('Bad local header');
  const plain = (each: string) => each.replace(/[^\d.a-z]/gi, '').toLowerCase();
  const isComparable = viewOf(local).getUint16(26, true) === name.length;
  if (isComparable && plain(text.slice(30)) !== plain(latin1Of(name)))
    throw damaged('An entry has two different names');
}

/** Little-endian numbers, each with its size in bytes. */
function packed(...fields: [size: number, value: number][]): Uint8Array {
  return Uint8Array.from(
    fields.flatMap(([size, value]) =>
      Array.from({ length: size }, (_none, at) => (value / 256 ** at) % 256),
    ),
  );
}
