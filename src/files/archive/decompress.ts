/** Takes the compression off a stream, and checks its checksums. For helper processes only. */
import { messageOf } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { Block, bytesAt, type Piece } from '../../platform/raw-file.js';
import { inputFrom, Reader } from './reader.js';
import { type Compression, COMPRESSIONS } from './signatures.js';
import { damaged } from './types.js';

const BLOCK = 1 << 18;

/** It returns how many bytes of the input belonged to the compressed stream. */
type Decompressed = Generator<Piece, number>;

/** Through GIO, since libarchive does not check gzip's checksum. */
function* gunzip(pieces: Iterable<Piece>): Decompressed {
  const converter = Gio.ZlibDecompressor.new(Gio.ZlibCompressorFormat.GZIP);
  const block = new Block(BLOCK);
  const convert = (input: Piece) => {
    try {
      return block.convert(converter, input);
    } catch (error) {
      throw damaged(messageOf(error));
    }
  };
  let consumed = 0;
  let hasEnded = false;
  try {
    for (let { address, length } of pieces) {
      while (length > 0) {
        // One stream may follow another.
        if (hasEnded && bytesAt(address, 1)[0] !== 0x1f) return consumed;
        if (hasEnded) converter.reset();
        const { result, read } = convert({ address, length });
        hasEnded = result === Gio.ConverterResult.FINISHED;
        address += read;
        length -= read;
        consumed += read;
        if (block.length > 0) yield block;
      }
    }
    if (!hasEnded) throw damaged('Truncated gzip input');
    return consumed;
  } finally {
    block.free();
  }
}

export function* decompress(pieces: Generator<Piece>, compression: Compression): Decompressed {
  if (compression === 'gzip') return yield* gunzip(pieces);
  const reader = new Reader(inputFrom(pieces), 'single', { filter: COMPRESSIONS[compression] });
  try {
    if (reader.advance()) yield* reader.data();
    return reader.consumed;
  } finally {
    reader.close();
  }
}
