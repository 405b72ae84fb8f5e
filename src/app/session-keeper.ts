import { withoutAdmin } from '../files/special-places.js';
import type Gio from '../platform/gio.js';
import { causeOf } from '../platform/errors.js';
import { _, format } from '../platform/i18n.js';
import { Timer } from '../platform/schedule.js';
import { SessionStore } from '../session/store.js';
import { relocated, type ViewState } from '../tree/history.js';
import type { Window } from '../ui/window/window.js';
import { stayForWrites } from './staying.js';

/** A crash loses this many milliseconds at most. */
const SAVE_DELAY = 1000;

/** The next start must not ask for an administrator's password unbidden. */
const asUser = (state: ViewState) => relocated(state, withoutAdmin);

/** Keeps the session file in step with the windows. */
export class SessionKeeper {
  readonly store = new SessionStore();
  /** Resolves, with a notice for the user if there is one, once the file has been read. */
  readonly loaded: Promise<string | null>;
  #windows = new Set<Window>();
  #timer = new Timer(() => this.#save());
  #frozen = false;
  #stayFor: (writing: Promise<void>) => void;

  constructor(
    application: Gio.Application,
    private readonly settings: Gio.Settings,
  ) {
    this.#stayFor = stayForWrites(application, (error) =>
      [...this.#windows].at(0)?.toast(format(_('Could not save the session: %s'), causeOf(error))),
    );
    this.loaded = this.#load();
    settings.connect('changed::restore-session', () => {
      if (this.#enabled) this.#save();
      else void this.store.erase();
    });
  }

  get #enabled(): boolean {
    return this.settings.get_boolean('restore-session');
  }

  follow(window: Window): void {
    const { tabs, scope } = window;
    const touch = () => this.#timer.start(SAVE_DELAY);
    this.#windows.add(window);
    scope.listen(tabs.updated, touch);
    scope.listen(tabs.closed, (state) => this.store.remember(state));
    scope.listen(tabs.reordered, touch);
    scope.listen(tabs.added, (pane) => {
      touch();
      pane.scope.listen(pane.visited, (root) => this.store.countVisit(root));
      pane.scope.listen(pane.leaving, (state) => this.store.remember(state));
      pane.scope.listen(pane.scrolled, touch);
    });
    scope.listen(window.closing, () => {
      // The last window is the session; an earlier one is simply gone.
      this.#save();
      this.#windows.delete(window);
      if (this.#windows.size > 0) touch();
    });
  }

  /** All windows that `closeAll` closes stay in the session. */
  quit(closeAll: () => void): void {
    this.#save();
    this.#frozen = true;
    closeAll();
    this.#frozen = false;
    this.#timer.stop();
  }

  async #load(): Promise<string | null> {
    const aside = this.#enabled ? await this.store.load() : null;
    return aside && format(_('The last session could not be read. It is kept as “%s”.'), aside);
  }

  #save(): void {
    const { store } = this;
    this.#timer.stop();
    if (this.#frozen || this.#windows.size === 0) return;
    store.windows = [...this.#windows].map(({ tabs }) => {
      for (const pane of tabs.panes) if (!pane.wholeTree.root.error) store.update(pane.state);
      const { state } = tabs;
      return {
        ...state,
        tabs: state.tabs.map(asUser),
        second: state.second && asUser(state.second),
      };
    });
    if (this.#enabled) this.#stayFor(store.save());
  }
}
