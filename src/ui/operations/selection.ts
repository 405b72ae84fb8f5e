import { FileList } from '../../files/file-list.js';
import { displayNameOf } from '../../files/labels.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Pacer, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Workspace } from '../workspace/workspace.js';
import { confirm } from '../dialogs/dialog.js';

/** Making many thousands of files takes several slices. */
export async function filesOf(entries: Entry[]): Promise<Gio.File[]> {
  const files: Gio.File[] = [];
  const pacer = new Pacer();
  for (const entry of entries) {
    files.push(entry.file);
    if (pacer.due) await pacer.rest();
  }
  return files;
}

/** As `filesOf`, for work that can do without a `Gio.File` for each. */
export async function fileListOf(entries: Entry[]): Promise<FileList> {
  const uris: string[] = [];
  await new Pacer().each(entries.length, (at) => uris.push(entries[at].uri));
  return new FileList(uris);
}

/** The folders among these rows that hold more than a narrowed view shows of them. */
export async function partlyShown(entries: Entry[]): Promise<Entry[]> {
  const found: Entry[] = [];
  for (const entry of entries)
    if (entry.isFolder && (await entry.folder.source.matches?.omitsContents(entry.id)))
      found.push(entry);
  return found;
}

export function partlyShownText(folders: Entry[]): string {
  const count = folders.length;
  if (count === 1)
    return format(_('“%s” holds more than is shown here.'), displayNameOf(folders[0].file));
  return formatCount(
    '%d folder holds more than is shown here.',
    '%d folders hold more than is shown here.',
    count,
  );
}

/** In milliseconds. Most checks are over before anyone could read that they are running. */
const QUIET_CHECK = 300;

/** Results may be remembered or old, so they are tested again before anything is done to them. */
export async function stillMatch(
  workspace: Workspace,
  entries: Entry[],
  { results } = workspace.pane,
): Promise<boolean> {
  if (!results) return true;
  const scope = new Scope(workspace.scope);
  const tell = () => {
    const activity = workspace.status.begin(_('Checking the selection…'), () => scope.close());
    scope.defer(() => activity.end());
  };
  new Timer(tell, scope).start(QUIET_CHECK);
  try {
    const { uris } = await fileListOf(entries.filter((entry) => entry.isMatch || entry.index < 0));
    const count = await results.dropMismatches(uris, scope.cancellable);
    if (count === 0) return true;
    workspace.toast(
      formatCount(
        'Nothing was done, because %d item no longer matches',
        'Nothing was done, because %d items no longer match',
        count,
      ),
    );
  } catch (error) {
    if (!isCancelled(error)) workspace.toast(causeOf(error));
  } finally {
    scope.close();
  }
  return false;
}

/** Asks first if the action reaches files that the view leaves out. `label` is that of its button. */
export async function mayActOn(
  workspace: Workspace,
  entries: Entry[],
  label: string,
  pane = workspace.pane,
): Promise<boolean> {
  const folders = await partlyShown(entries);
  const isWanted =
    folders.length === 0 ||
    (await confirm(workspace, [label], {
      heading: _('Include What Is Not Shown?'),
      body: partlyShownText(folders),
      counted: await fileListOf(entries),
    }));
  return isWanted && stillMatch(workspace, entries, pane);
}
