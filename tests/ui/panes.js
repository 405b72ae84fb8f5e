import './setup.js';

import Gtk from 'gi://Gtk';

import Gio from '../../src/platform/gio.js';
import { FolderViews } from '../../src/session/folder-views.js';
import { Commands } from '../../src/ui/commands/commands.js';
import { GridView } from '../../src/ui/grid/grid-view.js';
import { TreeView } from '../../src/ui/tree/tree-view.js';
import { newSettings } from '../support/settings.js';

/** What a window would give its panes. */
export function paneSetup(window, scope) {
  return {
    settings: newSettings(Gio.SettingsBackend.get_default()),
    commands: new Commands(window, scope, new Gtk.Box(), () => true),
    views: {
      tree: (host, viewScope) => new TreeView(host, viewScope),
      grid: (host, viewScope) => new GridView(host, viewScope),
    },
    folderViews: new FolderViews(),
    expandedIn: () => [],
  };
}
