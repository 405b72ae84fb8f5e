import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { hasInlineDialogs } from '../../platform/versions.js';
import type { Workspace } from '../workspace/workspace.js';

/**
 * Gives the focus back to the tree when what held it goes away. GTK leaves it in a closed menu or
 * dialog, where no key reaches the window, or on the menu's button, or on the divider around a
 * hidden tab.
 */
export function keepFocus(workspace: Workspace): void {
  const { window, scope } = workspace;
  let holder = new Scope();
  let wasInPopover = false;
  /** The field that had the focus when things last settled. */
  let field: Gtk.Widget | null = null;
  const popoverOf = (widget: Gtk.Widget | null) =>
    widget?.get_ancestor(Gtk.Popover.$gtype) as Gtk.Popover | null | undefined;

  const timer = new Timer(() => {
    const dialog = hasInlineDialogs && window.get_visible_dialog();
    const focus = window.get_focus();
    // Work that ends behind a dialog may take the focus, and keys would then act on the tree.
    if (dialog && focus && focus !== dialog && !focus.is_ancestor(dialog)) dialog.grab_focus();
    // When a dialog that came from a menu closes, the focus returns to that menu's button.
    if (dialog) return;
    // A menu that has just closed under the pointer can take the focus once more.
    if (field?.get_mapped() && popoverOf(focus)?.get_mapped() === false)
      return window.set_focus(field);
    field = focus instanceof Gtk.Text ? focus : null;
    const onMenuButton =
      wasInPopover && !popoverOf(focus) && focus?.get_ancestor(Gtk.MenuButton.$gtype);
    wasInPopover = !!popoverOf(focus);
    // Before the window appears nothing is mapped, and the focus is where it was put.
    if (!window.get_mapped()) return;
    const inClosedDialog = hasInlineDialogs && focus?.get_ancestor(Adw.Dialog.$gtype);
    if (!focus?.get_mapped() || focus instanceof Gtk.Paned || onMenuButton || inClosedDialog)
      workspace.pane.view.takeFocus();
  }, scope);

  scope.connect(window, 'notify::focus-widget', () => {
    holder = holder.renewed();
    const popover = popoverOf(window.get_focus());
    if (popover) holder.connect(popover, 'closed', () => timer.start(0));
    timer.start(0);
  });
  if (hasInlineDialogs) scope.connect(window, 'notify::visible-dialog', () => timer.start(0));
  scope.defer(() => {
    field = null;
    holder.close();
  });
}
