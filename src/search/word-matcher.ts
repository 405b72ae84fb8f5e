/** The words of the default mode: in any order, and all but one of them also in folders above. */
import type { Page } from '../index/page.js';
import { fold } from '../files/letters.js';
import type { DiskIndex } from '../index/disk-index.js';
import { IS_WIDE } from '../index/page.js';
import { Fit, fitOfText, FuzzyPattern, hasCapital, type NamePattern, type Range } from './fuzzy.js';
import { GlobPattern } from './glob.js';
import type { Word } from './query/parse.js';
import type { NameMatcher, OnMatch } from './scan.js';

/** In a glob, any number of folders. */
const ANY_FOLDERS = null;

/** One word. What follows its last slash matches a name; the parts before, folders on the way. */
class Term {
  readonly name: NamePattern;
  readonly isExcluded: boolean;
  /** For each folder of the index, whether its path fits the parts before the name. */
  isBelowPath: boolean[] = [];
  /** For each folder, the best fit of the word to it or to one above it. */
  fitAbove: Fit[] = [];
  private readonly path: (NamePattern | typeof ANY_FOLDERS)[];
  /** For each folder, the numbers of parts of `path` that may have been used up on the way to it. */
  private progress: number[][] = [];

  /** `alternatives` are more globs for the name, of which any will do. */
  constructor({ text, isQuoted, isExcluded }: Word, alternatives: string[] = []) {
    const isGlob = !isQuoted && /[*?]/.test(text);
    const patternOf = (part: string) =>
      isGlob
        ? new GlobPattern([part || '*', ...alternatives], hasCapital(text + alternatives.join()))
        : new FuzzyPattern(part, hasCapital(text), isQuoted || isExcluded);
    const parts = text.split('/');
    this.isExcluded = isExcluded;
    this.name = patternOf(parts.pop() as string);
    const folders = parts.filter(Boolean);
    this.path = isGlob
      ? folders.map((part) => (part === '**' ? ANY_FOLDERS : patternOf(part)))
      : folders.flatMap((part) => [patternOf(part), ANY_FOLDERS]);
    if (!isGlob || parts[0] !== '') this.path.unshift(ANY_FOLDERS);
  }

  /** It has no parts before the name. */
  get isAnywhere(): boolean {
    return this.path.length === 1 && this.path[0] === ANY_FOLDERS;
  }

  restart(): void {
    this.progress = [this.skipping([0])];
    this.isBelowPath = [this.progress[0].includes(this.path.length)];
    this.fitAbove = [Fit.None];
  }

  addFolder(parent: number, name: string, matchesFolders: boolean): void {
    const { path } = this;
    const advance = (used: number) => {
      if (path[used] === ANY_FOLDERS) return used;
      return used < path.length && fitOfText(path[used], name) !== Fit.None ? used + 1 : [];
    };
    const progress = this.isAnywhere
      ? this.progress[0]
      : this.skipping(this.progress[parent].flatMap(advance));
    const own = matchesFolders && this.isBelowPath[parent] ? fitOfText(this.name, name) : Fit.None;
    this.progress.push(progress);
    this.isBelowPath.push(progress.includes(path.length));
    this.fitAbove.push(Math.max(this.fitAbove[parent], Math.min(own, Fit.Inside)));
  }

  fit(page: Page, at: number): Fit {
    const { name } = this;
    if ((page.masks[at] & name.mask) !== name.mask) return Fit.None;
    if (!this.isAnywhere && !this.isBelowPath[page.parents[at]]) return Fit.None;
    if (page.flags[at] & IS_WIDE) return fitOfText(name, page.name(at));
    return name.fit(page.text, page.starts[at], page.starts[at + 1] - 1);
  }

  /** "Any folders" may also be none. */
  private skipping(progress: number[]): number[] {
    const all = new Set(progress);
    for (const used of all) if (this.path[used] === ANY_FOLDERS) all.add(used + 1);
    return [...all];
  }
}

