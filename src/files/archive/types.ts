/** What every reader of archives gives, and how it can fail. */
import type { Piece } from '../../platform/raw-file.js';
import type { NameId } from '../names.js';

/** `single` is a compressed file that is no archive. */
export type Format =
  'zip' | 'tar' | '7z' | 'rar' | 'rar5' | 'iso' | 'udf' | 'cpio' | 'ar' | 'cab' | 'single';

export const FOLDER = 0o040000;
export const FILE = 0o100000;
export const LINK = 0o120000;
export const TYPE_BITS = 0o170000;

export interface ArchiveEntry {
  /** As it is stored, in whatever encoding. */
  path: NameId;
  /** Pipes and devices are `special`. */
  kind: 'file' | 'folder' | 'link' | 'hard link' | 'special';
  size: number;
  /** The permissions alone; 0 if the archive has none. */
  mode: number;
  /** Seconds since 1970, with their fraction. */
  modified: number | null;
  /** Of a link. Without it, the target is the entry's data. */
  target?: NameId;
  isEncrypted?: boolean;
  /** The archive says that its name is bytes in no encoding. */
  hasExactName?: boolean;
}

export function kindOfMode(mode: number): ArchiveEntry['kind'] {
  const type = mode & TYPE_BITS;
  if (type === FOLDER) return 'folder';
  if (type === LINK) return 'link';
  return [0o010000, 0o020000, 0o060000, 0o140000].includes(type) ? 'special' : 'file';
}

export interface Member {
  /** Its place in the archive's listing. */
  index: number;
  entry: ArchiveEntry;
  /** Each piece lasts until the next is asked for. It ends only if all has passed the checks. */
  data(): Iterable<Piece & { offset: number }>;
}

export interface Archive {
  readonly format: Format;
  entries(): Iterable<ArchiveEntry>;
  /** The entries at these places of the listing, or all, in whatever order reads best. */
  members(wanted?: Set<number>): Iterable<Member>;
}

export interface ReadOptions {
  password?: string;
  usesSevenZip?: boolean;
  onProgress?(bytes: number, total: number): void;
}

export type Fault =
  /** `password`: it needs one, or another. `names`: they must be planned from a whole listing. */
  | { reason: 'password' | 'encrypted' | 'names' | 'no archive' | 'empty' | 'no room' }
  | { reason: 'damaged' | 'damaged or wrong password' | 'unknown' | 'method'; detail: string }
  | { reason: 'no library'; detail: string }
  /** The detail is a path. */
  | { reason: 'outside' | 'changed' | 'no volume' | 'other password'; detail: NameId }
  | { reason: 'system'; detail: string; path?: NameId };

export class Faulted extends Error {
  constructor(readonly fault: Fault) {
    super(fault.reason);
  }
}

/** The details are technical, and in English as libarchive's are. */
export const damaged = (detail: string) => new Faulted({ reason: 'damaged', detail });
