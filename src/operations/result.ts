/** Turns a job's record into what the user interface needs. */
import type Gio from '../platform/gio.js';
import { _, format, ngettext } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { parentOf } from './disk.js';
import type { Result } from './types.js';
import { doneTitle } from './wording.js';
import type { Work } from './work.js';

/** The items that the job was about, leaving out those that only made way for them. */
function subjectsOf({ verb, changes, deleted }: Work): Gio.File[] {
  return changes
    .flatMap((change) => {
      if (change.kind === 'trashed') return verb === 'trash' ? [change.file] : [];
      if (change.kind === 'made') return verb === 'create' ? [change.file] : [];
      if (change.kind === 'unmade') return [];
      return ['from' in change && change.kind !== 'restored' ? change.from : change.file];
    })
    .concat(verb === 'delete' ? deleted : []);
}

export function titleOf(work: Work, other: string): string {
  const subjects = subjectsOf(work);
  // A merge of an empty folder only removes that.
  const files = subjects.length > 0 ? subjects : work.changes.map(({ file }) => file);
  return doneTitle(work.verb, files, other);
}

function summaryOf(work: Work, other: string, cancelled: boolean): string {
  const { verb, changes, deleted, failures, newer } = work;
  const parts: string[] = [];
  if (changes.length > 0 || (deleted.length > 0 && verb !== 'trash')) {
    const isPartial = cancelled || failures.length > 0;
    if (isPartial && verb === 'undo') parts.push(format(_('Partly undone: %s'), other));
    else if (isPartial && verb === 'redo') parts.push(format(_('Partly redone: %s'), other));
    else if (isPartial && verb === 'empty') parts.push(doneTitle('delete', deleted));
    else parts.push(titleOf(work, other));
  }
  if (verb === 'trash' && deleted.length > 0) parts.push(doneTitle('delete', deleted));
  if (newer.length > 0) {
    const sentence = ngettext(
      '%d item that had changed since is in the Trash',
      '%d items that had changed since are in the Trash',
      newer.length,
    );
    parts.push(format(sentence, newer.length));
  }
  if (failures.length === 1 && parts.length === 0) {
    // Translators: what could not be done, and why.
    parts.push(format(_('%1$s: %2$s'), failures[0].title, failures[0].cause));
  } else if (failures.length > 0) {
    const count = failures.length;
    parts.push(format(ngettext('%d item failed', '%d items failed', count), count));
  }
  if (cancelled) parts.push(_('Cancelled'));
  return parts.join(' · ') || _('Nothing was changed');
}

export async function resultOf(work: Work, other: string, cancelled: boolean): Promise<Result> {
  const result: Result = {
    created: [],
    moved: [],
    removed: [],
    touched: [],
    failures: work.failures,
    cancelled,
    summary: summaryOf(work, other, cancelled),
    step: null,
  };
  const touched = new Map(work.touched.map((folder) => [folder.get_uri(), folder]));
  const pacer = new Pacer();
  const touch = async (file: Gio.File) => {
    if (pacer.due) await pacer.rest();
    const uri = file.get_uri().replace(/\/[^/]*$/, '');
    if (!touched.has(uri)) touched.set(uri, parentOf(file));
  };
  const removed = new Map<string, Gio.File>();
  for (const file of work.deleted) {
    await touch(file);
    removed.set(file.get_uri(), file);
  }
  for (const change of work.changes) {
    const { kind, file } = change;
    await touch(file);
    if (kind === 'trashed' || kind === 'unmade' || kind === 'uncopied') {
      removed.set(file.get_uri(), file);
    } else if (kind !== 'mode' && (kind !== 'made' || work.verb !== 'restore')) {
      result.created.push(file);
      // A name that was replaced is still there.
      if (removed.size > 0) removed.delete(file.get_uri());
    }
    if (kind === 'moved' || kind === 'renamed') {
      result.moved.push({ from: change.from, to: file });
      await touch(change.from);
    }
  }
  result.removed = [...removed.values()];
  result.touched = [...touched.values()];
  return result;
}
