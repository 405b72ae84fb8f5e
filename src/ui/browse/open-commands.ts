import Gdk from 'gi://Gdk?version=4.0';

import { pathBelow } from '../../files/identity.js';
import { isExtractable } from '../../files/kinds.js';
import { addressOf } from '../../files/labels.js';
import { can, isFolderless } from '../../files/location.js';
import { textOf } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { textTree } from '../../tree/text-tree.js';
import { stateFor } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';

/** Going into the cursor's row, and copying the names of the selected ones. */
export function addOpenCommands(
  workspace: Workspace,
  browse?: (archive: Gio.File) => Promise<Gio.File | undefined>,
): void {
  const { window, tabs, commands } = workspace;
  const cursor = () => {
    const entry = workspace.pane.tree.cursor;
    return entry?.isPlaceholder ? null : entry;
  };
  const files = () => {
    const { tree, folder } = workspace.pane;
    return tree.selection.size > 0 ? tree.selection.entries.map((entry) => entry.file) : [folder];
  };

  function isOnArchive(): boolean {
    const entry = cursor();
    if (!browse || !entry || entry.isFolder) return false;
    return isExtractable(entry.id) && can('write', entry.file);
  }

  async function goInto(): Promise<void> {
    const { pane } = workspace;
    const entry = cursor();
    if (!entry || entry.isFolder) return pane.navigate(pane.folderAtCursor);
    const { tree } = pane;
    const inside = await browse?.(entry.file);
    // The user may have gone elsewhere meanwhile.
    if (inside && !tree.closed) pane.navigate(inside);
  }

  function relativePathOf(file: Gio.File): string {
    if (isFolderless(workspace.pane.folder)) return addressOf(file);
    const path = textOf(pathBelow(workspace.pane.folder, file) ?? '.');
    return path.includes('\ufffd') ? addressOf(file) : path;
  }

  function copy(text: string): void {
    window.get_clipboard().set_content(Gdk.ContentProvider.new_for_value(text));
    workspace.toast(_('Copied to the clipboard'));
  }

  async function copyTextTree(): Promise<void> {
    const { tree } = workspace.pane;
    const entry = cursor();
    const folder = (entry && tree.expand(entry)) ?? tree.root;
    await folder.settled;
    copy(textTree(tree, folder));
  }

  commands.addForRows([
    {
      name: 'open-as-root',
      title: _('Go Into'),
      keys: ['<Alt>Down'],
      menus: ['open'],
      enabled: () => (cursor()?.isFolder ? !cursor()?.details?.isUnreadable : isOnArchive()),
      whyNot: () => _('Put the cursor on an archive, or on a folder that you may read.'),
      run: goInto,
    },
    {
      name: 'go-to-its-folder',
      title: _('Go to Its Folder'),
      keys: ['<Alt>Down'],
      menus: ['open'],
      enabled: () =>
        cursor()?.isFolder === false &&
        !isOnArchive() &&
        !workspace.pane.folderAtCursor.equal(workspace.pane.folder),
      whyNot: () => _('Put the cursor on a file in another folder.'),
      run: () => workspace.pane.navigate(workspace.pane.folderAtCursor, cursor()?.file),
    },
    {
      name: 'open-in-tab',
      title: _('Open in New Tab'),
      keys: ['<Control>Return'],
      menus: ['open'],
      enabled: () => cursor()?.isFolder ?? false,
      whyNot: () => _('Put the cursor on a folder.'),
      run: () => tabs.open(stateFor(workspace.pane.folderAtCursor)),
    },
    {
      name: 'copy-path',
      title: _('Copy Path'),
      keys: ['<Control><Shift>c'],
      menus: ['copy-as'],
      run: () => copy(files().map(addressOf).join('\n')),
    },
    {
      name: 'copy-relative-path',
      title: _('Copy Relative Path'),
      menus: ['copy-as'],
      enabled: () => cursor() !== null,
      run: () => copy(files().map(relativePathOf).join('\n')),
    },
    {
      name: 'copy-text-tree',
      title: _('Copy as Text Tree'),
      menus: ['copy-as'],
      run: copyTextTree,
    },
  ]);
}
