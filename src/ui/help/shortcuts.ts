import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { presentOver, presentPage } from '../../platform/dialogs.js';
import { _, C_ } from '../../platform/i18n.js';
import { hasShortcutsDialog } from '../../platform/versions.js';
import { fullTitleOf, type Commands, type HelpGroup } from '../commands/commands.js';
import { toolkitKeys } from '../commands/keymap.js';
import { withoutRepeats } from '../commands/keys.js';

interface Section {
  title: string;
  shortcuts: { title: string; keys: string[] }[];
}

/** Lists every command that has keys. */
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
    ...toolkitKeys().map(([title, keys]): [HelpGroup, string, string[]] => [
      'windows',
      title,
      keys,
    ]),
  ];
  rows.unshift(
    ...commands.all.map(({ group, command }): (typeof rows)[0] => [
      group,
      fullTitleOf(command),
      commands.keysOf(command),
    ]),
  );

  const sections = Object.entries(titles).map(([id, title]) => ({
    title,
    shortcuts: rows
      .filter(([group, , keys]) => group === id && keys.length > 0)
      .map(([, title, keys]) => ({ title, keys: withoutRepeats(keys) })),
  }));
  (hasShortcutsDialog ? showInDialog : showAsRows)(sections, parent);
}

function showInDialog(sections: Section[], parent: Gtk.Window): void {
  const dialog = new Adw.ShortcutsDialog();
  for (const { title, shortcuts } of sections) {
    const section = new Adw.ShortcutsSection({ title });
    for (const { title, keys } of shortcuts)
      section.add(Adw.ShortcutsItem.new(title, keys.join(' ')));
    dialog.add(section);
  }
  presentOver(dialog, parent);
}

/** GTK's own shortcuts window does not fit a narrow screen. */
function showAsRows(sections: Section[], parent: Gtk.Window): void {
  const page = new Adw.PreferencesPage({ title: _('Keyboard Shortcuts') });
  for (const { title, shortcuts } of sections) {
    const group = new Adw.PreferencesGroup({ title });
    for (const { title, keys } of shortcuts) group.add(rowFor(title, keys));
    page.add(group);
  }
  presentPage(page, parent, { search_enabled: true, width: 520 });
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
  for (const accelerator of keys) {
    box.append(new Gtk.ShortcutLabel({ accelerator, halign: Gtk.Align.END }));
  }
  const row = new Adw.ActionRow({ title, use_markup: false });
  row.add_suffix(box);
  return row;
}
