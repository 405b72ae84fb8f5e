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
}

const FIELD = /\{\{|\{(n+|name|modified|taken)\}|\$(\d|\$)|\\(\d)|[^]/gu;
/** Bytes that are not UTF-8 travel through GLib as the last private characters. */
const STRAY_SHIFT = 0x10fe00 - 0xdc00;

const shifted = (text: string, pattern: RegExp, by: number) =>
  text.replace(pattern, (found) => String.fromCodePoint((found.codePointAt(0) ?? 0) + by));

const dayOf = (seconds?: number) =>
  seconds === undefined ? null : (GLib.DateTime.new_from_unix_local(seconds)?.format('%F') ?? null);

function inCase(text: string, letterCase: Rule['letterCase']): string {
  if (letterCase === 'keep') return text;
  if (letterCase === 'upper') return text.toLocaleUpperCase();
  const lower = text.toLocaleLowerCase();
  if (letterCase === 'lower') return lower;
  return lower.replace(/(?<![\p{L}\p{M}\d'’])\p{L}/gu, (letter) => letter.toLocaleUpperCase());
}

/** It throws an `Explanation` for a rule that makes no sense, or takes too long. */
export class Renamer {
  readonly needs: ('modified' | 'taken')[];
  #regex: GLib.Regex | null;
  #pieces: RegExpMatchArray[];

  constructor(private readonly rule: Rule) {
    const { isRegex, replace } = rule;
    const find = rule.find.normalize();
    this.#pieces = [...(find || replace ? replace : '{name}').matchAll(FIELD)];
    this.needs = (['modified', 'taken'] as const).filter((date) =>
      this.#pieces.some(([, field]) => field === date),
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

  /** `index` counts from 0. Null if it lacks a date that the rule needs. */
  nameFor(subject: Subject, index: number): NameId | null {
    const { includesEndings, letterCase, isRegex, firstNumber } = this.rule;
    if (this.needs.some((date) => dayOf(subject[date]) === null)) return null;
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
        if (field === 'modified' || field === 'taken') return dayOf(subject[field]);
        if (field) return String(firstNumber + index).padStart(field.length, '0');
        if (!group || !isRegex || !regex) return literal(text);
        return group === '$' ? '$' : `\\g<${group}>`;
      })
      .join('');
    const replaced = regex
      ? this.#tried(() => replaceMatches(regex, stem, replacement))
      : replacement;
    if (replaced === '') return '';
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
