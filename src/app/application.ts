import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';
import System from 'system';

import { watchLimitReached } from '../files/watch-limit.js';
import { IndexStore } from '../index/store.js';
import { BrowsedArchives } from '../operations/archives/browsing.js';
import { HistoryStore } from '../operations/history/history-store.js';
import { Operations } from '../operations/operations.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { APP_ID, openSettings } from '../platform/installation.js';
import { sleep } from '../platform/schedule.js';
import { releaseCaller } from '../platform/versions.js';
import { killAllPrograms } from '../platform/subprocess.js';
import { FolderViews } from '../session/folder-views.js';
import type { Choosing } from '../ui/browse/chooser.js';
import { stateFor } from '../ui/pane/pane.js';
import { Window } from '../ui/window/window.js';
import {
  checkOptions,
  declareOptions,
  isPicking,
  requestFrom,
  rootsOf,
  type Request,
} from './command-line.js';
import { serveAsFileManager } from './file-manager-service.js';
import { keepFolderViews, loadFolderViews } from './folder-views-keeper.js';
import { keepHistory } from './history-keeper.js';
import { followMoves } from './moves.js';
import { printPicked } from './picked.js';
import { keepPlaces } from './places-keeper.js';
import { reportSavedWork } from './saved-work-notice.js';
import { SessionKeeper } from './session-keeper.js';
import { serveShellSearch } from './shell-search.js';

const ICON_DELAY = 400;
/** The first frame need not wait for the clearing up. */
const SWEEP_DELAY = 1000;

