/** The two kinds of window that file operations show: questions, and panels to look things up in. */
import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango';

import { presentOver } from '../../platform/dialogs.js';
import type Gio from '../../platform/gio.js';
import { Scope } from '../../platform/scope.js';
import type { Workspace } from '../window/workspace.js';

export interface Question<Choice extends string> {
  heading: string;
  body?: string;
  extra?: Gtk.Widget;
  /** The first is also what Escape answers. Labels have mnemonics. */
  choices: [id: Choice, label: string, look?: 'suggested' | 'destructive'][];
  /** What Enter answers, if not the first. */
  usual?: NoInfer<Choice>;
  /** Takes the question back, as if by Escape. */
  cancellable?: Gio.Cancellable;
}

export async function ask<Choice extends string>(
  workspace: Workspace,
  { heading, body = '', extra, choices, usual, cancellable }: Question<Choice>,
): Promise<Choice> {
  const [[escape]] = choices;
  if (workspace.scope.closed || cancellable?.is_cancelled()) return escape;
  const dialog = new Adw.MessageDialog({ heading, body, modal: true, close_response: escape });
  if (extra) dialog.set_extra_child(extra);
  for (const [id, label, look] of choices) {
    const { DESTRUCTIVE, SUGGESTED } = Adw.ResponseAppearance;
    dialog.add_response(id, label);
    if (look) dialog.set_response_appearance(id, look === 'suggested' ? SUGGESTED : DESTRUCTIVE);
  }
  dialog.set_default_response(usual ?? escape);
  dialog.update_property([Gtk.AccessibleProperty.LABEL], [heading]);

  const scope = new Scope();
  const choice = await new Promise<Choice>((resolve) => {
    scope.connect(dialog, 'response', (_dialog: unknown, id: Choice) => resolve(id));
    scope.defer(workspace.scope.defer(() => resolve(escape)));
    // A cancellable's own `connect` takes no signal name.
    const handler = cancellable?.connect(() => resolve(escape));
    scope.defer(() => handler && cancellable?.disconnect(handler));
    presentOver(dialog, workspace.window);
    dialog.get_default_widget()?.grab_focus();
  });
  scope.close();
  dialog.destroy();
  return choice;
}

/** Shows `content` in a small window that Escape closes. The window and `scope` end together. */
export function showPanel(
  workspace: Workspace,
  title: string,
  content: Gtk.Widget,
  scope: Scope,
): Gtk.Window {
  const box = column(0, [
    new Adw.HeaderBar({ css_classes: ['flat'] }),
    new Gtk.ScrolledWindow({
      child: content,
      vexpand: true,
      hscrollbar_policy: Gtk.PolicyType.NEVER,
      propagate_natural_height: true,
      max_content_height: 580,
    }),
  ]);
  content.add_css_class('operations-panel');
  const default_width = Math.min(440, workspace.window.get_width());
  const panel = new Adw.Window({ title, content: box, default_width });
  const keys = new Gtk.ShortcutController();
  keys.add_shortcut(
    Gtk.Shortcut.new(
      Gtk.ShortcutTrigger.parse_string('Escape|<Control>w'),
      Gtk.NamedAction.new('window.close'),
    ),
  );
  panel.add_controller(keys);
  scope.defer(() => panel.destroy());
  scope.connect(panel, 'close-request', () => (scope.close(), true));
  scope.defer(workspace.scope.defer(() => scope.close()));
  presentOver(panel, workspace.window);
  return panel;
}

/** Plain text that wraps even inside a long name. */
export function paragraph(label: string, ...css_classes: string[]): Gtk.Label {
  const wrap_mode = Pango.WrapMode.WORD_CHAR;
  return new Gtk.Label({ label, css_classes, xalign: 0, wrap: true, wrap_mode, hexpand: true });
}

export const caption = (label: string) => paragraph(label, 'caption', 'dim-label');

export function column(spacing: number, children: Gtk.Widget[]): Gtk.Box {
  const box = line(spacing, children);
  box.set_orientation(Gtk.Orientation.VERTICAL);
  return box;
}

export function line(spacing: number, children: Gtk.Widget[]): Gtk.Box {
  const box = new Gtk.Box({ spacing });
  for (const child of children) box.append(child);
  return box;
}

/** Rows on a card, with lines between them. */
export function card(rows: Gtk.Widget[]): Gtk.Box {
  const box = column(0, rows);
  box.set({ css_classes: ['card', 'operations-card'], valign: Gtk.Align.START });
  return box;
}

export function named<T extends Gtk.Widget>(widget: T, name: string): T {
  // A button is labelled by its text, which would win over the name.
  widget.reset_relation(Gtk.AccessibleRelation.LABELLED_BY);
  widget.update_property([Gtk.AccessibleProperty.LABEL], [name]);
  return widget;
}
