/** What the user has agreed to, as it was when the plan was made. */
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import type { Stat } from '../disk/disk.js';

/** Below the source and below the target. */
type Paths = [NameId, NameId];

export interface MirrorItem {
  action: 'add' | 'replace' | 'remove';
  paths: Paths;
  /** The nearest folders above it that both sides had. */
  folders: Paths;
  /** Of all that the source has there, and the target. */
  totals: { entries: number; bytes: number }[];
  /** All that the target is to lose, by paths that begin with the item's name. */
  old: Map<NameId, Pick<Stat, 'kind' | 'size' | 'modified'>>;
  /** For some of those, the source's files that they may be, on a share that does not show it. */
  twins: [path: NameId, inSource: NameId[]][];
}

export interface MirrorOrder {
  verb: 'mirror' | 'update';
  /** Both with their links resolved. */
  source: Gio.File;
  target: Gio.File;
  items: MirrorItem[];
  /** Throws if a drive has left, or the source shows nothing. */
  requireInPlace(cancellable: Gio.Cancellable): Promise<void>;
  /** It runs as the end of the job, if every item is done. */
  onDone?(cancellable: Gio.Cancellable): Promise<void>;
}
