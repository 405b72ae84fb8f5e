import type Adw from 'gi://Adw?version=1';

import type { IndexStore } from '../../index/store.js';
import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import type { Signal } from '../../platform/signal.js';
import type { Commands } from '../commands/commands.js';
import type { Pane } from '../pane/pane.js';
import type { StatusLine } from './status-line.js';
import type { Tabs } from '../pane/tabs.js';

export interface ToastButton {
  label: string;
  run(): unknown;
}

/** What a window hands to each of its parts. */
export interface Workspace {
  /** The parent for dialogs. */
  readonly window: Adw.ApplicationWindow;
  readonly header: Adw.HeaderBar;
  readonly tabBar: Adw.TabBar;
  readonly settings: Gio.Settings;
  readonly indexes: IndexStore;
  readonly commands: Commands;
  readonly tabs: Tabs;
  readonly status: StatusLine;
  /** Ends when the window closes. */
  readonly scope: Scope;
  /** The pane that commands act on. */
  readonly pane: Pane;
  /** Too narrow for anything beside the tree. */
  readonly isNarrow: boolean;
  readonly narrownessChanged: Signal;
  toast(text: string, button?: ToastButton): void;
}
