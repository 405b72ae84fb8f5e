/** What the archive helper is asked, as one line of JSON, and the lines that it answers with. */
import type { Plan } from '../../files/archive/names.js';
import type { ArchiveEntry, Fault, Format } from '../../files/archive/types.js';
import { type NameId, textOf } from '../../files/names.js';

/** By their endings. */
export const ARCHIVE_FORMATS = ['zip', 'tar.zst', '7z'] as const;
export type ArchiveFormat = (typeof ARCHIVE_FORMATS)[number];

/** An archive, with what has been found out about how to read it. */
export interface Opening {
  uri: string;
  password?: string;
  usesSevenZip?: boolean;
}

export interface Listing extends Opening {
  task: 'list' | 'find parts';
}

/** Into the current folder. */
export interface Unpacking extends Opening {
  task: 'unpack';
  /** Without it, the entries' own names must all be fit for use. */
  plan?: Plan;
  /** Places in the listing, if not all are to be unpacked, each with its entry's key. */
  wanted?: [index: number, summary: string][];
  /** In bytes. */
  room: number | null;
}

export interface Packing {
  task: 'pack';
  archive: NameId;
  format: ArchiveFormat;
  files: [source: NameId, path: NameId][];
  /** In bytes. */
  total: number;
}

export type Order = Listing | Unpacking | Packing;

export interface Report {
  format?: Format;
  /** The URIs of its volumes. */
  parts?: string[];
  /** The next ones of a listing. */
  entries?: ArchiveEntry[];
  progress?: [bytes: number, total: number];
  fault?: Fault;
  /** The last line. These count what is no folder, and what was left out. */
  end?: { files: number; special: number };
}

/** Equal for one entry, whichever program has listed it. */
export const keyOfEntry = ({ path, kind, size }: ArchiveEntry) =>
  `${textOf(path).normalize().replace(/\/$/, '')} ${kind === 'file' ? size : 0}`;
