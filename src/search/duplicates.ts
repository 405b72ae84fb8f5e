/** The files among some matches that have equal contents. */
import type Gio from '../platform/gio.js';
import { groupedBy } from '../platform/lists.js';
import { Pacer } from '../platform/schedule.js';
import { requireOnDisk } from '../platform/virtual-folders.js';
import { type Hasher, type Sample } from './hashing/hasher.js';
import type { Match } from './matches.js';

/** On the files of one size. */
export interface Verdict {
  equal: Match[][];
  unread: number;
}

/** Hard links are one file, which goes by the first of its names. */
function oneNameEach(samples: Sample<Match>[]): Sample<Match>[] {
  const names = groupedBy(samples, ({ identity }) => identity);
  if (names.size === samples.length) return samples;
  return [...names.values()].map((all) => all.reduce((a, b) => (a.address < b.address ? a : b)));
}

/** `bySize` has lists of files that share a size. With `readsAllNames`, hard links are compared too. */
export async function compareClasses(
  root: Gio.File,
  bySize: Match[][],
  hasher: Hasher,
  cancellable: Gio.Cancellable,
  onProgress: (share: number) => void,
  readsAllNames = false,
): Promise<Map<Match[], Verdict>> {
  if (bySize.length > 0) await requireOnDisk(root, cancellable);
  const samples = await hasher.samplesOf(root, bySize.flat(), cancellable);
  const pacer = new Pacer(cancellable);
  const classes: Sample<Match>[][] = [];
  let taken = 0;
  await pacer.each(bySize.length, (at) => {
    const names = samples.slice(taken, (taken += bySize[at].length));
    classes.push(readsAllNames ? names : oneNameEach(names));
  });
  const equal = await hasher.equalAmong(
    classes,
    ({ length }) => length > 1,
    cancellable,
    onProgress,
  );
  const equalBySize = groupedBy(equal, ([{ size }]) => size);
  const verdicts = new Map<Match[], Verdict>();
  await pacer.each(bySize.length, (at) => {
    const groups = equalBySize.get(classes[at][0].size) ?? [];
    verdicts.set(bySize[at], {
      equal: groups.map((group) => group.map(({ file }) => file)),
      unread: classes[at].filter(({ problem }) => problem && problem !== 'gone').length,
    });
  });
  return verdicts;
}
