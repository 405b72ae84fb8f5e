/** The default mode's language: words, globs, phrases, exclusions and filters. See docs/finding.md. */
import { KINDS, type Kind } from '../../files/kinds.js';
import { printable } from '../../files/names.js';
import { Explanation } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { readDate } from './dates.js';
import { readSize } from './sizes.js';
import type { Span } from './span.js';

/** A problem with what was typed. */
export class BadQuery extends Explanation {}

export const STATES = ['folder', 'file', 'link', 'broken', 'empty', 'new', 'duplicate'] as const;
export type State = (typeof STATES)[number];

export interface Word {
  text: string;
  isQuoted: boolean;
  isExcluded: boolean;
}

export type Condition =
  | { key: 'size' | 'modified'; span: Span }
  | { key: 'ext'; endings: string[] }
  | { key: 'type'; kinds: Kind[] }
  | { key: 'is'; states: State[] }
  | { key: 'text'; text: string }
  /** A copy in any of the places will do. */
  | { key: 'copy-in'; places: string[] };

export type FilterKey = Condition['key'];
export type Filter = Condition & { isExcluded: boolean };

/** A word or a filter, with its place in the field. */
export interface Token extends Word {
  key: FilterKey | null;
  start: number;
  end: number;
  /** Null for a word, and for a filter that makes no sense. */
  condition: Condition | null;
}

export interface Query {
  words: Word[];
  filters: Filter[];
}

// Inside quotes, two of them stand for one. Quotes that are not closed yet run to the end.
const TOKEN =
  /(!(?=\S))?(?:(size|modified|ext|type|is|text|copy-in)[:：])?(?:"((?:[^"]|"")*)"?|[“„«]([^“”»]*)[“”»]?|(\S*))/iy;
/** A size or a date may have so many spaces in it, as `5 Mar 2019 .. 7 Mar 2019` does. */
const MAX_SPACES = 6;

export const PLACE_SEPARATOR = '|';

/** Their values are taken as they stand, and end at a space. */
const isVerbatim = (key: FilterKey) => key === 'text' || key === 'copy-in';

const SYNONYMS: Record<string, string | undefined> = {
  photo: 'image',
  picture: 'image',
  movie: 'video',
  film: 'video',
  music: 'audio',
  sound: 'audio',
  doc: 'document',
  source: 'code',
  dir: 'folder',
  directory: 'folder',
  symlink: 'link',
  dupe: 'duplicate',
  dup: 'duplicate',
};

/** A list of some of `known`, each perhaps by another name or in the plural; or null. */
function listOf<T extends string>(text: string, known: readonly T[]): T[] | null {
  const items = text.toLowerCase().split(/\s*[,;|]\s*/);
  const found = items.filter(Boolean).map((item) => {
    const word = item.replace(/ies$/, 'y').replace(/s$/, '');
    return known.find((each) => each === (SYNONYMS[word] ?? SYNONYMS[item.slice(0, -1)] ?? word));
  });
  return found.length > 0 && found.every(Boolean) ? (found as T[]) : null;
}

function conditionOf(key: FilterKey, text: string): Condition | null {
  if (key === 'size' || key === 'modified') {
    const span = key === 'size' ? readSize(text) : readDate(text);
    return span && { key, span };
  }
  if (key === 'text') return text.trim() ? { key, text } : null;
  if (key === 'copy-in') {
    const places = text.split(PLACE_SEPARATOR).filter(Boolean);
    return places.length > 0 ? { key, places } : null;
  }
  if (key === 'ext') {
    const items = text
      .normalize()
      .toLowerCase()
      .split(/[\s,;|]+/);
    const endings = items.map((item) => item.replace(/^\*?\./, '')).filter(Boolean);
    return endings.length > 0 && !/[*?/]/.test(endings.join()) ? { key, endings } : null;
  }
  // People mix the two up, and no word belongs to both.
  const kinds = listOf(text, KINDS);
  const states = listOf(text, STATES);
  return kinds ? { key: 'type', kinds } : states && { key: 'is', states };
}

