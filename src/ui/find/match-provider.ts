import type { DiskChange } from '../../files/disk-change.js';
import { isBelow, pathBelowUri } from '../../files/identity.js';
import { can } from '../../files/location.js';
import type { NameId } from '../../files/names.js';
import type { IndexStore } from '../../index/store.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { isOver } from '../../platform/progress.js';
import { Pacer, Timer } from '../../platform/schedule.js';
import type { SearchRequest } from '../../search/plan.js';
import type { Results, Searcher } from '../../search/run.js';
import { Search } from '../../search/search.js';
import type { Provider, ProviderHost, Summary } from '../results/provider.js';
import type { RowState } from '../view/row-state.js';
import { isNarrow, MatchNotes } from './match-notes.js';
import { ResultRows } from './result-rows.js';
import { summaryOf } from './wording.js';

export async function pathsBelow(top: string, uris: string[], cancellable: Gio.Cancellable) {
  const paths: NameId[] = [];
  await new Pacer(cancellable).each(uris.length, (at) => {
    const path = pathBelowUri(top, uris[at]);
    if (path) paths.push(path);
  });
  return paths;
}

/** The matches of one request after another. */
export class MatchProvider implements Provider {
  rows!: ResultRows;
  protected host!: ProviderHost;
  #searcher!: Searcher;
  #notes!: MatchNotes;
  #request: SearchRequest | null = null;
  /** A refresh keeps the rows on show until its own results are complete. */
  #isRefresh = false;
  #refresh!: Timer;

  constructor(protected readonly indexes: IndexStore) {}

  start(host: ProviderHost): void {
    this.host = host;
    this.rows = new ResultRows(host);
    this.#refresh = new Timer(() => this.#askAgain(), host.scope);
    this.#notes = new MatchNotes(host.pane);
    this.#searcher = this.newSearcher((results) => {
      if (isOver(results.progress) || !this.#isRefresh) this.rows.set(results);
    });
    host.scope.listen(this.rows.updated, () => {
      const plan = this.rows.results?.plan;
      if (plan) host.pane.ordering.hasLongNotes = plan.contents !== null;
      host.describe();
    });
    let wasNarrow = isNarrow(host.pane);
    host.scope.listen(host.pane.laidOut, () => {
      if (wasNarrow !== isNarrow(host.pane)) host.pane.view.repaint();
      wasNarrow = isNarrow(host.pane);
    });
    host.scope.defer(() => {
      this.#searcher.close();
      this.#notes.forget();
      host.pane.ordering.hasLongNotes = false;
    });
  }

  ask(request: SearchRequest, isRefresh = false): void {
    this.#request = request;
    this.#isRefresh = isRefresh;
    this.#notes.forget();
    if (!isRefresh) this.rows.restart();
    this.#searcher.run(request);
  }

  update(change: DiskChange | null): void {
    const top = this.host.pane.tree.root.uri;
    const isInside = (uri: string) => isBelow(uri, top);
    if (!change) return this.#refresh.restart(0);
    if (!change.isOurs) return;
    if (!can('walk', top)) {
      if (change.folders.has(top) || [...change.folders].some(isInside)) this.#refresh.restart(0);
    } else if (change.files.uris.some(isInside)) {
      this.#follow(pathsBelow(top, change.files.uris, this.host.scope.cancellable));
    }
  }

  async dropMismatches(uris: string[], cancellable: Gio.Cancellable): Promise<number> {
    const paths = await pathsBelow(this.host.pane.tree.root.uri, uris, cancellable);
    const mismatches = (await this.#searcher.mismatchesAmong?.(paths, cancellable)) ?? [];
    if (mismatches.length > 0 && !this.host.scope.closed) this.#follow(mismatches);
    return mismatches.length;
  }

  decorate(row: RowState, path: NameId): void {
    this.#notes.decorate(row, path, this.rows.results?.plan ?? null);
  }

  summarize(): Summary {
    return summaryOf(this.rows.results, this.rows.isComplete);
  }

  protected newSearcher(onResults: (results: Results) => void): Searcher {
    return new Search(this.host.pane.folder, onResults, this.indexes);
  }

  #askAgain(): void {
    this.#searcher.forget?.();
    if (this.#request) this.ask(this.#request, true);
  }

  /** Brings the results up to date for some files. */
  #follow(paths: NameId[] | Promise<NameId[]>): void {
    const follow = async () => {
      const couldUpdate = await this.#searcher.update(await paths);
      if (this.host.scope.closed) return;
      this.#notes.forget();
      if (!couldUpdate) this.#refresh.restart(0);
      await this.rows.catchUp();
    };
    const work = follow();
    this.host.rows.expect(work);
    inBackground(work);
  }
}
