/** What `find` is told to print for an index, and how that is read. */
import { losslessTextOf, type NameId } from '../files/names.js';
import type { Coverage } from '../files/walk/coverage.js';
import { isAnyMountSilent } from '../files/walk/responding.js';
import type { FindRequest, Walker } from '../files/walk/walker.js';
import { decodeLossless, latin1Of } from '../platform/bytes.js';
import type { DiskIndex } from './disk-index.js';
import { IS_BROKEN, IS_EMPTY, IS_FILE, IS_FOLDER, IS_LINK } from './page.js';
import { STAMP, stampOf } from './stamps.js';

/** What a walk leaves out. */
export interface Rules {
  /** A test of `find`'s for folders that are listed but not entered. */
  readonly pruning: string[];
  /** Is told of each name that begins with a dot, since it may bring more rules. */
  noteDotFile(folderPath: string, name: string): void;
}

/** What takes another call for each link or folder, and so is asked only for a query that needs it. */
export interface Extras {
  findsBroken?: boolean;
  findsEmpty?: boolean;
}

/** Ends a walk at the entry limit. */
class EntryLimitReached extends Error {}

/**
 * A record is some letters for the type, perhaps a stamp, perhaps the size and the date, and the
 * path. Each directive of -printf slows the walk, so a plain file gets as few as it can.
 */
function expressionOf(hasDetails: boolean, pruning: string[], extras: Extras): string[] {
  const rest = hasDetails ? '%s %T@ %p\\0' : '%p\\0';
  return [
    ['!', '(', '-type', 'd', '(', ...pruning, ')', '-printf', `d${rest}`, '-prune', ')'],
    ['(', '-type', 'f', ...(hasDetails ? ['-printf', rest] : ['-print0'])],
    [
      '-o',
      '-type',
      'l',
      '-printf',
      `${extras.findsBroken && !isAnyMountSilent() ? 'l%Y' : 'l'}${rest}`,
    ],
    ['-o', '!', '-type', 'd', '-printf', `%y${rest}`],
    extras.findsEmpty ? ['-o', '-empty', '-printf', `deT${STAMP} ${rest}`] : [],
    ['-o', '-printf', `dT${STAMP} ${rest}`, ')'],
  ].flat();
}

/** It is no flag of an index. */
const HAS_STAMP = 0x80;

const FLAGS = new Uint8Array(0x80);
for (const [letter, flag] of Object.entries({
  d: IS_FOLDER,
  e: IS_EMPTY,
  l: IS_LINK,
  T: HAS_STAMP,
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

/** Fills an index from runs of `find`. */
export class FindOutput {
  readonly startedAt = Date.now();
  /** The folders in which runs start, by their paths. */
  readonly numbers = new Map([['', 0]]);
  /** The folders that `find` is in, each with the length of its path. Null if it has many starts. */
  #levels: [folder: number, length: number][] | null = null;

  constructor(
    readonly index: DiskIndex,
    private readonly walker: Walker,
    private readonly rules: Rules,
    private readonly coverage: Coverage,
    private readonly extras: Extras = {},
  ) {}

  /** It stops early if the index becomes full. */
  async find(request: Pick<FindRequest, 'starts' | 'skipsStarts' | 'levels'>): Promise<void> {
    const { index, coverage } = this;
    this.#levels = request.starts ? null : [[0, '.'.length]];
    try {
      await this.walker.find({
        ...request,
        isRelative: true,
        expression: expressionOf(index.hasDetails, this.rules.pruning, this.extras),
        coverage,
        onResume: (folder) => this.#resumeIn(folder),
        onRecords: (records) => {
          this.read(records);
          if (index.isFull) throw new EntryLimitReached();
        },
      });
    } catch (error) {
      if (!(error instanceof EntryLimitReached)) throw error;
    }
  }

  /** The records that follow are of what this folder holds. */
  #resumeIn(folder: NameId): void {
    this.#levels &&= [[this.#numberOf(folder && `${losslessTextOf(folder)}/`), 0]];
  }

  #numberOf(path: string): number {
    let number = this.numbers.get(path);
    if (number === undefined) {
      const parent = this.#numberOf(path.slice(0, path.lastIndexOf('/', path.length - 2) + 1));
      this.numbers.set(path, (number = this.index.addLooseFolder(parent, path)));
    }
    return number;
  }

  private read(records: Uint8Array): void {
    const { index } = this;
    const levels = this.#levels;
    const { length } = records;
    for (let at = 0, end = 0; at < length; at = ++end) {
      let flags = records[at] > LAST_DIGIT ? 0 : IS_FILE;
      while (records[at] > LAST_DIGIT) flags |= FLAGS[records[at++]];
      const stampStart = at;
      if (flags & HAS_STAMP) at = records.indexOf(SPACE, records.indexOf(SPACE, at) + 1) + 1;
      const stampEnd = at - 1;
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
      while (levels && levels.length > 1 && levels[levels.length - 1][1] > slash - at) levels.pop();
      const parent = levels
        ? levels[levels.length - 1][0]
        : this.#numberOf(decodeLossless(records.subarray(at + './'.length, slash + 1)));
      if (records[slash + 1] === DOT)
        this.rules.noteDotFile(
          index.folderPath(parent),
          latin1Of(records.subarray(slash + 1, end)),
        );
      const folder = index.add(parent, records, slash + 1, flags & ~HAS_STAMP, size, time);
      if (folder < 0) continue;
      if (levels) levels.push([folder, end - at]);
      else this.numbers.set(index.folderPath(folder), folder);
      if (flags & HAS_STAMP) {
        const printed = latin1Of(records.subarray(stampStart, stampEnd));
        index.stamps[folder] = stampOf(printed, this.startedAt);
      }
    }
  }
}
