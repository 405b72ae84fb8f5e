import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { presentPage } from '../../platform/dialogs.js';
import Gio from '../../platform/gio.js';
import { hasGit } from '../../platform/git-command.js';
import { _ } from '../../platform/i18n.js';
import { notInstalled } from '../../platform/subprocess.js';
import type { Workspace } from '../window/workspace.js';

export function addPreferences({ window, settings, commands }: Workspace): void {
  function show(): void {
    const group = new Adw.PreferencesGroup();
    for (const [key, title, subtitle] of [
      [
        'restore-session',
        _('Restore the Session'),
        _('Reopen tabs and folders as they were left, and keep the undo history'),
      ],
      ['sticky-ancestors', _('Pin Parent Folders'), _('Keep open folders in view while scrolling')],
      [
        'show-git-status',
        _('Show Git Status'),
        hasGit() ? _('Mark changed files and dim ignored ones') : notInstalled('git'),
      ],
    ]) {
      const toggle = new Gtk.Switch({ valign: Gtk.Align.CENTER });
      settings.bind(key, toggle, 'active', Gio.SettingsBindFlags.DEFAULT);
      const row = new Adw.ActionRow({ title, subtitle, activatable_widget: toggle });
      row.add_suffix(toggle);
      group.add(row);
    }
    const page = new Adw.PreferencesPage({ title: _('Preferences') });
    page.add(group);
    presentPage(page, window, { height: 300 });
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
