/**
 * The entries of one folder, as the bytes that `find` printed. Most folders equal their
 * counterparts, and making text of their entries would take as long as listing them.
 */
import { idFromBytes, idFromText, type NameId } from '../../files/names.js';
import { concatBytes, decodeLossless } from '../../platform/bytes.js';

export interface Entry {
  kind: 'file' | 'folder' | 'link' | 'special';
  size: number;
  /** Microseconds since 1970, or 0 for a folder and where the drive keeps no dates. */
  modified: number;
  /** Where a link leads. */
  link: string;
}

/** A name, a slash, and then the type's letter, the size, the date and a link's text. */
export type Line = string;

const KINDS: Record<string, Entry['kind']> = { f: 'file', d: 'folder', l: 'link' };
const LINE = /^([^/]*)\/(.) (\d+) (-?\d+)\.(\d{6})\d* (.*)$/s;
/** A file with the name of a Trash tells the desktop to make none, and is no file of the user's. */
const DATED_FILE = /^(?!\.Trash)[^/]*\/f \d+ [1-9]/;
const [SPACE, SLASH, ZERO, FOLDER, FILE] = [...' /0df'].map((each) => each.charCodeAt(0));

/** Whether an equal line on the other side stands for an equal size and date. */
export const isDatedFile = (line: Line) => DATED_FILE.test(line);

export function parseLine(line: Line): [name: NameId, entry: Entry] {
  const [, name, type, size, seconds, fraction, link] = LINE.exec(line) as string[];
  const modified = Number(seconds) * 1e6 + Number(fraction);
  return [idFromText(name), { kind: KINDS[type] ?? 'special', size: Number(size), modified, link }];
}

export class FolderLines {
  count = 0;
  files = 0;
  #hasUndatedFile = false;
  /** Two sums of the lines' hashes, which do not depend on their order. */
  #first = 0;
  #second = 0;
  #pieces: Uint8Array[] = [];

  constructor(readonly path: NameId) {}

  get lines(): Line[] {
    const records = decodeLossless(concatBytes(this.#pieces)).split('\0').slice(0, -1);
    return records.map((record) => record.slice(record.indexOf('/') + 1));
  }

  /** Whether both have the same names, with the same types, sizes and dates. */
  equals(other: FolderLines): boolean {
    const hasSameSums = this.#first === other.#first && this.#second === other.#second;
    return hasSameSums && this.count === other.count && !this.#hasUndatedFile;
  }

  /**
   * Each record is a depth, a slash, a line and a NUL. `open` has the folder that the entries of
   * each depth are now in, and `enter` gives the one for a folder that is met.
   */
  static addRecords(
    bytes: Uint8Array,
    open: FolderLines[],
    enter: (parent: FolderLines, name: NameId) => FolderLines,
  ): number {
    let folder: FolderLines | undefined;
    let pieceStart = 0;
    let count = 0;
    for (let at = 0; at < bytes.length; count++) {
      const start = at;
      let depth = 0;
      while (bytes[at] !== SLASH) depth = depth * 10 + bytes[at++] - ZERO;
      if (open[depth] !== folder) {
        if (folder) folder.#pieces.push(bytes.subarray(pieceStart, start));
        folder = open[depth];
        pieceStart = start;
      }
      const nameStart = ++at;
      while (bytes[at] !== SLASH) at++;
      if (bytes[at + 1] === FOLDER)
        open[depth + 1] = enter(folder, idFromBytes(bytes.subarray(nameStart, at)));
      else if (bytes[at + 1] === FILE) folder.#addFile(bytes, at + '/f '.length);
      at = folder.#addHash(bytes, nameStart) + 1;
    }
    if (folder) folder.#pieces.push(bytes.subarray(pieceStart));
    return count;
  }

  #addFile(bytes: Uint8Array, at: number): void {
    while (bytes[at] !== SPACE) at++;
    this.files++;
    if (bytes[at + 1] <= ZERO) this.#hasUndatedFile = true;
  }

  /** Gives the place of the line's end. */
  #addHash(bytes: Uint8Array, at: number): number {
    let first = 1;
    let second = 1;
    for (; bytes[at] !== 0; at++) {
      first = Math.imul(first ^ bytes[at], 0x01000193);
      first ^= first >>> 15;
      second = Math.imul(second ^ bytes[at], 0x5bd1e995);
      second ^= second >>> 13;
    }
    this.#first = (this.#first + Math.imul(first, second | 1)) | 0;
    this.#second = (this.#second + second) | 0;
    this.count++;
    return at;
  }
}
