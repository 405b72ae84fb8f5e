/** Reads files into memory that JavaScript never sees, which is far quicker. For helper processes. */
import type Gio from 'gi://Gio';
import GLib from 'gi://GLib';

import { hasSymbol } from './native.js';

export type Address = number;

/** From FileTreeNative-1.gir. */
const c = (imports.gi as unknown as { FileTreeNative: unknown }).FileTreeNative as {
  open(path: Uint8Array, flags: number, mode: number): number;
  read(descriptor: number, block: Address, size: number): number;
  read_entries(descriptor: number, block: Address, size: number): number;
  read_entries_musl(descriptor: number, block: Address, size: number): number;
  copy(block: Address, size: number): GLib.Bytes;
  close(descriptor: number): number;
  advise(descriptor: number, offset: 0, length: 0, advice: number): number;
  rename(folder: number, from: Uint8Array, other: number, to: Uint8Array, flags: number): number;
  write(descriptor: number, bytes: Uint8Array): number;
  errno(): ArrayLike<number>;
  allocate(size: number): Address;
  duplicate(bytes: Uint8Array, size: number): Address;
  free(block: Address): void;
  read_stream(
    stream: Gio.InputStream,
    block: Address,
    size: number,
    cancellable: 0,
  ): [true, number];
  write_stream(stream: Gio.OutputStream, block: Address, size: number, cancellable: 0): void;
  convert(
    converter: Gio.Converter,
    ...buffers: [input: Address, size: number, output: Address, room: number, flags: 0]
  ): [result: Gio.ConverterResult, read: number, written: number];
  compare(a: Address, b: Address, size: number): number;
  checksum(type: GLib.ChecksumType, block: Address, size: number): string;
};

/** So that a pipe in a file's place cannot make us wait. */
const O_NONBLOCK = 0o4000;
const POSIX_FADV_DONTNEED = 4;
const EINTR = 4;

// The first call of a function looks it up, which could change errno.
c.errno();

export class SystemError extends Error {
  /** `path` ends with a NUL. */
  constructor(
    readonly errno = c.errno()[0],
    readonly path?: Uint8Array,
  ) {
    super(GLib.strerror(errno));
  }
}

export const bytesAt = (address: Address, size: number) => c.copy(address, size).toArray();

/** Bytes in memory that belongs to someone else. */
export interface Piece {
  address: Address;
  length: number;
}

/** A piece of a file. Its memory stays until `free` is called. */
export class Block implements Piece {
  length = 0;

  constructor(
    readonly capacity: number,
    readonly address = c.allocate(capacity),
  ) {}

  static of(bytes: Uint8Array): Block {
    const block = new Block(bytes.length, c.duplicate(bytes, bytes.length));
    block.length = bytes.length;
    return block;
  }

  /** It gets fewer bytes than `limit` only at the end of the stream. */
  readFrom(stream: Gio.InputStream, limit = this.capacity): this {
    this.length = c.read_stream(stream, this.address, Math.min(limit, this.capacity), 0)[1];
    return this;
  }

  writeTo(stream: Gio.OutputStream): void {
    c.write_stream(stream, this.address, this.length, 0);
  }

  /** Fills it with what the converter makes of the input's start, and tells how long that start is. */
  convert(converter: Gio.Converter, { address, length }: Piece) {
    const [result, read, written] = c.convert(
      converter,
      address,
      length,
      this.address,
      this.capacity,
      0,
    );
    this.length = written;
    return { result, read };
  }

  free(): void {
    c.free(this.address);
  }

  equals(other: Block): boolean {
    return (
      this.length === other.length && c.compare(this.address, other.address, this.length) === 0
    );
  }

  /** To tell pieces apart. It proves nothing equal. */
  get checksum(): string {
    return c.checksum(GLib.ChecksumType.MD5, this.address, this.length);
  }
}

let page: Block | undefined;
const READ_ENTRIES = hasSymbol('getdents64') ? 'read_entries' : 'read_entries_musl';

/** An open file or folder. Every failure is a `SystemError`. */
export class RawFile {
  #descriptor: number;

  /** `path` ends with a NUL. */
  constructor(private readonly path: Uint8Array) {
    this.#descriptor = this.#checked(c.open(path, O_NONBLOCK, 0));
  }

  /** The block is left short of its capacity only at the end of the file. */
  read(block: Block): Block {
    const { address, capacity } = block;
    block.length = 0;
    while (block.length < capacity) {
      const count = c.read(this.#descriptor, address + block.length, capacity - block.length);
      if (count === 0) break;
      // A pause stops us with a signal, at which some FUSE drivers break off a read.
      if (count > 0 || c.errno()[0] !== EINTR) block.length += this.#checked(count);
    }
    return block;
  }

  /** Makes the kernel forget the contents, but for those not yet written. False if it refuses. */
  dropFromCache(): boolean {
    return c.advise(this.#descriptor, 0, 0, POSIX_FADV_DONTNEED) === 0;
  }

  /** Of a folder. It throws if reading breaks off, which GIO takes for the end. */
  countNames(): number {
    const { address, capacity } = (page ??= new Block(4096));
    let count = 0;
    for (let length; (length = c[READ_ENTRIES](this.#descriptor, address, capacity)) !== 0;) {
      const bytes = bytesAt(address, this.#checked(length)).slice();
      // A record has its own length at byte 16, and its name from byte 19 on.
      const halves = new Uint16Array(bytes.buffer);
      for (let at = 0; at < length; at += halves[at / 2 + 8]) {
        const start = String.fromCharCode(...bytes.subarray(at + 19, at + 22));
        if (!start.startsWith('.\0') && start !== '..\0') count++;
      }
    }
    return count;
  }

  close(): void {
    c.close(this.#descriptor);
  }

  #checked(result: number): number {
    if (result < 0) throw new SystemError(undefined, this.path);
    return result;
  }
}

export function withOpenFile<T>(path: Uint8Array, use: (file: RawFile) => T): T {
  const file = new RawFile(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
const O_WRONLY_CREAT_EXCL = 0o301;
const EIO = 5;
const ENOSYS = 38;
const canRename = hasSymbol('renameat2');

const errorOf = (result: number) => (result < 0 ? c.errno()[0] || EIO : 0);

/** Renames unless the new name is taken, in one step. Gives the errno, or 0. Paths end with a NUL. */
export function renameIfFree(from: Uint8Array, to: Uint8Array): number {
  if (!canRename) return ENOSYS;
  return errorOf(c.rename(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE));
}

/** Makes a small file unless its name is taken. With an errno, one that was made is not whole. */
export function createFile(
  path: Uint8Array,
  bytes: Uint8Array,
): { isMade: boolean; errno: number } {
  const descriptor = c.open(path, O_WRONLY_CREAT_EXCL, 0o666);
  if (descriptor < 0) return { isMade: false, errno: errorOf(descriptor) };
  const written = c.write(descriptor, bytes);
  const errno = errorOf(written) || (written < bytes.length ? EIO : 0);
  return { isMade: true, errno: errorOf(c.close(descriptor)) || errno };
}
