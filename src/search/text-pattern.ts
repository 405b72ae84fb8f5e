/** Text to find inside files: with any accents, any kind of space, and in any encoding. */
import {
  decodeAs,
  encodeAs,
  MULTI_BYTE,
  SINGLE_BYTE,
  type LegacyEncoding,
} from '../files/encoding.js';
import { hasSpellings, spellingsOf, withoutAccents } from '../files/accents.js';
import { hasCapital, type Range } from './fuzzy.js';

const SOFT_HYPHEN = '\u00ad';
const SPACES = [...' \t\u00a0\u2009\u202f\u3000'];
/** Accents that follow their letter, Hebrew and Arabic vowel marks, and the soft hyphen. */
const MARKS = '[\\u0300-\\u036f\\u05b0-\\u05c2\\u064b-\\u0652\\u00ad]';
const MARKS_IN_UTF8 =
  '[\\xcc\\xcd][\\x80-\\xbf]|\\xd6[\\xb0-\\xbf]|\\xd7[\\x80-\\x82]|\\xd9[\\x8b-\\x92]|\\xc2\\xad';
/** The zeros of UTF-16 and UTF-32, and the bytes of their commonest accents. */
const WIDE_FILLING = '[\\x00-\\x03\\x08\\x0c]';
/** ISO-2022-JP turns from one script to another with these. */
const ESCAPES = '\\x1b[$(][@BJ]';
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/;
/** `grep` refuses long patterns, so it gets only so many letters. */
const MAX_LETTERS = 24;

const anyOf = (choices: string[]) => `(?:${[...new Set(choices)].join('|')})`;
const hex = (bytes: number[]) =>
  bytes.map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');

/** Sequences that differ only in their last byte share a class, which is much quicker to match. */
function anyOfBytes(sequences: number[][]): string {
  const lastBytes = new Map<string, Set<number>>();
  for (const bytes of sequences) {
    const start = hex(bytes.slice(0, -1));
    lastBytes.set(start, (lastBytes.get(start) ?? new Set<number>()).add(bytes[bytes.length - 1]));
  }
  return anyOf([...lastBytes].map(([start, last]) => `${start}[${hex([...last])}]`));
}

const inUtf8 = (text: string) => [...new TextEncoder().encode(text)];

function inWideEncodings(text: string): number[][] {
  const units = text.split('').map((unit) => [unit.charCodeAt(0) & 0xff, unit.charCodeAt(0) >> 8]);
  return [units.flat(), units.flatMap(([low, high]) => [high, low])];
}

let singleBytes: Map<string, number[][]> | undefined;

function inLegacyEncodings(text: string): number[][] {
  if (!singleBytes) {
    singleBytes = new Map();
    const high = Uint8Array.from({ length: 0x80 }, (_none, at) => 0x80 + at);
    for (const encoding of Object.keys(SINGLE_BYTE) as LegacyEncoding[]) {
      // Line feeds keep them apart, since iconv would join a Hebrew letter and its mark.
      const table = decodeAs(Uint8Array.from([...high].flatMap((byte) => [byte, 0x0a])), encoding);
      for (const [at, character] of table.split('\n').entries())
        singleBytes.set(character, [...(singleBytes.get(character) ?? []), [0x80 + at]]);
    }
  }
  const isLatin = /^\p{Script=Latin}/u.test(text);
  const multiByte = (isLatin ? [] : (Object.keys(MULTI_BYTE) as LegacyEncoding[]))
    .map((encoding) => [...(encodeAs(text, encoding) ?? [])])
    .filter((bytes) => bytes.length === 2);
  const inEuc = JAPANESE.test(text) ? encodeAs(text, 'EUC-JP') : null;
  const inIso2022 = inEuc?.length === 2 ? [[...inEuc].map((byte) => byte & 0x7f)] : [];
  return [...(singleBytes.get(text) ?? []), ...multiByte, ...inIso2022];
}

