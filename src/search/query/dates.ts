/** Dates and ages as people write them, in local time. Spans count seconds since 1970. */
import GLib from 'gi://GLib';

import { compared, normalized, readSpan, type Comparison, type Span } from './span.js';

export interface Calendar {
  now: Date;
  /** The order of the numbers in a date, such as `dmy`. */
  order: string;
  locale?: string;
}

export function localCalendar(): Calendar {
  const sample = normalized(GLib.DateTime.new_utc(2033, 11, 22, 0, 0, 0).format('%x') ?? '');
  const place = (digits: string) => sample.indexOf(digits);
  const order = place('22') < place('11') ? 'dmy' : place('33') < place('11') ? 'ymd' : 'mdy';
  return { now: new Date(), order };
}

const AGE =
  /^(?:(?:last|past)\s*)?(\d+(?:[.,]\d+)?)\s*(min(?:ute)?|h(?:r|our)?|d(?:ay)?|w(?:k|eek)?|m(?:o|onth)?|y(?:r|ear)?)s?(?:\s*ago)?$/;
const SECONDS: Record<string, number> = {
  h: 3600,
  d: 86_400,
  w: 604_800,
  m: 2_629_746,
  y: 31_556_952,
};

/** `first` holds the year and so on, as far as it is known. The period is one of its last unit. */
function period(...first: number[]): Span {
  const secondsOf = ([year, month = 1, day = 1, hour = 0, minute = 0]: number[]) =>
    new Date(year, month - 1, day, hour, minute).getTime() / 1000;
  const next = first.map((value, at) => (at === first.length - 1 ? value + 1 : value));
  return { from: secondsOf(first), to: secondsOf(next) };
}

/** Null for the 30th of February and the like. */
function existing(...parts: number[]): Span | null {
  const [year, month = 1, day = 1, hour = 0, minute = 0] = parts;
  const date = new Date(year, month - 1, day);
  const isReal = year >= 1000 && date.getMonth() === month - 1 && date.getDate() === day;
  return isReal && hour < 24 && minute < 60 ? period(...parts) : null;
}

/** An age is compared as an age: `<7d` is less than a week old. */
function readAge(text: string, comparison: Comparison, now: Date): Span | null {
  const [, count, unit] = AGE.exec(text) ?? [];
  if (!count) return null;
  const seconds =
    Number(count.replace(',', '.')) * (unit.startsWith('min') ? 60 : SECONDS[unit[0]]);
  const then = Math.floor(now.getTime() / 1000 - seconds);
  return comparison[0] === '>' ? { from: -Infinity, to: then } : { from: then, to: Infinity };
}

/** `today`, `last week` and so on, in English and in the user's language. */
function readNamedPeriod(text: string, { now, order, locale }: Calendar): Span | null {
  const year = now.getFullYear();
  const month = now.getMonth() + 1;
  const day = now.getDate();
  // Where the month comes first, weeks begin on Sunday.
  const weekStart = day - ((now.getDay() + (order === 'mdy' ? 0 : 6)) % 7);
  const periods = {
    day: (by: number) => period(year, month, day + by),
    week: (by: number) => ({
      from: period(year, month, weekStart + 7 * by).from,
      to: period(year, month, weekStart + 7 * by + 6).to,
    }),
    month: (by: number) => period(year, month + by),
    year: (by: number) => period(year + by),
  };
  const letters = (words: string) => normalized(words).replace(/[^\p{L}\d]/gu, '');
  for (const language of ['en', locale]) {
    const names = new Intl.RelativeTimeFormat(language, { numeric: 'auto' });
    for (const unit of ['day', 'week', 'month', 'year'] as const) {
      for (const by of [0, -1])
        if (text === unit || letters(text) === letters(names.format(by, unit)))
          return periods[unit](by);
    }
  }
  return null;
}

/** From 1; 0 if the word begins no month's name. */
function monthNamed(word: string, locale?: string): number {
  for (const language of word.length < 3 ? [] : [locale, 'en']) {
    // In some languages a month's name changes beside a day.
    for (const day of [undefined, 'numeric'] as const) {
      const names = new Intl.DateTimeFormat(language, { month: 'long', day, calendar: 'gregory' });
      for (let month = 1; month <= 12; month++) {
        const name = names.formatToParts(new Date(2000, month - 1, 15)).find(isMonth)?.value;
        if (normalized(name ?? '').startsWith(word)) return month;
      }
    }
  }
  return 0;
}

const isMonth = ({ type }: Intl.DateTimeFormatPart) => type === 'month';

/** `March 2024`, `5 Mar 2019`, `March 5, 2019`; without a year, the latest that has begun. */
function readWithMonthName(text: string, { now, locale }: Calendar): Span | null {
  const [, before, word, after, year] =
    /^(?:(\d\d?)(?:\.|st|nd|rd|th)?[\s-]*)?([\p{L}\p{M}]+)\.?(?:[\s-]*(\d\d?)(?:st|nd|rd|th)?)?(?:,?[\s-]*(\d{4}))?$/u.exec(
      text,
    ) ?? [];
  const month = word && !(before && after) ? monthNamed(word, locale) : 0;
  if (month === 0) return null;
  const inYear = (number: number) =>
    existing(number, month, ...(before || after ? [Number(before ?? after)] : []));
  const span = inYear(year ? Number(year) : now.getFullYear());
  return !year && span && span.from > now.getTime() / 1000 ? inYear(now.getFullYear() - 1) : span;
}

function readNumbers(text: string, { now, order }: Calendar): Span | null {
  const [, date, ...time] = /^(\d+(?:[-/.]\d+){0,2})\.?(?:[\st](\d\d?):(\d\d))?$/.exec(text) ?? [];
  const parts = date?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').split(/[-/.]/) ?? [];
  const [a, b, c] = parts.map(Number);
  const clock = time[0] ? time.map(Number) : [];
  if (parts.length === 0 || (clock.length > 0 && parts.length < 3)) return null;
  if (parts[0].length === 4) return existing(...parts.map(Number), ...clock);
  if (parts.length < 3) return parts[1]?.length === 4 ? existing(b, a) : null;

  const fullYear = (year: number) =>
    year > 99 ? year : year + (year > now.getFullYear() % 100 ? 1900 : 2000);
  if (order === 'ymd' && parts[2].length <= 2) return existing(fullYear(a), b, c, ...clock);
  const dayFirst = existing(fullYear(c), b, a, ...clock);
  const monthFirst = existing(fullYear(c), a, b, ...clock);
  // Nobody who writes the month first uses dots.
  return order === 'dmy' || date.includes('.')
    ? (dayFirst ?? monthFirst)
    : (monthFirst ?? dayFirst);
}

export function readDate(text: string, calendar = localCalendar()): Span | null {
  // In `7..30d` the unit goes for both.
  const whole = text.replace(/^(\d{1,3})(\s*\.\.\s*\d+\s*(\D+))$/, '$1$3$2');
  return readSpan(whole, (value, comparison) => {
    const age = readAge(value, comparison, calendar.now);
    if (age || !value) return age;
    const span =
      readNumbers(value, calendar) ??
      readNamedPeriod(value, calendar) ??
      readWithMonthName(value, calendar);
    return span && compared(span, comparison);
  });
}
