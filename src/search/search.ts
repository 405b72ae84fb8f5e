/** The searches below one root, from the first keystroke until the field closes. */
import { can } from '../files/location.js';
import type { NameId } from '../files/names.js';
import { collectSoon } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { Pacer, sleep } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { MATCH_LIMIT, type Matches } from './matches.js';
import type { NameIndex } from './name-index.js';
import { planOf, type SearchRequest } from './plan.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Results, Run, type Searcher } from './run.js';
import { scanIndex } from './scan.js';
import { Walk, type WalkOptions } from './walk.js';

/** Lets the answer be drawn, and the next key be typed, before the disk is walked again. */
const REWALK_DELAY = 200;

/**
 * A request is answered at once from the last whole walk, if there is one, and then again from a
 * walk that was still under way when it was asked. Only the second answer counts as done.
 */
export class Search implements Searcher {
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

  run(request: SearchRequest): void {
    this.#run?.scope.close();
    const run = (this.#run = new Run(this.root, request, this.onResults));
    const { showHidden, skipIgnored } = (this.#walk ?? this.#last)?.options ?? request;
    if (this.#isStale || showHidden !== request.showHidden || skipIgnored !== request.skipIgnored)
      this.forget();
    run.queue(() => this.#answer(run));
  }

  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    this.#isStale = true;
    if (!run) return true;
    return run.update(paths, (kept, found) => {
      const list = kept.concat(found);
      const { count, weaker } = run.results.matches;
      const unlisted = Math.max(0, count - MATCH_LIMIT) + list.splice(MATCH_LIMIT).length;
      return run.finish(list, { weaker, unlisted });
    });
  }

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

  async #answer(run: Run): Promise<void> {
    const { request, reporter } = run;
    const { cancellable } = run.scope;
    const plan = planOf(this.root, request);
    const serves = (walk: Walk | null) =>
      walk?.options.hasDetails || !plan.needsDetails ? walk : null;
    // Contents are read only once, so an old answer would save nothing.
    const last = plan.contents ? null : serves(this.#last);
    const current = serves(this.#walk);
    let hasMatches = false;
    const progressOf = (index: NameIndex) => (matches: Matches) => {
      const isFirstReport = run.results.plan === null;
      const hadMatches = hasMatches;
      hasMatches = matches.count > 0;
      run.results = { ...run.results, plan, index, matches };
      if (isFirstReport || (hasMatches && !hadMatches)) reporter.restart(FIRST_REPORT);
      else reporter.start(REPORT_INTERVAL);
    };

    if (last) {
      const matches = await scanIndex(last.index, plan, cancellable, progressOf(last.index));
      run.results = { ...run.results, plan, index: last.index, matches };
      run.reportProgress(true);
      await sleep(REWALK_DELAY);
      cancellable.set_error_if_cancelled();
    }
    // A server tells sizes and dates with the names.
    const hasDetails = plan.needsDetails || !can('walk', this.root);
    const { index } = current ?? this.#startWalk({ ...request, hasDetails });
    const ranking = await scanIndex(index, plan, cancellable, last ? undefined : progressOf(index));
    if (index.error) throw index.error;
    reporter.stop();
    run.results = { ...run.results, plan, index };
    const list = await ranking.all(new Pacer(cancellable));
    await run.finish(list, { weaker: ranking.weaker, unlisted: ranking.count - list.length });
  }
}
