/** Turns a job's record into what the user interface needs. */
import type { DiskChange } from '../../files/disk-change.js';
import { FileList, fileOf } from '../../files/file-list.js';
import { parentOf, parentUri, TRASH_URI } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { uriChangedBy } from '../history/changes.js';
import type { Result } from '../types.js';
import { verifiedPhrases } from '../transfer/verifier.js';
import { doneTitle } from './wording.js';
import type { JobContext } from './job-context.js';

/** The items to name in a title. Those that were deleted for want of a Trash are told apart. */
function subjectsOf(
  { verb, changes, outcomes }: JobContext,
  items = outcomes.files.done,
): FileList {
  if (verb === 'trash' || verb === 'create') return new FileList(changes.map(uriChangedBy));
  // In the Trash an item may have had another name.
  if (verb !== 'restore' || items.length !== 1) return items;
  const [uri] = items.uris;
  const restored = changes.find((change) =>
    change.kind === 'restored'
      ? change.itemUri === uri
      : 'from' in change && change.from.get_uri() === uri,
  );
  return restored ? new FileList([uriChangedBy(restored)]) : items;
}

/** For the step in the history, which also covers what was done in part. */
export function titleOf(work: JobContext, other: string): string {
  const { done, incomplete, skipped, failed } = work.outcomes.files;
  const touched = done.uris.concat(incomplete.uris);
  const items = new FileList(touched.length > 0 ? touched : skipped.uris.concat(failed.uris));
  return doneTitle(work.verb, subjectsOf(work, items), other);
}

function doneSummary(work: JobContext, other: string): string[] {
  const { verb, changes, deleted, outcomes } = work;
  const { done, incomplete, skipped, failed } = outcomes.counts;
  const isPartial = incomplete + skipped + failed > 0;
  if (changes.length + deleted.length === 0) return [];
  if (verb === 'undo' && isPartial) return [format(_('Partly undone: %s'), other)];
  if (verb === 'redo' && isPartial) return [format(_('Partly redone: %s'), other)];
  if (verb === 'empty' && isPartial) return [doneTitle('delete', deleted)];
  if (verb === 'mirror' && deleted.length > 0)
    return [doneTitle(verb, subjectsOf(work), other), doneTitle('delete', deleted)];
  if (verb !== 'trash') return done > 0 ? [doneTitle(verb, subjectsOf(work), other)] : [];
  return [
    ...(changes.length > 0 ? [doneTitle(verb, subjectsOf(work))] : []),
    ...(deleted.length > 0 ? [doneTitle('delete', deleted)] : []),
  ];
}

/** Its numbers add up to that of the job's items. */
function summaryOf(work: JobContext, other: string, cancelled: boolean): string {
  const { failures, newer, outcomes } = work;
  const { incomplete, skipped, failed } = outcomes.counts;
  const parts = doneSummary(work, other);
  if (incomplete === 1) {
    const [folder] = outcomes.files.incomplete;
    parts.push(format(_('Part of “%s” was left out'), displayNameOf(folder)));
  } else if (incomplete > 1) {
    parts.push(
      formatCount(
        'Parts of %d folder were left out',
        'Parts of %d folders were left out',
        incomplete,
      ),
    );
  }
  if (newer.length > 0) {
    parts.push(
      formatCount(
        '%d item that had changed since is in the Trash',
        '%d items that had changed since are in the Trash',
        newer.length,
      ),
    );
  }
  // A failure may also be of something that is no item, such as a file that was to be replaced.
  const count = failed + incomplete > 0 ? failed : failures.length;
  if (failures.length === 1 && parts.length + skipped === 0) {
    // Translators: what could not be done, and why.
    parts.push(format(_('%1$s: %2$s'), failures[0].title, failures[0].cause));
  } else if (count > 0) {
    parts.push(formatCount('%d item failed', '%d items failed', count));
  }
  if (skipped > 0 && parts.length > 0)
    parts.push(formatCount('%d item skipped', '%d items skipped', skipped));
  parts.push(...verifiedPhrases(work.verified));
  if (cancelled) parts.push(_('Cancelled'));
  return joinPhrases(parts) || _('Nothing was changed');
}

export async function resultOf(
  work: JobContext,
  other: string,
  cancelled: boolean,
): Promise<Result> {
  const result: Result = {
    created: new FileList(),
    moved: [],
    movedFolders: [],
    movedInPart: [],
    removed: new FileList(),
    deleted: work.deleted,
    touched: [],
    outcomes: work.outcomes.files,
    failures: work.failures,
    cancelled,
    summary: summaryOf(work, other, cancelled),
    step: null,
  };
  const touched = new Map(work.touched.map((folder) => [folder.get_uri(), folder]));
  const pacer = new Pacer();
  const touch = (uri: string) => {
    if (!touched.has(parentUri(uri))) touched.set(parentUri(uri), parentOf(fileOf(uri)));
  };
  const removed = new Set<string>();
  await pacer.each(work.deleted.length, (at) => {
    touch(work.deleted.uris[at]);
    removed.add(work.deleted.uris[at]);
  });
  await pacer.each(work.changes.length, (at) => {
    const change = work.changes[at];
    const { kind } = change;
    // Within a move, these only record names that were adapted on the way.
    if (kind === 'renamed' && (work.verb === 'move' || work.verb === 'restore')) return;
    const uri = uriChangedBy(change);
    touch(uri);
    if (kind === 'trashed' || kind === 'unmade' || kind === 'uncopied') {
      removed.add(uri);
    } else if (kind !== 'mode' && (kind !== 'made' || work.verb !== 'restore')) {
      result.created.uris.push(uri);
      // A replaced file's name still exists, so it does not count as removed.
      removed.delete(uri);
    }
    if (kind === 'moved' || kind === 'renamed') {
      const move = { from: change.from, to: change.file };
      result.moved.push(move);
      if ('partly' in change && change.partly) result.movedInPart.push(move);
      else if (change.entry.kind !== 'file') result.movedFolders.push(move);
      touch(change.from.get_uri());
    }
  });
  result.removed = new FileList([...removed]);
  result.touched = [...touched.values()];
  return result;
}

export async function diskChangeOf(result: Result): Promise<DiskChange> {
  const { created, removed, moved, touched, outcomes } = result;
  const folders = new Set([TRASH_URI]);
  await new Pacer().each(touched.length, (at) => {
    // The parent shows the folder's date.
    folders.add(touched[at].get_uri()).add(parentOf(touched[at]).get_uri());
  });
  const sources = moved.map(({ from }) => from.get_uri());
  // A part of a folder that failed may have gone.
  const inPart = outcomes.incomplete.uris.concat(outcomes.failed.uris);
  const files = new FileList(created.uris.concat(removed.uris, sources, inPart));
  return { isOurs: true, folders, files };
}
