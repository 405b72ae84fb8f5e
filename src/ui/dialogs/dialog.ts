/** The two kinds of window that the parts show: questions, and panels to look things up in. */
import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { dismiss, newAlert, presentOver } from '../../platform/dialogs.js';
import type { Files } from '../../files/file-list.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { focusField } from '../../platform/versions.js';
import { loadLayout } from '../layout.js';
import { column, named, onKey, setInitialText } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { showTotals } from './totals.js';

export interface Steering<Choice> {
  answer(choice: Choice): void;
  setEnabled(choice: Choice, isEnabled: boolean): void;
}

export interface Question<Choice extends string> {
  heading: string;
  body?: string;
  extra?: Gtk.Widget;
  /** The first is also what Escape answers. Labels have mnemonics. */
  choices: [id: Choice, label: string, style?: 'suggested' | 'destructive'][];
  /** The items whose number and size it shows, with all that is in them. */
  counted?: Files;
  /** A check box. `isActive` gets its state when the question is answered. */
  forAll?: { label: string; isActive: boolean };
  /** A field in `extra` that gets the keyboard. */
  field?: Gtk.Entry | Gtk.PasswordEntry;
  /** For a form that decides itself when Enter answers. It is called as the dialog opens. */
  steer?(dialog: Steering<NoInfer<Choice>>, scope: Scope): void;
  /** What Enter answers, if not the first. */
  usual?: NoInfer<Choice>;
  /** For a question that comes from a dialog, which may be a window of its own. */
  parent?: Gtk.Window;
  /** Takes the question back, as if by Escape. */
  cancellable?: Gio.Cancellable;
}

export async function ask<Choice extends string>(
  workspace: Workspace,
  question: Question<Choice>,
): Promise<Choice> {
  const { heading, body = '', extra, counted, forAll, field } = question;
  const { steer, choices, usual, cancellable } = question;
  const [[escape]] = choices;
  if (workspace.scope.closed || cancellable?.is_cancelled()) return escape;
  const layout = loadLayout('dialogs/question.ui', {
    content: Gtk.Box,
    message: Gtk.Box,
    heading: Gtk.Label,
    body: Gtk.Label,
    totals: Gtk.Label,
    forAll: Gtk.CheckButton,
  });
  const message = named(layout.message, heading);
  layout.heading.set_label(heading);
  layout.body.set({ label: body, visible: body !== '' });
  if (extra) layout.content.insert_child_after(extra, message);
  if (forAll) {
    layout.forAll.set({ label: forAll.label, visible: true });
    (layout.forAll.get_last_child() as Gtk.Label).set_wrap(true);
    // Stacked buttons leave so little room that it would be scrolled out of sight.
    if (workspace.isNarrow && !field) layout.content.reorder_child_after(layout.forAll, message);
  }
  const keys = new Gtk.EventControllerKey();
  message.add_controller(keys);
  const scope = new Scope();
  if (counted) showTotals(layout.totals, counted, scope);
  const dialog = newAlert({ extra_child: layout.content, close_response: escape });
  for (const [id, label, style] of choices) {
    const { DESTRUCTIVE, SUGGESTED } = Adw.ResponseAppearance;
    dialog.add_response(id, label);
    if (style) dialog.set_response_appearance(id, style === 'suggested' ? SUGGESTED : DESTRUCTIVE);
  }
  named(dialog, heading).set_title(heading);
  dialog.reset_relation(Gtk.AccessibleRelation.DESCRIBED_BY);
  dialog.update_property([Gtk.AccessibleProperty.DESCRIPTION], [body]);

  let hasClosed = false;
  const choice = await new Promise<Choice>((resolve) => {
    scope.connect(dialog, 'response', (_dialog, id) => {
      hasClosed = true;
      resolve(id as Choice);
    });
    scope.connect(keys, 'key-pressed', (_keys, key) => {
      const isEnter = key === Gdk.KEY_Return || key === Gdk.KEY_KP_Enter;
      if (isEnter) resolve(usual ?? escape);
      return isEnter;
    });
    if (field && !steer)
      scope.connect(field as Gtk.Entry, 'activate', () => resolve(usual ?? escape));
    steer?.(
      { answer: resolve, setEnabled: (...args) => dialog.set_response_enabled(...args) },
      scope,
    );
    scope.defer(workspace.scope.defer(() => resolve(escape)));
    // A cancellable's own `connect` takes no signal name.
    const handler = cancellable?.connect(() => resolve(escape));
    scope.defer(() => handler && cancellable?.disconnect(handler));
    presentOver(dialog, question.parent ?? workspace.window);
    if (field) {
      focusField(field, scope);
      passEarlyLetters(dialog, field, scope);
    } else {
      dialog.set_focus(message);
    }
  });
  if (forAll) forAll.isActive = layout.forAll.get_active();
  scope.close();
  if (!hasClosed) dismiss(dialog);
  return choice;
}

