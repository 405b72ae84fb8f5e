/** The context menu of a folder in the location bar. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { addressOf } from '../../files/labels.js';
import { isFolderless } from '../../files/location.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { stateFor } from '../pane/pane.js';
import { PopupMenu } from '../popup-menu.js';
import type { Workspace } from '../workspace/workspace.js';

export interface FolderAction {
  title: string;
  suits(folder: Gio.File): boolean;
  run(folder: Gio.File): void;
}

const added = new Map<Workspace, FolderAction[]>();

/** For other parts to offer their own work in that menu. */
export function addFolderAction(workspace: Workspace, action: FolderAction): void {
  added.set(workspace, [...(added.get(workspace) ?? []), action]);
  workspace.scope.defer(() => added.delete(workspace));
}

/** The right button and the menu keys show a menu, and the middle button opens a tab. */
export function onMenuRequest(
  widget: Gtk.Widget,
  scope: Scope,
  { showMenu, openInTab }: { showMenu: (x: number) => void; openInTab: () => void },
): void {
  const click = new Gtk.GestureClick({ button: 0 });
  scope.connect(click, 'pressed', (_click, _count, x) => {
    const button = click.get_current_button();
    if (button !== Gdk.BUTTON_MIDDLE && button !== Gdk.BUTTON_SECONDARY) return;
    click.set_state(Gtk.EventSequenceState.CLAIMED);
    if (button === Gdk.BUTTON_MIDDLE) openInTab();
    else showMenu(x);
  });
  widget.add_controller(click);

  const keys = new Gtk.EventControllerKey();
  scope.connect(keys, 'key-pressed', (_keys, key, _code, state) => {
    const asked =
      key === Gdk.KEY_Menu || (key === Gdk.KEY_F10 && (state & Gdk.ModifierType.SHIFT_MASK) !== 0);
    if (asked) showMenu(widget.get_width() / 2);
    return asked;
  });
  widget.add_controller(keys);
}

export class FolderMenu {
  #popup: PopupMenu;
  #shown = new Scope();

  constructor(
    private readonly workspace: Workspace,
    private readonly parent: Gtk.Widget,
  ) {
    this.#popup = new PopupMenu(parent, workspace.scope);
    workspace.scope.defer(() => this.#shown.close());
  }

  openInTab(folder: Gio.File): void {
    this.workspace.tabs.open(stateFor(folder));
  }

  show(folder: Gio.File, button: Gtk.Widget): void {
    const actions: FolderAction[] = [
      { title: _('Open in New Tab'), suits: () => true, run: () => this.openInTab(folder) },
      ...(added.get(this.workspace) ?? []),
      { title: _('Copy Path'), suits: () => !isFolderless(folder), run: () => this.#copy(folder) },
    ];
    this.#shown = this.#shown.renewed();
    const menu = new Gio.Menu();
    const group = new Gio.SimpleActionGroup();
    for (const [at, each] of actions.filter((action) => action.suits(folder)).entries()) {
      const action = new Gio.SimpleAction({ name: `run-${at}` });
      this.#shown.connect(action, 'activate', () => each.run(folder));
      group.add_action(action);
      menu.append(each.title, `folder.run-${at}`);
    }
    this.#shown.listen(this.#popup.closed, () => {
      // The menu took the release of the press that opened it.
      for (let above: Gtk.Widget | null = button; above; above = above.get_parent())
        above.unset_state_flags(Gtk.StateFlags.ACTIVE);
    });
    this.parent.insert_action_group('folder', group);
    const [, bounds] = button.compute_bounds(this.parent);
    this.#popup.show(menu, Math.max(0, bounds.get_x()), bounds.get_y() + bounds.get_height());
  }

  #copy(folder: Gio.File): void {
    const content = Gdk.ContentProvider.new_for_value(addressOf(folder));
    this.workspace.window.get_clipboard().set_content(content);
    this.workspace.toast(_('Copied to the clipboard'));
  }
}
