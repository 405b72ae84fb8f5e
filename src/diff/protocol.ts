/** What passes between File Tree and diff.helper.ts, each as a line of JSON. */
import type { Encoding } from '../files/encoding.js';

/** Of each file. Past either, only their bytes are compared. */
export const MAX_TEXT_BYTES = 20_000_000;
export const MAX_LINES = 200_000;
/** For finding the changed lines. */
export const MAX_SECONDS = 10;

export interface Request {
  uris: string[];
  /** In bytes, as far as the drive tells. */
  sizes: (number | null)[];
  seconds: number;
}

export interface Line {
  /** From 1. */
  number: number;
  /** Its text, in parts that are by turns unchanged and changed. The first may be empty. */
  parts: string[];
}

/** Two lines that stand side by side. */
export interface Row {
  /** Null where a side has no such line. */
  lines: [Line | null, Line | null];
  isChanged: boolean;
}

export type LineEnd = 'LF' | 'CRLF' | 'CR';

/** How a text is written in its file. */
export interface TextForm {
  encoding: Encoding;
  hasByteOrderMark: boolean;
  lineEnds: LineEnd[];
  /** Its last line has no line ending. */
  isUnterminated: boolean;
}

export interface Outcome {
  areEqual: boolean;
  /** Only if both are text, and within the limits. */
  forms?: TextForm[];
  lineEndsDiffer?: boolean;
  hasShortenedLines?: boolean;
  /** Some changed lines look alike, and differ in Unicode form. */
  hasOtherForms?: boolean;
  /** Why the lines of two texts were not compared. */
  limit?: 'bytes' | 'lines' | 'time';
}

export interface Report {
  /** How many bytes of each have been compared. */
  read?: number;
  rows?: Row[];
  outcome?: Outcome;
  /** Why a file could not be read. */
  problem?: string;
}
