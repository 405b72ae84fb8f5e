/** The places Recent and Starred. */
import { fileOf } from '../../files/file-list.js';
import { idOf, parentOf } from '../../files/identity.js';
import { isFileList, RECENT_URI, STARRED_URI } from '../../files/special-places.js';
import { Watcher } from '../../files/watcher.js';
import { historyDays, onHistorySetting } from '../../places/privacy.js';
import { recentFiles } from '../../places/recent-files.js';
import { stars } from '../../places/stars.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';
import { refuseAsFolder, whileAt } from './folderless.js';
import { ListedFiles, type ListSource } from './listed-files.js';

/** Some apps never shorten the desktop's list, and each row costs a look at the disk. */
const MAX_RECENT = 1000;

const RECENT: ListSource = {
  isHistory: true,
  read: async () => new Map([...(await recentFiles.list())].slice(0, MAX_RECENT)),
  watch(scope, listener) {
    const watcher = new Watcher(parentOf(recentFiles.file), scope);
    scope.listen(watcher.changed, ({ everything, names }) => {
      if (everything) inBackground(watcher.start());
      if (everything || names.has(idOf(recentFiles.file))) listener();
    });
    inBackground(watcher.start());
    scope.listen(recentFiles.changed, listener);
    onHistorySetting(scope, listener);
  },
  emptyPage: () => ({
    icon: 'document-open-recent-symbolic',
    ...(historyDays() > 0
      ? { title: _('No Recent Files'), text: _('Files that you open will be listed here.') }
      : { title: _('File History Is Off'), text: _('The desktop’s privacy settings turn it on.') }),
  }),
};

const STARRED: ListSource = {
  isHistory: false,
  async read() {
    await stars.load();
    return new Map([...stars.all].map((uri) => [uri, undefined]));
  },
  watch(scope, listener) {
    scope.listen(stars.changed, listener);
    const drives = Gio.VolumeMonitor.get();
    for (const event of ['mount-added', 'mount-removed'] as const)
      scope.connect(drives, event, listener);
  },
  emptyPage: () => ({
    icon: 'starred-symbolic',
    ...(stars.all.size === 0
      ? { title: _('No Starred Files'), text: _('Choose Star in the menu of a file or folder.') }
      : {
          title: _('Starred Files Are Not Available'),
          text: _('They may be in the Trash, or on a drive that is not connected.'),
        }),
  }),
};

export const listIn = ({ results }: Pane) => (results instanceof ListedFiles ? results : null);

export function addFileLists(workspace: Workspace): void {
  const { window, commands } = workspace;
  /** Where each pane's cursor was in its list, for coming back. */
  const cursors = new WeakMap<Pane, { root: string; cursor?: string }>();
  for (const uri of [RECENT_URI, STARRED_URI]) refuseAsFolder(uri);

  whileAt(workspace, isFileList, (pane, scope) => {
    const root = pane.folder.get_uri();
    const show = () => {
      const former = cursors.get(pane);
      const cursor = former?.root === root ? former.cursor : undefined;
      new ListedFiles(pane, root === RECENT_URI ? RECENT : STARRED, scope, cursor);
    };
    show();
    // Other results may take the pane over for a while.
    const resume = new Timer(() => pane.results || show(), scope);
    scope.listen(pane.updated, () => {
      const cursor = listIn(pane) && pane.isNarrowed ? pane.tree.cursor?.uri : undefined;
      if (cursor) cursors.set(pane, { root, cursor });
      if (!pane.results) resume.start(0);
    });
    // Their folders are not watched, and another program may have changed them.
    scope.connect(window, 'notify::is-active', () => window.is_active && listIn(pane)?.update());
  });

  async function removeFromRecent(): Promise<void> {
    const uris = workspace.pane.tree.selection.entries.map(({ uri }) => uri);
    await recentFiles
      .remove(uris)
      .catch((error: unknown) =>
        workspace.toast(format(_('Could not change the recent files: %s'), causeOf(error))),
      );
  }

  function showInFolder(): void {
    const { pane } = workspace;
    const { cursor } = pane.tree;
    if (cursor) pane.navigate(cursor.parentFile, cursor.file);
  }

  commands.addForRows([
    {
      name: 'show-in-folder',
      title: _('Show in Folder'),
      menus: ['open'],
      needs: ['selection'],
      enabled: () => listIn(workspace.pane) !== null,
      run: showInFolder,
    },
    {
      name: 'remove-from-recent',
      title: _('Remove from Recent'),
      menus: ['change'],
      needs: ['selection'],
      enabled: () => workspace.pane.folder.get_uri() === RECENT_URI,
      run: removeFromRecent,
    },
  ]);
  const goTo = (uri: string) => () => workspace.pane.navigate(fileOf(uri));
  commands.add('go', [
    { name: 'go-recent', title: _('Recent Files'), menus: ['places'], run: goTo(RECENT_URI) },
    { name: 'go-starred', title: _('Starred Files'), menus: ['places'], run: goTo(STARRED_URI) },
  ]);
}
