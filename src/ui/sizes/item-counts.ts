import { onFolderChange } from '../../files/disk-change.js';
import { formatItemCount } from '../../files/format.js';
import { _, format } from '../../platform/i18n.js';
import { ItemCounts } from '../../sizes/item-counts.js';
import { eachFolderOnScreen } from '../pane/observe.js';
import type { Workspace } from '../workspace/workspace.js';

/** A folder's size column says how many items it holds. */
export function addItemCounts(workspace: Workspace): void {
  const { tabs, settings, scope } = workspace;
  const counts = new ItemCounts();
  const follow = () => (counts.showHidden = settings.get_boolean('show-hidden'));
  follow();
  scope.connect(settings, 'changed::show-hidden', follow);
  scope.listen(counts.changed, () => workspace.pane.view.repaint());
  onFolderChange(scope, (folder) => counts.noteChange(folder));
  scope.defer(() => counts.close());

  scope.listen(tabs.added, (pane) => {
    // An open folder knows its own count, and keeps it true.
    const openFolder = (uri: string) => pane.wholeTree.folders.at(uri);
    eachFolderOnScreen(pane, pane.scope, (uri) => counts.watchRow(uri));
    pane.scope.listen(pane.refreshed, () => counts.refresh());
    pane.scope.listen(pane.decorating, (state) => {
      if (!state.entry.isFolder) return;
      const open = openFolder(state.entry.uri);
      const count =
        open && !open.loading && !open.error
          ? { items: open.rowCount, more: false }
          : counts.countOf(state.entry.uri);
      if (!count) return void (state.incomplete ||= counts.isPending(state.entry.uri));
      const text = formatItemCount(count.items);
      state.size ??= count.more ? format(_('≥ %s'), text) : text;
    });
  });
}
