/** The answer to `is:duplicate`: of the files that pass the rest of the query, those that equal another. */
import { formatPercent } from '../files/format.js';
import type { NameId } from '../files/names.js';
import { collectSoon } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { requireContents } from './contents.js';
import { findDuplicates, numbered, withinLimit } from './duplicates.js';
import type { Group } from './matches.js';
import { planOf, type SearchRequest } from './plan.js';
import { tokensOf } from './query/parse.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Results, Run, type Searcher } from './run.js';
import { scanIndex } from './scan.js';
import { Walk } from './walk.js';

export const asksForDuplicates = ({ text, mode }: SearchRequest) =>
  mode === 'fuzzy' &&
  tokensOf(text).some(
    ({ condition }) => condition?.key === 'is' && condition.states.includes('duplicate'),
  );

export class DuplicateSearch implements Searcher {
  /** Those of the latest answer that get rows. They stay until the next request has its own. */
  groups: Group[] = [];
  #run: Run | null = null;
  /** They could not be read, and so may have copies after all. */
  #unreadFiles = 0;

  constructor(
    private readonly root: Gio.File,
    private readonly onResults: (results: Results) => void,
  ) {}

  run(request: SearchRequest): void {
    this.close();
    const run = (this.#run = new Run(this.root, request, this.onResults));
    run.queue(() => this.#answer(run));
  }

  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    if (!run) return true;
    return run.update(paths, async (kept, found) => {
      const stays = new Set(kept);
      const lists = this.groups.map(({ members }) => members.filter((match) => stays.has(match)));
      await this.#finish(run, numbered(lists));
      if (found.length === 0) return;
      // A file that has come or changed must be compared with all of its size.
      run.reportProgress();
      await this.#answer(run);
    });
  }

  close(): void {
    if (this.#run) collectSoon();
    this.#run?.scope.close();
    this.#run = null;
  }

  async #answer(run: Run): Promise<void> {
    const { root } = this;
    const { cancellable } = run.scope;
    const plan = planOf(root, run.request);
    requireContents(root);
    const { index } = new Walk(root, { ...run.request, hasDetails: true }, cancellable);
    run.results = { ...run.results, plan, index };
    run.reporter.start(FIRST_REPORT);
    const ranking = await scanIndex(index, plan, cancellable, () =>
      run.reporter.start(REPORT_INTERVAL),
    );
    if (index.error) throw index.error;
    const bySize = await ranking.bySize(new Pacer(cancellable));
    const { groups, unreadFiles } = await findDuplicates(root, bySize, cancellable, (share) => {
      run.activity = format(_('Comparing… %s'), formatPercent(share));
      run.reporter.start(REPORT_INTERVAL);
    });
    run.activity = null;
    this.#unreadFiles = unreadFiles;
    await this.#finish(run, groups);
  }

  async #finish(run: Run, all: Group[]): Promise<void> {
    run.scope.cancellable.set_error_if_cancelled();
    this.groups = withinLimit(all);
    const list = this.groups.flatMap(({ members }) => members);
    const unlisted = all.reduce((sum, { members }) => sum + members.length, -list.length);
    await run.finish(list, { unlisted, unreadFiles: this.#unreadFiles });
  }
}
