import Adw from 'gi://Adw?version=1';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { homeFolder } from '../../files/identity.js';
import { isFolderless } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { idle } from '../../platform/schedule.js';
import type { Workspace } from '../workspace/workspace.js';
import { Breadcrumbs } from './breadcrumbs.js';
import { FolderMenu } from './folder-menu.js';
import { LocationEntry } from './location-entry.js';

/** The breadcrumbs, which turn into a field for typing a location. */
export class LocationBar extends Adw.Bin {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeLocationBar' }, this);
  }

  #crumbs: Breadcrumbs;
  #entry: LocationEntry | null = null;

  constructor(private readonly workspace: Workspace) {
    super({ hexpand: true });
    const { tabs, commands, scope } = workspace;
    const choose = (folder: Gio.File) => {
      if (folder.equal(workspace.pane.folder)) return this.#edit();
      workspace.pane.navigate(folder);
      workspace.pane.view.takeFocus();
    };
    this.#crumbs = new Breadcrumbs(choose, new FolderMenu(workspace, this), scope);
    this.set_child(this.#crumbs.widget);

    scope.listen(tabs.rootChanged, () => {
      this.#stopEditing();
      this.#crumbs.show(workspace.pane.folder);
    });
    scope.defer(() => this.#entry?.close());
    commands.add('go', [
      {
        name: 'edit-location',
        title: _('Enter a Location'),
        keys: ['<Control>l'],
        menus: ['places'],
        run: async () => {
          // A menu moves the focus as it closes, which would end the editing.
          if (workspace.window.get_focus()?.get_ancestor(Gtk.MenuButton.$gtype)) await idle();
          if (!scope.closed) this.#edit();
        },
      },
    ]);
  }

  #edit(): void {
    const { pane } = this.workspace;
    if (!this.#entry) {
      const base = isFolderless(pane.folder) ? homeFolder() : pane.folder;
      this.#entry = new LocationEntry(base, (file) => {
        this.#stopEditing();
        if (file) pane.navigate(file);
      });
      this.set_child(this.#entry.widget);
      // A narrow window has no room for both.
      this.workspace.header.set_show_end_title_buttons(!this.workspace.isNarrow);
    }
    this.#entry.widget.grab_focus();
  }

  #stopEditing(): void {
    if (!this.#entry) return;
    this.#entry.close();
    if (this.#entry.widget.get_focus_child()) this.workspace.pane.view.takeFocus();
    this.#entry = null;
    this.workspace.header.set_show_end_title_buttons(true);
    this.set_child(this.#crumbs.widget);
  }
}