export class TextPattern {
  /** Whether the patterns for `grep` stand for all of the text. */
  readonly isWhole: boolean;
  readonly regex: RegExp;
  /** Letters, and pairs such as `ss` that one letter can stand for. */
  #pieces: string[];
  #exactCase: boolean;

  /** Poppler turns the two letters of an Arabic ligature round, so in a PDF either order counts. */
  constructor(
    readonly text: string,
    { isForPdf = false } = {},
  ) {
    this.#exactCase = hasCapital(text);
    const letters = [...text.normalize().replace(new RegExp(`(?<=.)${MARKS}`, 'gu'), '')];
    const plain = letters.map((each) => (hasSpellings(each) && withoutAccents(each)) || each);
    this.#pieces =
      plain
        .join('')
        .replace(/\s+/g, ' ')
        .match(isForPdf ? /ss|ae|oe|ل[اأإآ]|./gisu : /ss|ae|oe|./gisu) ?? [];
    this.isWhole = this.#pieces.length <= MAX_LETTERS;
    const escaped = (each: string) => each.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    const spell = (spellings: string[]) => anyOf(spellings.map(escaped));
    this.regex = new RegExp(`${this.#pattern(spell, MARKS, Infinity)}${MARKS}*`, 'u');
  }

  /** For `grep -P` on bytes. It matches the text in UTF-8, and nothing else. */
  get inUtf8(): string {
    return this.#pattern((spellings) => anyOfBytes(spellings.map(inUtf8)), MARKS_IN_UTF8);
  }

  /** For `grep -P` on bytes. It matches the text in any encoding, and some other things too. */
  get inAnyEncoding(): string {
    const spell = (spellings: string[]) => {
      const others = spellings
        .filter((each) => each > '~')
        .flatMap((each) => [
          ...inLegacyEncodings(each),
          ...(each > 'ÿ' ? inWideEncodings(each) : []),
        ]);
      return anyOfBytes([...spellings.map(inUtf8), ...others]);
    };
    const escapes = JAPANESE.test(this.#pieces.join('')) ? [ESCAPES] : [];
    const pattern = this.#pattern(spell, [WIDE_FILLING, MARKS_IN_UTF8, ...escapes].join('|'));
    // In UTF-16 a letter may hold the byte of a line feed, where grep cuts it in two.
    const isCut = inWideEncodings(this.#pieces.join(''))[0].includes(0x0a);
    return isCut ? `${pattern}|\\x00|^\\xff\\xfe|^\\xfe\\xff|\\x02\\x30|\\x30\\x02` : pattern;
  }

  rangeIn(line: string): Range | null {
    const found = this.regex.exec(line);
    return found && [found.index, found.index + found[0].length];
  }

  /** `spell` gives a pattern for any of a letter's spellings, and `gap` may stand between letters. */
  #pattern(spell: (spellings: string[]) => string, gap: string, limit = MAX_LETTERS): string {
    const between = `(?:${gap})*`;
    const one = (plain: string) => spell(this.#spellings(plain));
    const patternOf = (piece: string) => {
      if (piece === ' ') return `${spell(SPACES)}(?:${gap}|${spell(SPACES)})*`;
      if ([...piece].length === 1) return one(piece);
      const letters = [...piece].map(one);
      return anyOf([
        letters.join(between),
        piece > '~' ? letters.reverse().join(between) : one(piece),
      ]);
    };
    return this.#pieces.slice(0, limit).map(patternOf).join(between);
  }

  #spellings(plain: string): string[] {
    const capital = plain.toUpperCase();
    // A letter such as Æ also begins a word in small letters.
    const isOpen = !this.#exactCase || /^[AO]e$/.test(plain);
    const cases = isOpen && capital.length === plain.length ? [plain, capital] : [plain];
    const forms = cases.flatMap((each) => [each, each.normalize('NFD'), ...spellingsOf(each)]);
    // A hyphen at the end of a line in a PDF may be either kind.
    return [...new Set(plain === '-' ? [...forms, SOFT_HYPHEN] : forms)];
  }
}
