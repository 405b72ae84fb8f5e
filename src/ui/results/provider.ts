import type { DiskChange } from '../../files/disk-change.js';
import type { Files } from '../../files/file-list.js';
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import type { Progress } from '../../platform/progress.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane, RemovalCheck } from '../pane/pane.js';
import type { Page } from '../pane/root-page.js';
import type { RowState } from '../view/row-state.js';
import type { Narrowing } from './narrowing.js';

/** One kind of results that a pane can show in place of its whole tree. */
export interface Provider {
  /** Begins to find them. All that it does must end with the host's scope. */
  start(host: ProviderHost): void;
  /** With null, the user has asked for a refresh. */
  update?(change: DiskChange | null): void;
  /** Adds notes or badges to one of its rows, whose path is below the root. */
  decorate?(row: RowState, path: NameId): void;
  summarize(): Summary;
  /** Tells whether it has made something of a double click, which then opens nothing. */
  activate?(entry: Entry): boolean;
  /** The file in the other pane that this row was compared with. */
  counterpartOf?(entry: Entry): Gio.File | null;
  /** Tests these results against the disk again. Those that fail lose their rows, and are counted. */
  dropMismatches?(uris: string[], cancellable: Gio.Cancellable): Promise<number>;
  /** Is asked before any of its rows goes to the Trash or is deleted. */
  checkRemoval?(files: Files): Promise<RemovalCheck>;
}

export interface ProviderHost {
  readonly pane: Pane;
  readonly scope: Scope;
  /** Takes the files that are to have rows. */
  readonly rows: Narrowing;
  /** Call it when the summary has changed. */
  describe(): void;
}

/** The status line has the counts, then the progress or its gaps, and then the remarks. */
export interface Summary {
  counts: (string | false)[];
  progress: Progress;
  remarks?: (string | false | undefined)[];
  /** What to say if there are no rows. */
  emptyPage: Page | null;
}
