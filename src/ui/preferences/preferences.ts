import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { REMEMBERS, REMEMBERS_OTHER_DRIVES } from '../../index/store.js';
import { presentPage } from '../../platform/dialogs.js';
import { causeOf, inBackground } from '../../platform/errors.js';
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
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import type { Workspace } from '../workspace/workspace.js';
import { showKeyEditor } from './key-editor.js';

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

function offerClearing(
  { settings, indexes }: Workspace,
  row: Adw.ActionRow,
  button: Gtk.Button,
  scope: Scope,
): void {
  async function showSize(): Promise<void> {
    const bytes = await indexes.size();
    if (!scope.closed) row.set_subtitle(bytes > 0 ? sizeText(bytes) : _('Nothing'));
  }
  scope.connect(button, 'clicked', () => inBackground(indexes.clear().then(showSize)));
  scope.connect(settings, 'changed', () => inBackground(showSize()));
  inBackground(showSize());
}

export function addPreferences(workspace: Workspace): void {
  const { window, settings, commands, scope } = workspace;
  let shown = new Scope();
  scope.defer(() => shown.close());

  function show(): void {
    const { page, keysRow, gitRow, managerRow, manager, storedRow, clear, ...switches } =
      loadLayout('preferences/preferences.ui', {
        page: Adw.PreferencesPage,
        keysRow: Adw.ActionRow,
        gitRow: Adw.ActionRow,
        managerRow: Adw.ActionRow,
        manager: Gtk.Switch,
        storedRow: Adw.ActionRow,
        clear: Gtk.Button,
        [REMEMBERS]: Gtk.Switch,
        [REMEMBERS_OTHER_DRIVES]: Gtk.Switch,
        'restore-session': Gtk.Switch,
        'enter-folders': Gtk.Switch,
        'compact-folders': Gtk.Switch,
        'sticky-ancestors': Gtk.Switch,
        'show-thumbnails': Gtk.Switch,
        'show-git-status': Gtk.Switch,
        'verify-copies': Gtk.Switch,
      });
    for (const [key, toggle] of Object.entries(switches))
      settings.bind(key, toggle, 'active', Gio.SettingsBindFlags.DEFAULT);
    settings.bind(
      REMEMBERS,
      switches[REMEMBERS_OTHER_DRIVES],
      'sensitive',
      Gio.SettingsBindFlags.GET,
    );
    if (!hasGit()) gitRow.set_subtitle(notInstalled('git'));
    shown = shown.renewed();
    offerFileManager(settings, managerRow, manager, shown);
    offerClearing(workspace, storedRow, clear, shown);
    shown.connect(keysRow, 'activated', () =>
      showKeyEditor(workspace, page.get_root() as Gtk.Window),
    );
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
    {
      name: 'change-shortcuts',
      title: _('Change Shortcuts…'),
      run: () => showKeyEditor(workspace, window),
    },
  ]);
}
