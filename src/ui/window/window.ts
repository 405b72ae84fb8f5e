import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import type Gtk from 'gi://Gtk?version=4.0';

import { displayNameOf } from '../../files/identity.js';
import type { Operations } from '../../operations/operations.js';
import type Gio from '../../platform/gio.js';
import { resourceUri } from '../../platform/installation.js';
import { Scope } from '../../platform/scope.js';
import { addContextMenu } from '../browse/context-menu.js';
import { addCursorCommands } from '../browse/cursor-commands.js';
import { addFoldCommands } from '../browse/fold-commands.js';
import { addGoCommands } from '../browse/go-commands.js';
import { addOpenCommands } from '../browse/open-commands.js';
import { addViewCommands } from '../browse/view-commands.js';
import { Commands } from '../commands/commands.js';
import { addFind } from '../find/find-commands.js';
import { addHelpCommands } from '../help/help-commands.js';
import { LocationBar } from '../location/location-bar.js';
import { FileActions } from '../operations/file-actions.js';
import type { Pane } from '../pane/pane.js';
import { StatusLine } from '../status/status-line.js';
import { addSummary } from '../status/summary.js';
import { addTabCommands } from '../tabs/tab-commands.js';
import { Tabs } from '../tabs/tabs.js';
import { keepFocus } from './focus.js';
import { Toaster } from './toaster.js';
import type { ToastButton, Workspace } from './workspace.js';

/** Assembles the parts. It shows nothing until its first tab is opened. */
export class Window extends Adw.ApplicationWindow implements Workspace {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeWindow',
        Template: resourceUri('ui/window/window.ui'),
        Children: ['header', 'tabBar'],
 InternalChildren: ['content', 'menuButton', 'toasts', 'tabView'],
      },
      this,
    );
  }

  declare private readonly _content: Gtk.Box;
  declare readonly header: Adw.HeaderBar;
  declare readonly tabBar: Adw.TabBar;
  declare private readonly _menuButton: Gtk.MenuButton;
  declare private readonly _toasts: Adw.ToastOverlay;
  declare private readonly _tabView: Adw.TabView;

  readonly scope = new Scope();
  readonly commands = new Commands(this, this.scope);
  readonly status = new StatusLine();
  readonly tabs: Tabs;
  readonly find: (text?: string) => void;
  #toaster: Toaster;
  #files: FileActions;

  constructor(
    application: Adw.Application,
    readonly settings: Gio.Settings,
    operations: Operations,
  ) {
    const [default_width, default_height] = settings
      .get_value('window-size')
      .deepUnpack<number[]>();
    super({
      application,
      default_width,
      default_height,
      maximized: settings.get_boolean('window-maximized'),
    });
    const { scope, commands } = this;
    this.#toaster = new Toaster(this._toasts, scope);
    this.tabs = new Tabs(this._tabView, settings, commands, scope);
    this._content.append(this.status);
    this.header.set_title_widget(new LocationBar(this));

    addCursorCommands(this);
    addFoldCommands(this);
    addGoCommands(this);
    addOpenCommands(this);
    this.find = addFind(this);
    this.#files = new FileActions(this, operations);
    addViewCommands(this);
    addTabCommands(this, this._tabView);
    addContextMenu(this);
    addSummary(this);
    addHelpCommands(this);
    keepFocus(this);

    this._menuButton.set_create_popup_func((button) => {
      if (!button.get_menu_model()) button.set_menu_model(commands.menus.main());
    });
    scope.defer(() => this._menuButton.set_create_popup_func(null));
    scope.listen(this.tabs.rootChanged, () => this.set_title(displayNameOf(this.pane.folder)));
    scope.listen(this.tabs.updated, () => commands.queueUpdate());
    scope.connect(settings, 'changed', () => commands.queueUpdate());
  }

  get window(): this {
    return this;
  }

  get pane(): Pane {
    return this.tabs.current;
  }

  toast(text: string, button?: ToastButton): void {
    this.#toaster.show(text, button);
  }

  override vfunc_close_request(): boolean {
    if (!this.#files.mayClose()) return true;
    this.settings.set_value('window-size', new GLib.Variant('(ii)', this.get_default_size()));
    this.settings.set_boolean('window-maximized', this.is_maximized());
    this.scope.close();
    return false;
  }
}
