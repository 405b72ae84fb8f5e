import { can } from '../files/location.js';
import { Signal } from '../platform/signal.js';
import { StateFile, stateFileNamed } from '../platform/state-file.js';
import { relocated, type ViewState } from '../tree/history.js';
import {
  decodeSession,
  encodeSession,
  MAX_RECENT,
  MAX_VISITED,
  SIZE_LIMIT,
  type Session,
  type WindowState,
} from './format.js';

/** What was open, and the roots that were visited, in memory and in their file. */
export class SessionStore implements Session {
  readonly recentChanged = new Signal();
  windows: WindowState[] = [];
  recent: ViewState[] = [];
  visits = new Map<string, number>();
  #written = '';
  #file: StateFile;

  constructor(file = stateFileNamed('session.json')) {
    this.#file = new StateFile(file, SIZE_LIMIT);
  }

  /** Never fails. Returns the new name of a file that could not be used and was kept aside. */
  load(): Promise<string | null> {
    return this.#file.load((bytes) => Object.assign(this, decodeSession(bytes)));
  }

  remember(state: ViewState): void {
    if (!can('remember', state.root)) return;
    const isNew = this.recent.at(0)?.root !== state.root;
    this.recent = [state, ...this.recent.filter(({ root }) => root !== state.root)].slice(
      0,
      MAX_RECENT,
    );
    if (isNew) this.recentChanged.emit();
  }

  /** As `remember`, but a known root keeps its place, so that the list does not shuffle. */
  update(state: ViewState): void {
    const at = this.recent.findIndex(({ root }) => root === state.root);
    if (at < 0) this.remember(state);
    else this.recent[at] = state;
  }

  /** Past the limit, the root that was visited longest ago is forgotten. */
  countVisit(root: string): void {
    if (!can('remember', root)) return;
    const count = (this.visits.get(root) ?? 0) + 1;
    this.visits.delete(root);
    this.visits = new Map([...this.visits, [root, count] as const].slice(-MAX_VISITED));
  }

  relocate(placeOf: (uri: string) => string): void {
    this.visits = new Map([...this.visits].map(([root, count]) => [placeOf(root), count]));
    this.recent = this.recent.map((state) => relocated(state, placeOf));
    this.recentChanged.emit();
  }

  expandedIn(root: string): string[] {
    return this.recent.find((state) => state.root === root)?.folds ?? [];
  }

  /** A write that would change nothing is skipped. */
  async save(): Promise<void> {
    try {
      await this.#file.save(() => {
        const bytes = encodeSession(this);
        const before = this.#written;
        this.#written = new TextDecoder().decode(bytes);
        return this.#written === before ? null : bytes;
      });
    } catch (error) {
      this.#written = '';
      throw error;
    }
  }

  async erase(): Promise<void> {
    await this.#file.erase();
    this.#written = '';
  }
}