/** No name has two endings, so `*.jpg *.png` means either. */
const isEndingGlob = ({ text, isQuoted, isExcluded }: Word) =>
  !isQuoted && !isExcluded && /^\*\.[^*/]+$/.test(text);

export class WordMatcher implements NameMatcher {
  readonly step = 8192;
  private readonly wanted: Term[];
  private readonly excluded: Term[];
  /** Several words rank highest where a name begins with them as they were typed. */
  private readonly asTyped: FuzzyPattern | null;

  constructor(words: Word[]) {
    const [first, ...others] = words.filter(isEndingGlob);
    const alternatives = others.map(({ text }) => text);
    const kept = words.filter((word) => !others.includes(word));
    const terms = kept.map((word) => new Term(word, word === first ? alternatives : []));
    this.wanted = terms.filter((term) => !term.isExcluded);
    this.excluded = terms.filter((term) => term.isExcluded);
    const texts = kept.filter((word) => !word.isExcluded).map(({ text }) => text);
    this.asTyped = texts.length > 1 ? new FuzzyPattern(texts.join(' ')) : null;
  }

  rangesIn(name: string): Range[] {
    const all = this.wanted.flatMap((term) =>
      // Its letters may be scattered here by chance, while a folder above has the word.
      this.wanted.length > 1 && fitOfText(term.name, name) === Fit.Scattered
        ? []
        : term.name.rangesIn(name),
    );
    const ranges: Range[] = [];
    for (const [start, end] of all.sort((a, b) => a[0] - b[0])) {
      const last = ranges.at(-1);
      if (last && last[1] >= start) last[1] = Math.max(last[1], end);
      else ranges.push([start, end]);
    }
    return ranges;
  }

  scan(index: DiskIndex, page: Page, from: number, to: number, onMatch: OnMatch): void {
    for (const term of [...this.wanted, ...this.excluded]) {
      if (page === index.pages[0] && from === 0) term.restart();
      const matchesFolders = term.isExcluded || this.wanted.length > 1;
      if (term.isAnywhere && !matchesFolders) continue;
      for (let folder = term.fitAbove.length; folder < index.folderCount; folder++)
        term.addFolder(index.parents[folder], index.folderName(folder), matchesFolders);
    }
    // Most names lack a letter of a lone word, and this spares them two calls.
    const mask = this.wanted.length === 1 ? this.wanted[0].name.mask : 0;
    const { masks } = page;
    for (let at = from; at < to; at++) {
      if ((masks[at] & mask) !== mask) continue;
      const fit = this.fit(page, at);
      if (fit !== Fit.None && !this.isExcluded(page, at)) onMatch(at, fit);
    }
  }

  /** That of the word which fits worst. */
  private fit(page: Page, at: number): Fit {
    const { wanted, asTyped } = this;
    if (!asTyped) return wanted.length > 0 ? wanted[0].fit(page, at) : Fit.Inside;
    let worst = Fit.WordStart;
    let bestInName = Fit.None;
    for (let next = 0; next < wanted.length && worst !== Fit.None; next++) {
      const inName = wanted[next].fit(page, at);
      bestInName = Math.max(bestInName, inName);
      worst = Math.min(worst, Math.max(inName, wanted[next].fitAbove[page.parents[at]]));
    }
    const fit = Math.min(worst, bestInName);
    if (fit < Fit.WordStart) return fit;
    const codes =
      page.flags[at] & IS_WIDE
        ? fold(page.name(at), asTyped.exactCase).codes
        : page.text.subarray(page.starts[at], page.starts[at + 1] - 1);
    return Math.max(fit, asTyped.fitAtStart(codes, 0, codes.length));
  }

  private isExcluded(page: Page, at: number): boolean {
    for (let next = 0; next < this.excluded.length; next++) {
      const term = this.excluded[next];
      if (term.fitAbove[page.parents[at]] !== Fit.None || term.fit(page, at) !== Fit.None)
        return true;
    }
    return false;
  }
}
