/** The file or files of one archive, read as one. It blocks, and so is for helper processes only. */
import GLib from 'gi://GLib';

import { concatBytes, latin1Of } from '../../platform/bytes.js';
import Gio from '../../platform/gio.js';
import { Block, bytesAt, type Piece } from '../../platform/raw-file.js';
import type { ReadOptions } from './types.js';

const BLOCK = 1 << 18;
/** After a jump, little more than a header may be wanted. */
const FIRST_READ = 1 << 14;

/** Null unless it is an ordinary file. Opening a pipe would wait for ever. */
export function sizeIfPresent(file: Gio.File): number | null {
  try {
    const info = file.query_info(
      'standard::type,standard::size',
      Gio.FileQueryInfoFlags.NONE,
      null,
    );
    return info.get_file_type() === Gio.FileType.REGULAR ? info.get_size() : null;
  } catch (error) {
    if (error instanceof Gio.IOErrorEnum && error.code === Gio.IOErrorEnum.NOT_FOUND) return null;
    throw error;
  }
}

export class Volumes {
  /** Where each begins. */
  readonly starts: number[] = [];
  readonly size: number = 0;
  /** Where `next` reads. */
  position = 0;
  onProgress: ReadOptions['onProgress'];
  #block = new Block(BLOCK);
  #small = new Block(BLOCK);
  #open: { file: Gio.File; stream: Gio.FileInputStream; position: number } | null = null;
  #lastEnd = 0;

  constructor(readonly files: Gio.File[]) {
    for (const file of files) {
      this.starts.push(this.size);
      // For a file that is gone, opening it gives the cause.
      this.size += sizeIfPresent(file) ?? 0;
    }
  }

  /** It lasts until the next call, and is empty at the end. */
  next(): Piece {
    const limit = this.position === this.#lastEnd ? BLOCK : FIRST_READ;
    this.position += this.#read(this.#block, this.position, limit).length;
    this.#lastEnd = this.position;
    this.onProgress?.(this.position, this.size);
    return this.#block;
  }

  *pieces(): Generator<Piece> {
    this.position = 0;
    for (let piece; (piece = this.next()).length > 0;) yield piece;
  }

  /** Fewer if the end comes first. */
  bytesAt(offset: number, length: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let done = 0; done < length; done += this.#small.length) {
      if (this.#read(this.#small, offset + done, length - done).length === 0) break;
      parts.push(bytesAt(this.#small.address, this.#small.length));
    }
    return concatBytes(parts);
  }

  textAt(offset: number, length: number): string {
    return latin1Of(this.bytesAt(Math.max(0, offset), length));
  }

  close(): void {
    this.#open?.stream.close(null);
    this.#block.free();
    this.#small.free();
  }

  /** From one file only. */
  #read(block: Block, offset: number, limit: number): Block {
    let index = this.starts.length - 1;
    while (index > 0 && this.starts[index] > offset) index--;
    const file = this.files[index];
    if (this.#open?.file !== file) {
      const stream = file.read(null);
      this.#open?.stream.close(null);
      this.#open = { file, stream, position: 0 };
    }
    const open = this.#open;
    const position = Math.min(offset, this.size) - this.starts[index];
    if (open.position !== position) open.stream.seek(position, GLib.SeekType.SET, null);
    open.position = position + block.readFrom(open.stream, limit).length;
    return block;
  }
}

export function withVolumes<T>(files: Gio.File[], use: (volumes: Volumes) => T): T {
  const volumes = new Volumes(files);
  try {
    return use(volumes);
  } finally {
    volumes.close();
  }
}
