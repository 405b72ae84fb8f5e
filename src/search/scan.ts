/** Goes through an index with a plan, also while the walk is still adding to it. */
import type Gio from '../platform/gio.js';
import { Pacer, sleep } from '../platform/schedule.js';
import { ContentQueue } from './content-queue.js';
import type { ContentSearch } from './contents.js';
import type { EntryTest } from './filters.js';
import type { Fit, Range } from './fuzzy.js';
import { Ranking, scoreOf } from './matches.js';
import { PAGE_ENTRIES, type NameIndex, type Page } from './name-index.js';

/** How long to let a walk get ahead, in milliseconds. */
const WAIT = 15;

export type OnMatch = (at: number, fit: Fit) => void;

export interface NameMatcher {
  /** Tells of the matches among a page's entries from `from` up to `to`. Pages come in order. */
  scan(
    index: NameIndex,
    page: Page,
    from: number,
    to: number,
    onMatch: OnMatch,
    cancellable: Gio.Cancellable,
  ): void | Promise<void>;
  /** How many entries it takes at a time, if not a whole page. */
  readonly step?: number;
  /** What to highlight in the name of a match. */
  rangesIn(name: string): Range[];
}

/** The tests that an entry must pass, from the cheapest. */
export interface Plan {
  matcher: NameMatcher;
  test: EntryTest;
  contents: ContentSearch | null;
  needsDetails: boolean;
}

/** Whether an entry is one that the index leaves out. */
function exclusionTest(index: NameIndex): EntryTest {
  // Entries come folder by folder, so the last folder's answers are nearly always the ones needed.
  let folder = -1;
  let isExcluded = false;
  let names: ReadonlySet<string> | undefined;
  return (page, at) => {
    if (page.parents[at] !== folder) {
      const { path } = index.folders[(folder = page.parents[at])];
      isExcluded = index.isExcluded(path);
      names = index.excludedIn(path);
    }
    return isExcluded || (names?.has(page.name(at)) ?? false);
  };
}

export async function scanIndex(
  index: NameIndex,
  { matcher, test, contents }: Plan,
  cancellable: Gio.Cancellable,
  onProgress: (ranking: Ranking) => void = () => {},
): Promise<Ranking> {
  const pacer = new Pacer(cancellable);
  const ranking = new Ranking(index);
  const isExcluded = exclusionTest(index);
  const queue =
    contents &&
    new ContentQueue(contents, cancellable, ({ entry, score }) => {
      ranking.add(entry, score);
      onProgress(ranking);
    });
  let exclusions = index.exclusions;
  let number = 0;
  let from = 0;
  for (;;) {
    const page = index.pages[number];
    if (from < page.length) {
      if (number === 0 && from === 0) exclusions = index.exclusions;
      const to = Math.min(page.length, from + (matcher.step ?? PAGE_ENTRIES));
      const onMatch: OnMatch = (at, fit) => {
        if (!test(page, at) || isExcluded(page, at)) return;
        const { depth } = index.folders[page.parents[at]];
        const score = scoreOf(fit, depth, page.starts[at + 1] - page.starts[at]);
        const entry = number * PAGE_ENTRIES + at;
        if (!queue) ranking.add(entry, score);
        else queue.add(page.sizes[at], () => ({ entry, score, path: index.pathOf(page, at) }));
      };
      await matcher.scan(index, page, from, to, onMatch, cancellable);
      from = to;
      await queue?.waitForRoom();
      if (pacer.due) await pacer.rest();
    } else if (number + 1 < index.pages.length) {
      number = number + 1;
      from = 0;
    } else if (index.complete) {
      break;
    } else {
      await queue?.waitForRoom();
      await sleep(WAIT);
    }
    cancellable.set_error_if_cancelled();
    onProgress(ranking);
  }
  await queue?.finish();
  // A repository that the walk met late may ignore some of what was found.
  return exclusions === index.exclusions ? ranking : ranking.without(exclusionTest(index), pacer);
}