/** GTK drops what is typed until a dialog is drawn and has the keyboard. Enter stays dropped. */
function passEarlyLetters(dialog: Gtk.Widget, field: Gtk.Editable, scope: Scope): void {
  const text = field.get_delegate() as Gtk.Editable;
  onKey(dialog, scope, (key, _held, keys) => {
    const isReady = text.get_mapped() && (dialog.get_root() as Gtk.Window).is_active;
    const isLetter = Gdk.keyval_to_unicode(key) >= 0x20 || key === Gdk.KEY_BackSpace;
    return !isReady && isLetter && keys.forward(text);
  });
}

/** A question that is answered by Cancel, or by one other button. Tells whether it was that one. */
export async function confirm(
  workspace: Workspace,
  [label, style]: [label: string, style?: 'suggested' | 'destructive'],
  question: Omit<Question<'cancel' | 'accept'>, 'choices'>,
): Promise<boolean> {
  const choices: Question<'cancel' | 'accept'>['choices'] = [
    ['cancel', _('_Cancel')],
    ['accept', label, style],
  ];
  return (await ask(workspace, { ...question, choices })) === 'accept';
}

/** Null if it was cancelled. */
export async function askForName(
  workspace: Workspace,
  { heading, verb, name }: { heading: string; verb: string; name: string },
  more: Gtk.Widget[] = [],
): Promise<string | null> {
  const field = named(new Gtk.Entry(), _('Name'));
  setInitialText(field, name);
  const question = {
    heading,
    extra: column(12, [field, ...more]),
    field,
    usual: 'accept' as const,
  };
  return (await confirm(workspace, [verb, 'suggested'], question)) ? field.get_text().trim() : null;
}

/** Makes a question's `extra` as wide as a list needs, if the window has the room. */
export function widened<T extends Gtk.Widget>({ window }: Workspace, widget: T): T {
  widget.set_size_request(Math.min(480, window.get_width() - 130), -1);
  return widget;
}

/**
 * Shows `content` in a small window that Escape closes. The window and `scope` end together.
 * `focus` gets the first key, since GTK's own choice may be a control that changes files.
 */
export function showPanel(
  workspace: Workspace,
  title: string,
  content: Gtk.Widget,
  focus: Gtk.Widget,
  scope: Scope,
): Gtk.Window {
  const { panel, scroller } = loadLayout('dialogs/panel.ui', {
    panel: Adw.Window,
    scroller: Gtk.ScrolledWindow,
  });
  panel.set({ title, default_width: Math.min(440, workspace.window.get_width()) });
  scroller.max_content_height = Math.max(
    scroller.max_content_height,
    workspace.window.get_height() - 60,
  );
  content.add_css_class('operations-panel');
  scroller.set_child(content);
  scope.defer(() => panel.destroy());
  scope.connect(panel, 'close-request', () => (scope.close(), true));
  scope.defer(workspace.scope.defer(() => scope.close()));
  panel.set_focus(focus);
  presentOver(panel, workspace.window);
  return panel;
}
