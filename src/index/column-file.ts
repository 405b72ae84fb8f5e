/**
 * A file of numbers in columns, which are used as they are read. It holds the length and the
 * checksum of a JSON header, the header, and then each column, padded to eight bytes.
 */
import GLib from 'gi://GLib';

import { concatBytes } from '../platform/bytes.js';
import { countGarbage } from '../platform/collector.js';
import { makeFolders } from '../platform/files.js';
import Gio, { callAsync } from '../platform/gio.js';
import { reading } from '../platform/reader.js';
import { Pacer } from '../platform/schedule.js';
import { checksumOf } from './hash.js';
import type { Numbers } from './page.js';

const TYPES = { Uint8Array, Uint16Array, Uint32Array, Int32Array, Float64Array };
const MAX_HEADER = 64 << 20;
/** So many bytes are read or written at a time, unless one column has more. */
const PIECE = 2 << 20;
export const UNFINISHED = '.part';

export type Column = Numbers | Int32Array;

export interface Columns<Facts> {
  facts: Facts;
  columns: Column[];
}

interface Header<Facts> {
  /** The kind of file, with its version. */
  format: string;
  facts: Facts;
  columns: [type: keyof typeof TYPES, length: number, checksum: number][];
}

const padded = (length: number) => Math.ceil(length / 8) * 8;

const bytesIn = ({ buffer, byteOffset, byteLength }: Column) =>
  new Uint8Array(buffer, byteOffset, byteLength);

export const sizeOfColumns = (columns: Column[]) =>
  columns.reduce((sum, { byteLength }) => sum + padded(byteLength), 0);

/** The same numbers in as few bytes as hold them all. */
export function narrowed(numbers: ArrayLike<number>): Numbers {
  let most = 0;
  for (let at = 0; at < numbers.length; at++)
    most = Math.max(most, numbers[at] === numbers[at] >>> 0 ? numbers[at] : Infinity);
  if (most === Infinity) return new Float64Array(numbers);
  return new (most > 0xffff ? Uint32Array : most > 0xff ? Uint16Array : Uint8Array)(numbers);
}

/** How many of these sizes, from `first` on, make one piece. */
function pieceFrom(first: number, sizes: number[]): { end: number; length: number } {
  let end = first;
  let length = 0;
  while (end < sizes.length && length < PIECE) length += padded(sizes[end++]);
  return { end, length };
}

/** Null if it is missing, unreadable, damaged, cut off or of another format. */
export async function readColumns<Facts>(
  file: Gio.File,
  format: string,
): Promise<Columns<Facts> | null> {
  const work = reading(file, null, async (read) => {
    const [headerLength, headerSum] = new Int32Array((await read(8)).slice().buffer);
    if (!(headerLength > 0 && headerLength <= MAX_HEADER)) return null;
    const text = (await read(padded(headerLength))).subarray(0, headerLength);
    if (checksumOf(text) !== headerSum) return null;
    const header = JSON.parse(new TextDecoder().decode(text)) as Header<Facts>;
    if (header.format !== format) return null;

    const sizes = header.columns.map(([type, length]) => TYPES[type].BYTES_PER_ELEMENT * length);
    const columns: Column[] = [];
    while (columns.length < sizes.length) {
      const { end, length } = pieceFrom(columns.length, sizes);
      const piece = length > 0 ? await read(length) : new Uint8Array(0);
      if (piece.length < length) return null;
      for (let at = piece.byteOffset; columns.length < end;) {
        const [type, count, checksum] = header.columns[columns.length];
        const column = new TYPES[type](piece.buffer as ArrayBuffer, at, count);
        if (checksumOf(bytesIn(column)) !== checksum) return null;
        columns.push(column);
        at += padded(column.byteLength);
      }
    }
    return { facts: header.facts, columns };
  });
  return work.catch(() => null);
}

async function* piecesOf<Facts>(format: string, { facts, columns }: Columns<Facts>) {
  const header: Header<Facts> = { format, facts, columns: [] };
  const pacer = new Pacer();
  for (const column of columns) {
    const type = column[Symbol.toStringTag];
    header.columns.push([type, column.length, checksumOf(bytesIn(column))]);
    if (pacer.due) await pacer.rest();
  }
  const text = new TextEncoder().encode(JSON.stringify(header));
  const parts = [Int32Array.of(text.length, checksumOf(text)), text, ...columns].map(bytesIn);
  const sizes = parts.map(({ length }) => length);
  const withPadding = (part: Uint8Array) => [
    part,
    new Uint8Array(padded(part.length) - part.length),
  ];
  for (let first = 0; first < parts.length;) {
    const { end } = pieceFrom(first, sizes);
    yield concatBytes(parts.slice(first, end).flatMap(withPadding));
    first = end;
  }
}

/** Only its owner can read it. Others see the old file or the whole new one, never a part. */
export async function writeColumns<Facts>(
  file: Gio.File,
  format: string,
  contents: Columns<Facts>,
): Promise<void> {
  const priority = GLib.PRIORITY_DEFAULT_IDLE;
  const draft = Gio.File.new_for_uri(`${file.get_uri()}.${GLib.uuid_string_random()}${UNFINISHED}`);
  await makeFolders(file.get_parent());
  const stream = await draft.create_async(Gio.FileCreateFlags.PRIVATE, priority, null);
  try {
    for await (const piece of piecesOf(format, contents)) {
      countGarbage(piece.length >> 14);
      for (let at = 0; at < piece.length;)
        at += await stream.write_bytes_async(new GLib.Bytes(piece.subarray(at)), priority, null);
    }
    await stream.close_async(priority, null);
    await callAsync(
      (done) => draft.move_async(file, Gio.FileCopyFlags.OVERWRITE, priority, null, null, done),
      (result) => draft.move_finish(result),
    );
  } catch (error) {
    await stream.close_async(priority, null).catch(() => {});
    await draft.delete_async(priority, null).catch(() => {});
    throw error;
  }
}
