/** Open as Administrator. GVfs and polkit ask for the password, and File Tree gains no rights. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { fileOf } from '../../files/file-list.js';
import { locationOf } from '../../files/location.js';
import { asAdministrator, isAdminUri, withoutAdmin } from '../../files/special-places.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import type { Entry } from '../../tree/entry.js';
import { addFolderAction } from '../location/folder-menu.js';
import type { Page } from '../pane/root-page.js';
import { line, paragraph } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { whileAt } from './folderless.js';

let hasBackend: boolean | undefined;

/** GVfs starts the backend through `pkexec`, which is a package of its own. */
function isOffered(folder: Gio.File): boolean {
  if (inFlatpak || locationOf(folder).kind !== 'disk') return false;
  return (hasBackend ??=
    Gio.Vfs.get_default().get_supported_uri_schemes().includes('admin') &&
    GLib.find_program_in_path('pkexec') !== null);
}

/** The menu of one's own folders is long enough without it. With no row, the root is meant. */
function isForeign(entry: Entry | null): boolean {
  if (!entry?.isFolder) return entry === null;
  const { details } = entry;
  return !!details && (details.isUnreadable || details.owner !== GLib.get_user_name());
}

export const askingPage = (): Page => ({
  icon: 'dialog-password-symbolic',
  title: _('Waiting for Permission…'),
  text: _('The desktop asks for an administrator’s password.'),
  buttons: [[_('Cancel'), 'win.stop-connecting']],
});

/** GVfs cannot tell a wrong password from a dismissed dialog, or from a desktop that has none. */
export const refusalPage = (cause: string | null): Page => ({
  icon: 'dialog-password-symbolic',
  title: _('Not Opened as Administrator'),
  text: cause ?? _('Permission was not given. It takes the password of an administrator.'),
  buttons: [[_('Retry'), 'win.refresh']],
});

export function addAdministration(workspace: Workspace): void {
  const open = (folder: Gio.File) => workspace.pane.navigate(asAdministrator(folder));

  whileAt(workspace, isAdminUri, (pane, scope) => {
    const strip = line(6, [
      paragraph(_('Administrator access. There is no Trash here.')),
      new Gtk.Button({
        label: _('Leave'),
        action_name: 'win.leave-administration',
        focus_on_click: false,
        valign: Gtk.Align.CENTER,
      }),
    ]);
    strip.set_css_classes(['action-strip', 'administration']);
    pane.insert_child_after(strip, pane.heading);
    scope.defer(() => pane.remove(strip));
  });

  const title = _('Open as Administrator');
  addFolderAction(workspace, { title, suits: isOffered, run: open });
  workspace.commands.addForRows([
    {
      name: 'open-as-administrator',
      title,
      menus: ['open'],
      enabled: () =>
        isForeign(workspace.pane.tree.cursor) && isOffered(workspace.pane.folderAtCursor),
      run: () => open(workspace.pane.folderAtCursor),
    },
    {
      name: 'leave-administration',
      title: _('Leave Administrator Access'),
      enabled: () => isAdminUri(workspace.pane.folder.get_uri()),
      run: () => workspace.pane.navigate(fileOf(withoutAdmin(workspace.pane.folder.get_uri()))),
    },
  ]);
}
