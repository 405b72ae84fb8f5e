import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { presentOver } from '../../platform/dialogs.js';
import { _, C_ } from '../../platform/i18n.js';
import type { Commands, HelpGroup } from '../commands/commands.js';

/** Lists every command that has keys. GTK's own shortcuts window does not fit a narrow screen. */
export function showShortcuts(parent: Gtk.Window, commands: Commands): void {
  const titles: Record<HelpGroup, string> = {
    tree: C_('shortcuts', 'Tree'),
    go: C_('shortcuts', 'Going Places'),
    find: C_('shortcuts', 'Finding'),
    select: C_('shortcuts', 'Selecting'),
    files: C_('shortcuts', 'Files'),
    view: C_('shortcuts', 'View'),
    windows: C_('shortcuts', 'Tabs and Windows'),
  };
  // The keys that belong to one field, and those that GTK and libadwaita provide.
  const rows: [HelpGroup, string, string[]][] = [
    ['tree', _('Jump to a Name by Typing'), ['a...z']],
    ['go', _('Complete the Location'), ['Tab']],
    ['find', _('Show the Match in the Tree'), ['Return']],
    ['find', _('Go from the Field to the Matches'), ['Tab']],
    ['find', _('Stop Finding'), ['Escape']],
    ['files', _('Put the New Item One Folder Up'), ['<Alt>Up']],
    ['windows', _('Next Tab'), ['<Control>Page_Down', '<Control>Tab']],
    ['windows', _('Previous Tab'), ['<Control>Page_Up', '<Control><Shift>Tab']],
    ['windows', _('Move Tab Forward'), ['<Control><Shift>Page_Down']],
    ['windows', _('Move Tab Back'), ['<Control><Shift>Page_Up']],
    ['windows', _('Go to a Tab'), ['<Alt>1...9']],
    ['windows', _('Main Menu'), ['F10']],
  ];
  rows.unshift(
    ...commands.all.map(({ group, command }): (typeof rows)[0] => [
      group,
      command.title,
      command.keys ?? [],
    ]),
  );

  const page = new Adw.PreferencesPage({ title: _('Keyboard Shortcuts') });
  for (const [id, title] of Object.entries(titles)) {
    const group = new Adw.PreferencesGroup({ title });
    for (const [, name, keys] of rows.filter((row) => row[0] === id && row[2].length > 0)) {
      group.add(rowFor(name, keys));
    }
    page.add(group);
  }
  const window = new Adw.PreferencesWindow({
    title: _('Keyboard Shortcuts'),
    default_width: Math.min(520, parent.get_width()),
  });
  window.add(page);
  presentOver(window, parent);
}

function rowFor(title: string, keys: string[]): Adw.ActionRow {
  const { VERTICAL } = Gtk.Orientation;
  const box = new Gtk.Box({
    orientation: VERTICAL,
    spacing: 4,
    valign: Gtk.Align.CENTER,
    margin_top: 6,
    margin_bottom: 6,
  });
  // Keypad and media keys only repeat what the ordinary ones say.
  for (const accelerator of keys.filter((key) => !/KP_|^Back$|^Forward$/.test(key))) {
    box.append(new Gtk.ShortcutLabel({ accelerator, halign: Gtk.Align.END }));
  }
  const row = new Adw.ActionRow({ title, use_markup: false });
  row.add_suffix(box);
  return row;
}
