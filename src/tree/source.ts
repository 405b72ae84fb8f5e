import type { Access, Listing } from '../files/listing.js';
import type { NameId } from '../files/names.js';
import type { Changes } from '../files/watcher.js';
import type Gio from '../platform/gio.js';
import type { Scope } from '../platform/scope.js';
import type { Signal } from '../platform/signal.js';

/** Why a file has its row in a tree of matches. */
export interface Match {
  isFolder: boolean;
  /** It is there only because of something below it. */
  isContext?: boolean;
  /** It has been deleted, and has its row to say so. */
  isGone?: boolean;
  /** It is gone, and only keeps the place of a row in the other pane. It is never selected. */
  isPlaceholder?: boolean;
  /** If these are known, sorting by them needs no `stat`. */
  size?: number;
  modified?: number;
  /** It stands for the size in that order. In a flat list, those of one rank are shown as a group. */
  rank?: number;
}

/** Where the files of one folder come from. */
export interface Source {
  readonly changed: Signal<[Changes]>;
  readonly access: Access;
  /** Throws if the folder cannot be listed. `attribute` is one more to read for each file. */
  list(attribute?: string): Promise<Listing>;
  /** Throws if the latest listing, which gave so many files, broke off without saying so. */
  confirmListing?(count: number): Promise<void>;
  /** Looks at one name. Null if the file is gone; undefined if there is no telling. */
  query(id: NameId): Promise<Gio.FileInfo | null | undefined>;
  /** Reports a change if the folder's path leads to another one now. */
  verify?(): void;
  /** Only a source of matches has these. It hides nothing, since its search has chosen already. */
  readonly matches?: {
    /** All matches are rows of the root, which do not expand. Their ids are paths below it. */
    readonly isFlat: boolean;
    get(id: NameId): Match | undefined;
    /** Whether that folder opens to matches, rather than to all that it holds. */
    isNarrowed(id: NameId): boolean;
    /** Whether that folder holds anything that its rows leave out, or cannot be read. */
    omitsContents(id: NameId): Promise<boolean>;
  };
}

/** The source ends with `scope`. */
export type SourceFactory = (folder: Gio.File, scope: Scope) => Source;
