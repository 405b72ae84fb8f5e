/** The questions about one command's keys. */
import Gtk from 'gi://Gtk?version=4.0';

import { _, format } from '../../platform/i18n.js';
import { announce } from '../../platform/versions.js';
import { fullTitleOf, type Command, type Commands } from '../commands/commands.js';
import { mayShare, whyNotKey } from '../commands/keymap.js';
import { isPlainKey, labelOfKey } from '../commands/keys.js';
import { ask } from '../dialogs/dialog.js';
import { captureKeys } from '../dialogs/key-field.js';
import { loadLayout } from '../layout.js';
import type { Workspace } from '../workspace/workspace.js';

/** A sentence for each command that would lose `key` if `command` had it. */
export function clashesOver(key: string, command: Command, commands: Commands): string[] {
  return commands
    .withKey(key)
    .map((each) => each.command)
    .filter((rival) => rival !== command && !mayShare(key, [command, rival]))
    .map((rival) =>
      // Translators: a key such as Ctrl+C, and the name of a command.
      format(_('%1$s will be taken from “%2$s”.'), labelOfKey(key), fullTitleOf(rival)),
    );
}

/** Gives the command's new keys, which may be none; null if cancelled. */
export async function askForKey(
  workspace: Workspace,
  command: Command,
  parent: Gtk.Window,
): Promise<string[] | null> {
  const { form, field, note } = loadLayout('preferences/key-question.ui', {
    form: Gtk.Box,
    field: Gtk.Entry,
    note: Gtk.Label,
  });
  let key = '';

  function noteOnKey(): string {
    const clashes = clashesOver(key, command, workspace.commands);
    if (clashes.length > 0) return clashes.join('\n');
    return command.inTree || isPlainKey(key)
      ? _('It will work while the files have the focus.')
      : _('Press Enter to set it.');
  }

  const choice = await ask<'cancel' | 'clear' | 'set'>(workspace, {
    heading: fullTitleOf(command),
    extra: form,
    field,
    parent,
    // A mnemonic would take its key before the field could.
    choices: [
      ['cancel', _('Cancel')],
      ['clear', _('No Shortcut')],
      ['set', _('Set'), 'suggested'],
    ],
    steer({ answer, setEnabled }, scope) {
      setEnabled('set', false);
      captureKeys(field, scope, (pressed) => {
        const problem = whyNotKey(pressed);
        key = problem ? '' : pressed;
        field.text = labelOfKey(pressed);
        note.label = problem ?? noteOnKey();
        announce(field, `${field.text}. ${note.label}`);
        setEnabled('set', !problem);
        return true;
      });
      scope.connect(field, 'activate', () => key && answer('set'));
    },
  });
  if (choice === 'cancel') return null;
  return choice === 'set' ? [key] : [];
}
