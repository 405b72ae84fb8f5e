/** What the engine tells the user interface, and what it asks of it. */
import type { FileList } from '../files/file-list.js';
import type Gio from '../platform/gio.js';
import type { Stat } from './disk/disk.js';
import type { Step } from './history/history.js';
import type { Adaptation } from './drives/name-rules.js';
import type { Outcome } from './jobs/outcomes.js';

export type ConflictChoice = 'skip' | 'keep-both' | 'replace' | 'merge';

export interface ConflictSide extends Pick<Stat, 'kind' | 'size'> {
  file: Gio.File;
  /** Seconds since 1970; null where the location does not tell. */
  modified: number | null;
}

export interface Conflict {
  incoming: ConflictSide;
  existing: ConflictSide;
  /** Only these may be offered. */
  choices: ConflictChoice[];
  /** Whether Replace moves the existing item to the Trash. If not, the dialog must say so. */
  recoverable: boolean;
}

export interface Failure {
  file: Gio.File;
  /** What could not be done: "Could not copy “a”". */
  title: string;
  cause: string;
}

/** A name that the target cannot hold, and the one that the file would get there. */
export interface UnsupportedName extends Adaptation {
  file: Gio.File;
}

/** In bytes. */
export interface SpaceShortage {
  folder: Gio.File;
  needed: number;
  free: number;
}

/** With `all`, the job's later questions of the same kind get the same answer. */
export interface Answer<Choice> {
  choice: Choice | 'cancel';
  all?: boolean;
}

/** The job that has a question. */
export interface Asker {
  readonly cancellable: Gio.Cancellable;
}

/** A job asks one question at a time. Close its dialog if `job.cancellable` is cancelled. */
export interface Decisions {
  conflict(conflict: Conflict, job: Asker): Promise<Answer<ConflictChoice>>;
  failure(failure: Failure, job: Asker): Promise<Answer<'retry' | 'skip'>>;
  unsupportedName(unsupportedName: UnsupportedName, job: Asker): Promise<Answer<'adapt' | 'skip'>>;
  shortage(shortage: SpaceShortage, job: Asker): Promise<Answer<'retry' | 'proceed'>>;
  /** Null skips the archive. */
  password(archive: Gio.File, wasWrong: boolean, job: Asker): Promise<string | null>;
  /** `delete` removes the item for good. `warning` says why that may lose more than it seems to. */
  trashUnavailable(
    file: Gio.File,
    job: Asker,
    warning?: string,
  ): Promise<Answer<'delete' | 'skip'>>;
}

export interface Result {
  /** What now exists because of the job, in order: the place for the cursor. */
  created: FileList;
  moved: { from: Gio.File; to: Gio.File }[];
  /** Those of them that are folders, or links that may lead to one. */
  movedFolders: { from: Gio.File; to: Gio.File }[];
  /** Those of them that are folders of which something was left behind. */
  movedInPart: { from: Gio.File; to: Gio.File }[];
  /** What went to the Trash or was deleted. */
  removed: FileList;
  /** What was deleted for good. */
  deleted: FileList;
  /** The folders whose entries changed. */
  touched: Gio.File[];
  /** Every item of the job is in exactly one of these. */
  outcomes: Record<Outcome, FileList>;
  /** There may be several for one item, of files inside it. */
  failures: Failure[];
  cancelled: boolean;
  /** One line of plain text for a toast. */
  summary: string;
  /** The step that a toast's Undo button undoes; null if there is none. */
  step: Step | null;
}

/** A failure that the engine words itself. */
export class Refusal extends Error {}
