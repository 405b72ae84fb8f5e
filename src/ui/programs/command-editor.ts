import Gtk from 'gi://Gtk?version=4.0';

import { messageOf } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { wordsOf, type CustomCommand } from '../../programs/custom.js';
import { whyNotKey } from '../commands/keymap.js';
import { isUsableKey, labelOfKey } from '../commands/keys.js';
import { loadLayout } from '../layout.js';
import { ask, widened } from '../dialogs/dialog.js';
import { captureKeys } from '../dialogs/key-field.js';
import { setInitialText } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

/** Gives what takes the command's place, which is nothing if it is removed; null if cancelled. */
export async function editCommand(
  workspace: Workspace,
  old: CustomCommand | undefined,
  action: string,
): Promise<CustomCommand[] | null> {
  const { form, note, shortcut, ...fields } = loadLayout('programs/command-editor.ui', {
    form: Gtk.Grid,
    note: Gtk.Label,
    shortcut: Gtk.Entry,
    name: Gtk.Entry,
    line: Gtk.Entry,
    types: Gtk.Entry,
  });
  let key = old?.key ?? '';
  for (const id of ['name', 'line', 'types'] as const) setInitialText(fields[id], old?.[id] ?? '');

  function problem(): string | null {
    const rival =
      key && workspace.commands.withKey(key).find(({ command }) => command.name !== action);
    if (rival) return format(_('That key is taken by “%s”.'), rival.command.title);
    if (key && whyNotKey(key)) return whyNotKey(key);
    if (!fields.name.text.trim()) return _('Enter a name.');
    try {
      wordsOf(fields.line.text);
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  const choice = await ask<'cancel' | 'remove' | 'save'>(workspace, {
    heading: old ? _('Edit Command') : _('New Command'),
    extra: widened(workspace, form),
    field: fields.name,
    choices: [
      ['cancel', _('_Cancel')],
      ...(old
        ? [['remove', _('_Remove'), 'destructive'] as ['remove', string, 'destructive']]
        : []),
      ['save', _('_Save'), 'suggested'],
    ],
    steer({ answer, setEnabled }, scope) {
      function update(): void {
        shortcut.text = key && labelOfKey(key);
        note.label =
          problem() ??
          format(_('The selected files are added at the end, or in place of %s.'), '%F');
        setEnabled('save', !problem());
      }
      captureKeys(shortcut, scope, (pressed) => {
        if (pressed === 'BackSpace') key = '';
        else if (isUsableKey(pressed)) key = pressed;
        else return false;
        update();
        return true;
      });
      for (const field of Object.values(fields)) scope.connect(field, 'changed', update);
      for (const field of [...Object.values(fields), shortcut])
        scope.connect(field, 'activate', () => problem() || answer('save'));
      update();
    },
  });
  if (choice !== 'save') return choice === 'remove' ? [] : null;
  const { name, line, types } = fields;
  return [{ name: name.text.trim(), line: line.text, types: types.text, key }];
}
