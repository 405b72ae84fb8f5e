/** What the bulk helper is asked: a list of tasks as one line of JSON. Files are given by URI. */
import type { NameId } from '../../files/names.js';
import type { Stat } from '../disk/disk.js';

export interface TrashPlace {
  trash: string;
  /** What the path in a note has before the item's name. */
  prefix: NameId;
  /** How many bytes a name may have there. */
  room: number;
}

export interface TrashTask extends TrashPlace {
  kind: 'trash';
  file: string;
  /** The file is left alone unless it is still this one. */
  expected?: Stat;
}

export interface RestoreTask {
  kind: 'restore';
  file: string;
  item: string;
  /** The item is left alone unless its note still says this. */
  note: string;
}

export interface DeleteTask {
  kind: 'delete';
  file: string;
  isTrashItem: boolean;
  /** The file is left alone if it has been edited since. */
  pausedAt: number | null;
}

export type Task = TrashTask | RestoreTask | DeleteTask;

/** The helper answers with a list for the tasks that it had time for: each one's result, or null. */
export interface Results {
  trash: { item: string; note: string };
  restore: Stat;
  delete: true;
}
