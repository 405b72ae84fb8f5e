/** A process that hashes files, or their starts, with XXH128. */
import Gio from 'gi://Gio';
import { createXXHash128, type IHasher } from 'hash-wasm';

import { cStringOf } from '../../files/names.js';
import type { Digest } from '../../index/hash-table.js';
import { countGarbage } from '../../platform/collector.js';
import { causeOf, isIoError } from '../../platform/errors.js';
import { inputLines, runToEnd, writeJson } from '../../platform/helper-io.js';
import { Block, bytesAt, SystemError, withOpenFile } from '../../platform/raw-file.js';
import { type Extent, HEAD_SIZE, type Problem, type Question } from './protocol.js';

const ENOENT = 2;
const blocks = { head: new Block(HEAD_SIZE), whole: new Block(1 << 17) };

/** Lends what fills a block with the file's next piece. */
function withReader<T>(address: string, use: (read: (block: Block) => Block) => T): T {
  if (address.startsWith('/'))
    return withOpenFile(cStringOf(address), (file) => use((block) => file.read(block)));
  const stream = Gio.File.new_for_uri(address).read(null);
  try {
    return use((block) => block.readFrom(stream));
  } finally {
    stream.close(null);
  }
}

/** Neither half is 0, which stands for a hash that is not known. */
function digestOf(hasher: IHasher): Digest {
  const words = new Uint32Array(hasher.digest('binary').buffer);
  const half = (at: number) => (words[at] >>> 12) * 2 ** 32 + words[at + 1] + 1;
  return [half(0), half(2)];
}

function hash(hasher: IHasher, address: string, size: number, extent: Extent): Digest | Problem {
  const block = blocks[extent];
  const expected = extent === 'head' ? Math.min(size, HEAD_SIZE) : size;
  try {
    return withReader(address, (read) => {
      let total = 0;
      hasher.init();
      do {
        total += read(block).length;
        if (block.length > 0) hasher.update(bytesAt(block.address, block.length));
        countGarbage(block.length / (1 << 15));
      } while (extent === 'whole' && block.length === block.capacity && total <= size);
      return total === expected ? digestOf(hasher) : 'changed';
    });
  } catch (error) {
    const isGone =
      error instanceof SystemError
        ? error.errno === ENOENT
        : isIoError(error, Gio.IOErrorEnum.NOT_FOUND);
    return isGone ? 'gone' : { cause: causeOf(error) };
  }
}

runToEnd(async () => {
  const hasher = await createXXHash128();
  for (const line of inputLines()) {
    const { extent, files } = JSON.parse(line) as Question;
    writeJson(files.map(([address, size]) => hash(hasher, address, size, extent)));
  }
});
