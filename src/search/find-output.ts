/** What `find` is told to print for an index, and how that is read. */
import { idFromBytes, losslessTextOf, type NameId } from '../files/names.js';
import { decodeLossless } from '../platform/bytes.js';
import { IS_BROKEN, IS_EMPTY, IS_FILE, IS_FOLDER, IS_LINK, type NameIndex } from './name-index.js';

/**
 * A record is some letters for the type, perhaps the size and the date, and the path. Each directive
 * of -printf slows the walk, so a plain file gets as few as it can.
 */
export function printing(hasDetails: boolean, looksThroughLinks: boolean): string[] {
  const rest = hasDetails ? '%s %T@ %p\\0' : '%p\\0';
  return [
    ['(', '-type', 'f', ...(hasDetails ? ['-printf', rest] : ['-print0'])],
    ['-o', '-type', 'l', '-printf', `${looksThroughLinks ? 'l%Y' : 'l'}${rest}`],
    hasDetails ? ['-o', '-empty', '-printf', `de${rest}`] : [],
    ['-o', '-printf', `%y${rest}`, ')'],
  ].flat();
}

const FLAGS = new Uint8Array(0x80);
for (const [letter, flag] of Object.entries({
  d: IS_FOLDER,
  e: IS_EMPTY,
  l: IS_LINK,
  // It leads nowhere, or in a loop.
  N: IS_BROKEN,
  L: IS_BROKEN,
}))
  FLAGS[letter.charCodeAt(0)] = flag;

const SPACE = 0x20;
const MINUS = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const LAST_DIGIT = 0x39;

export class FindOutput {
  /** The folders that `find` is in, each with the length of its path. */
  private readonly levels: [folder: number, length: number][] = [[0, '.'.length]];

  constructor(
    private readonly index: NameIndex,
    /** Otherwise it starts at many places, and each path must be looked up. */
    private readonly startsAtRoot: boolean,
    private readonly takesDotFile: (parent: number, name: NameId) => boolean,
  ) {}

  /** The records that follow are of what this folder holds. */
  resumeIn(folder: NameId): void {
    const number = this.index.folderAt(folder && `${losslessTextOf(folder)}/`);
    this.levels.splice(0, Infinity, [number, 0]);
  }

  read(records: Uint8Array): void {
    const { index, levels } = this;
    const { length } = records;
    for (let at = 0, end = 0; at < length; at = ++end) {
      let flags = records[at] > LAST_DIGIT ? 0 : IS_FILE;
      while (records[at] > LAST_DIGIT) flags |= FLAGS[records[at++]];
      let size = 0;
      let time = 0;
      if (index.hasDetails) {
        while (records[at] >= ZERO) size = size * 10 + records[at++] - ZERO;
        const isNegative = records[++at] === MINUS;
        if (isNegative) at++;
        while (records[at] >= ZERO) time = time * 10 + records[at++] - ZERO;
        if (isNegative) time = -time;
        while (at < length && records[at++] !== SPACE);
      }
      let slash = at;
      for (end = at; end < length && records[end] !== 0; end++)
        if (records[end] === SLASH) slash = end;

      // The length of the path before a name tells which of the levels holds it.
      while (levels.length > 1 && levels[levels.length - 1][1] > slash - at) levels.pop();
      const parent = this.startsAtRoot
        ? levels[levels.length - 1][0]
        : index.folderAt(decodeLossless(records.subarray(at + './'.length, slash + 1)));
      const isDotFile = records[slash + 1] === DOT;
      if (isDotFile && !this.takesDotFile(parent, idFromBytes(records.slice(slash + 1, end))))
        continue;
      if (flags & IS_FOLDER) levels.push([index.folders.length, end - at]);
      index.add(parent, records, slash + 1, flags, size, time);
    }
  }
}
