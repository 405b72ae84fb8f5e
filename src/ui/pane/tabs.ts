import type Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { idle } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { WindowState } from '../../session/format.js';
import type { ViewState } from '../../tree/history.js';
import { Pane, type PaneSetup } from './pane.js';

const detached = new WeakMap<Pane, ViewState>();

/**
 * The panes of one window: its tabs, and perhaps a second pane beside them. There is at least one
 * tab from the first `open` until the window closes.
 */
export class Tabs {
  readonly added = new Signal<[Pane]>();
  readonly reordered = new Signal();
  readonly closed = new Signal<[ViewState]>();
  /** The second pane came or went, or another tab is beside it. */
  readonly sidesChanged = new Signal();
  /** Another pane is current, or the current one has a new root. */
  readonly rootChanged = new Signal();
  /** Anything about the current pane changed. */
  readonly updated = new Signal();
  #current!: Pane;
  #selected!: Pane;
  #second: Pane | null = null;

  constructor(
    private readonly view: Adw.TabView,
    readonly setup: PaneSetup,
    scope: Scope,
  ) {
    scope.connect(view, 'page-reordered', () => this.reordered.emit());
    scope.connect(view, 'notify::selected-page', () => {
      const pane = view.get_selected_page()?.get_child() as Pane | undefined;
      if (!pane || pane.scope.closed) return;
      this.#selected = pane;
      // Or screen readers would find the rows of every tab.
      for (const each of this.#tabs)
        each.update_state([Gtk.AccessibleState.HIDDEN], [each !== pane]);
      this.#current = pane;
      this.sidesChanged.emit();
      this.activate(pane);
      pane.view.takeFocus();
    });
    scope.connect(view, 'page-detached', (_view, page) => {
      const pane = page.get_child() as Pane;
      if (pane.scope.closed) return;
      const { state } = pane;
      detached.set(pane, state);
      this.closed.emit(state);
      pane.scope.close();
    });
    // A tab that is dragged off the bar ends, and one like it opens wherever it is dropped.
    scope.connect(view, 'page-attached', (_view, page) => {
      const state = detached.get(page.get_child() as Pane);
      if (!state) return;
      void idle().then(() => {
        if (scope.closed) return;
        view.reorder_page(view.get_page(this.open(state)), view.get_page_position(page));
        view.close_page(page);
      });
    });
    scope.connect(view, 'create-window', () => view);
    scope.defer(() => {
      const tabs = this.#tabs;
      for (const pane of this.panes) pane.scope.close();
      for (const pane of tabs) this.close(pane);
    });
  }

  /** The pane that commands act on. */
  get current(): Pane {
    return this.#current;
  }

  /** The selected tab, and the second pane if there is one. */
  get sides(): Pane[] {
    return this.#second ? [this.#selected, this.#second] : [this.#selected];
  }

  /** The side that is not current. */
  get other(): Pane | undefined {
    return this.sides.find((pane) => pane !== this.#current);
  }

  get panes(): Pane[] {
    return this.#second ? [...this.#tabs, this.#second] : this.#tabs;
  }

  get state(): WindowState {
    const tabs = this.#tabs;
    return {
      tabs: tabs.map((pane) => pane.state),
      current: tabs.indexOf(this.#selected),
      second: this.#second?.state ?? null,
      isSecondActive: this.#current === this.#second,
    };
  }

  get #tabs(): Pane[] {
    const { view } = this;
    return Array.from(
      { length: view.get_n_pages() },
      (_none, at) => view.get_nth_page(at).get_child() as Pane,
    ).filter((pane) => !pane.scope.closed);
  }

  restore({ tabs, current, second, isSecondActive }: WindowState): void {
    const panes = tabs.map((state) => this.open(state));
    const selected = panes[current] ?? panes[0];
    this.select(selected);
    if (second) this.openSecond(second);
    if (!isSecondActive) this.select(selected);
  }

  open(state: ViewState, { inBackground = false } = {}): Pane {
    const pane = this.#newPane(state);
    pane.update_state([Gtk.AccessibleState.HIDDEN], [inBackground]);
    const page = this.view.append(pane);
    const name = () => {
      page.set_title(titleOfFolder(pane.folder));
      page.set_tooltip(GLib.markup_escape_text(displayPathOf(pane.folder), -1));
    };
    name();
    pane.scope.listen(pane.rootChanged, name);
    if (!inBackground) this.select(pane);
    return pane;
  }

  openSecond(state: ViewState): void {
    const pane = (this.#second = this.#newPane(state));
    this.sidesChanged.emit();
    this.select(pane);
  }

  /** Shows a pane, and gives it the keyboard. */
  select(pane: Pane): void {
    if (pane !== this.#second) this.view.set_selected_page(this.view.get_page(pane));
    if (pane === this.#current) return;
    this.activate(pane);
    pane.view.takeFocus();
  }

  /** Makes one of the sides current, and leaves the keyboard where it is. */
  activate(pane: Pane): void {
    this.#current = pane;
    this.rootChanged.emit();
    this.updated.emit();
  }

  close(pane: Pane): void {
    if (pane !== this.#second) return this.view.close_page(this.view.get_page(pane));
    this.select(this.#selected);
    this.#second = null;
    this.closed.emit(pane.state);
    pane.scope.close();
    this.sidesChanged.emit();
  }

  #newPane(state: ViewState): Pane {
    const pane = new Pane(this.setup, state);
    this.#current ??= pane;
    this.#selected ??= pane;
    this.added.emit(pane);
    pane.scope.listen(pane.rootChanged, () => pane === this.#current && this.rootChanged.emit());
    pane.scope.listen(pane.updated, () => pane === this.#current && this.updated.emit());
    return pane;
  }
}
