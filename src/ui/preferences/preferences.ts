import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { presentOver } from '../../platform/dialogs.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Workspace } from '../window/workspace.js';

export function addPreferences({ window, settings, commands }: Workspace): void {
  function show(): void {
    const group = new Adw.PreferencesGroup();
    for (const [key, title, subtitle] of [
      ['restore-session', _('Restore the Session'), _('Reopen tabs and folders as they were left')],
      ['sticky-ancestors', _('Pin Parent Folders'), _('Keep open folders in view while scrolling')],
      ['show-git-status', _('Show Git Status'), _('Mark changed files and dim ignored ones')],
    ]) {
      const toggle = new Gtk.Switch({ valign: Gtk.Align.CENTER });
      settings.bind(key, toggle, 'active', Gio.SettingsBindFlags.DEFAULT);
      const row = new Adw.ActionRow({ title, subtitle, activatable_widget: toggle });
      row.add_suffix(toggle);
      group.add(row);
    }
    const page = new Adw.PreferencesPage();
    page.add(group);
    const dialog = new Adw.PreferencesWindow({
      title: _('Preferences'),
      search_enabled: false,
      default_width: Math.min(480, window.get_width()),
      default_height: 300,
    });
    dialog.add(page);
    presentOver(dialog, window);
  }

  commands.add('windows', [
    {
      name: 'preferences',
      title: _('Preferences'),
      keys: ['<Control>comma'],
      menus: ['app'],
      run: show,
    },
  ]);
}
