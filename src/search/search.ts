/** The searches below one root, from the first keystroke until the field closes. */
import type { NameId } from '../files/names.js';
import type { IndexStore } from '../index/store.js';
import { collectSoon } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Pacer, sleep, Timer, unlessCancelled } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { MATCH_LIMIT, type Matches } from './matches.js';
import { asksForCopies, planOf, type SearchRequest, walkOptionsOf } from './plan.js';
import { BadQuery } from './query/parse.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Results, Run, type Searcher } from './run.js';
import { scanIndex } from './scan.js';
import { SearchMemory } from './search-memory.js';
import { type Survey, Walk, type WalkOptions } from './walk.js';

/** Lets the answer be drawn, and the next key be typed, before the disk is read again. */
const CHECK_DELAY = 200;
/** Lets the rows of a first answer be made. */
const DETAILS_DELAY = 1000;
/** These can change while no folder does, so a walk that wants one must look at every file. */
const FILE_FACTS = ['hasDetails', 'findsBroken', 'findsEmpty'] as const;

/**
 * A request is answered at once from the last whole walk, if there is one, and then again from a
 * walk that was still under way when it was asked. Only the second answer counts as done.
 */
export class Search implements Searcher {
  #memory: SearchMemory;
  #walk: Walk | null = null;
  #walks = new Scope();
  #run: Run | null = null;
  /** An operation has changed files since the last whole walk began. */
  #isStale = false;
  #operations = 0;

  constructor(
    private readonly root: Gio.File,
    private readonly onResults: (results: Results) => void,
    store: IndexStore | null = null,
  ) {
    this.#memory = new SearchMemory(root, store);
  }

  run(request: SearchRequest): void {
    this.#run?.scope.close();
    const run = (this.#run = new Run(this.root, request, this.onResults));
    if (this.#isStale) this.#stopWalking();
    run.queue(() => this.#answer(run));
  }

  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    this.#isStale = true;
    this.#operations++;
    if (!run) return true;
    const isWhole = await run.update(paths, (kept, found) => {
      const list = kept.concat(found);
      const { count, weaker } = run.results.matches;
      const unlisted = Math.max(0, count - MATCH_LIMIT) + list.splice(MATCH_LIMIT).length;
      return run.finish(list, { weaker, unlisted });
    });
    if (isWhole) await run.showEarly(paths);
    return isWhole;
  }

  mismatchesAmong(paths: NameId[], cancellable: Gio.Cancellable): Promise<NameId[]> {
    return this.#run?.mismatchesAmong(paths, cancellable) ?? Promise.resolve([]);
  }

  forget(): void {
    this.#stopWalking();
    this.#memory.forget();
  }

  close(): void {
    this.#run?.scope.close();
    this.forget();
  }

  #stopWalking(): void {
    if (this.#walk && this.#walk.index.pages.length > 2) collectSoon();
    this.#walks = this.#walks.renewed();
    this.#walk = null;
  }

  #startWalk(options: WalkOptions): Walk {
    this.#stopWalking();
    const operations = this.#operations;
    const walk = (this.#walk = new Walk(this.root, options, this.#walks.cancellable));
    void walk.done.then(() => {
      if (this.#walk !== walk) return;
      this.#memory.keep(walk);
      this.#walk = null;
      this.#isStale = operations !== this.#operations;
    });
    return walk;
  }

  /** The walk that is under way, if it gives what is asked. */
  #currentWalk(wanted: WalkOptions): Walk | null {
    const options = this.#walk?.options;
    const serves =
      options?.showHidden === wanted.showHidden &&
      options.skipIgnored === wanted.skipIgnored &&
      FILE_FACTS.every((fact) => options[fact] || !wanted[fact]);
    return serves ? this.#walk : null;
  }

  async #answer(run: Run): Promise<void> {
    const { request, reporter } = run;
    const { cancellable } = run.scope;
    if (asksForCopies(request)) throw new BadQuery(_('“copy-in:” works only in the Find field.'));
    const plan = await planOf(this.root, request, this.#memory);
    const options = walkOptionsOf(this.root, request, plan);
    const earlier = await this.#memory.recall(options);
    cancellable.set_error_if_cancelled();
    const current = this.#currentWalk(options);
    let hasMatches = false;
    const progressOf = (survey: Survey) => (matches: Matches) => {
      const isFirstReport = run.results.plan === null;
      const hadMatches = hasMatches;
      hasMatches = matches.count > 0;
      run.results = { ...run.results, plan, survey, matches };
      if (isFirstReport || (hasMatches && !hadMatches)) reporter.restart(FIRST_REPORT);
      else reporter.start(REPORT_INTERVAL);
    };

    // Contents are read only once, so an old answer would save nothing.
    const remembered = plan.contents || this.#isStale ? null : earlier;
    if (remembered) {
      const matches = await scanIndex(remembered, plan, cancellable, progressOf(remembered));
      run.results = { ...run.results, plan, survey: remembered, matches };
      run.activity = _('Checking for changes…');
      run.reportProgress(true);
      await sleep(CHECK_DELAY);
      cancellable.set_error_if_cancelled();
    }
    const walk =
      current ??
      this.#startWalk({
        ...options,
        earlier: FILE_FACTS.some((fact) => options[fact]) ? undefined : earlier?.index,
      });
    if (walk.options.earlier) await unlessCancelled(walk.done, cancellable);
    const ranking = await scanIndex(
      walk,
      plan,
      cancellable,
      remembered ? undefined : progressOf(walk),
    );
    if (walk.error) throw walk.error;
    reporter.stop();
    run.results = { ...run.results, plan, survey: walk };
    const list = await ranking.all(new Pacer(cancellable));
    await run.finish(list, { weaker: ranking.weaker, unlisted: ranking.count - list.length });
    run.activity = null;
    if (this.#memory.isStored && !walk.index.hasDetails) this.#addDetails(options, run);
  }

  /** Asking for sizes and dates would have made the first answer twice as slow, so they come after. */
  #addDetails(options: WalkOptions, run: Run): void {
    new Timer(() => {
      const walk = new Walk(this.root, { ...options, hasDetails: true }, run.scope.cancellable);
      void walk.done.then(() => run.scope.closed || this.#memory.keep(walk));
    }, run.scope).start(DETAILS_DELAY);
  }
}
