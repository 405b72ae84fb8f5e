/** How a rule makes new names of old ones. docs/tidying.md has its language. */
import GLib from 'gi://GLib';

import { idFromText, losslessTextOf, type NameId } from '../../files/names.js';
import { Explanation, messageOf } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { replaceMatches } from '../../platform/native.js';
import { stemLength } from '../../files/naming.js';

export const LETTER_CASES = ['keep', 'lower', 'upper', 'title'] as const;

export interface Rule {
  /** If it is empty, the whole name is replaced. */
  find: string;
  replace: string;
  isRegex: boolean;
  includesEndings: boolean;
  letterCase: (typeof LETTER_CASES)[number];
  firstNumber: number;
}

export interface Subject {
  name: NameId;
  isFolder: boolean;
  /** Seconds since 1970. */
  modified?: number;
  taken?: number;
  /** What it shares with its companions: the date taken or else modified, and the type's name. */
  date?: number;
  type?: string;
}

/** What has to be found out about the files. */
export type Need = 'modified' | 'taken' | 'date' | 'type';

const DATE_PARTS = ['year', 'month', 'day'];
const NEEDS: Need[] = ['modified', 'taken', 'date', 'type'];

const FIELD = /\{\{|\{(n+|name|modified|taken|year|month|day|type)\}|\$(\d|\$)|\\(\d)|[^]/gu;
/** Bytes that are not UTF-8 travel through GLib as the last private characters. */
const STRAY_SHIFT = 0x10fe00 - 0xdc00;

const shifted = (text: string, pattern: RegExp, by: number) =>
  text.replace(pattern, (found) => String.fromCodePoint((found.codePointAt(0) ?? 0) + by));

/** Year, month and day on the local clock. Null if there is no date, or none of a real year. */
export function partsOfDate(seconds?: number): string[] | null {
  const date = new Date((seconds ?? NaN) * 1000);
  const year = date.getFullYear();
  if (!(year >= 1 && year <= 9999)) return null;
  return [year, date.getMonth() + 1, date.getDate()].map((part) => String(part).padStart(2, '0'));
}

function inCase(text: string, letterCase: Rule['letterCase']): string {
  if (letterCase === 'keep') return text;
  if (letterCase === 'upper') return text.toLocaleUpperCase();
  const lower = text.toLocaleLowerCase();
  if (letterCase === 'lower') return lower;
  return lower.replace(/(?<![\p{L}\p{M}\d'’])\p{L}/gu, (letter) => letter.toLocaleUpperCase());
}

/** It throws an `Explanation` for a rule that makes no sense, or takes too long. */
export class Renamer {
  readonly needs: Need[];
  #regex: GLib.Regex | null;
  #pieces: RegExpMatchArray[];

  constructor(private readonly rule: Rule) {
    const { isRegex, replace } = rule;
    const find = rule.find.normalize();
    // A pattern that names only folders leaves the name as it is.
    const keepsName = !find && /(^|\/)$/.test(replace);
    this.#pieces = [...(keepsName ? `${replace}{name}` : replace).matchAll(FIELD)];
    this.needs = NEEDS.filter((need) =>
      this.#pieces.some(([, field]) => (DATE_PARTS.includes(field) ? 'date' : field) === need),
    );
    // Not JavaScript's own, which nothing stops once it runs away.
    const pattern = isRegex ? find : find.replace(/[!-/:-@[-`{-~]/g, '\\$&');
    const { RegexCompileFlags, RegexMatchFlags } = GLib;
    this.#regex = find
      ? this.#tried(() =>
          GLib.Regex.new(pattern, RegexCompileFlags.DEFAULT, RegexMatchFlags.DEFAULT),
        )
      : null;
  }

  /** `index` counts from 0. Slashes in the result lead into folders. Null if it lacks a date. */
  nameFor(subject: Subject, index: number): NameId | null {
    const { includesEndings, letterCase, isRegex, firstNumber } = this.rule;
    if (this.needs.some((need) => need !== 'type' && !partsOfDate(subject[need]))) return null;
    const whole = shifted(
      losslessTextOf(subject.name),
      /[\udc80-\udcff]/gu,
      STRAY_SHIFT,
    ).normalize();
    const cut = includesEndings ? whole.length : stemLength(whole, subject.isFolder);
    const stem = whole.slice(0, cut);
    const regex = this.#regex;
    const literal = (text: string) => (regex ? text.replaceAll('\\', '\\\\') : text);
    const replacement = this.#pieces
      .map(([text, field, dollar, group = dollar]) => {
        if (text === '{{') return '{';
        if (field === 'name') return literal(stem);
        if (field === 'modified' || field === 'taken')
          return partsOfDate(subject[field])?.join('-');
        if (DATE_PARTS.includes(field))
          return partsOfDate(subject.date)?.[DATE_PARTS.indexOf(field)];
        if (field === 'type') return literal(subject.type ?? '');
        if (field) return String(firstNumber + index).padStart(field.length, '0');
        if (!group || !isRegex || !regex) return literal(text);
        return group === '$' ? '$' : `\\g<${group}>`;
      })
      .join('');
    const replaced = regex
      ? this.#tried(() => replaceMatches(regex, stem, replacement))
      : replacement;
    // An ending alone is no name.
    if (/(^|\/)$/.test(replaced)) return '';
    const name = inCase(replaced, letterCase) + whole.slice(cut);
    // Merely another normal form is no new name.
    if (name === whole) return subject.name;
    return idFromText(shifted(name, /[\u{10fe80}-\u{10feff}]/gu, -STRAY_SHIFT));
  }

  #tried<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      const cause = messageOf(error).replace(/^.*: /s, '');
      throw new Explanation(format(_('This regular expression cannot be used: %s'), cause));
    }
  }
}
