import type { Page } from '../index/page.js';
import type { NameId } from '../files/names.js';
import { pathsDownTo } from '../files/paths.js';
import type { DiskIndex } from '../index/disk-index.js';
import { IS_FILE, IS_FOLDER, IS_LINK, PAGE_ENTRIES } from '../index/page.js';
import { withRoom } from '../platform/bytes.js';
import { addTo } from '../platform/lists.js';
import type { Pacer } from '../platform/schedule.js';
import { Fit } from './fuzzy.js';

/** Only so many matches get rows. */
export const MATCH_LIMIT = 100_000;
/** So many of the best are always at hand: more than fill a screen. */
const BEST = 200;

export interface Match {
  /** Below the root. */
  path: NameId;
  isFolder: boolean;
  isLink?: boolean;
  score: number;
  /** Of regular files, once they are known: bytes, and seconds since 1970. */
  size?: number;
  modified?: number;
  /** Of duplicates. It is the same within a group, and higher the more there is to gain. */
  rank?: number;
}

/** The matches of a query, as far as they are known. */
export interface Matches {
  readonly count: number;
  /** Those with scattered letters are left out while there are real ones, which they would bury. */
  readonly weaker: number;
  /** The first few, best first. */
  best(): Match[];
  /** The best up to the limit, in no order. */
  all(pacer: Pacer): Promise<Match[]>;
}

const FIT_WEIGHT = 1 << 20;

/** Higher is better: by fit, then the shallower, then the shorter. */
export function scoreOf(fit: Fit, depth: number, length: number): number {
  return (fit + 1) * FIT_WEIGHT - (Math.min(depth, 1000) << 10) - Math.min(length, 1000) - 1;
}

export const fitOf = ({ score }: Match): Fit => Math.floor(score / FIT_WEIGHT);

const byRank = (a: Match, b: Match) => b.score - a.score || (a.path < b.path ? -1 : 1);

/** The matches in an index. They stay numbers, since most are never needed as objects. */
export class Ranking implements Matches {
  private length = 0;
  /** Each is a page's number times `PAGE_ENTRIES`, plus a place in that page. */
  private entries = new Int32Array(0);
  private scores = new Int32Array(0);
  private scattered = 0;
  private hasRealMatch = false;
  private leaders: Match[] = [];
  /** A match must score above this to be among the leaders. */
  private floor = -1;

  /** With `hasDetails`, matches get the sizes and dates that the index has. */
  constructor(
    private readonly index: DiskIndex,
    private readonly hasDetails: boolean,
  ) {}

  get count(): number {
    return this.length - this.weaker;
  }

  get weaker(): number {
    return this.hasRealMatch ? this.scattered : 0;
  }

  add(entry: number, score: number): void {
    const at = this.length++;
    (this.entries = withRoom(this.entries, at + 1))[at] = entry;
    (this.scores = withRoom(this.scores, at + 1))[at] = score;
    if (score < FIT_WEIGHT) this.scattered++;
    else if (score >= Fit.Inside * FIT_WEIGHT) this.hasRealMatch = true;
    if (score > this.floor && this.leaders.push(this.matchAt(at)) >= BEST * 2) this.trim();
  }

  best(): Match[] {
    this.trim();
    return this.leaders.filter((match) => !this.hasRealMatch || fitOf(match) > Fit.Scattered);
  }

  async all(pacer: Pacer): Promise<Match[]> {
    const { length, scores, count } = this;
    const best = this.best();
    let lowest = this.hasRealMatch ? FIT_WEIGHT : 0;
    let room = Infinity;
    if (count > MATCH_LIMIT) {
      const counts = new Map<number, number>();
      await pacer.each(length, (at) => counts.set(scores[at], (counts.get(scores[at]) ?? 0) + 1));
      room = MATCH_LIMIT;
      for (lowest of [...counts.keys()].sort((a, b) => b - a)) {
        if (room <= (counts.get(lowest) ?? 0)) break;
        room -= counts.get(lowest) ?? 0;
      }
    }
    // Among equals the limit keeps the leaders, which have their rows already.
    const tied = best.filter(({ score }) => score === lowest && room < Infinity).slice(0, room);
    const all = [...tied];
    const taken = new Set(tied.map(({ path }) => path));
    room -= tied.length;
    await pacer.each(length, (at) => {
      if (scores[at] < lowest || (scores[at] === lowest && room === 0)) return;
      const match = this.matchAt(at);
      if (match.score > lowest || (!taken.has(match.path) && room-- > 0)) all.push(match);
    });
    return all;
  }

