/** Goes through an index with a plan, also while the walk is still adding to it. */
import type { Extras } from '../index/find-output.js';
import type { Page } from '../index/page.js';
import type { DiskIndex } from '../index/disk-index.js';
import { type EntryTest, PAGE_ENTRIES } from '../index/page.js';
import type Gio from '../platform/gio.js';
import { Pacer, sleep } from '../platform/schedule.js';
import { ContentQueue } from './content-queue.js';
import type { ContentSearch } from './contents.js';
import type { Fit, Range } from './fuzzy.js';
import { Ranking, scoreOf } from './matches.js';
import type { Survey } from './walk.js';

/** How long to let a walk get ahead, in milliseconds. */
const WAIT = 15;

export type OnMatch = (at: number, fit: Fit) => void;

export interface NameMatcher {
  /** Tells of the matches among a page's entries from `from` up to `to`. Pages come in order. */
  scan(
    index: DiskIndex,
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
  testFor(index: DiskIndex): EntryTest;
  contents: ContentSearch | null;
  needsDetails: boolean;
  extras: Extras;
  /** It searches what git ignores, whatever the request says. */
  includesIgnored: boolean;
}

export async function scanIndex(
  survey: Survey,
  { matcher, testFor, contents }: Plan,
  cancellable: Gio.Cancellable,
  onProgress: (ranking: Ranking) => void = () => {},
): Promise<Ranking> {
  const pacer = new Pacer(cancellable);
  const { index, exclusions } = survey;
  const ranking = new Ranking(index, survey.hasDetails);
  const test = testFor(index);
  let isExcluded = exclusions.testsFor(index).hasEntry;
  const queue =
    contents &&
    new ContentQueue(contents, cancellable, ({ entry, score }) => {
      ranking.add(entry, score);
      onProgress(ranking);
    });
  let { version } = exclusions;
  let firstVersion = version;
  let number = 0;
  let from = 0;
  for (;;) {
    const page = index.pages[number];
    if (from < page.length) {
      if (version !== exclusions.version) isExcluded = exclusions.testsFor(index).hasEntry;
      version = exclusions.version;
      if (number === 0 && from === 0) firstVersion = version;
      const to = Math.min(page.length, from + (matcher.step ?? PAGE_ENTRIES));
      const onMatch: OnMatch = (at, fit) => {
        if (!test(page, at) || isExcluded(page, at)) return;
        const depth = index.depths[page.parents[at]];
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
    } else if (survey.isComplete) {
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
  if (firstVersion === exclusions.version) return ranking;
  return ranking.without(exclusions.testsFor(index).hasEntry, pacer);
}
