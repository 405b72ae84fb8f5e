import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { presentPage } from '../../platform/dialogs.js';
import { causeOf } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { hasGit } from '../../platform/git-command.js';
import { _, format } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import { Scope } from '../../platform/scope.js';
import { notInstalled } from '../../platform/subprocess.js';
import {
  becomeFileManager,
  IS_FILE_MANAGER,
  stopBeingFileManager,
} from '../../programs/file-manager.js';
import { loadLayout } from '../layout.js';
import type { Workspace } from '../workspace/workspace.js';

function offerFileManager(
  settings: Gio.Settings,
  row: Adw.ActionRow,
  toggle: Gtk.Switch,
  scope: Scope,
): void {
  const usual = row.subtitle;
  row.use_markup = false;
  if (inFlatpak) row.set({ sensitive: false, subtitle: _('A Flatpak cannot change this') });
  toggle.active = settings.get_boolean(IS_FILE_MANAGER);
  let last = Promise.resolve();
  scope.connect(toggle, 'notify::active', ({ active }) => {
    last = last
      .then(() => (active ? becomeFileManager : stopBeingFileManager)(settings))
      .then(
        () => usual,
        (error: unknown) => format(_('Could not change this: %s'), causeOf(error)),
      )
      .then((text) => row.set_subtitle(text));
  });
}

export function addPreferences({ window, settings, commands, scope }: Workspace): void {
  let shown = new Scope();
  scope.defer(() => shown.close());

  function show(): void {
    const { page, gitRow, managerRow, manager, ...switches } = loadLayout(
      'preferences/preferences.ui',
      {
        page: Adw.PreferencesPage,
        gitRow: Adw.ActionRow,
        managerRow: Adw.ActionRow,
        manager: Gtk.Switch,
        'restore-session': Gtk.Switch,
        'sticky-ancestors': Gtk.Switch,
        'show-thumbnails': Gtk.Switch,
        'show-git-status': Gtk.Switch,
      },
    );
    for (const [key, toggle] of Object.entries(switches))
      settings.bind(key, toggle, 'active', Gio.SettingsBindFlags.DEFAULT);
    if (!hasGit()) gitRow.set_subtitle(notInstalled('git'));
    shown = shown.renewed();
    offerFileManager(settings, managerRow, manager, shown);
    presentPage(page, window, { height: 480 });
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