  /** As `all`, with no limit. */
  async every(pacer: Pacer): Promise<Match[]> {
    const lowest = this.hasRealMatch ? FIT_WEIGHT : 0;
    const all: Match[] = [];
    await pacer.each(this.length, (at) => this.scores[at] >= lowest && all.push(this.matchAt(at)));
    return all;
  }

  /** The files that share their size with another. Empty ones do not count. */
  async bySize(pacer: Pacer): Promise<Match[][]> {
    const { index, entries, scores } = this;
    const places = new Map<number, number[]>();
    await pacer.each(this.length, (at) => {
      const size =
        index.pages[Math.floor(entries[at] / PAGE_ENTRIES)].sizes[entries[at] % PAGE_ENTRIES];
      if (size === 0 || (this.hasRealMatch && scores[at] < FIT_WEIGHT)) return;
      addTo(places, size, at);
    });
    const lists: Match[][] = [];
    for (const list of places.values()) {
      if (list.length < 2) continue;
      const matches: Match[] = [];
      await pacer.each(list.length, (at) => matches.push(this.matchAt(list[at])));
      lists.push(matches);
    }
    return lists;
  }

  async without(test: (page: Page, at: number) => boolean, pacer: Pacer): Promise<Ranking> {
    const { index, entries, scores } = this;
    const rest = new Ranking(index, this.hasDetails);
    await pacer.each(this.length, (at) => {
      const page = index.pages[Math.floor(entries[at] / PAGE_ENTRIES)];
      if (!test(page, entries[at] % PAGE_ENTRIES)) rest.add(entries[at], scores[at]);
    });
    return rest;
  }

  private matchAt(at: number): Match {
    const { index } = this;
    const page = index.pages[Math.floor(this.entries[at] / PAGE_ENTRIES)];
    const place = this.entries[at] % PAGE_ENTRIES;
    const isSized = this.hasDetails && (page.flags[place] & IS_FILE) !== 0;
    return {
      path: index.idOf(page, place),
      isFolder: (page.flags[place] & IS_FOLDER) !== 0,
      isLink: (page.flags[place] & IS_LINK) !== 0,
      score: this.scores[at],
      size: isSized ? page.sizes[place] : undefined,
      modified: isSized ? page.times[place] : undefined,
    };
  }

  private trim(): void {
    this.leaders.sort(byRank);
    if (this.leaders.length < BEST) return;
    this.leaders.length = BEST;
    this.floor = this.leaders[BEST - 1].score;
  }
}

/** Matches that are all known. `unlisted` more lie past the limit. */
export async function listOf(
  list: Match[],
  weaker: number,
  unlisted: number,
  pacer: Pacer,
): Promise<Matches> {
  let best: Match[] = [];
  let floor = -1;
  const trim = () => (best = best.sort(byRank).slice(0, BEST));
  await pacer.each(list.length, (at) => {
    if (list[at].score > floor && best.push(list[at]) >= BEST * 2) floor = trim()[BEST - 1].score;
  });
  trim();
  return { count: list.length + unlisted, weaker, best: () => best, all: async () => list };
}

/** Without some, and with others. The count follows only where the best few are all there are. */
export function amended(
  matches: Matches,
  isKept: (match: Match) => boolean,
  added: Match[],
): Matches {
  const amend = (list: Match[]) => list.filter(isKept).concat(added);
  const before = matches.best();
  const best = amend(before).sort(byRank);
  return {
    count: before.length === matches.count ? best.length : matches.count,
    weaker: matches.weaker,
    best: () => best.slice(0, BEST),
    all: async (pacer) => amend(await matches.all(pacer)),
  };
}

export const NO_MATCHES: Matches = { count: 0, weaker: 0, best: () => [], all: async () => [] };

/** The best matches, up to the first with which they and their folders take `rows` rows. */
export function fillingRows(matches: Match[], rows: number): Match[] {
  const paths = new Set<string>();
  const last = matches.findIndex(({ path }) => {
    for (const each of pathsDownTo(path)) paths.add(each);
    return paths.size >= rows;
  });
  return last < 0 ? matches : matches.slice(0, last + 1);
}
