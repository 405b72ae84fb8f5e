/** The answer to `is:duplicate is:folder`. */
import type { NameId } from '../../files/names.js';
import { pathsDownTo } from '../../files/paths.js';
import { Walker } from '../../files/walk/walker.js';
import { ENTRY_LIMIT } from '../../index/disk-index.js';
import { Explanation } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { formatCount } from '../../platform/i18n.js';
import { Pacer, Timer } from '../../platform/schedule.js';
import { requireOnDisk } from '../../platform/virtual-folders.js';
import { ChangedPaths } from '../changed-paths.js';
import { requireContents } from '../contents.js';
import { ExclusionReader, Exclusions } from '../exclusions.js';
import type { Lasts } from '../extra-copies.js';
import { planOf, walkOptionsOf } from '../plan.js';
import { parseQuery } from '../query/parse.js';
import { FIRST_REPORT, REPORT_INTERVAL, type Run } from '../run.js';
import { scanIndex } from '../scan.js';
import type { SearchMemory } from '../search-memory.js';
import { EVERYTHING, type Survey, Walk, type WalkOptions } from '../walk.js';
import { findingOf, findingsAmong, type FolderFinding } from './findings.js';
import { type Compare, Inventory } from './inventory.js';
import { folderQueryOf } from './query.js';

/** A walk of everything, as a search with these options sees it. */
async function asSeen(
  root: Gio.File,
  { index, coverage }: Walk,
  options: WalkOptions,
  cancellable: Gio.Cancellable,
): Promise<Survey> {
  const exclusions = new Exclusions(options);
  const silent = await (await Walker.at(root, 'drive', cancellable)).silentMounts();
  const rules = new ExclusionReader(exclusions, root, silent, cancellable);
  await rules.readRoot();
  await rules.readIndex(index, new Pacer(cancellable));
  return { index, exclusions, coverage, hasDetails: true, isComplete: true, error: null };
}

export async function findDuplicateFolders(
  root: Gio.File,
  run: Run,
  memory: SearchMemory,
  lasts: Lasts,
  compare: Compare,
): Promise<FolderFinding[]> {
  const { cancellable } = run.scope;
  const pacer = new Pacer(cancellable);
  // For its complaints.
  parseQuery(run.request.text);
  const { text, allowsSize } = folderQueryOf(run.request.text);
  const plan = await planOf(root, { ...run.request, text }, memory);
  requireContents(root);
  await requireOnDisk(root, cancellable);
  const walk = new Walk(root, { ...plan.extras, ...EVERYTHING }, cancellable);
  run.results = { ...run.results, plan, survey: walk };
  run.reporter.start(FIRST_REPORT);
  const ticker = new Timer(() => {
    run.reportProgress();
    ticker.start(REPORT_INTERVAL);
  }, run.scope);
  ticker.start(REPORT_INTERVAL);
  await walk.done;
  ticker.stop();
  if (walk.error) throw walk.error;
  // There is no telling which folders were read to their end.
  if (walk.index.isFull)
    throw new Explanation(
      formatCount(
        'There is more than %d item here. Look for duplicate folders in a smaller folder.',
        'There are more than %d items here. Look for duplicate folders in a smaller folder.',
        ENTRY_LIMIT,
      ),
    );

  const survey = await asSeen(root, walk, walkOptionsOf(root, run.request, plan), cancellable);
  run.results = { ...run.results, survey };
  const matches = await (await scanIndex(survey, plan, cancellable)).every(pacer);
  const wanted = new Set<NameId>();
  await pacer.each(matches.length, (at) => wanted.add(matches[at].path));
  const inventory = new Inventory(root, survey, cancellable);
  await inventory.take(({ path, size }) => wanted.has(path) && allowsSize(size), compare);
  return findingsAmong(inventory.folders, lasts, pacer);
}

/** What is sure to hold still, after these files were made, changed or removed. */
export async function untouchedBy(paths: NameId[], findings: FolderFinding[], pacer: Pacer) {
  const changed = new ChangedPaths();
  changed.add(paths);
  const around = new Set(paths.flatMap(pathsDownTo));
  const isUntouched = ({ path }: { path: NameId }) => !around.has(path) && !changed.covers(path);
  const left: FolderFinding[] = [];
  for (const finding of findings) {
    if (pacer.due) await pacer.rest();
    const members = finding.members.filter(isUntouched);
    const holder = finding.holder && isUntouched(finding.holder) ? finding.holder : undefined;
    const isSame = members.length === finding.members.length && holder === finding.holder;
    const rest = isSame ? finding : await findingOf({ members, holder }, pacer);
    if (rest) left.push(rest);
  }
  return left;
}
