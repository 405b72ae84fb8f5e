import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { loadLayout } from '../layout.js';
import { filesOf } from '../operations/selection.js';
import { openFolders } from '../workspace/open-folders.js';
import type { Workspace } from '../workspace/workspace.js';

/** What makes a window a chooser, for `--pick`. */
export interface Choosing {
  onlyFolder: boolean;
  /** Gets no files if it was cancelled. */
  onDone(files: Gio.File[]): void;
}

/** Returns its bar of buttons. */
export function addChooser(workspace: Workspace, { onlyFolder, onDone }: Choosing): Gtk.Widget {
  const { tabs, commands, scope } = workspace;
  const { bar, root } = loadLayout('browse/chooser.ui', { bar: Gtk.Box, root: Gtk.Button });
  root.visible = onlyFolder;

  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.activated, (entry) => {
      if (entry.isFolder) inBackground(openFolders(workspace, [entry]));
      else onDone([onlyFolder ? entry.parentFile : entry.file]);
    }),
  );
  commands.add('files', [
    {
      name: 'choose',
      title: _('Choose'),
      keys: ['Return', 'KP_Enter'],
      menus: ['open'],
      inTree: true,
      enabled: () => onlyFolder || workspace.pane.tree.selection.size > 0,
      async run() {
        const { tree, folderAtCursor } = workspace.pane;
        onDone(onlyFolder ? [folderAtCursor] : await filesOf(tree.selection.entries));
      },
    },
    {
      name: 'choose-root',
      title: _('Choose the Root'),
      keys: ['<Shift>Return'],
      run: () => onDone([workspace.pane.folder]),
    },
    { name: 'choose-nothing', title: _('Cancel'), keys: ['Escape'], run: () => onDone([]) },
  ]);
  return bar;
}