/** Takes as many of the following words as belong to the value: `> 1.5 GB`, or `jpg, png`. */
function extend(token: Token, key: FilterKey, field: string): void {
  const value = token.text;
  const rest = field.slice(token.end);
  for (const { index, 0: word } of [...rest.matchAll(/\S+/g)].slice(0, MAX_SPACES)) {
    const isList = key !== 'size' && key !== 'modified';
    if (isList && token.text !== '' && !token.text.endsWith(',')) return;
    if (/^!|^\p{L}+[:：]/u.test(word)) return;
    const text = (value + rest.slice(0, index + word.length)).trim();
    const condition = conditionOf(key, text);
    const end = field.length - rest.length + index + word.length;
    if (condition) Object.assign(token, { text, condition, end });
    if (isVerbatim(key) || (isList && !condition)) return;
  }
}

export function tokensOf(field: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < field.length;) {
    TOKEN.lastIndex = start;
    const [all, sign, name, straight, curly, bare] = TOKEN.exec(field) as (string | undefined)[];
    if (!all) {
      start++;
      continue;
    }
    const key = (name?.toLowerCase() ?? null) as FilterKey | null;
    const text = straight?.replaceAll('""', '"') ?? curly ?? bare ?? '';
    const token = {
      key,
      text,
      isQuoted: bare === undefined,
      isExcluded: sign !== undefined,
      start,
      end: start + all.length,
      condition: key && conditionOf(key, text),
    };
    if (key && !token.isQuoted && (!isVerbatim(key) || !text)) extend(token, key, field);
    if (key || text) tokens.push(token);
    start = token.end;
  }
  return tokens;
}

function problemWith(key: FilterKey, text: string): string {
  const examples = {
    size: 'size:>2M, size:10k..1.5GB',
    modified: 'modified:today, modified:7d, modified:<2020, modified:2024-03-01',
    ext: 'ext:jpg,png',
    type: KINDS.map((kind) => `type:${kind}`).join(', '),
    is: STATES.map((state) => `is:${state}`).join(', '),
    text: 'text:word, text:"two words"',
    'copy-in': 'copy-in:~, !copy-in:"~/My Photos|/mnt/backup"',
  }[key];
  if (!text.trim()) return format(_('“%1$s” needs a value. Examples: %2$s'), `${key}:`, examples);
  const sentence = {
    size: _('“%1$s” is not a size. Examples: %2$s'),
    modified: _('“%1$s” is not a date or an age. Examples: %2$s'),
    ext: _('“%1$s” is not an ending. Examples: %2$s'),
  }[key as string];
  const problem = format(
    sentence ?? _('“%1$s” is not one of these: %2$s'),
    printable(text),
    examples,
  );
  return `${problem}\n${_('To find such a name, put it in quotes.')}`;
}

/** Throws a `BadQuery` for a filter that makes no sense. */
export function parseQuery(field: string): Query {
  const query: Query = { words: [], filters: [] };
  for (const { key, text, condition, isQuoted, isExcluded } of tokensOf(field)) {
    if (!key) query.words.push({ text, isQuoted, isExcluded });
    else if (
      condition?.key === 'is' &&
      condition.states.includes('duplicate') &&
      (isExcluded || condition.states.length > 1)
    )
      throw new BadQuery(_('Write “is:duplicate” as a filter of its own, with no “!”.'));
    else if (condition) query.filters.push({ ...condition, isExcluded });
    else throw new BadQuery(problemWith(key, text));
  }
  return query;
}

export const asksFor = ({ filters }: Query, state: State) =>
  filters.some((filter) => filter.key === 'is' && filter.states.includes(state));

/** As `asksFor`, for a field that may make no sense. */
export const mentions = (field: string, state: State) =>
  tokensOf(field).some(
    ({ condition }) => condition?.key === 'is' && condition.states.includes(state),
  );

/** As a filter's value must be written. */
export function quoted(text: string): string {
  return /^[^\s"“„«]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** The field with `filter` in the place of those that have one of the `keys`. It may be empty. */
export function withFilter(field: string, keys: FilterKey[], filter: string): string {
  const pieces = tokensOf(field).map(({ key, isExcluded, isQuoted, text, start, end }) => {
    if (key && keys.includes(key) && !isExcluded) return null;
    const piece = field.slice(start, end);
    // Quotes that are still open would swallow the filter.
    return isQuoted && text && piece.split('"').length % 2 === 0 ? `${piece}"` : piece;
  });
  pieces[pieces.includes(null) ? pieces.indexOf(null) : pieces.length] = filter;
  return pieces.filter(Boolean).join(' ');
}
