import type { Entry } from '../../tree/entry.js';
import { toggleExpanded } from '../../tree/expand.js';
import { stateFor } from '../pane/pane.js';
import type { Workspace } from './workspace.js';

/** What a double click or Enter does to folders. Several cannot be gone into, so each gets a tab. */
export async function openFolders({ pane, tabs, settings }: Workspace, folders: Entry[]) {
  const canExpand = !pane.isGrid && folders.every((entry) => entry.isExpandable);
  if (canExpand && !settings.get_boolean('enter-folders'))
    await Promise.all(folders.map((entry) => toggleExpanded(pane.tree, entry)));
  else if (folders.length === 1) pane.navigate(folders[0].file);
  else for (const { file } of folders) tabs.open(stateFor(file), { inBackground: true });
}
