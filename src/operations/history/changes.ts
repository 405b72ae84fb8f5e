/** The record of what a job did. Reversing changes makes new ones, which are the way to redo. */
import { fileOf } from '../../files/file-list.js';
import type Gio from '../../platform/gio.js';
import type { Stat } from '../disk/disk.js';

/** One job can trash very many items, so their records hold URIs, as a `FileList` does. */
class TrashChange {
  /** `itemUri` is its place in the Trash. */
  constructor(
    readonly uri: string,
    readonly itemUri: string,
  ) {}

  get file(): Gio.File {
    return fileOf(this.uri);
  }
}

export class Trashed extends TrashChange {
  readonly kind = 'trashed';

  /** `note` is its record in the Trash. */
  constructor(
    uri: string,
    itemUri: string,
    readonly note: string,
  ) {
    super(uri, itemUri);
  }

  get item(): Gio.File {
    return fileOf(this.itemUri);
  }
}

export class Restored extends TrashChange {
  readonly kind = 'restored';

  constructor(
    uri: string,
    itemUri: string,
    readonly entry: Stat,
  ) {
    super(uri, itemUri);
  }
}

type OtherChange = { file: Gio.File } & (
  | { kind: 'made'; entry: Stat }
  /** An empty file or folder was removed. */
  | { kind: 'unmade'; entry: Stat }
  | { kind: 'renamed'; from: Gio.File; entry: Stat }
  /** With `partly`, some of the folder stayed behind. */
  | { kind: 'moved'; from: Gio.File; entry: Stat; partly?: boolean }
  | { kind: 'copied'; from: Gio.File; print: string; sourcePrint: string }
  /** An untouched copy of `from` was deleted. */
  | { kind: 'uncopied'; from: Gio.File }
  | { kind: 'mode'; before: number; after: number }
);

export type Change = Trashed | Restored | OtherChange;

/** That of the change's `file`. */
export const uriChangedBy = (change: Change) =>
  change instanceof TrashChange ? change.uri : change.file.get_uri();

/** All that reversing the changes would touch, but for the Trash. */
export function* urisChangedBy(changes: Change[]): Generator<string> {
  for (const change of changes) {
    yield uriChangedBy(change);
    if ('from' in change) yield change.from.get_uri();
  }
}
