/** A plan as the rows of a tree, and in a sentence. */
import { displayPathOf } from '../../files/labels.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import { depthOf, lastName, parentPath, pathsDownTo } from '../../files/paths.js';
import { SIZE_LIMIT } from '../../operations/history/history-format.js';
import type { OrderVerb } from '../../operations/order/jobs.js';
import type { Move, Plan } from '../../operations/order/plan.js';
import type { Reason } from '../../operations/order/survey.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import type { Pacer } from '../../platform/schedule.js';
import { undatedText } from '../naming/rename-dialog.js';

export interface PlanRow {
  depth: number;
  icon: string;
  name: string;
  note: string;
}

const FOLDER = 'folder-symbolic';
const FILE = 'text-x-generic-symbolic';
const REMOVED = 'list-remove-symbolic';
const LEFT = 'action-unavailable-symbolic';
/** About so many bytes of the history go to one move, beside its two addresses. */
const BYTES_PER_CHANGE = 180;

const shown = (path: NameId) => printable(textOf(path));
/** Puts what a folder holds right after it. */
const treeOrder = (paths: Iterable<NameId>) =>
  [...paths]
    .map((path) => path.replaceAll('/', '\0'))
    .sort()
    .map((key) => key.replaceAll('\0', '/'));

const REASONS: Record<Reason, () => string> = {
  hidden: () => _('Hidden'),
  repository: () => _('A repository'),
  link: () => _('A link'),
  linked: () => _('A link needs it'),
  special: () => _('Not an ordinary file'),
  drive: () => _('Another drive'),
  unread: () => _('Cannot be read'),
  'no date': () => _('Has no date'),
  blocked: () => _('Its folder’s name is taken'),
  obstacle: () => _('Has the name of a folder'),
  'was empty': () => _('Was empty already'),
  'holds hidden': () => _('Holds hidden files'),
};

async function arrivalRows(plan: Plan, showsFiles: boolean, pacer: Pacer): Promise<PlanRow[]> {
  const arrivals = new Map<NameId, Move[]>();
  await pacer.each(plan.groups.length, (at) => {
    const group = plan.groups[at];
    const folder = parentPath(group[0].to);
    if (!arrivals.get(folder)?.push(...group)) arrivals.set(folder, [...group]);
  });
  if (arrivals.size === 0) return [];
  const rows: PlanRow[] = [];
  for (const folder of treeOrder(new Set(['', ...[...arrivals.keys()].flatMap(pathsDownTo)]))) {
    const moves = arrivals.get(folder) ?? [];
    const depth = depthOf(folder);
    const name = folder ? shown(lastName(folder)) : displayPathOf(plan.root);
    const count = moves.length > 0 && formatCount('%d file', '%d files', moves.length);
    const note = joinPhrases([plan.newFolders.has(folder) && _('New'), count]);
    rows.push({ depth, icon: FOLDER, name, note });
    await pacer.each(moves.length, (at) => {
      const { from, to } = moves[at];
      const isRenamed = lastName(from) !== lastName(to);
      if (!showsFiles && !isRenamed) return;
      const source = shown(isRenamed ? from : parentPath(from));
      const note = source && format(isRenamed ? _('Was %s') : _('From %s'), source);
      rows.push({ depth: depth + 1, icon: FILE, name: shown(lastName(to)), note });
    });
  }
  return rows;
}

/** Without `showsFiles`, the only files are those that get another name, or that stay. */
export async function rowsOf(plan: Plan, showsFiles: boolean, pacer: Pacer): Promise<PlanRow[]> {
  const rows = await arrivalRows(plan, showsFiles, pacer);
  const removed = treeOrder(plan.removed.keys());
  const left = treeOrder(plan.left.keys());
  const section = (name: string, { length }: NameId[]) =>
    length > 0 && rows.push({ depth: 0, icon: '', name, note: '' });

  section(_('Folders that go'), removed);
  await pacer.each(removed.length, (at) => {
    const path = removed[at];
    const depth = pathsDownTo(path).filter((each) => plan.removed.has(each)).length;
    rows.push({ depth, icon: REMOVED, name: shown(depth > 1 ? lastName(path) : path), note: '' });
  });
  section(_('Left alone'), left);
  await pacer.each(left.length, (at) => {
    const note = REASONS[plan.left.get(left[at]) ?? 'unread']();
    rows.push({ depth: 1, icon: LEFT, name: shown(left[at]), note });
  });
  return rows;
}

export function summaryOf(verb: OrderVerb, plan: Plan): string {
  const { removed, left, inPlace, undated, companions } = plan;
  const moves = plan.groups.flat();
  const renamed = moves.filter(({ from, to }) => lastName(from) !== lastName(to)).length;
  const perChange = BYTES_PER_CHANGE + 2 * plan.root.get_uri().length;
  const record =
    moves.reduce((sum, { from, to }) => sum + perChange + from.length + to.length, 0) +
    removed.size * perChange;
  const nothing = verb === 'prune' ? _('There are no empty folders') : _('Nothing to move');
  return joinPhrases([
    moves.length + removed.size === 0 && nothing,
    moves.length > 0 && formatCount('%d file moves', '%d files move', moves.length),
    undated > 0 && undatedText(undated),
    renamed > 0 &&
      formatCount(
        '%d gets a number, as its name is taken',
        '%d get a number, as their names are taken',
        renamed,
      ),
    companions > 0 &&
      formatCount(
        '%d was not selected, but belongs with one that was',
        '%d were not selected, but belong with others that were',
        companions,
      ),
    removed.size > 0 && formatCount('%d folder goes', '%d folders go', removed.size),
    inPlace > 0 && formatCount('%d file is in place', '%d files are in place', inPlace),
    left.size > 0 && formatCount('%d item is left alone', '%d items are left alone', left.size),
    moves.length > 0 && plan.isInRepository && _('This folder is a repository'),
    record > SIZE_LIMIT && _('Too many to undo after File Tree has quit'),
  ]);
}
