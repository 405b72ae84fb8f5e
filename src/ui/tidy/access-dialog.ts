import Gtk from 'gi://Gtk?version=4.0';

import { setAccessInside, type Access } from '../../operations/tidying.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { confirm } from '../dialogs/dialog.js';
import type { Jobs } from '../operations/jobs.js';
import { namedMenu } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

/** Asks who may do what with all that the folders hold, and sets that. */
export async function changeAccessInside(
  workspace: Workspace,
  jobs: Jobs,
  folders: Gio.File[],
): Promise<void> {
  const choices: [Access | null, string][] = [
    [null, _('As it is')],
    ['write', _('Read and write')],
    ['read', _('Read only')],
    ['none', _('No access')],
  ];
  const grid = new Gtk.Grid({ row_spacing: 6, column_spacing: 12 });
  const menus = [_('Owner'), _('Group'), _('Others')].map((label, at) => {
    // An owner with no access could not even undo it.
    const menu = Gtk.DropDown.new_from_strings(
      choices.slice(0, at === 0 ? -1 : undefined).map(([, title]) => title),
    );
    namedMenu(menu, label);
    grid.attach(new Gtk.Label({ label, xalign: 0, hexpand: true }), 0, at, 1, 1);
    grid.attach(menu, 1, at, 1, 1);
    return menu;
  });
  const isAccepted = await confirm(workspace, [_('C_hange'), 'suggested'], {
    heading: _('Permissions of Everything Inside'),
    body: _(
      'Whoever may read a folder or a program may also enter or run it. Links are left alone.',
    ),
    extra: grid,
  });
  const access = menus.map(({ selected }) => choices[selected][0]);
  if (isAccepted && access.some(Boolean))
    await jobs.run((operations, decisions) =>
      setAccessInside(operations, folders, access, decisions),
    );
}
