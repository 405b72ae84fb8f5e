import Gtk from 'gi://Gtk?version=4.0';

import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Workspace } from './workspace.js';

/**
 * Gives the focus back to the tree when what held it goes away. GTK 4.8 leaves it in a closed
 * menu, where no key reaches the window, or moves it up to the divider around a hidden tab.
 */
export function keepFocus(workspace: Workspace): void {
  const { window, scope } = workspace;
  let holder = new Scope();
  const timer = new Timer(() => {
    const focus = window.get_focus();
    if (!focus?.get_mapped() || focus instanceof Gtk.Paned) workspace.pane.view.takeFocus();
  });

  scope.connect(window, 'notify::focus-widget', () => {
    holder.close();
    holder = new Scope();
    const focus = window.get_focus();
    const popover = focus?.get_ancestor(Gtk.Popover.$gtype);
    if (popover) holder.connect(popover, 'closed', () => timer.start(0));
    if (!focus || focus instanceof Gtk.Paned) timer.start(0);
  });
  scope.defer(() => {
    holder.close();
    timer.stop();
  });
}
