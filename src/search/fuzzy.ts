/** A word's match: its letters in order, ranked by how well they hold together. */
import { fold, type Folded, isUpper, lower, maskOf } from '../files/letters.js';

/** From worst to best. */
export enum Fit {
  None = -1,
  Scattered,
  /** Each run of letters begins a word, as `fb` does in `fooBar`. */
  Initials,
  Inside,
  WordStart,
  Prefix,
  /** The whole name but for its ending. */
  Stem,
  Whole,
}

export type Codes = ArrayLike<number>;
export type Range = [start: number, end: number];

/** Its methods take a name as ASCII bytes or as `fold` gives it, from `start` to `end`. */
export interface NamePattern {
  /** Every name that matches has these bits of `bitOf`. */
  readonly mask: number;
  readonly exactCase: boolean;
  fit(name: Codes, start: number, end: number): Fit;
  /** What to highlight in a name. */
  rangesIn(name: string): Range[];
}

const isLower = (code: number) => (code >= 0x61 && code <= 0x7a) || code > 0x7f;
const isDigit = (code: number) => code >= 0x30 && code <= 0x39;

function startsWord(name: Codes, start: number, at: number): boolean {
  if (at === start) return true;
  const before = name[at - 1];
  const code = name[at];
  if (isDigit(code)) return !isDigit(before);
  if (isUpper(code)) return !isUpper(before);
  return !isLower(code) || !(isLower(before) || isUpper(before));
}

export function hasCapital(text: string): boolean {
  return text !== text.toLowerCase();
}

export function fitOfText(pattern: NamePattern, name: string): Fit {
  const { codes } = fold(name, pattern.exactCase);
  return pattern.fit(codes, 0, codes.length);
}

/** The ranges of a text that hold the characters at these places of its folded form. */
export function rangesAt(places: number[], { origins }: Folded, length: number): Range[] {
  const ranges: Range[] = [];
  for (const at of places) {
    const end = origins.find((origin) => origin > origins[at]) ?? length;
    const last = ranges.at(-1);
    if (last && last[1] >= origins[at]) last[1] = end;
    else ranges.push([origins[at], end]);
  }
  return ranges;
}

export class FuzzyPattern implements NamePattern {
  readonly mask: number;
  private readonly letters: Int32Array;

  /** With `inOnePiece`, nothing may stand between the letters. */
  constructor(
    text: string,
    readonly exactCase = hasCapital(text),
    private readonly inOnePiece = false,
  ) {
    this.letters = Int32Array.from(fold(text, exactCase).codes);
    this.mask = maskOf(fold(text, false).codes);
  }

  /** `found` gets the places of the matched letters. */
  fit(name: Codes, start: number, end: number, found?: number[]): Fit {
    if (!this.inOrder(name, start, end)) return Fit.None;
    const { length } = this.letters;
    let place = start;
    let fit = this.fitAtStart(name, start, end);
    if (fit === Fit.None) {
      // It ignores ASCII case, so a place that it finds must still be checked.
      const first = this.letters[0] | 0x20;
      for (let at = start + 1; at + length <= end && fit !== Fit.WordStart; at++) {
        if ((name[at] | 0x20) !== first || !this.standsAt(name, at)) continue;
        if (startsWord(name, start, at)) {
          fit = Fit.WordStart;
          place = at;
        } else if (fit === Fit.None) {
          fit = Fit.Inside;
          place = at;
        }
      }
    }
    if (fit !== Fit.None) {
      for (let at = place; found && at < place + length; at++) found.push(at);
      return fit;
    }
    if (this.inOnePiece) return Fit.None;
    if (this.byInitials(name, start, end, found)) return Fit.Initials;
    found?.splice(0);
    if (found) this.inOrder(name, start, end, found);
    return Fit.Scattered;
  }

  /** None unless the name begins with all the letters. */
  fitAtStart(name: Codes, start: number, end: number): Fit {
    const after = start + this.letters.length;
    if (after > end || !this.standsAt(name, start)) return Fit.None;
    return after === end ? Fit.Whole : name[after] === 0x2e ? Fit.Stem : Fit.Prefix;
  }

  rangesIn(name: string): Range[] {
    const folded = fold(name, this.exactCase);
    const found: number[] = [];
    this.fit(folded.codes, 0, folded.codes.length, found);
    return rangesAt(found, folded, name.length);
  }

  private inOrder(name: Codes, start: number, end: number, found?: number[]): boolean {
    const { letters, exactCase } = this;
    let next = 0;
    for (let at = start; at < end && next < letters.length; at++) {
      if ((exactCase ? name[at] : lower(name[at])) !== letters[next]) continue;
      found?.push(at);
      next++;
    }
    return next === letters.length;
  }

  private standsAt(name: Codes, at: number): boolean {
    const { letters, exactCase } = this;
    for (let next = 0; next < letters.length; next++) {
      if ((exactCase ? name[at + next] : lower(name[at + next])) !== letters[next]) return false;
    }
    return true;
  }

  private byInitials(name: Codes, start: number, end: number, found?: number[]): boolean {
    const { letters, exactCase } = this;
    let next = 0;
    for (let at = start, inRun = false; at < end && next < letters.length; at++) {
      const same = (exactCase ? name[at] : lower(name[at])) === letters[next];
      inRun = same && (inRun || startsWord(name, start, at));
      if (!inRun) continue;
      found?.push(at);
      next++;
    }
    return next === letters.length;
  }
}
