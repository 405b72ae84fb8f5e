/** A word with wildcards. Its time grows only with the name's length times its own. */
import { fold, lower, maskOf } from '../files/letters.js';
import { type Codes, Fit, type NamePattern, type Range, rangesAt } from './fuzzy.js';

const STAR = -1;
const ANY = -2;
/** Steps from this one downwards stand for sets such as `[a-f]`. */
const FIRST_SET = -3;
/** Braces multiply. Past so many choices the others stay as text. */
const MAX_CHOICES = 64;

/** `a.{c,h}` gives `a.c` and `a.h`. */
function choicesOf(glob: string): string[] {
  const choices = [glob];
  for (let at = 0; at < choices.length && choices.length < MAX_CHOICES;) {
    const [, before, list, after] = /^(.*)(?<!\\)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(choices[at]) ?? [];
    if (list) choices.splice(at, 1, ...list.split(',').map((each) => before + each + after));
    else at++;
  }
  return choices;
}

export class GlobPattern implements NamePattern {
  readonly mask: number;
  private readonly choices: Int32Array[];
  private readonly sets: ((code: number) => boolean)[] = [];

  constructor(
    /** Any of them will do. */
    globs: string[],
    readonly exactCase: boolean,
  ) {
    this.choices = globs
      .flatMap(choicesOf)
      .map((choice) =>
        Int32Array.from(
          (choice.match(/\\.|\[[!^]?.[^\]]*\]|./gsu) ?? []).flatMap((part) => this.stepsOf(part)),
        ),
      );
    // The bits of the index are those of small letters, which differ from a capital's outside ASCII.
    const masks = this.choices.map((steps) =>
      maskOf([...steps].filter((step) => step >= 0 && (step < 0x80 || !exactCase))),
    );
    this.mask = masks.reduce((all, each) => all & each);
  }

  fit(name: Codes, start: number, end: number): Fit {
    for (let at = 0; at < this.choices.length; at++)
      if (this.follows(this.choices[at], name, start, end)) return Fit.Inside;
    return Fit.None;
  }

  rangesIn(name: string): Range[] {
    const folded = fold(name, this.exactCase);
    const places: number[] = [];
    const { codes } = folded;
    const steps = this.choices.find((each) => this.follows(each, codes, 0, codes.length, places));
    const literal = steps ? places.filter((_place, step) => steps[step] >= 0) : [];
    return rangesAt(literal, folded, name.length);
  }

  private stepsOf(part: string): number[] {
    if (part === '*' || part === '?') return [part === '*' ? STAR : ANY];
    const [, negation, members] = /^\[([!^]?)(.+)\]$/s.exec(part) ?? [];
    if (!members) return fold(part.replace(/^\\(?=.)/s, ''), this.exactCase).codes;
    const text = String.fromCharCode(...fold(members, this.exactCase).codes);
    const ranges = [...text.matchAll(/(.)(?:-(.))?/gs)].map(([, first, last = first]) => [
      first.charCodeAt(0),
      last.charCodeAt(0),
    ]);
    const holds = (code: number) => ranges.some(([first, last]) => code >= first && code <= last);
    return [FIRST_SET - this.sets.push((code) => holds(code) === !negation) + 1];
  }

  /** On a mismatch only the latest star takes one more character. `places` gets each step's place. */
  private follows(steps: Int32Array, name: Codes, at: number, end: number, places?: number[]) {
    let next = 0;
    let afterStar = -1;
    let resumeAt = 0;
    while (at < end) {
      const code = this.exactCase ? name[at] : lower(name[at]);
      const step = next < steps.length ? steps[next] : 0;
      if (step === STAR) {
        afterStar = ++next;
        resumeAt = at;
      } else if (
        step === code ||
        step === ANY ||
        (step < ANY && this.sets[FIRST_SET - step](code))
      ) {
        if (places) places[next] = at;
        next++;
        // An emoji takes two codes.
        at += step === ANY && code >> 10 === 0x36 ? 2 : 1;
      } else if (afterStar >= 0) {
        next = afterStar;
        at = ++resumeAt;
      } else {
        return false;
      }
    }
    while (next < steps.length && steps[next] === STAR) next++;
    return next === steps.length;
  }
}
