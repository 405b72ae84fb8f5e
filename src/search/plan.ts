import type Gio from '../platform/gio.js';
import { ContentSearch } from './contents.js';
import { entryTestOf, needsDetails } from './filters.js';
import { PatternMatcher } from './pattern-matcher.js';
import { parseQuery, type Query } from './query/parse.js';
import type { Plan } from './scan.js';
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
}

/** Throws a `BadQuery` if the text is to blame. Only the default mode has filters. */
export function planOf(root: Gio.File, { text, mode, readsDocuments }: SearchRequest): Plan {
  if (mode === 'glob' || mode === 'regex') {
    const matcher = new PatternMatcher(text, mode === 'glob');
    return { matcher, test: () => true, contents: null, needsDetails: false };
  }
  const query: Query =
    mode === 'contents'
      ? { words: [], filters: [{ key: 'text', text, isExcluded: false }] }
      : parseQuery(text);
  const texts = query.filters.filter((filter) => filter.key === 'text');
  // An opening quote alone asks for nothing yet.
  const isEmpty = query.words.length + query.filters.length === 0;
  return {
    matcher: new WordMatcher(query.words),
    test: isEmpty ? () => false : entryTestOf(query),
    contents: texts.length > 0 ? new ContentSearch(root, texts, readsDocuments) : null,
    needsDetails: needsDetails(query),
  };
}
