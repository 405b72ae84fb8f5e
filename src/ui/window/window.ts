import Adw from 'gi://Adw?version=1';
import type Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import type Gtk from 'gi://Gtk?version=4.0';

import { titleOfFolder } from '../../files/labels.js';
import { can, isFolderless } from '../../files/location.js';
import type { IndexStore } from '../../index/store.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { resourceUri } from '../../platform/installation.js';
import { sleep, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { FolderViews, ViewKind } from '../../session/folder-views.js';
import type { SessionStore } from '../../session/store.js';
import { addChooser, type Choosing } from '../browse/chooser.js';
import { addContextMenu } from '../browse/context-menu.js';
import { addCursorCommands } from '../browse/cursor-commands.js';
import { addExpandCommands } from '../browse/expand-commands.js';
import { addGoCommands } from '../browse/go-commands.js';
import { addLayoutCommands } from '../browse/layout-commands.js';
import { addOpenCommands } from '../browse/open-commands.js';
import { addPicking } from '../browse/picking.js';
import { addRubberBands } from '../browse/rubber-band.js';
import { addViewCommands } from '../browse/view-commands.js';
import { Commands, type Need } from '../commands/commands.js';
import { addDiffCommands } from '../diff/diff-commands.js';
import { addMatchingLines } from '../find/matching-lines.js';
import { addPalette } from '../help/palette.js';
import { addFind } from '../find/find-commands.js';
import { addGit } from '../git/git.js';
import { GridView } from '../grid/grid-view.js';
import { addHelpCommands } from '../help/help-commands.js';
import { LocationBar } from '../location/location-bar.js';
import { addMediaFacts } from '../preview/media-facts.js';
import { TreeView } from '../tree/tree-view.js';
import type { ViewFactory } from '../view/view.js';
import { FileActions, type FileServices } from './file-actions.js';
import type { Pane } from '../pane/pane.js';
import { addPlaces } from '../places/places-commands.js';
import { addMounting } from '../places/remote.js';
import type { DropAcceptor } from '../places/sidebar.js';
import { addPreferences } from '../preferences/preferences.js';
import { addPreview } from '../preview/preview-commands.js';
import { addRowPictures } from '../preview/row-pictures.js';
import { addCustomCommands } from '../programs/custom-commands.js';
import { addLaunchCommands } from '../programs/launch-commands.js';
import { addFolderSizes } from '../sizes/folder-sizes.js';
import { addItemCounts } from '../sizes/item-counts.js';
import { addSplitView } from '../split/split-view.js';
import { StatusLine } from '../workspace/status-line.js';
import { addSummary } from '../status/summary.js';
import { addTabCommands } from '../browse/tab-commands.js';
import { Tabs } from '../pane/tabs.js';
import { followContrast } from './contrast.js';
import { keepFocus } from './focus.js';
import { SidePanel } from '../workspace/side-panel.js';
import { Toaster } from './toaster.js';
import type { ToastButton, Workspace } from '../workspace/workspace.js';

const NARROW = 640;
/** The longest that a slow folder can keep the window back, in milliseconds. */
const FILL_TIMEOUT = 200;
/** The same for the index of a search that it starts with. */
const INDEX_TIMEOUT = 300;

const views: Record<ViewKind, ViewFactory> = {
  tree: (host, scope) => new TreeView(host, scope),
  grid: (host, scope) => new GridView(host, scope),
};

/** Assembles the parts. It shows nothing until its first tab is opened. */
export class Window extends Adw.ApplicationWindow implements Workspace {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeWindow',
        Template: resourceUri('ui/window/window.ui'),
        Children: ['header', 'tabBar'],
        InternalChildren: [
          'content',
          'menuButton',
          'viewButton',
          'sidebarButton',
          'forwardButton',
          'previewButton',
          'sizesButton',
          'split',
          'toasts',
          'flap',
          'paned',
          'tabView',
        ],
      },
      this,
    );
  }

  declare private readonly _content: Gtk.Box;
  declare readonly header: Adw.HeaderBar;
  declare readonly tabBar: Adw.TabBar;
  declare private readonly _menuButton: Gtk.MenuButton;
  declare private readonly _viewButton: Gtk.MenuButton;
  declare private readonly _toasts: Adw.ToastOverlay;
  declare private readonly _sidebarButton: Gtk.Widget;
  declare private readonly _forwardButton: Gtk.Widget;
  declare private readonly _previewButton: Gtk.Widget;
  declare private readonly _sizesButton: Gtk.Widget;
  declare private readonly _split: Gtk.Paned;
  declare private readonly _flap: Adw.Flap;
  declare private readonly _paned: Gtk.Paned;
  declare private readonly _tabView: Adw.TabView;

  readonly scope = new Scope();
  readonly commands = new Commands(this, this.scope, this.get_content() as Gtk.Widget, (need) =>
    this.#isMet(need),
  );
  readonly status = new StatusLine();
  readonly indexes: IndexStore;
  readonly tabs: Tabs;
  readonly find: (text?: string) => void;
  readonly showSizes: () => void;
  readonly narrownessChanged = new Signal();
  readonly closing = new Signal();
  isNarrow = false;
  #toaster: Toaster;
  /** A chooser has none. It runs beside the real program, whose history it must not disturb. */
  #files: FileActions | null;

  constructor(
    application: Adw.Application,
    readonly settings: Gio.Settings,
    services: FileServices & { indexes: IndexStore; folderViews: FolderViews },
    session: SessionStore,
    choosing?: Choosing,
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
    this.indexes = services.indexes;
    this.#toaster = new Toaster(this._toasts, scope);
    // Bound, since a pane that could reach this window through a closure would never be freed.
    const expandedIn = session.expandedIn.bind(session);
    const { folderViews } = services;
    const setup = { settings, commands, views, folderViews, expandedIn };
    this.tabs = new Tabs(this._tabView, setup, scope);
    // After a drop on a tab, a timer of the bar would select that tab though it is gone.
    scope.defer(() => {
      // Hiding it ends the animation of a tab that has just closed, which would outlive that tab.
      this.tabBar.set_visible(false);
      this.tabBar.set_view(null);
    });
    const widthTimer = new Timer(() => this.#followWidth(), scope);
    this.#followWidth();
    // Only the surface knows the width of a window that is maximized or tiled.
    scope.connect(this as Gtk.Widget, 'realize', () =>
      scope.connect(this.get_surface() as Gdk.Surface, 'notify::width', () => widthTimer.start(0)),
    );
    this._content.append(this.status);
    this.header.set_title_widget(new LocationBar(this));
    // While GTK holds the bar, GJS keeps all that the bar refers to, this window included.
    scope.defer(() => this.header.set_title_widget(null));

    addCursorCommands(this);
    addPicking(this);
    addRubberBands(this);
    addExpandCommands(this);
    addGoCommands(this);
    if (choosing) this._content.append(addChooser(this, choosing));
    else addLaunchCommands(this);
    addOpenCommands(this, choosing ? undefined : async (archive) => this.#files?.browse(archive));
    const { find, saved, finders } = addFind(this);
    this.find = find;
    addMatchingLines(this);
    this.#files = choosing ? null : new FileActions(this, finders, services);
    addLayoutCommands(this);
    addViewCommands(this);
    const panel = new SidePanel(this, this._paned);
    const contextMenu = addContextMenu(this);
    this.showSizes = addFolderSizes(this, panel, contextMenu);
    addItemCounts(this);
    addGit(this);
    addPreview(this, panel);
    addRowPictures(this);
    addMediaFacts(this);
    addTabCommands(this, this._tabView);
    addSplitView(this, this._split);
    addDiffCommands(this);
    const acceptDrops: DropAcceptor = (...args) => this.#files?.acceptDrops(...args);
    addPlaces(this, this._flap, session, saved, acceptDrops, this.#files?.showPlan);
    addMounting(this);
    addSummary(this);
    commands.add('view', [
      {
        name: 'view-options',
        title: _('View Options'),
        keys: ['<Control>F10'],
        run: () => (this.isNarrow ? this._menuButton : this._viewButton).popup(),
      },
    ]);
    addPalette(this);
    if (!choosing) addPreferences(this);
    addHelpCommands(this);
    // Last, so that they take no key from the others.
    if (!choosing) addCustomCommands(this);
    keepFocus(this);
    followContrast(this);

    this.#addMenu(this._menuButton, () => commands.menus.main(this.isNarrow));
    this.#addMenu(this._viewButton, () => commands.menus.viewOptions());
    scope.listen(this.tabs.updated, () => {
      const icon = `file-tree-${this.pane.options.current.kind}-symbolic`;
      if (icon !== this._viewButton.icon_name) this._viewButton.set_icon_name(icon);
    });
    scope.listen(this.tabs.rootChanged, () => this.set_title(titleOfFolder(this.pane.folder)));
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

  async showPropertiesOf(file: Gio.File): Promise<void> {
    await this.pane.reveal(file);
    await this.pane.tree.settled();
    if (this.scope.closed || !this.pane.tree.cursor?.file.equal(file)) return;
    this.commands.update();
    this.lookup_action('properties')?.activate(null);
  }

  /** For the first window: one frame with its rows is done sooner than three that fill it up. */
  async presentFilled(): Promise<void> {
    const { pane } = this;
    if (pane.results) await Promise.race([this.indexes.prepare(pane.folder), sleep(INDEX_TIMEOUT)]);
    await Promise.race([pane.firstRowsRead(), sleep(FILL_TIMEOUT)]);
    if (!this.scope.closed) this.present();
  }

  #isMet(need: Need): boolean {
    if (need === 'selection') return this.pane.tree.selection.size > 0;
    if (need === 'folder') return !isFolderless(this.pane.targetFolder);
    return can(need, this.pane.folder);
  }

  /** The menu is built when it is first shown. */
  #addMenu(button: Gtk.MenuButton, menu: () => Gio.MenuModel): void {
    let shown: Gio.MenuModel | undefined;
    button.set_create_popup_func(() => {
      if (shown !== menu()) button.set_menu_model((shown = menu()));
    });
    this.scope.defer(() => button.set_create_popup_func(null));
  }

  #followWidth(): void {
    const width = this.get_mapped() ? (this.get_surface()?.get_width() ?? 0) : this.default_width;
    if (this.isNarrow === width < NARROW) return;
    this.isNarrow = width < NARROW;
    for (const button of [
      this._sidebarButton,
      this._forwardButton,
      this._previewButton,
      this._sizesButton,
      this._viewButton,
    ])
      button.visible = !this.isNarrow;
    this.narrownessChanged.emit();
  }

  /** Asks whether to stop the window's running work. Tells whether it may close then. */
  async prepareToClose(): Promise<boolean> {
    if (!this.#files?.isWorking) return true;
    this.present();
    return this.#files.prepareToClose();
  }

  /** Closes it whatever it is doing. */
  finish(): void {
    if (this.scope.closed) return;
    this.settings.set_value('window-size', new GLib.Variant('(ii)', this.get_default_size()));
    this.settings.set_boolean('window-maximized', this.is_maximized());
    this.closing.emit();
    this.scope.close();
    this.destroy();
  }

  override vfunc_close_request(): boolean {
    if (!this.#files?.isWorking) this.finish();
    else inBackground(this.prepareToClose().then((mayClose) => mayClose && this.finish()));
    return true;
  }
}
