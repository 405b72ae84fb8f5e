import GLib from 'gi://GLib';

import { readWhole, writeWhole } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Signal } from '../platform/signal.js';
import type { ViewState } from '../tree/history.js';
import {
  decodeSession,
  encodeSession,
  MOST_RECENT,
  NewerSession,
  SIZE_LIMIT,
  type Session,
  type WindowState,
} from './format.js';

const defaultFile = () =>
  Gio.File.new_for_path(`${GLib.get_user_state_dir()}/file-tree/session.json`);

/** What was open, and the roots that were visited, in memory and in their file. */
export class SessionStore implements Session {
  readonly recentChanged = new Signal();
  windows: WindowState[] = [];
  recent: ViewState[] = [];
  #written = '';
  #writing: Promise<unknown> = Promise.resolve();
  /** False if a file that we could not read is still in the way. */
  #mayWrite = true;

  constructor(private readonly file = defaultFile()) {}

  /** Never fails. Returns the new name of a file that could not be used and was kept aside. */
  async load(): Promise<string | null> {
    try {
      const bytes = await readWhole(this.file, SIZE_LIMIT);
      if (bytes) Object.assign(this, decodeSession(bytes));
      return null;
    } catch (error) {
      const name = `session.${error instanceof NewerSession ? 'newer' : 'damaged'}-${Date.now()}.json`;
      const renamed = await this.file
        .set_display_name_async(name, GLib.PRIORITY_DEFAULT, null)
        .catch(() => null);
      this.#mayWrite = renamed !== null;
      return renamed && name;
    }
  }

  remember(state: ViewState): void {
    const isNew = this.recent.at(0)?.root !== state.root;
    this.recent = [state, ...this.recent.filter(({ root }) => root !== state.root)].slice(
      0,
      MOST_RECENT,
    );
    if (isNew) this.recentChanged.emit();
  }

  /** As `remember`, but a known root keeps its place, so that the list does not shuffle. */
  update(state: ViewState): void {
    const at = this.recent.findIndex(({ root }) => root === state.root);
    if (at < 0) this.remember(state);
    else this.recent[at] = state;
  }

  foldsOf(root: string): string[] {
    return this.recent.find((state) => state.root === root)?.folds ?? [];
  }

  /** Writes follow one another, and one that would change nothing is skipped. */
  save(): Promise<void> {
    return this.#queue(async () => {
      const bytes = encodeSession(this);
      const text = new TextDecoder().decode(bytes);
      if (text === this.#written) return;
      await writeWhole(this.file, bytes, Gio.FileCreateFlags.PRIVATE);
      this.#written = text;
    });
  }

  erase(): Promise<void> {
    return this.#queue(async () => {
      this.#written = '';
      await this.file.delete_async(GLib.PRIORITY_DEFAULT, null).catch(() => {});
    });
  }

  #queue(step: () => Promise<void>): Promise<void> {
    const result = this.#writing.then(() => (this.#mayWrite ? step() : undefined));
    this.#writing = result.catch(() => {});
    return result;
  }
}
