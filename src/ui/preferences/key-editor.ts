/** The list of all commands, in which their keys are changed. */
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { presentPage } from '../../platform/dialogs.js';
import { inBackground } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { hasInlineDialogs } from '../../platform/versions.js';
import { rankedBy } from '../../search/ranking.js';
import { fullTitleOf, type Command } from '../commands/commands.js';
import { hasKey, SHORTCUTS, withKeys, type OwnKeys } from '../commands/keymap.js';
import { labelOfKey, withoutRepeats } from '../commands/keys.js';
import { confirm } from '../dialogs/dialog.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { askForKey, clashesOver } from './key-question.js';

class KeyRow {
  readonly widget: Adw.ActionRow;
  readonly reset = new Gtk.Button({
    icon_name: 'edit-undo-symbolic',
    tooltip_text: _('Reset'),
    valign: Gtk.Align.CENTER,
    css_classes: ['flat'],
  });
  #keys = new Gtk.Label({ xalign: 1, justify: Gtk.Justification.RIGHT });

  constructor(readonly command: Command) {
    const title = fullTitleOf(command);
    this.widget = named(new Adw.ActionRow({ use_markup: false, activatable: true }), title);
    this.widget.set_title(title);
    this.widget.add_suffix(this.#keys);
    this.widget.add_suffix(named(this.reset, format(_('Reset: %s'), title)));
  }

  get texts(): string[] {
    return [this.widget.title, this.#keys.label];
  }

  show(keys: string[]): void {
    const { keys: defaults = [] } = this.command;
    const isChanged = keys.length !== defaults.length || keys.some((key) => !hasKey(defaults, key));
    const label = withoutRepeats(keys).map(labelOfKey).join('\n');
    this.#keys.set({ label, css_classes: isChanged ? ['heading'] : ['dim-label'] });
    this.widget.update_property([Gtk.AccessibleProperty.DESCRIPTION], [label]);
    this.reset.set_visible(isChanged);
  }
}

export function showKeyEditor(workspace: Workspace, over: Gtk.Window): void {
  const { settings, commands } = workspace;
  const scope = new Scope(workspace.scope);
  const { page, field, resetAll, list } = loadLayout('preferences/key-editor.ui', {
    page: Adw.PreferencesPage,
    field: Gtk.Entry,
    resetAll: Gtk.Button,
    list: Gtk.ListBox,
  });
  const all = commands.all.map(({ command }) => command);
  const rows = all
    .filter((command) => !command.hasFixedKeys && (command.keys || command.fullTitle !== null))
    .sort((a, b) => fullTitleOf(a).localeCompare(fullTitleOf(b)))
    .map((command) => new KeyRow(command));
  let listed: KeyRow[] = [];
  const parent = () => page.get_root() as Gtk.Window;
  const stored = () => settings.get_value(SHORTCUTS).deepUnpack<OwnKeys>();

  function store(command: Command, keys: string[] | null): void {
    const own = withKeys(stored(), all, command, keys) as Record<string, string[]>;
    settings.set_value(SHORTCUTS, new GLib.Variant('a{sas}', own));
  }

  async function change({ command }: KeyRow): Promise<void> {
    const keys = await askForKey(workspace, command, parent());
    if (keys) store(command, keys);
  }

  async function reset({ command, widget }: KeyRow): Promise<void> {
    // Its button is about to go.
    widget.grab_focus();
    const clashes = (command.keys ?? []).flatMap((key) => clashesOver(key, command, commands));
    const question = {
      heading: format(_('Reset “%s”?'), fullTitleOf(command)),
      body: clashes.join('\n'),
      parent: parent(),
    };
    if (clashes.length === 0 || (await confirm(workspace, [_('_Reset'), 'suggested'], question)))
      store(command, null);
  }

  async function resetEvery(): Promise<void> {
    field.grab_focus();
    const question = { heading: _('Reset All Shortcuts?'), parent: parent() };
    if (await confirm(workspace, [_('_Reset'), 'destructive'], question)) settings.reset(SHORTCUTS);
  }

  function showKeys(): void {
    for (const row of rows) row.show(commands.keysOf(row.command));
    resetAll.set_sensitive(Object.keys(stored()).length > 0);
  }

  function showMatches(): void {
    for (const { widget } of listed) list.remove(widget);
    listed = rankedBy(field.text, rows, (row) => row.texts);
    for (const { widget } of listed) list.append(widget);
  }

  for (const row of rows) {
    scope.connect(row.widget, 'activated', () => inBackground(change(row)));
    scope.connect(row.reset, 'clicked', () => inBackground(reset(row)));
  }
  scope.connect(resetAll, 'clicked', () => inBackground(resetEvery()));
  scope.connect(field, 'changed', showMatches);
  scope.connect(field, 'activate', () => listed.length > 0 && inBackground(change(listed[0])));
  scope.listen(commands.rebound, showKeys);
  showKeys();
  showMatches();
  presentPage(page, over, { width: 520 });
  const end = () => scope.close();
  if (hasInlineDialogs) {
    const dialog = page.get_ancestor(Adw.Dialog.$gtype) as Adw.Dialog;
    dialog.set_focus(field);
    scope.connect(dialog, 'closed', end);
  } else {
    field.grab_focus();
    scope.connect(parent() as Gtk.Widget, 'unrealize', end);
  }
}
