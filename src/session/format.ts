/** The session file. docs/limits.md describes it; a change of shape needs a new version. */
import { placeInArchive } from '../files/archive/place.js';
import { withoutPassword } from '../files/identity.js';
import { checkVersion, fields, uri } from '../platform/state-file.js';
import type { ViewState } from '../tree/history.js';

export const SESSION_VERSION = 2;
export const SIZE_LIMIT = 1 << 20;
export const MAX_RECENT = 30;
export const MAX_VISITED = 300;
const MAX_WINDOWS = 10;
const MAX_TABS = 50;
const MAX_EXPANDED = 1000;

export interface WindowState {
  tabs: ViewState[];
  current: number;
  /** The pane beside the tabs. */
  second: ViewState | null;
  isSecondActive: boolean;
}

export interface Session {
  windows: WindowState[];
  /** Roots that were visited, the latest first. */
  recent: ViewState[];
  /** How often each root was visited, the latest last. */
  visits: Map<string, number>;
}

/** An unpacked archive goes when the program ends, so its tab comes back on the archive's own row. */
function outsideArchive({ root }: ViewState): ViewState | undefined {
  const archive = placeInArchive(root)?.archive;
  return (
    archive && { root: withoutPassword(archive.get_uri()), folds: [], cursor: null, top: null }
  );
}

export function encodeSession({ windows, recent, visits }: Session): Uint8Array {
  // While it is too large, expanded folders are left out, the deepest first.
  let folds = MAX_EXPANDED;
  let tabs = MAX_TABS;
  for (;;) {
    const bounded = (state: ViewState): ViewState =>
      outsideArchive(state) ?? {
        root: withoutPassword(state.root),
        folds: [...state.folds]
          .sort((a, b) => a.length - b.length)
          .slice(0, folds)
          .map(withoutPassword),
        cursor: state.cursor && withoutPassword(state.cursor),
        top: state.top && withoutPassword(state.top),
      };
    const bytes = new TextEncoder().encode(
      JSON.stringify({
        version: SESSION_VERSION,
        windows: windows.slice(0, MAX_WINDOWS).map((window) => ({
          tabs: window.tabs.slice(0, tabs).map(bounded),
          current: window.current,
          second: window.second && tabs > 0 ? bounded(window.second) : null,
          isSecondActive: window.isSecondActive,
        })),
        recent: recent.slice(0, Math.min(tabs, MAX_RECENT)).map(bounded),
        visits: [...visits]
          .slice(Math.max(0, visits.size - (MAX_VISITED * tabs) / MAX_TABS))
          .map(([root, count]) => ({ root: withoutPassword(root), count })),
      }),
    );
    if (bytes.length <= SIZE_LIMIT) return bytes;
    if (folds > 0) folds >>= 1;
    else tabs >>= 1;
  }
}

function list<T>(value: unknown, read: (item: unknown) => T): T[] {
  if (!Array.isArray(value)) throw new TypeError('not a list');
  return value.map(read);
}

function viewState(value: unknown): ViewState {
  const { root, folds, cursor, top } = fields(value);
  return {
    root: uri(root),
    folds: list(folds, uri),
    cursor: cursor ? uri(cursor) : null,
    top: top ? uri(top) : null,
  };
}

/** Throws if the file is damaged, or if a later release wrote it. */
export function decodeSession(bytes: Uint8Array): Session {
  const { version, windows, recent, visits } = fields(JSON.parse(new TextDecoder().decode(bytes)));
  if (version !== 1) checkVersion(version, SESSION_VERSION);
  const windowState = (value: unknown): WindowState => {
    const { tabs, current, second, isSecondActive } = fields(value);
    return {
      tabs: list(tabs, viewState).slice(0, MAX_TABS),
      current: Number(current) || 0,
      second: second ? viewState(second) : null,
      isSecondActive: isSecondActive === true,
    };
  };
  const visit = (value: unknown): [string, number] => {
    const { root, count } = fields(value);
    return [uri(root), Number(count) || 1];
  };
  // Version 1 counted no visits, so each of its recent roots has had one.
  const visited = version === 1 ? list(recent, visit).reverse() : list(visits, visit);
  return {
    windows: list(windows, windowState)
      .filter(({ tabs }) => tabs.length > 0)
      .slice(0, MAX_WINDOWS),
    recent: list(recent, viewState).slice(0, MAX_RECENT),
    visits: new Map(visited.slice(-MAX_VISITED)),
  };
}
