import './setup.js';

import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk';

import Gio from '../../src/platform/gio.js';
import { Commands } from '../../src/ui/commands/commands.js';
import { TreeView } from '../../src/ui/tree/tree-view.js';

/** What a window would give its panes. */
export function paneSetup(window, scope) {
  const folder = `${GLib.getenv('TEST_PREFIX')}/share/glib-2.0/schemas`;
  const source = Gio.SettingsSchemaSource.new_from_directory(folder, null, true);
  return {
    settings: new Gio.Settings({ settings_schema: source.lookup('com.example.FileTree', false) }),
    commands: new Commands(window, scope, new Gtk.Box(), () => true),
    newView: (host, viewScope) => new TreeView(host, viewScope),
    expandedIn: () => [],
  };
}
