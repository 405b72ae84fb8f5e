/** Asks where to look for copies. */
import Gtk from 'gi://Gtk?version=4.0';

import { fileOf } from '../../files/file-list.js';
import { homeFolder, withoutPassword } from '../../files/identity.js';
import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { can } from '../../files/location.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { ask } from '../dialogs/dialog.js';
import { isFolder, pickFolder } from '../dialogs/folder-picker.js';
import { caption, column, named, paragraph } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

const KEY = 'copy-places';
const MAX_RECENT = 3;
const MAX_OFFERED = 6;

interface Offer {
  folder: Gio.File;
  isChosen: boolean;
}

/** Home, the other pane, the last places and the drives, but none that is a part of `checked`. */
async function offersFor({ tabs, settings }: Workspace, checked: Gio.File[]): Promise<Offer[]> {
  const drives = Gio.VolumeMonitor.get()
    .get_mounts()
    .filter((mount) => !mount.is_shadowed());
  const uris = new Set([
    homeFolder().get_uri(),
    ...(tabs.other ? [tabs.other.folder.get_uri()] : []),
    ...settings.get_strv(KEY),
    ...drives.map((mount) => mount.get_root().get_uri()),
  ]);
  const folders = [...uris]
    .map(fileOf)
    .filter((folder) => can('write', folder))
    .filter((folder) => !checked.some((item) => folder.equal(item) || folder.has_prefix(item)));
  // A server is not asked, since it may take long to answer.
  const exist = await Promise.all(folders.map((each) => !each.is_native() || isFolder(each)));
  return folders
    .filter((_folder, at) => exist[at])
    .slice(0, MAX_OFFERED)
    .map((folder, at) => ({ folder, isChosen: at === 0 }));
}

function boxFor({ folder, isChosen }: Offer): Gtk.CheckButton {
  const title = titleOfFolder(folder);
  const box = new Gtk.CheckButton({ active: isChosen });
  const path = folder.equal(homeFolder()) ? [] : [caption(displayPathOf(folder))];
  box.set_child(column(0, [paragraph(title), ...path]));
  return named(box, title);
}

function askAmong(workspace: Workspace, heading: string, offers: Offer[]) {
  const boxes = offers.map(boxFor);
  const hasChosen = () => offers.some(({ isChosen }) => isChosen);
  return ask(workspace, {
    heading,
    body: _('Files are matched by their contents, whatever their names or folders. Look in:'),
    extra: column(6, boxes),
    choices: [
      ['cancel', _('_Cancel')],
      ['add', _('_Add a Place…')],
      ['check', _('C_heck'), 'suggested'],
    ],
    usual: 'check',
    steer(dialog, scope) {
      dialog.setEnabled('check', hasChosen());
      boxes.forEach((box, at) =>
        scope.connect(box, 'toggled', () => {
          offers[at].isChosen = box.active;
          dialog.setEnabled('check', hasChosen());
        }),
      );
    },
  });
}

/** Null if it was cancelled. */
export async function askForPlaces(
  workspace: Workspace,
  heading: string,
  checked: Gio.File[],
): Promise<Gio.File[] | null> {
  const { settings } = workspace;
  let offers = await offersFor(workspace, checked);
  for (;;) {
    const choice = await askAmong(workspace, heading, offers);
    const chosen = offers.filter(({ isChosen }) => isChosen).map(({ folder }) => folder);
    if (choice === 'cancel') return null;
    if (choice === 'check' && chosen.length > 0) {
      const uris = chosen.flatMap((each) =>
        each.equal(homeFolder()) ? [] : withoutPassword(each.get_uri()),
      );
      if (settings.get_boolean('restore-session'))
        settings.set_strv(
          KEY,
          [...new Set([...uris, ...settings.get_strv(KEY)])].slice(0, MAX_RECENT),
        );
      return chosen;
    }
    const wording = { heading: _('Look for Copies In'), verb: _('_Add') };
    const folder = await pickFolder(workspace, wording, { remembers: false, except: checked });
    if (folder)
      offers = [...offers.filter((each) => !each.folder.equal(folder)), { folder, isChosen: true }];
  }
}
