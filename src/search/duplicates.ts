/** The files among some matches that have equal contents. */
import GLib from 'gi://GLib';

import type { NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import { askHelper, helperEnded } from '../platform/helpers.js';
import { Pacer } from '../platform/schedule.js';
import { requireOnDisk } from '../platform/virtual-folders.js';
import type { Match } from './matches.js';

const MAX_WORKERS = 2;
/** Starting a second process is not worth it for fewer files. */
const FILES_PER_WORKER = 500;

/** The helper's, to one list of files. */
interface Answer {
  groups: number[][];
  unread: number;
}

/** On the files of one size. */
interface Verdict {
  equal: Match[][];
  unread: number;
}

/** `bySize` has lists of files that share a size. `onProgress` gets the share of them that is done. */
export async function compareClasses(
  root: Gio.File,
  bySize: Match[][],
  cancellable: Gio.Cancellable,
  onProgress: (share: number) => void,
): Promise<Map<Match[], Verdict>> {
  if (bySize.length > 0) await requireOnDisk(root, cancellable);
  const total = bySize.reduce((sum, { length }) => sum + length, 0);
  const workers = Math.min(
    MAX_WORKERS,
    GLib.get_num_processors(),
    Math.ceil(total / FILES_PER_WORKER),
  );
  const verdicts = new Map<Match[], Verdict>();
  let done = 0;
  async function work(share: Match[][]): Promise<void> {
    const lists: NameId[][] = [];
    await new Pacer(cancellable).each(share.length, (at) =>
      lists.push(share[at].map(({ path }) => path)),
    );
    let at = 0;
    await askHelper<Answer>('duplicates', lists, { folder: root, cancellable }, (answer) => {
      const matches = share[at++];
      const equal = answer.groups.map((places) => places.map((place) => matches[place]));
      verdicts.set(matches, { equal, unread: answer.unread });
      done += matches.length;
      onProgress(done / total);
    });
    if (at < share.length) throw helperEnded();
  }
  const shares = Array.from({ length: workers }, (_none, worker) =>
    bySize.filter((_list, at) => at % workers === worker),
  );
  await Promise.all(shares.map(work));
  return verdicts;
}