export class Application extends Adw.Application {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeApplication' }, this);
  }

  /** For a chooser, it is 1 until something is chosen. */
  exitStatus = 0;
  #choosing: Choosing | undefined;
  #settings!: Gio.Settings;
  #session!: SessionKeeper;
  #indexes!: IndexStore;
  /** Resolves once all that a window needs has been read, with any notices for the user. */
  #loaded!: Promise<(string | null)[]>;
  #folderViews = new FolderViews();
  #operations = new Operations();
  #history = new HistoryStore(this.#operations);
  #archives = new BrowsedArchives(this.#operations);

  constructor() {
    const { HANDLES_COMMAND_LINE, HANDLES_OPEN } = Gio.ApplicationFlags;
    super({ application_id: APP_ID, flags: HANDLES_COMMAND_LINE | HANDLES_OPEN });
    GLib.set_application_name(_('File Tree'));
    declareOptions(this);
  }

  /** The most recently used first. */
  get #windows(): Window[] {
    return this.get_windows().filter((window) => window instanceof Window);
  }

  override vfunc_handle_local_options(options: GLib.VariantDict): number {
    if (isPicking(options))
      this.#becomeChooser(options.contains('pick-folder'), options.contains('null'));
    return checkOptions(options);
  }

  /** In a process of its own, which the caller can wait for whatever else is open. */
  #becomeChooser(onlyFolder: boolean, withNul: boolean): void {
    this.flags |= Gio.ApplicationFlags.NON_UNIQUE;
    const onDone = (files: Gio.File[]) => {
      // A second press of the key may be on its way.
      if (this.#windows.length === 0) return;
      for (const window of this.#windows) window.finish();
      printPicked(files, withNul);
      this.exitStatus = files.length > 0 ? 0 : 1;
    };
    this.#choosing = { onlyFolder, onDone };
  }

  /** Before the bus learns our name, since the Shell's first call follows at once. */
  override vfunc_dbus_register(bus: Gio.DBusConnection, path: string): boolean {
    const services = () => ({ settings: this.#settings, indexes: this.#indexes });
    if (!this.#choosing) serveShellSearch(this, bus, services, (request) => this.#handle(request));
    return super.vfunc_dbus_register(bus, path);
  }

  override vfunc_startup(): void {
    if (!Gtk.init_check()) {
      printerr(`file-tree: ${_('cannot open a window: there is no display')}`);
      System.exit(1);
    }
    super.vfunc_startup();
    // Drawing the icon loads the SVG library, which the first frame need not wait for.
    void sleep(ICON_DELAY).then(() => Gtk.Window.set_default_icon_name(APP_ID));
    this.#settings = openSettings();
    this.#operations.verifiesCopies = () => this.#settings.get_boolean('verify-copies');
    this.#indexes = new IndexStore(this.#settings);
    this.#session = new SessionKeeper(this, this.#settings);
    this.#loaded = Promise.all([this.#session.loaded, loadFolderViews(this.#folderViews)]);

    this.#addAction('new-window', () => {
      const root = this.#windows.at(0)?.pane.folder;
      this.#handle({ locations: root ? [root] : [], newWindow: true });
    });
    this.#addAction('quit', () => inBackground(this.#quit()));
    const toast = (text: string) => this.#windows.at(0)?.toast(text);
    watchLimitReached.connect(() =>
      toast(_('The system cannot watch more folders. Refresh to see changes.')),
    );
    keepPlaces(this, toast);
    if (this.#choosing) return void (this.exitStatus = 1);
    serveAsFileManager(this, this.#settings, (request) => this.#handle(request));
    keepHistory(this, this.#history, this.#settings, toast);
    keepFolderViews(this, this.#folderViews, toast);
    followMoves(this.#operations, [this.#session.store, this.#folderViews], toast);
  }

  override vfunc_window_removed(window: Gtk.Window): void {
    this.hold();
    super.vfunc_window_removed(window);
    const tidying =
      this.#windows.length === 0 ? [this.#archives.remove(), this.#indexes.settled] : [];
    inBackground(Promise.all(tidying).finally(() => this.release()));
  }

  override vfunc_shutdown(): void {
    killAllPrograms();
    Gio.Settings.sync();
    super.vfunc_shutdown();
  }

  override vfunc_activate(): void {
    this.#handle({ locations: [] });
  }

  override vfunc_open(locations: Gio.File[]): void {
    this.#handle({ locations });
  }

  override vfunc_command_line(commandLine: Gio.ApplicationCommandLine): number {
    this.#handle(requestFrom(commandLine.get_options_dict()));
    if (commandLine.get_is_remote()) releaseCaller(commandLine);
    return 0;
  }

  /** No window closes until all may, so that the session keeps them together. */
  async #quit(): Promise<void> {
    for (const window of this.#windows) if (!(await window.prepareToClose())) return;
    this.#session.quit(() => this.#windows.forEach((window) => window.finish()));
  }

  #addAction(name: string, run: () => void): void {
    const action = new Gio.SimpleAction({ name });
    action.connect('activate', run);
    this.add_action(action);
  }

  #handle(request: Request): void {
    this.hold();
    const [searched] = request.filter ? rootsOf(request).slice(-1) : [];
    if (searched) inBackground(this.#indexes.prepare(searched.root));
    const shown = this.#loaded.then((notices) => {
      const isFirst = this.#windows.length === 0;
      const window = this.#show(request);
      for (const notice of notices) if (notice && isFirst) window.toast(notice);
      if (isFirst && !this.#choosing)
        inBackground(sleep(SWEEP_DELAY).then(() => reportSavedWork(this.#operations, window)));
    });
    inBackground(shown.finally(() => this.release()));
  }

  #show(request: Request): Window {
    const asksForNothing = request.locations.length === 0 && !request.select;
    const isFirst = this.#windows.length === 0;
    const restored = asksForNothing && isFirst ? this.#restore() : undefined;
    const window = restored ?? ((!request.newWindow && this.#windows.at(0)) || this.#newWindow());
    const { tabs } = window;
    for (const { root, select } of restored ? [] : rootsOf(request)) {
      const pane = tabs.panes.find((each) => each.folder.equal(root));
      pane?.navigate(root, select);
      tabs.select(
        pane ??
          tabs.open({ ...stateFor(root, select), folds: tabs.setup.expandedIn(root.get_uri()) }),
      );
    }
    if (request.startupId) window.set_startup_id(request.startupId);
    if (!isFirst) window.present();
    if (request.sizes) window.showSizes();
    if (request.filter) window.find(request.filter);
    if (isFirst) inBackground(window.presentFilled());
    if (request.showsProperties && request.select)
      inBackground(window.showPropertiesOf(request.select));
    return window;
  }

  /** Shows the session's windows but for the last, which it returns. */
  #restore(): Window | undefined {
    const windows = this.#session.store.windows.map((state) => {
      const window = this.#newWindow();
      window.tabs.restore(state);
      return window;
    });
    const last = windows.pop();
    for (const window of windows) window.present();
    return last;
  }

  #newWindow(): Window {
    const services = {
      operations: this.#operations,
      history: this.#history,
      archives: this.#archives,
      indexes: this.#indexes,
      folderViews: this.#folderViews,
    };
    const window = new Window(this, this.#settings, services, this.#session.store, this.#choosing);
    if (!this.#choosing) this.#session.follow(window);
    return window;
  }
}
