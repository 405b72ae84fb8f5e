import { formatSize } from '../../files/format.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { announce } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';
import type { Tree } from '../../tree/tree.js';
import type { Workspace } from '../workspace/workspace.js';

const DELAY = 30;
/** A count that still changes is not read out. */
const SPEAK_DELAY = 700;
const AT_ONCE = 100;
/** Adding up a selection takes a `stat` for each file. */
const MAX_SIZED = 20_000;

function countsIn(folder: FolderModel): string {
  const { totalCount, rowCount, loading, error } = folder;
  if (error) return rowCount > 0 ? format(_('Not all could be read: %s'), causeOf(error)) : '';
  if (loading) {
    return totalCount > 0
      ? formatCount('Loading… %d item', 'Loading… %d items', totalCount)
      : _('Loading…');
  }
  const folders = folder.folderCount;
  const files = rowCount - folders;
  const hidden = totalCount - rowCount;
  return joinPhrases([
    folders > 0 && formatCount('%d folder', '%d folders', folders),
    files > 0 && formatCount('%d file', '%d files', files),
    hidden > 0 && formatCount('%d hidden', '%d hidden', hidden),
  ]);
}

/** Keeps the status line's counts: of the selected rows, or else of what the root holds. */
export function addSummary(workspace: Workspace): void {
  const { tabs, status, scope } = workspace;
  const timer = new Timer(update, scope);
  let fetching = false;
  /** What a search found, or how much is selected, which no row tells a screen reader. */
  let spoken = '';
  const speaking = new Timer(() => announce(status, spoken), scope);

  function update(): void {
    const { tree, results, isNarrowed } = tabs.current;
    const { summary = '', emptyPage } = results ?? {};
    const isSeveral = tree.selection.size > 1;
    const text = isSeveral ? selectionIn(tree) : isNarrowed ? summary : countsIn(tree.root);
    status.setSummary(text);
    const news = isSeveral || isNarrowed ? text || (emptyPage?.title ?? '') : '';
    if (news !== spoken) speaking.restart(SPEAK_DELAY);
    spoken = news;
  }

  function selectionIn({ selection }: Tree): string {
    const count = formatCount('%d item selected', '%d items selected', selection.size);
    const files =
      selection.size > MAX_SIZED ? [] : selection.entries.filter((entry) => !entry.isFolder);
    const unknown = files.filter((entry) => entry.needsDetails);
    if (unknown.length > 0 && !fetching) inBackground(fetch(unknown.slice(0, AT_ONCE)));
    if (files.length === 0 || fetching) return count;

    const size = formatSize(files.reduce((sum, entry) => sum + (entry.details?.size ?? 0), 0));
    return joinPhrases([
      count,
      files.length < selection.size ? format(_('%s without folders'), size) : size,
    ]);
  }

  async function fetch(entries: Entry[]): Promise<void> {
    fetching = true;
    await Promise.all(entries.map((entry) => entry.loadDetails()));
    fetching = false;
    if (!scope.closed) timer.start(0);
  }

  scope.listen(tabs.updated, () => timer.start(DELAY));
}
