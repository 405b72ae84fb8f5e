/** The answer to `is:duplicate`: of what passes the rest of the query, that which equals another. */
import { formatPercent } from '../files/format.js';
import type { NameId } from '../files/names.js';
import type { IndexStore } from '../index/store.js';
import { collectSoon } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { requireContents } from './contents.js';
import { compareClasses, type Verdict } from './duplicates.js';
import type { Lasts } from './extra-copies.js';
import { isOfFolders } from './folders/findings.js';
import { findDuplicateFolders, untouchedBy } from './folders/folder-search.js';
import { asksForFolders } from './folders/query.js';
import { fileFindings, type Finding, type Group, numbered } from './groups.js';
import { Hasher } from './hashing/hasher.js';
import type { Match } from './matches.js';
import { planOf, type SearchRequest, walkOptionsOf } from './plan.js';
import { mentions } from './query/parse.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Results, Run, type Searcher } from './run.js';
import { scanIndex } from './scan.js';
import { SearchMemory } from './search-memory.js';
import { type Survey, Walk } from './walk.js';

export const asksForDuplicates = ({ text, mode }: SearchRequest) =>
  mode === 'fuzzy' && mentions(text, 'duplicate');

/** Files come in the same order as long as their folders stay the same. */
const areSameFiles = (before: Match[], now: Match[]) =>
  before.length === now.length &&
  before.every(({ path, modified }, at) => path === now[at].path && modified === now[at].modified);

export class DuplicateSearch implements Searcher {
  /** Those of the latest answer that get rows. They stay until the next request has its own. */
  groups: Group[] = [];
  #memory: SearchMemory;
  #hasher: Hasher;
  #run: Run | null = null;
  /** They could not be read, and so may have copies after all. */
  #unreadFiles = 0;
  /** What operations have changed, and the groups of folders have not followed yet. */
  #changed: NameId[][] = [];

  constructor(
    private readonly root: Gio.File,
    private readonly onResults: (results: Results) => void,
    store: IndexStore | null = null,
    private readonly lasts: Lasts = () => true,
  ) {
    this.#memory = new SearchMemory(root, store);
    this.#hasher = new Hasher(store);
  }

  run(request: SearchRequest): void {
    this.close();
    const run = (this.#run = new Run(this.root, request, this.onResults));
    this.#changed = [];
    run.queue(() => (asksForFolders(request.text) ? this.#answerFolders(run) : this.#answer(run)));
  }

  async update(paths: NameId[]): Promise<boolean> {
    const run = this.#run;
    if (!run) return true;
    if (asksForFolders(run.request.text)) return this.#updateFolders(run, paths);
    return run.update(paths, async (kept, found) => {
      const stays = new Set(kept);
      const lists = this.groups.map(({ members }) => members.filter((match) => stays.has(match)));
      await this.#finish(run, fileFindings(lists));
      if (found.length === 0) return;
      // A file that has come or changed must be compared with all of its size.
      run.reportProgress();
      await this.#answer(run);
    });
  }

  forget(): void {
    this.#hasher.forget();
  }

  close(): void {
    if (this.#run) collectSoon();
    this.#run?.scope.close();
    this.#run = null;
  }

  async #answer(run: Run): Promise<void> {
    const { root } = this;
    const { cancellable } = run.scope;
    const plan = await planOf(root, run.request, this.#memory);
    requireContents(root);
    const options = walkOptionsOf(root, run.request, plan);
    const remembered = await this.#memory.recall(options);
    const walk = new Walk(root, options, cancellable);
    run.results = { ...run.results, plan, survey: walk };
    run.reporter.start(FIRST_REPORT);
    const keepReporting = () => run.reporter.start(REPORT_INTERVAL);
    const sizeClassesIn = async (survey: Survey) =>
      (await scanIndex(survey, plan, cancellable, keepReporting)).bySize(new Pacer(cancellable));

    // Files are read while the disk is walked. What was found holds for each class that is the same.
    const early = remembered && !plan.contents ? await sizeClassesIn(remembered) : [];
    const verdicts = await this.#compare(run, early);
    const classes = await sizeClassesIn(walk);
    if (walk.error) throw walk.error;
    this.#memory.keep(walk);
    const earlyBySize = new Map(early.map((members) => [members[0].size, members]));
    const known: (Verdict | undefined)[] = [];
    await new Pacer(cancellable).each(classes.length, (at) => {
      const before = earlyBySize.get(classes[at][0].size);
      known.push(before && areSameFiles(before, classes[at]) ? verdicts.get(before) : undefined);
    });
    const late = await this.#compare(
      run,
      classes.filter((_members, at) => !known[at]),
    );
    const all = [...known, ...late.values()].flatMap((verdict) => verdict ?? []);
    const groups = fileFindings(all.flatMap(({ equal }) => equal));
    const unreadFiles = all.reduce((sum, { unread }) => sum + unread, 0);
    run.activity = null;
    this.#unreadFiles = unreadFiles;
    await this.#finish(run, groups);
  }

  async #answerFolders(run: Run): Promise<void> {
    let unreadFiles = 0;
    const compare = async (classes: Match[][]) => {
      // The hard links among these cannot be read, which the answer must tell.
      const verdicts = [...(await this.#compare(run, classes, true)).values()];
      unreadFiles = verdicts.reduce((sum, { unread }) => sum + unread, 0);
      return verdicts.flatMap(({ equal }) => equal);
    };
    const findings = await findDuplicateFolders(this.root, run, this.#memory, this.lasts, compare);
    run.activity = null;
    this.#unreadFiles = unreadFiles;
    await this.#finish(run, findings);
  }

  #updateFolders(run: Run, paths: NameId[]): Promise<boolean> {
    this.#changed.push(paths);
    return run.update(paths, async () => {
      const changed = this.#changed.splice(0).flat();
      const pacer = new Pacer(run.scope.cancellable);
      await this.#finish(run, await untouchedBy(changed, this.groups.filter(isOfFolders), pacer));
      // Any change can make other folders equal. Nobody needs to wait for that.
      run.reportProgress();
      run.queue(() => this.#answerFolders(run));
    });
  }

  #compare(run: Run, classes: Match[][], readsAllNames = false) {
    const { cancellable } = run.scope;
    const onProgress = (share: number) => {
      run.activity = format(_('Comparing… %s'), formatPercent(share));
      run.reporter.start(REPORT_INTERVAL);
    };
    return compareClasses(this.root, classes, this.#hasher, cancellable, onProgress, readsAllNames);
  }

  async #finish(run: Run, findings: Finding[]): Promise<void> {
    run.scope.cancellable.set_error_if_cancelled();
    const { groups, unlisted } = numbered(findings);
    this.groups = groups;
    const list = groups.flatMap(({ members }) => members);
    await run.finish(list, { unlisted, unreadFiles: this.#unreadFiles });
  }
}
