/** Some thousands of an index's entries, in columns that are quick to scan and to store. */
import { endingOf } from '../files/kinds.js';
import { bitOf, fold, lower, maskOf } from '../files/letters.js';
import { decodeLossless, latin1Of } from '../platform/bytes.js';

export const PAGE_ENTRIES = 1 << 15;
const PAGE_BYTES = 1 << 20;
/** In bytes. No file system allows a longer name. */
const LONGEST_NAME = 8192;
const BITS = Int32Array.from({ length: 0x80 }, (_none, code) => bitOf(code));

/** Also of a link to a folder, if the walk looked through it. */
export const IS_FOLDER = 1;
/** A regular file, and not a link to one. */
export const IS_FILE = 2;
export const IS_LINK = 4;
/** Only a walk that asks for them sets these two. The second is of folders. */
export const IS_BROKEN = 8;
export const IS_EMPTY = 16;
/** Its name is not ASCII, and must be decoded before it is matched. */
export const IS_WIDE = 32;

export const isRealFolder = (flags: number) => (flags & (IS_FOLDER | IS_LINK)) === IS_FOLDER;

/** A stored page has the narrowest kind that holds its numbers. */
export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

export type EntryTest = (page: Page, at: number) => boolean;

/** Pages never grow, so a large index is never copied to make room. */
export class Page {
  static empty(hasDetails: boolean): Page {
    return new Page(
      0,
      new Uint8Array(PAGE_BYTES),
      new Int32Array(PAGE_ENTRIES + 1),
      new Int32Array(PAGE_ENTRIES),
      new Int32Array(PAGE_ENTRIES),
      new Uint8Array(PAGE_ENTRIES),
      new Float64Array(hasDetails ? PAGE_ENTRIES : 0),
      new Float64Array(hasDetails ? PAGE_ENTRIES : 0),
    );
  }

  constructor(
    public length: number,
    /** The names, each ended by a NUL. */
    readonly text: Uint8Array,
    readonly starts: Int32Array,
    /** The numbers of the folders that hold them. */
    readonly parents: Int32Array,
    readonly masks: Int32Array,
    readonly flags: Uint8Array,
    /** In bytes, and in seconds since 1970. They are empty unless the index has details. */
    readonly sizes: Numbers,
    readonly times: Numbers,
  ) {}

  get isFull(): boolean {
    return this.length === PAGE_ENTRIES || this.starts[this.length] > PAGE_BYTES - LONGEST_NAME;
  }

  /** Adds the name that runs from `start` to a NUL, and gives its place. */
  add(parent: number, bytes: Uint8Array, start: number, flags: number): number {
    const { text } = this;
    const at = this.length++;
    const first = this.starts[at];
    const most = Math.min(bytes.length - start, LONGEST_NAME - 1);
    let length = 0;
    let mask = 0;
    let all = 0;
    for (; length < most; length++) {
      const byte = bytes[start + length];
      if (byte === 0) break;
      text[first + length] = byte;
      mask |= BITS[byte & 0x7f];
      all |= byte;
    }
    this.starts[at + 1] = first + length + 1;
    this.parents[at] = parent;
    this.flags[at] = flags | (all > 0x7f ? IS_WIDE : 0);
    this.masks[at] = all > 0x7f ? maskOf(fold(this.name(at), false).codes) : mask;
    return at;
  }

  /** As `endingOf` gives it. Decoding every name would take ten times as long. */
  ending(at: number): string {
    let ending = '';
    for (let place = this.starts[at + 1] - 2; place >= this.starts[at]; place--) {
      const byte = this.text[place];
      if (byte === 0x2e) return ending;
      if (byte > 0x7f) return endingOf(this.name(at).normalize());
      ending = String.fromCharCode(lower(byte)) + ending;
    }
    return '';
  }

  nameBytes(at: number): Uint8Array {
    return this.text.subarray(this.starts[at], this.starts[at + 1] - 1);
  }

  /** As lossless text. */
  name(at: number): string {
    return (this.flags[at] & IS_WIDE ? decodeLossless : latin1Of)(this.nameBytes(at));
  }

  /** The places of the names that start with a dot. */
  dotFiles(): number[] {
    const places: number[] = [];
    for (let at = 0; at < this.length; at++) if (this.startsWithDot(at)) places.push(at);
    return places;
  }

  startsWithDot(at: number): boolean {
    return this.text[this.starts[at]] === 0x2e;
  }
}
