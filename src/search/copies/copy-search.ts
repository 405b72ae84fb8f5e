/** The answer to `copy-in:`: of the files that pass the rest of the query, those with a copy, or without. */
import { can } from '../../files/location.js';
import type { NameId } from '../../files/names.js';
import { Coverage } from '../../files/walk/coverage.js';
import { IS_FILE, isRealFolder } from '../../index/page.js';
import type { IndexStore } from '../../index/store.js';
import { collectSoon } from '../../platform/collector.js';
import { Explanation } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { requireOnDisk } from '../../platform/virtual-folders.js';
import { Exclusions } from '../exclusions.js';
import { Hasher } from '../hashing/hasher.js';
import { type Match, MATCH_LIMIT } from '../matches.js';
import { planOf, type SearchRequest } from '../plan.js';
import { asksFor, BadQuery, parseQuery, type Query } from '../query/parse.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Results, Run, type Searcher } from '../run.js';
import { type Plan, scanIndex } from '../scan.js';
import { SearchMemory } from '../search-memory.js';
import { EVERYTHING, Walk } from '../walk.js';
import { CopyCheck } from './check.js';
import { type Finding, Findings, isCopied } from './findings.js';
import { Place } from './place.js';
import { Subject } from './subject.js';

const FILE_LIMIT = 1_000_000;
/** What a Trash keeps about its items. */
const TRASH_RECORD = /^(info\/[^/]*\.trashinfo|directorysizes)$/;

const copyFiltersOf = ({ filters }: Query) => filters.filter((each) => each.key === 'copy-in');

/** One whole check. It answers its query with the last filter turned either way. */
interface Checked {
  key: string;
  findings: Findings;
  plan: Plan;
  survey: Walk;
  places: Gio.File[];
}

export class CopySearch implements Searcher {
  /** The latest request asks for the files that have a copy, and not for the others. */
  showsCopied = false;
  #checked: Checked | null = null;
  /** How many changes there have been, and how many of them `#checked` has seen. */
  #changes = 0;
  #changesSeen = 0;
  #memory: SearchMemory;
  #hasher: Hasher;
  #run: Run | null = null;

  constructor(
    private readonly root: Gio.File,
    private readonly onResults: (results: Results) => void,
    private readonly store: IndexStore | null = null,
  ) {
    this.#memory = new SearchMemory(root, store);
    this.#hasher = new Hasher(store);
  }

  /** Those of the rows on show. */
  get findings(): Findings | null {
    return this.#checked?.findings ?? null;
  }

  /** Nothing is known to have changed since the findings were made. */
  get isCurrent(): boolean {
    return this.#checked !== null && this.#changes === this.#changesSeen;
  }

  get places(): Gio.File[] {
    return this.#checked?.places ?? [];
  }

