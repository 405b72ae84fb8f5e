import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { printable, textOf } from '../../files/names.js';
import type { Renaming } from '../../operations/rename/cycles.js';
import { Proposals, type Proposal } from '../../operations/rename/proposal.js';
import { LETTER_CASES, type Rule } from '../../operations/rename/rule.js';
import { Explanation, inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import { loadLayout } from '../layout.js';
import { confirm, widened } from '../dialogs/dialog.js';
import { namedMenu } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { renameRowsIn } from './rename-list.js';
import { roomForRows, Screenful } from './screenful.js';

/** In milliseconds, after which it says that it is still at work. */
const SLOW = 300;

export const undatedText = (count: number) =>
  formatCount(
    '%d has no date taken, and goes by its date modified',
    '%d have no date taken, and go by their date modified',
    count,
  );

function summaryOf(proposals: Proposal[]): { text: string; canApply: boolean; isError: boolean } {
  const faulty = proposals.filter(({ problem }) => problem);
  if (faulty.length > 0) {
    const { oldName, problem } = faulty[0];
    const more = faulty.length - 1;
    const parts = [format(_('%1$s: %2$s'), printable(textOf(oldName)), problem ?? '')];
    if (more > 0) parts.push(formatCount('And %d more', 'And %d more', more));
    return { text: joinPhrases(parts), canApply: false, isError: true };
  }
  const count = proposals.filter(({ oldName, newName }) => oldName !== newName).length;
  const undated = proposals.filter(({ note }) => note).length;
  const parts = [formatCount('%d name changes', '%d names change', count)];
  if (undated > 0) parts.push(formatCount('%d has no such date', '%d have no such date', undated));
  const byModified = proposals.filter(({ usesModified }) => usesModified).length;
  if (byModified > 0) parts.push(undatedText(byModified));
  return { text: joinPhrases(parts), canApply: count > 0, isError: false };
}

/** The menu that writes a field such as `{n}` into `entry`. */
function offerFields(button: Gtk.MenuButton, entry: Gtk.Entry, scope: Scope): void {
  const fields = {
    '{n}': _('Number: 1, 2, 3'),
    '{nnn}': _('Number: 001, 002, 003'),
    '{name}': _('The Old Name'),
    '{modified}': _('Date Modified'),
    '{taken}': _('Date Taken'),
    '{year}': _('Year'),
    '{month}': _('Month'),
    '{day}': _('Day'),
    '{type}': _('Type'),
    '{year}/{month}/': _('Folders for Year and Month'),
  };
  const menu = new Gio.Menu();
  const group = new Gio.SimpleActionGroup();
  for (const [field, title] of Object.entries(fields))
    menu.append(title, `rename.insert::${field}`);
  const action = Gio.SimpleAction.new('insert', GLib.VariantType.new('s'));
  // Later, since the closing menu gives the focus to its button.
  const backToField = new Timer(() => entry.grab_focus_without_selecting(), scope);
  scope.connect(action, 'activate', (_action, parameter) => {
    const field = parameter?.unpack() as string;
    const at = entry.get_position();
    entry.buffer.insert_text(at, field, -1);
    entry.set_position(at + field.length);
    backToField.start(0);
  });
  group.add_action(action);
  button.insert_action_group('rename', group);
  button.set_menu_model(menu);
  namedMenu(button, _('Insert a Number or a Date'));
}

/** Null if it was cancelled. Numbers follow the order of `entries`. */
export async function askForRenamings(
  workspace: Workspace,
  entries: Entry[],
): Promise<Renaming[] | null> {
  const form = loadLayout('naming/rename.ui', {
    content: Gtk.Box,
    find: Gtk.Entry,
    replace: Gtk.Entry,
    insert: Gtk.MenuButton,
    isRegex: Gtk.CheckButton,
    includesEndings: Gtk.CheckButton,
    letterCase: Gtk.DropDown,
    firstNumber: Gtk.SpinButton,
    options: Gtk.FlowBox,
    rows: Gtk.Grid,
    scrollbar: Gtk.Scrollbar,
    summary: Gtk.Label,
  });
  const { find, replace, isRegex, includesEndings, letterCase, firstNumber, summary } = form;
  letterCase.model = Gtk.StringList.new([
    _('Keep letter case'),
    _('lower case'),
    _('UPPER CASE'),
    _('Title Case'),
  ]);
  namedMenu(letterCase, _('Letter Case'));
  firstNumber.adjustment.configure(1, 0, 1e9, 1, 10, 0);
  // Or Tab would stop twice at each option.
  for (const cell of form.options as unknown as Iterable<Gtk.Widget>) cell.set_focusable(false);
  const rule = (): Rule => ({
    find: find.get_text(),
    replace: replace.get_text(),
    isRegex: isRegex.active,
    includesEndings: includesEndings.active,
    letterCase: LETTER_CASES[letterCase.selected],
    firstNumber: firstNumber.get_value_as_int(),
  });
  const reading = new Scope();
  const source = new Proposals(entries, reading.cancellable);
  let accepted = null as Proposal[] | null;
  let working = new Scope();
  let isEnterPending = false;

  const { length } = entries;
  const isAccepted = await confirm(workspace, [_('_Rename'), 'suggested'], {
    heading: formatCount('Rename %d Item', 'Rename %d Items', length),
    extra: widened(workspace, form.content),
    field: find,
    steer({ answer, setEnabled }, scope) {
      const size = { room: roomForRows(workspace, form), most: length };
      const list = new Screenful(form, size, renameRowsIn(form.rows), scope);
      const tell = (label: string, isError = false) =>
        summary.set({ label, css_classes: ['caption', isError ? 'error' : 'dim-label'] });
      const slow = new Timer(() => tell(_('Loading…')), scope);

      async function update(): Promise<void> {
        const own = (working = working.renewed());
        accepted = null;
        isEnterPending = false;
        setEnabled('accept', false);
        slow.start(SLOW);
        try {
          const proposals = await source.of(rule(), own.cancellable);
          if (own.closed) return;
          const { text, canApply, isError } = summaryOf(proposals);
          list.show(
            proposals,
            proposals.findIndex(({ problem }) => problem),
          );
          tell(text, isError);
          accepted = canApply ? proposals : null;
        } catch (error) {
          if (own.closed) return;
          if (!(error instanceof Explanation)) throw error;
          tell(error.message, true);
        }
        slow.stop();
        setEnabled('accept', accepted !== null);
        if (accepted && isEnterPending) answer('accept');
      }

      const changed = () => inBackground(update());
      for (const entry of [find, replace]) {
        scope.connect(entry, 'changed', changed);
        scope.connect(entry, 'activate', () =>
          accepted ? answer('accept') : (isEnterPending = true),
        );
        list.takePageKeys(entry);
      }
      for (const box of [isRegex, includesEndings]) scope.connect(box, 'toggled', changed);
      scope.connect(letterCase, 'notify::selected', changed);
      scope.connect(firstNumber, 'value-changed', changed);
      offerFields(form.insert, replace, scope);
      scope.defer(() => [working.close(), reading.close()]);
      changed();
    },
  });
  return isAccepted && accepted ? source.renamingsOf(accepted) : null;
}
