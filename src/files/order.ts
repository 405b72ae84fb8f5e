/** The order of names: that of the user's language, with numbers compared by value. */
import GLib from 'gi://GLib';

/**
 * The marks that people leave out when they type: accents, and the vowels of Hebrew and Arabic.
 * Others, as in kana, Thai and the Indian scripts, make another letter.
 */
export const ACCENTS = /(?![\u0700-\u1aaf]|[\u1b00-\u1dbf]|[\u2100-\ufb00]|[^\0-\uffff])\p{M}/gu;

/** Text without its case and accents. */
export function foldText(text: string): string {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower)
    ? lower.normalize('NFKD').replace(ACCENTS, '').replaceAll('ς', 'σ')
    : lower;
}

/** A tab precedes every visible character, so that `a.txt` comes before `a (2).txt`. */
const withDotsFirst = (name: string) => name.replaceAll('.', '\t');

export class NameOrder {
  #whole: Intl.Collator;
  #letters?: Intl.Collator;

  constructor(private readonly locale?: string) {
    this.#whole = new Intl.Collator(locale, { numeric: true });
  }

  /** Zero only for equal names. */
  compare(a: string, b: string): number {
    return this.#whole.compare(withDotsFirst(a), withDotsFirst(b)) || Number(a > b) - Number(a < b);
  }

  /** Ignores case, and the accents that make no other letter in this language. */
  compareLetters(a: string, b: string): number {
    this.#letters ??= new Intl.Collator(this.locale, { sensitivity: 'base' });
    return this.#letters.compare(withDotsFirst(a), withDotsFirst(b));
  }
}

const orders = new Map<string | undefined, NameOrder>();

/** JavaScript's default locale follows the language of messages, and ignores `LC_COLLATE`. */
export function nameOrder(): NameOrder {
  const setting = GLib.getenv('LC_ALL') || GLib.getenv('LC_COLLATE') || GLib.getenv('LANG');
  const locale = /^[a-z]{2,3}(_[A-Z]{2})?(?=[.@]|$)/.exec(setting ?? '')?.[0].replace('_', '-');
  const order = orders.get(locale) ?? new NameOrder(locale);
  orders.set(locale, order);
  return order;
}
