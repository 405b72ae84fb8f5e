/** Tells formats by their first bytes, which are given as Latin-1 text. */
import type { Format } from './types.js';

/** With libarchive's code for each. An rpm is a header before a compressed cpio. */
export const COMPRESSIONS = {
  gzip: 1,
  bzip2: 2,
  compress: 3,
  lzma: 5,
  xz: 6,
  rpm: 8,
  lzip: 9,
  lzop: 11,
  lz4: 13,
  zstd: 14,
};
export type Compression = keyof typeof COMPRESSIONS;

/** A disc image begins after 32 KiB that may hold anything. */
export const HEAD_SIZE = 1 << 16;

/* eslint-disable no-control-regex -- These are the formats' signatures. */
const COMPRESSION_SIGNATURES: [Compression, RegExp][] = [
  ['gzip', /^\x1f\x8b\x08/],
  ['bzip2', /^BZh[1-9]/],
  ['compress', /^\x1f\x9d/],
  ['xz', /^\xfd7zXZ\0/],
  ['rpm', /^\xed\xab\xee\xdb/],
  ['lzip', /^LZIP/],
  ['lzop', /^\x89LZO\0/],
  ['lz4', /^(\x04\x22\x4d|\x02\x21\x4c)\x18/],
  ['zstd', /^\x28\xb5\x2f\xfd/],
  ['lzma', /^[\x5d\x5e]\0[\0\x10\x20\x40\x80]/],
];
/** Zstandard and LZ4 may begin with frames that are to be skipped. */
const SKIPPED_FRAME = /^[\x50-\x5f]\x2a\x4d\x18([^])([^])\0\0/;

const FORMAT_SIGNATURES: [Format, RegExp][] = [
  ['zip', /^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/],
  ['7z', /^7z\xbc\xaf\x27\x1c/],
  ['rar', /^Rar!\x1a\x07\0/],
  ['rar5', /^Rar!\x1a\x07\x01\0/],
  ['cab', /^MSCF\0\0\0\0/],
  ['ar', /^!<arch>\n/],
  ['cpio', /^(0707(0[127]|27)[\da-fA-F]{24}|\xc7\x71|\x71\xc7)/],
];
/* eslint-enable no-control-regex */

/** Old tars have no signature, but all have a checksum of their first header. */
function isTar(head: string): boolean {
  if (head.length < 512) return false;
  const header = `${head.slice(0, 148)}        ${head.slice(156, 512)}`;
  const sum = (bits: number) =>
    [...header].reduce((total, byte) => total + ((byte.charCodeAt(0) << bits) >> bits), 0);
  // Some programs added the bytes up with their signs.
  return [sum(0), sum(24)].includes(parseInt(head.slice(148, 156), 8));
}

function discFormatOf(head: string): Format | null {
  const marks = Array.from({ length: 16 }, (_none, at) => head.substr((16 + at) * 2048 + 1, 5));
  // Beside UDF, the ISO 9660 part may hold nothing but a note.
  if (marks.some((mark) => mark.startsWith('NSR0'))) return 'udf';
  return marks[0] === 'CD001' ? 'iso' : null;
}

export function compressionOf(head: string): Compression | null {
  const skipped = SKIPPED_FRAME.exec(head);
  if (skipped)
    return compressionOf(head.slice(8 + skipped[1].charCodeAt(0) + 256 * skipped[2].charCodeAt(0)));
  // A tar begins with a name, which may look like anything.
  return (!isTar(head) && COMPRESSION_SIGNATURES.find(([, mark]) => mark.test(head))?.[0]) || null;
}

export function formatOf(head: string): Format | null {
  if (isTar(head)) return 'tar';
  return FORMAT_SIGNATURES.find(([, mark]) => mark.test(head))?.[0] ?? discFormatOf(head);
}
