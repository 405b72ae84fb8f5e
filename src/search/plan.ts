import { can } from '../files/location.js';
import type { NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { ContentSearch } from './contents.js';
import { entryTestOf, needsDetails } from './filters.js';
import { PatternMatcher } from './pattern-matcher.js';
import { asksFor, BadQuery, parseQuery, type Query, tokensOf } from './query/parse.js';
import type { Plan } from './scan.js';
import type { SearchMemory } from './search-memory.js';
import type { WalkOptions } from './walk.js';
import { WordMatcher } from './word-matcher.js';

/** In the order of the field's menu. */
export const MODES = ['fuzzy', 'glob', 'regex', 'contents'] as const;
export type Mode = (typeof MODES)[number];

export interface SearchRequest {
  text: string;
  mode: Mode;
  showHidden: boolean;
  skipIgnored: boolean;
  readsDocuments: boolean;
  /** The time of the measurement that `is:new` goes by, if not the latest. */
  since?: number;
  /** The items below the root that `copy-in:` checks, if not all. */
  only?: NameId[];
}

export function requestFor(
  text: string,
  settings: Gio.Settings,
  mode: Mode = 'fuzzy',
): SearchRequest {
  return {
    text,
    mode,
    showHidden: settings.get_boolean('show-hidden'),
    skipIgnored: settings.get_boolean('skip-git-ignored'),
    readsDocuments: settings.get_boolean('search-documents'),
  };
}

export const asksForCopies = ({ text, mode }: SearchRequest) =>
  mode === 'fuzzy' && tokensOf(text).some(({ key }) => key === 'copy-in');

/** Throws a `BadQuery` if the text is to blame. Only the default mode has filters. */
export async function planOf(
  root: Gio.File,
  { text, mode, readsDocuments, since }: SearchRequest,
  memory: SearchMemory,
): Promise<Plan> {
  if (mode === 'glob' || mode === 'regex') {
    return {
      matcher: new PatternMatcher(text, mode === 'glob'),
      testFor: () => () => true,
      contents: null,
      needsDetails: false,
      extras: {},
      includesIgnored: false,
    };
  }
  const query: Query =
    mode === 'contents'
      ? { words: [], filters: [{ key: 'text', text, isExcluded: false }] }
      : parseQuery(text);
  const texts = query.filters.filter((filter) => filter.key === 'text');
  // An opening quote alone asks for nothing yet.
  const isEmpty = query.words.length + query.filters.length === 0;
  const summary = asksFor(query, 'new') ? await memory.summary(since) : null;
  if (asksFor(query, 'new') && !summary?.knowsPaths)
    throw new BadQuery(
      _('“is:new” needs an earlier measurement. Show the folder sizes now, and ask again later.'),
    );
  return {
    matcher: new WordMatcher(query.words),
    testFor: (index) => (isEmpty ? () => false : entryTestOf(query, summary?.newIn(index))),
    contents: texts.length > 0 ? new ContentSearch(root, texts, readsDocuments) : null,
    needsDetails: needsDetails(query),
    extras: { findsBroken: asksFor(query, 'broken'), findsEmpty: asksFor(query, 'empty') },
    // What fills a disk is mostly there.
    includesIgnored: asksFor(query, 'new') || query.filters.some(({ key }) => key === 'size'),
  };
}

export function walkOptionsOf(root: Gio.File, request: SearchRequest, plan: Plan): WalkOptions {
  return {
    ...plan.extras,
    showHidden: request.showHidden,
    skipIgnored: request.skipIgnored && !plan.includesIgnored,
    // A server tells sizes and dates with the names.
    hasDetails: plan.needsDetails || !can('walk', root),
  };
}
