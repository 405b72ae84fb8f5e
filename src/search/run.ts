/** One request of the field, and what is known of its answer. */
import { can } from '../files/location.js';
import type { NameId } from '../files/names.js';
import { inBackground, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, formatCount } from '../platform/i18n.js';
import { endedWith, isOver, type Progress } from '../platform/progress.js';
import { Pacer, Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { ChangedPaths } from './changed-paths.js';
import { Fit } from './fuzzy.js';
import {
  amended,
  fitOf,
  listOf,
  type Match,
  MATCH_LIMIT,
  type Matches,
  NO_MATCHES,
} from './matches.js';
import { measure, needsMeasuring } from './measure.js';
import { type SearchRequest, walkOptionsOf } from './plan.js';
import { type Plan, scanIndex } from './scan.js';
import { type Part, type Survey, Walk } from './walk.js';

export interface Results {
  matches: Matches;
  progress: Progress;
  /** The bytes of the files that get rows, once that is known. Null too if there are no files. */
  size: number | null;
  hasFolders: boolean;
  /** What the walk has met so far. */
  survey: Survey | null;
  plan: Plan | null;
}

/** Answers one request after another below a root. */
export interface Searcher {
  run(request: SearchRequest): void;
  /**
   * Looks at these local files again, and at nothing else. Resolves with false if that cannot give
   * the whole answer. It does not wait for a walk, after which they are looked at once more.
   */
  update(paths: NameId[]): Promise<boolean>;
  /** Those of these local matches that are gone, or that the request no longer finds. */
  mismatchesAmong?(paths: NameId[], cancellable: Gio.Cancellable): Promise<NameId[]>;
  /** Drops what it has kept from earlier requests. */
  forget?(): void;
  close(): void;
}

/** In milliseconds: how soon a search and its first match are reported, and how often after that. */
export const FIRST_REPORT = 25;
export const REPORT_INTERVAL = 800;

const NOTHING_YET: Results = {
  matches: NO_MATCHES,
  progress: { state: 'running', text: '' },
  size: null,
  hasFolders: false,
  survey: null,
  plan: null,
};

function gapsOf({ survey, plan }: Results, unreadElsewhere: number) {
  const files = unreadElsewhere + (plan?.contents?.unreadFiles.size ?? 0);
  const { unreadable: documents = 0, lacksPoppler } = plan?.contents?.problems ?? {};
  return [
    survey?.index.isFull &&
      formatCount(
        'Incomplete: stopped after %d item',
        'Incomplete: stopped after %d items',
        survey.index.size,
      ),
    ...(survey?.coverage.describe() ?? []),
    files > 0 && formatCount('%d unreadable file', '%d unreadable files', files),
    documents > 0 && formatCount('%d unreadable document', '%d unreadable documents', documents),
    lacksPoppler && _('PDF files are left out, because Poppler is not installed'),
  ];
}

export class Run {
  readonly scope = new Scope();
  results = NOTHING_YET;
  /** Reports that it is still at work. */
  readonly reporter = new Timer(() => this.reportProgress(), this.scope);
  /** What it says that it is doing, if not searching. */
  activity: string | null = null;
  /** What operations have changed since the walk began. */
  #changed = new ChangedPaths();
  /** The matches among those, until the walk has ended. */
  #early: Match[] = [];
  #earlyWork: Promise<void> = Promise.resolve();
  /** Resolves when the answer and the updates asked for so far are complete. */
  #work: Promise<void> = Promise.resolve();

  constructor(
    private readonly root: Gio.File,
    readonly request: SearchRequest,
    private readonly onResults: (results: Results) => void,
  ) {}

  /** If the step fails, that is the answer. */
  queue(step: () => Promise<void>): void {
    const attempt = async () => {
      try {
        if (!this.scope.closed) await step();
      } catch (error) {
        if (!isCancelled(error))
          this.#report({ ...NOTHING_YET, progress: { state: 'failed', error } });
      }
    };
    inBackground((this.#work = this.#work.then(attempt)));
  }

  /** As `Searcher.update`. `follow` gets the matches that no change touches, and the new ones. */
  async update(paths: NameId[], follow: (kept: Match[], found: Match[]) => Promise<void>) {
    const { progress, matches } = this.results;
    if (progress.state === 'failed') return true;
    if (matches.count > MATCH_LIMIT) return false;
    this.#changed.add(paths);
    this.queue(async () => {
      const sifted = await this.#lookAgain();
      if (sifted) await follow(...sifted);
    });
    if (isOver(progress)) await this.#work;
    else this.reportProgress();
    return true;
  }

  /**
   * After `update`, which leaves changed files out for as long as the walk lasts. This brings back
   * those that match, so that a renamed result keeps its row and the cursor.
   */
  showEarly(paths: NameId[]): Promise<void> {
    const changed = new ChangedPaths();
    changed.add(paths);
    const show = async () => {
      const { plan, survey: whole, progress } = this.results;
      if (isOver(progress)) return this.#work;
      if (!plan || !whole) return;
      const part = { paths: changed.outermost, isDeep: true, whole };
      // The look after the walk meets the same failure, and reports it.
      const found = await this.#newMatchesIn(part, plan).catch(() => []);
      if (isOver(this.results.progress)) return this.#work;
      this.#early = this.#early.filter(({ path }) => !changed.covers(path)).concat(found);
      this.reportProgress();
    };
    return (this.#earlyWork = this.#earlyWork.then(show));
  }

  /** As `Searcher.mismatchesAmong`. */
  async mismatchesAmong(paths: NameId[], cancellable: Gio.Cancellable): Promise<NameId[]> {
    const { plan, survey: whole } = this.results;
    if (!plan || !whole || !can('walk', this.root)) return [];
    const matches = await this.#matchesIn({ paths, isDeep: false, whole }, plan, cancellable);
    const found = new Set(matches.map(({ path }) => path));
    return paths.filter((path) => !found.has(path));
  }

  /** With `isWhole`, the matches come from a whole walk, though a later one may yet correct them. */
  reportProgress(isWhole = this.results.progress.state !== 'running'): void {
    const { plan, survey } = this.results;
    const searching = plan?.contents
      ? _('Searching…')
      : formatCount('Searching… %d item', 'Searching… %d items', survey?.index.size ?? 0);
    this.#report({
      progress: { state: isWhole ? 'checking' : 'running', text: this.activity ?? searching },
    });
  }

  /** Reports these as the answer. `unlisted` more lie past the limit. */
  async finish(list: Match[], { weaker = 0, unlisted = 0, unreadFiles = 0 }): Promise<void> {
    const { cancellable } = this.scope;
    this.reporter.stop();
    let matches = await listOf(list, weaker, unlisted, new Pacer(cancellable));
    const unknown = can('walk', this.root) ? list.filter(needsMeasuring) : [];
    if (unknown.length > 0) {
      if (!isOver(this.results.progress)) {
        this.results = { ...this.results, matches };
        this.reportProgress(true);
      }
      const mistaken = await measure(this.root, unknown, cancellable);
      if (mistaken.size > 0) {
        // New objects, or the rows that are on show would not see the difference.
        list = list.map((each) =>
          mistaken.has(each) ? { ...each, isFolder: !each.isFolder } : each,
        );
        matches = await listOf(list, weaker, unlisted, new Pacer(cancellable));
      }
    }
    const folders = list.reduce((count, { isFolder }) => count + Number(isFolder), 0);
    const size = folders < list.length ? list.reduce((sum, { size = 0 }) => sum + size, 0) : null;
    const progress = endedWith(gapsOf(this.results, unreadFiles));
    this.#report({ matches, size, hasFolders: folders > 0, progress });
  }

  #report(news: Partial<Results>): void {
    if (this.scope.closed) return;
    this.reporter.stop();
    const results = (this.results = { ...this.results, ...news });
    if (this.#changed.size === 0 || results.progress.state === 'failed')
      return this.onResults(results);
    const isKept = ({ path }: Match) => !this.#changed.covers(path);
    this.onResults({
      ...results,
      progress: isOver(results.progress)
        ? { state: 'checking', text: _('Searching…') }
        : results.progress,
      matches: amended(results.matches, isKept, this.#early),
    });
  }

  async #matchesIn(part: Part, plan: Plan, cancellable: Gio.Cancellable): Promise<Match[]> {
    const options = walkOptionsOf(this.root, this.request, plan);
    const walk = new Walk(this.root, { ...options, part }, cancellable);
    const ranking = await scanIndex(walk, plan, cancellable);
    if (walk.error) throw walk.error;
    return ranking.all(new Pacer(cancellable));
  }

  /** Rows that were too weak to be shown must not turn up under the cursor. */
  async #newMatchesIn(part: Part, plan: Plan): Promise<Match[]> {
    const { matches } = this.results;
    const isStrict =
      matches.weaker > 0 || matches.best().some((match) => fitOf(match) >= Fit.Inside);
    const all = await this.#matchesIn(part, plan, this.scope.cancellable);
    return isStrict ? all.filter((match) => fitOf(match) > Fit.Scattered) : all;
  }

  async #lookAgain(): Promise<[kept: Match[], found: Match[]] | null> {
    const changed = this.#changed;
    const { plan, survey: whole, matches } = this.results;
    if (changed.size === 0 || !plan || !whole) return null;
    this.#changed = new ChangedPaths();
    this.#early = [];
    const pacer = new Pacer(this.scope.cancellable);
    const before = await matches.all(pacer);
    const { parents } = changed;
    const kept: Match[] = [];
    await pacer.each(before.length, (at) => {
      if (!changed.covers(before[at].path) && !parents.has(before[at].path)) kept.push(before[at]);
    });
    const inside = await this.#newMatchesIn(
      { paths: changed.outermost, isDeep: true, whole },
      plan,
    );
    const above = await this.#newMatchesIn({ paths: [...parents], isDeep: false, whole }, plan);
    return [kept, inside.concat(above)];
  }
}
