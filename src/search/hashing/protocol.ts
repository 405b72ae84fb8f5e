/** What passes between File Tree and hashes.helper.ts, each as a line of JSON. */
import type { Digest } from '../../index/hash-table.js';

/** Most files of one size differ this early. A file that is shorter is read once only. */
export const HEAD_SIZE = 1 << 14;

export type Extent = 'head' | 'whole';

export interface Question {
  extent: Extent;
  /** An address is an absolute path as a `NameId`, or else a URI. */
  files: [address: string, size: number][];
}

/** Why a file has no hash. With `changed`, its size is not the one that was asked about. */
export type Problem = 'gone' | 'changed' | { cause: string };

/** One for each file. */
export type Answer = (Digest | Problem)[];
