/** What passes between File Tree and compare.helper.ts, each as a line of JSON. */
import type { Mount } from '../files/mounts.js';
import type { NameId } from '../files/names.js';

export const MAX_DIFFERENCES = 100_000;

export interface Request {
  /** URIs, with their links resolved. */
  roots: [string, string];
  /** Below the roots, in either side's spelling. The empty path stands for all that they hold. */
  paths: NameId[];
  /** Files of equal size and date are taken as equal, unread. */
  isQuick: boolean;
  mounts: Mount[];
  /** For each side, the mounts below its root that do not answer. */
  silent: [NameId[], NameId[]];
  /** In the user's language, which the helper does not load. */
  causes: { silent: string; tooDeep: string };
}

export interface Side {
  isFolder: boolean;
  /** Seconds since 1970. */
  modified: number;
}

/** A folder that is on one side only is one difference, whatever it holds. */
export interface Difference {
  /** On each side, where it is or would be. A drive may spell a name in another way. */
  paths: [NameId, NameId];
  /** Null where it is missing. */
  sides: [Side | null, Side | null];
  /** Why it could not be compared. */
  problem?: string;
  /** Both paths lead to one item, so neither is a copy of the other. */
  isOneItem?: boolean;
}

export interface Report {
  /** The number of items so far. */
  compared: number;
  difference?: Difference;
  /** Files that were not read: a folder on the first side, and their names in it. */
  trusted?: [NameId, NameId[]][];
  /** The shift of their dates that was allowed for, in seconds. */
  shift?: number;
}

/** In place of a `Request`: nothing is walked, and these files are compared by their bytes. */
export interface ReadRequest {
  roots: [string, string];
  pairs: [NameId, NameId][];
}

export interface ReadReport {
  /** The number of pairs so far. The other fields tell of the last of them. */
  read: number;
  /** So it does too if only the second file cannot be read. */
  differs?: boolean;
  /** Why the first file could not be read. */
  problem?: string;
}
