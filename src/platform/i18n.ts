import Gettext from 'gettext';

export const TEXT_DOMAIN = 'file-tree';

export function _(message: string): string {
  return Gettext.dgettext(TEXT_DOMAIN, message);
}

/** A message whose translation depends on where it stands. */
export function C_(context: string, message: string): string {
  return Gettext.dpgettext(TEXT_DOMAIN, context, message);
}

export function ngettext(singular: string, plural: string, count: number): string {
  return Gettext.dngettext(TEXT_DOMAIN, singular, plural, count);
}

/**
 * Fills `%s`, `%d` and their numbered forms (`%2$s`) in one pass, so that a `%` in a file name
 * stays text. Numbers are written as the locale writes them.
 */
export function format(template: string, ...values: (string | number)[]): string {
  let next = 0;
  return template.replace(/%%|%(?:(\d)\$)?[sd]/g, (found, position?: string) => {
    if (found === '%%') return '%';
    const value = values[position ? Number(position) - 1 : next++];
    return typeof value === 'number' ? formatNumber(value) : value;
  });
}

/** The singular or the plural, with `count` filled in. */
export function formatCount(singular: string, plural: string, count: number): string {
  return format(Gettext.dngettext(TEXT_DOMAIN, singular, plural, count), count);
}

export const SEPARATOR = ' · ';
/** The phrases that are not empty, as one line. */
export const joinPhrases = (phrases: (string | false | null | undefined)[]) =>
  phrases.filter(Boolean).join(SEPARATOR);

let numbers: Intl.NumberFormat | undefined;

export function formatNumber(value: number): string {
  // Starting Intl takes 8 ms, and it would change nothing here.
  if (value >= 0 && value < 1000 && Number.isInteger(value)) return String(value);
  // Latin digits, as GLib uses for the sizes and dates that stand beside these numbers.
  numbers ??= new Intl.NumberFormat(undefined, { numberingSystem: 'latn' });
  return numbers.format(value);
}
