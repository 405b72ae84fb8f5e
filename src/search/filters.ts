/** The filters that an index can answer: all but `text:` and `copy-in:`. */
import { kindOfEnding } from '../files/kinds.js';
import {
  type EntryTest,
  IS_BROKEN,
  IS_EMPTY,
  IS_FILE,
  IS_LINK,
  isRealFolder,
} from '../index/page.js';
import type { Condition, Query, State } from './query/parse.js';

const isFile: EntryTest = (page, at) => (page.flags[at] & IS_FILE) !== 0;
const isFolder: EntryTest = (page, at) => isRealFolder(page.flags[at]);

const STATE_TESTS: Record<Exclude<State, 'new'>, EntryTest> = {
  file: isFile,
  // The contents are compared afterwards.
  duplicate: isFile,
  folder: isFolder,
  link: (page, at) => (page.flags[at] & IS_LINK) !== 0,
  broken: (page, at) => (page.flags[at] & IS_BROKEN) !== 0,
  empty: (page, at) =>
    isFile(page, at) ? page.sizes[at] === 0 : (page.flags[at] & IS_EMPTY) !== 0,
};

function testOf(
  condition: Exclude<Condition, { key: 'text' | 'copy-in' }>,
  isNew: EntryTest,
): EntryTest {
  switch (condition.key) {
    case 'size': {
      const { from, to } = condition.span;
      return (page, at) => isFile(page, at) && page.sizes[at] >= from && page.sizes[at] < to;
    }
    case 'modified': {
      const { from, to } = condition.span;
      return (page, at) => page.times[at] >= from && page.times[at] < to;
    }
    case 'ext': {
      const { endings } = condition;
      const lastParts = new Set(endings.map((ending) => ending.split('.').at(-1)));
      const hasEnding = (name: string) => endings.some((ending) => name.endsWith(`.${ending}`));
      const areSimple = !endings.join().includes('.');
      return (page, at) =>
        lastParts.has(page.ending(at)) &&
        (areSimple || hasEnding(page.name(at).normalize().toLowerCase()));
    }
    case 'type': {
      const kinds = new Set<string | undefined>(condition.kinds);
      return (page, at) => kinds.has(kindOfEnding(page.ending(at)));
    }
    case 'is': {
      const tests = condition.states.map((state) => (state === 'new' ? isNew : STATE_TESTS[state]));
      return tests.reduce((a, b) => (page, at) => a(page, at) || b(page, at));
    }
  }
}

/**
 * Acting on a folder reaches all that it holds, and an old folder may hold new files. So a folder
 * matches only by its name, or where folders are asked for.
 */
function takesFolders({ words, filters }: Query): boolean {
  const asksForThem = filters.some(
    (filter) =>
      filter.key === 'is' &&
      (filter.isExcluded
        ? filter.states.includes('file')
        : filter.states.includes('folder') || filter.states.includes('empty')),
  );
  const isByName =
    words.some((word) => !word.isExcluded) && filters.every(({ key }) => key === 'is');
  return asksForThem || isByName;
}

export function entryTestOf(query: Query, isNew: EntryTest = () => false): EntryTest {
  const tests: EntryTest[] = takesFolders(query) ? [] : [(page, at) => !isFolder(page, at)];
  for (const filter of query.filters) {
    if (filter.key === 'text' || filter.key === 'copy-in') {
      tests.push(isFile);
    } else {
      const test = testOf(filter, isNew);
      tests.push(filter.isExcluded ? (page, at) => !test(page, at) : test);
    }
  }
  return tests.length > 0
    ? tests.reduce((a, b) => (page, at) => a(page, at) && b(page, at))
    : () => true;
}

/** Whether the walk must ask for each entry's size and date, which makes it three times slower. */
export function needsDetails({ filters }: Query): boolean {
  return filters.some((filter) =>
    filter.key === 'is'
      ? filter.states.some((state) => state === 'empty' || state === 'duplicate')
      : !['ext', 'type'].includes(filter.key),
  );
}
