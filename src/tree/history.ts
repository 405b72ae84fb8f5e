/** Enough to show a tree again as it was left. All files are URIs. */
export interface ViewState {
  root: string;
  /** The expanded folders, under the name that the session file has for them. */
  folds: string[];
  cursor: string | null;
  /** The row at the top of the window. */
  top: string | null;
}

/** After some folders were renamed or moved. */
export function relocated(state: ViewState, placeOf: (uri: string) => string): ViewState {
  const { root, folds, cursor, top } = state;
  return {
    root: placeOf(root),
    folds: folds.map(placeOf),
    cursor: cursor && placeOf(cursor),
    top: top && placeOf(top),
  };
}

const LIMIT = 100;

export class History {
  #past: ViewState[] = [];
  #future: ViewState[] = [];

  get canGoBack(): boolean {
    return this.#past.length > 0;
  }

  get canGoForward(): boolean {
    return this.#future.length > 0;
  }

  leave(current: ViewState): void {
    this.#past = [...this.#past.slice(1 - LIMIT), current];
    this.#future = [];
  }

  relocate(placeOf: (uri: string) => string): void {
    this.#past = this.#past.map((state) => relocated(state, placeOf));
    this.#future = this.#future.map((state) => relocated(state, placeOf));
  }

  back(current: ViewState): ViewState | undefined {
    if (this.canGoBack) this.#future.push(current);
    return this.#past.pop();
  }

  forward(current: ViewState): ViewState | undefined {
    if (this.canGoForward) this.#past.push(current);
    return this.#future.pop();
  }
}