  run(request: SearchRequest): void {
    this.#run?.scope.close();
    const whole = { ...request, showHidden: true, skipIgnored: false };
    const run = (this.#run = new Run(this.root, whole, this.onResults));
    run.queue(() => this.#answer(run));
  }

  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    this.#changes++;
    // The rows of what has gone do not wait for the new check.
    await run?.update(paths, (kept) => run.finish(kept, {}));
    this.checkAgain();
    return true;
  }

  /** For when files may have come into a place, or left it. */
  checkAgain(): void {
    const run = this.#run;
    this.#changes++;
    run?.queue(async () => {
      if (this.isCurrent) return;
      run.activity = _('Checking for changes…');
      run.reportProgress();
      await this.#answer(run);
    });
  }

  async mismatchesAmong(paths: NameId[], cancellable: Gio.Cancellable): Promise<NameId[]> {
    const files = paths.filter((path) => !this.findings?.unchecked.has(path));
    return (await this.#run?.mismatchesAmong(files, cancellable)) ?? [];
  }

  forget(): void {
    this.#changes++;
    this.#hasher.forget();
  }

  close(): void {
    this.#run?.scope.close();
    this.#run = null;
    this.#checked = null;
    collectSoon();
  }

  async #answer(run: Run): Promise<void> {
    const { text, only } = run.request;
    const query = parseQuery(text);
    if (asksFor(query, 'duplicate'))
      throw new BadQuery(_('“is:duplicate” and “copy-in:” cannot be used together.'));
    const [last] = copyFiltersOf(query).slice(-1);
    this.showsCopied = !last.isExcluded;
    last.isExcluded = false;
    const key = JSON.stringify([query, only]);
    if (this.#checked?.key !== key) this.#checked = null;
    if (!this.#checked || !this.isCurrent) {
      const changes = this.#changes;
      this.#checked = { ...(await this.#check(run, query)), key };
      this.#changesSeen = changes;
    }
    const { findings, plan, survey } = this.#checked;
    run.results = { ...run.results, plan, survey };
    run.activity = null;
    const list: Match[] = [];
    // What could not be looked into may hold anything, so it stands among what has no copy.
    for (const path of this.showsCopied ? [] : findings.unchecked.keys())
      if (path) list.push({ path, isFolder: true, score: 0 });
    for (const finding of findings.byPath.values())
      if (isCopied(finding) === this.showsCopied) list.push(finding.match);
    await run.finish(list, { unlisted: list.splice(MATCH_LIMIT).length });
  }

  /** Each `copy-in:` but the last narrows the files down. The findings are those of the last. */
  async #check(run: Run, query: Query): Promise<Omit<Checked, 'key'>> {
    const { root } = this;
    const { cancellable } = run.scope;
    const { only } = run.request;
    const pacer = new Pacer(cancellable);
    run.reporter.start(FIRST_REPORT);
    const plan = await planOf(root, run.request, this.#memory);
    await requireOnDisk(root, cancellable);
    const subject = await Subject.of(root, only, cancellable);
    const filters = copyFiltersOf(query);
    const placesNamed = (texts: string[]) =>
      Promise.all(texts.map((text) => Place.named(text, subject, cancellable)));
    const places = await Promise.all(filters.map((filter) => placesNamed(filter.places)));

    const walk = this.#walk(plan, only, cancellable);
    run.results = { ...run.results, plan, survey: walk };
    const keepReporting = () => run.reporter.start(REPORT_INTERVAL);
    const ranking = await scanIndex(walk, plan, cancellable, keepReporting);
    if (walk.error) throw walk.error;
    if (ranking.count > FILE_LIMIT || walk.index.isFull)
      throw new Explanation(format(_('More than %d files cannot be checked at once.'), FILE_LIMIT));

    const isNarrowed = query.words.length + query.filters.length > 1;
    const folders = places[places.length - 1].map(({ folder }) => folder);
    const findings = new Findings(folders, isNarrowed ? 'matching' : only ? 'selected' : 'all');
    const found = await ranking.every(pacer);
    let matches: Match[] = [];
    await pacer.each(found.length, (at) => {
      const inTrash = subject.pathInTrash(found[at].path);
      if (inTrash && !TRASH_RECORD.test(inTrash)) findings.trashed++;
      if (inTrash === null && subject.covers(found[at].path)) matches.push(found[at]);
    });
    for (const [at, filter] of filters.entries()) {
      const all = matches.map((match): Finding => ({ match, verdict: { kind: 'only' } }));
      const check = new CopyCheck(subject, this.#hasher, this.store, cancellable, (text) => {
        run.activity = text;
        keepReporting();
      });
      await check.run(all, places[at]);
      findings.gaps.push(...check.gaps);
      findings.isInDoubt ||= check.isInDoubt;
      if (at === filters.length - 1)
        await pacer.each(all.length, (each) => findings.add(all[each]));
      else
        matches = all
          .filter((each) => isCopied(each) !== filter.isExcluded)
          .map(({ match }) => match);
    }
    await noteUnchecked(findings, subject, walk, pacer);
    await subject.requirePresent(cancellable);
    return { findings, plan, survey: walk, places: places.flat().map(({ folder }) => folder) };
  }

  #walk(plan: Plan, only: NameId[] | undefined, cancellable: Gio.Cancellable): Walk {
    const options = { ...plan.extras, ...EVERYTHING };
    if (!only || !can('walk', this.root)) return new Walk(this.root, options, cancellable);
    const whole = { exclusions: new Exclusions(options), coverage: new Coverage() };
    const part = { paths: only, isDeep: true, whole };
    return new Walk(this.root, { ...options, part }, cancellable);
  }
}

async function noteUnchecked(findings: Findings, subject: Subject, walk: Walk, pacer: Pacer) {
  const { index, coverage } = walk;
  for (const path of subject.stops) findings.addUnchecked(path, _('It is another drive'));
  for (const [path, { cause }] of coverage.gaps)
    if (!path || subject.covers(path)) findings.addUnchecked(path, cause);
  await index.each(pacer, (page, at) => {
    const isOther = !(page.flags[at] & IS_FILE) && !isRealFolder(page.flags[at]);
    if (isOther && subject.covers(index.idOf(page, at))) findings.addOther(index.idOf(page, at));
  });
}
