/** Reads files piece by piece, to compare them. Every comparison of contents goes through here. */
import { countGarbage } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { Block, RawFile } from '../platform/raw-file.js';
import { reading } from '../platform/reader.js';
import { cStringOf, type NameId } from './names.js';

const PIECE_SIZE = 1 << 17;

interface Piece<Self> {
  readonly length: number;
  equals(other: Self): boolean;
}

/** Opens a file, and lends what reads its next piece. Only the last is shorter than the others. */
type Reader<P> = <T>(use: (next: () => P | Promise<P>) => Promise<T>) => Promise<T>;

class Bytes implements Piece<Bytes> {
  constructor(private readonly bytes: Uint8Array) {
    countGarbage(1 + (bytes.length >> 16));
  }

  get length(): number {
    return this.bytes.length;
  }

  equals({ bytes: other }: Bytes): boolean {
    const { bytes } = this;
    for (let at = 0; at < bytes.length; at++) if (bytes[at] !== other[at]) return false;
    return bytes.length === other.length;
  }
}

/** For any file, and it never blocks. */
export function streamed(file: Gio.File, cancellable: Gio.Cancellable | null): Reader<Bytes> {
  return (use) =>
    reading(file, cancellable, (read) => use(async () => new Bytes(await read(PIECE_SIZE))));
}

export const newBlock = () => new Block(PIECE_SIZE);

/** For a local file in a helper process. It is far quicker, and blocks. */
export function direct(path: NameId, block: Block): Reader<Block> {
  return async (use) => {
    const file = new RawFile(cStringOf(path));
    try {
      return await use(() => file.read(block));
    } finally {
      file.close();
    }
  };
}

/** The first piece of `one` that differs, and its number. Null if the two are equal. */
export function firstDifference<P extends Piece<P>>(
  one: Reader<P>,
  other: Reader<P>,
  onEqual?: (bytes: number) => void,
): Promise<{ piece: P; number: number } | null> {
  return one((nextOfOne) =>
    other(async (nextOfOther) => {
      for (let number = 0; ; number++) {
        const [piece, theirs] = await Promise.all([nextOfOne(), nextOfOther()]);
        if (!piece.equals(theirs)) return { piece, number };
        onEqual?.(piece.length);
        if (piece.length < PIECE_SIZE) return null;
      }
    }),
  );
}
