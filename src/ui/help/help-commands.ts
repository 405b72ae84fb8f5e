import Gtk from 'gi://Gtk?version=4.0';

import { newAbout, presentOver } from '../../platform/dialogs.js';
import { _ } from '../../platform/i18n.js';
import { APP_ID } from '../../platform/installation.js';
import type { Workspace } from '../workspace/workspace.js';
import { showShortcuts } from './shortcuts.js';

export function addHelpCommands({ window, commands, settings }: Workspace): void {
  // Here, since a chooser has no Preferences but has the user's keys too.
  commands.followOwnKeys(settings);
  commands.add('windows', [
    {
      name: 'show-shortcuts',
      title: _('Keyboard Shortcuts'),
      keys: ['<Control>question'],
      menus: ['app'],
      run: () => showShortcuts(window, commands),
    },
    {
      name: 'about',
      title: _('About File Tree'),
      menus: ['app'],
      run: () =>
        presentOver(
          newAbout({
            application_name: _('File Tree'),
            application_icon: APP_ID,
            version: VERSION,
            comments: _('See, find and tidy files in one tree'),
            license_type: Gtk.License.MIT_X11,
            // Translators: say here who or what made the translation.
            translator_credits: _('translator-credits'),
          }),
          window,
        ),
    },
  ]);
}
