/** The searches below one root, from the first keystroke until the field closes. */
import type { NameId } from '../files/names.js';
import { collectSoon } from '../platform/collector.js';
import { causeOf, inBackground, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Pacer, sleep, Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { ChangedPaths } from './changed-paths.js';
import { findDuplicates, numbered, withinLimit } from './duplicates.js';
import { Fit } from './fuzzy.js';
import {
  fitOf,
  listOf,
  MATCH_LIMIT,
  NO_MATCHES,
  type Group,
  type Match,
  type Matches,
  type Ranking,
} from './matches.js';
import { measure } from './measure.js';
import type { NameIndex } from './name-index.js';
import { planOf, type Mode } from './plan.js';
import { BadQuery } from './query/parse.js';
import { scanIndex, type Plan } from './scan.js';
import { Walk, type WalkOptions } from './walk.js';

export interface Request {
  text: string;
  mode: Mode;
  showHidden: boolean;
  skipIgnored: boolean;
  readsDocuments: boolean;
}

export interface Results {
  matches: Matches;
  /** The bytes of the files that get rows, once that is known. Null too if there are no files. */
  size: number | null;
  hasFolders: boolean;
  /** False while more may come. */
  done: boolean;
  /** It comes from a whole walk, though a later one may yet correct it. */
  whole: boolean;
  /** What the walk has met so far. */
  index: NameIndex | null;
  plan: Plan | null;
  /** Of duplicates: the share of the files that has been compared, and the groups that get rows. */
  compared?: number;
  groups?: Group[];
  /** Of duplicates: the files that could not be read, and so may have copies after all. */
  unreadFiles?: number;
  /** Why there are no results. */
  problem: { text: string; isQueryToBlame: boolean } | null;
}

const NOTHING_YET: Results = {
  matches: NO_MATCHES,
  size: null,
  hasFolders: false,
  done: false,
  whole: false,
  index: null,
  plan: null,
  problem: null,
};

/** In milliseconds: how soon a search and its first match are reported, and how often after that. */
const FIRST_REPORT = 25;
const REPORT_INTERVAL = 800;
/** Lets the answer be drawn, and the next key be typed, before the disk is walked again. */
const REWALK_DELAY = 200;

/** One request, and what is known of its answer. */
class Run {
  readonly scope = new Scope();
  results = NOTHING_YET;
  /** What operations have changed since the walk began. */
  changed = new ChangedPaths();
  /** Resolves when the answer and the updates asked for so far are complete. */
  work: Promise<void> = Promise.resolve();

  constructor(readonly request: Request) {}
}

/**
 * A request is answered at once from the last whole walk, if there is one, and then again from a
 * walk that was still under way when it was asked. Only the second answer counts as done.
 */
export class Search {
  #last: Walk | null = null;
  #walk: Walk | null = null;
  #walks = new Scope();
  #run: Run | null = null;
  /** An operation has changed files since the walks that are kept began. */
  #isStale = false;

  constructor(
    private readonly root: Gio.File,
    private readonly onResults: (results: Results) => void,
  ) {}

  run(request: Request): void {
    this.#run?.scope.close();
    const run = (this.#run = new Run(request));
    const { showHidden, skipIgnored } = (this.#walk ?? this.#last)?.options ?? request;
    if (this.#isStale || showHidden !== request.showHidden || skipIgnored !== request.skipIgnored)
      this.forget();
    this.#queue(run, () => this.#answer(run));
  }

  /**
   * Looks at these local files again, and at nothing else. Resolves with false if that cannot give
   * the whole answer. During a walk it resolves at once, and they are left out until that ends.
   */
  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    this.#isStale = true;
    if (!run || run.results.problem) return true;
    if (run.results.matches.count > MATCH_LIMIT) return false;
    run.changed.add(paths);
    this.#queue(run, () => this.#followChanges(run));
    if (run.results.done) await run.work;
    else this.#report(run, {});
    return true;
  }

  /** Drops what was walked, which is known to be out of date. */
  forget(): void {
    this.#stopWalking();
    this.#drop(this.#last);
    this.#last = null;
    this.#isStale = false;
  }

  close(): void {
    this.#run?.scope.close();
    this.#run = null;
    this.forget();
  }

  #stopWalking(): void {
    this.#walks.close();
    this.#drop(this.#walk);
    this.#walks = new Scope();
    this.#walk = null;
  }

  #drop(walk: Walk | null): void {
    if (walk && walk.index.pages.length > 2) collectSoon();
  }

  #startWalk(options: WalkOptions): Walk {
    this.#stopWalking();
    const walk = (this.#walk = new Walk(this.root, options, this.#walks.cancellable));
    void walk.done.then(() => {
      if (this.#walk !== walk) return;
      this.#drop(this.#last);
      this.#last = walk;
      this.#walk = null;
    });
    return walk;
  }

  #queue(run: Run, step: () => Promise<void>): void {
    const attempt = async () => {
      try {
        if (!run.scope.closed) await step();
      } catch (error) {
        if (isCancelled(error)) return;
        const problem = { text: causeOf(error), isQueryToBlame: error instanceof BadQuery };
        this.#report(run, { ...NOTHING_YET, done: true, whole: true, problem });
      }
    };
    inBackground((run.work = run.work.then(attempt)));
  }

  #report(run: Run, news: Partial<Results>): void {
    if (run.scope.closed) return;
    const results = (run.results = { ...run.results, ...news });
    const { matches } = results;
    const isKept = ({ path }: Match) => !run.changed.covers(path);
    const rest: Matches = {
      count: matches.count,
      weaker: matches.weaker,
      best: () => matches.best().filter(isKept),
      all: async (pacer) => (await matches.all(pacer)).filter(isKept),
    };
    this.onResults(run.changed.size > 0 ? { ...results, matches: rest, done: false } : results);
  }

  async #answer(run: Run): Promise<void> {
    const { request, scope } = run;
    const { cancellable } = scope;
    const plan = planOf(this.root, request.text, request.mode, request.readsDocuments);
    const serves = (walk: Walk | null) =>
      walk?.options.hasDetails || !plan.needsDetails ? walk : null;
    // Contents are read only once, so an old answer would save nothing.
    const last = plan.contents || plan.onlyDuplicates ? null : serves(this.#last);
    const current = serves(this.#walk);
    let delay = FIRST_REPORT;
    let hasMatches = false;
    const timer = new Timer(() => {
      delay = REPORT_INTERVAL;
      this.#report(run, {});
    });
    const progressOf = (index: NameIndex) => (found: Matches) => {
      const matches = plan.onlyDuplicates ? run.results.matches : found;
      run.results = { ...run.results, plan, index, matches };
      if (matches.count > 0 && !hasMatches) timer.restart(FIRST_REPORT);
      else timer.start(delay);
      hasMatches = matches.count > 0;
    };
    try {
      if (last) {
        const matches = await scanIndex(last.index, plan, cancellable, progressOf(last.index));
        timer.stop();
        this.#report(run, { plan, index: last.index, matches, whole: true });
        await sleep(REWALK_DELAY);
        cancellable.set_error_if_cancelled();
      }
      // A server tells sizes and dates with the names.
      const hasDetails = plan.needsDetails || !this.root.has_uri_scheme('file');
      const { index } = current ?? this.#startWalk({ ...request, hasDetails });
      const ranking = await scanIndex(
        index,
        plan,
        cancellable,
        last ? undefined : progressOf(index),
      );
      if (index.error) throw index.error;
      timer.stop();
      run.results = { ...run.results, plan, index };
      if (plan.onlyDuplicates) return await this.#compare(run, ranking);
      const list = await ranking.all(new Pacer(cancellable));
      await this.#finish(run, list, ranking.weaker, ranking.count - list.length);
    } finally {
      timer.stop();
    }
  }

  async #compare(run: Run, ranking: Ranking): Promise<void> {
    const { cancellable } = run.scope;
    const timer = new Timer(() => this.#report(run, {}));
    const bySize = await ranking.bySize(new Pacer(cancellable));
    const { groups, unreadFiles } = await findDuplicates(
      this.root,
      bySize,
      cancellable,
      (compared) => {
        run.results = { ...run.results, compared };
        timer.start(REPORT_INTERVAL);
      },
    ).finally(() => timer.stop());
    run.results = { ...run.results, unreadFiles };
    await this.#finishGroups(run, groups);
  }

  async #finishGroups(run: Run, all: Group[]): Promise<void> {
    const groups = withinLimit(all);
    const list = groups.flatMap(({ members }) => members);
    run.results = { ...run.results, groups };
    await this.#finish(
      run,
      list,
      0,
      all.reduce((sum, { members }) => sum + members.length, -list.length),
    );
  }

  async #finish(run: Run, list: Match[], weaker: number, unlisted: number): Promise<void> {
    const { cancellable } = run.scope;
    const matches = await listOf(list, weaker, unlisted, new Pacer(cancellable));
    if (!run.results.index?.hasDetails) {
      if (!run.results.done) this.#report(run, { matches, whole: true });
      await measure(this.root, list, cancellable);
    }
    const folders = list.reduce((count, { isFolder }) => count + Number(isFolder), 0);
    const size = folders < list.length ? list.reduce((sum, { size = 0 }) => sum + size, 0) : null;
    this.#report(run, { matches, size, hasFolders: folders > 0, whole: true, done: true });
  }

  async #followChanges(run: Run): Promise<void> {
    const { changed, request, results } = run;
    const { plan, index: whole, matches } = results;
    if (changed.size === 0 || !plan || !whole) return;
    run.changed = new ChangedPaths();
    const { cancellable } = run.scope;
    const pacer = new Pacer(cancellable);
    const before = await matches.all(pacer);
    const { parents } = changed;
    const list: Match[] = [];
    await pacer.each(before.length, (at) => {
      if (!changed.covers(before[at].path) && !parents.has(before[at].path)) list.push(before[at]);
    });
    // Rows that were too weak to be shown must not turn up under the cursor.
    const isStrict =
      matches.weaker > 0 || matches.best().some((match) => fitOf(match) >= Fit.Inside);
    for (const paths of [changed.outermost, [...parents]]) {
      const part = { paths, isDeep: !parents.has(paths[0]), whole };
      const { index } = new Walk(
        this.root,
        { ...request, hasDetails: whole.hasDetails },
        cancellable,
        part,
      );
      const found = await (await scanIndex(index, plan, cancellable)).all(pacer);
      if (index.error) throw index.error;
      for (const match of found) if (!isStrict || fitOf(match) > Fit.Scattered) list.push(match);
    }
    if (results.groups) {
      const kept = new Set(list);
      const hasNews = list.some(({ group }) => !group);
      const lists = results.groups.map(({ members }) => members.filter((match) => kept.has(match)));
      await this.#finishGroups(run, numbered(lists));
      if (!hasNews) return;
      // A file that has come or changed must be compared with all of its size.
      this.#report(run, { done: false, compared: undefined });
      this.forget();
      return this.#answer(run);
    }
    const unlisted = matches.count - before.length + list.splice(MATCH_LIMIT).length;
    await this.#finish(run, list, matches.weaker, unlisted);
  }
}
