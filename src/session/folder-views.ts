/** How each folder is shown. What a folder does not say itself, it takes from the nearest above. */
import { foldersAbove, withoutPassword } from '../files/identity.js';
import { can } from '../files/location.js';
import { Signal } from '../platform/signal.js';
import { checkVersion, fields, StateFile, stateFileNamed, uri } from '../platform/state-file.js';
import { COLUMN_IDS, type Order } from '../tree/sort-and-filter.js';

export type ViewKind = 'tree' | 'grid';

export interface FolderView {
  kind: ViewKind;
  rowSize: number;
  gridSize: number;
  order: Order;
  /** Those beside the name. */
  columns: string[];
}

/** The largest value of each size. The smallest is 0. */
export const LARGEST = { rowSize: 5, gridSize: 4 };

const VERSION = 1;
const SIZE_LIMIT = 16_000_000;
/** Past this, the folder whose view was changed longest ago is forgotten. */
export const MAX_FOLDERS = 2000;

const isUpTo = (largest: number) => (value: unknown) =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= largest;

const CHECKS: Record<keyof FolderView, (value: unknown) => boolean> = {
  kind: (value) => value === 'tree' || value === 'grid',
  rowSize: isUpTo(LARGEST.rowSize),
  gridSize: isUpTo(LARGEST.gridSize),
  order(value) {
    const { column, descending } = fields(value);
    return COLUMN_IDS.some((id) => id === column) && typeof descending === 'boolean';
  },
  columns: (value) => Array.isArray(value) && value.every((id) => typeof id === 'string'),
};

/** Spelled as `foldersAbove` spells it. */
const keyOf = (folder: string) => withoutPassword(folder).replace(/\/$/, '');

function parseFolder(value: unknown): [string, Partial<FolderView>] {
  const { folder, ...view } = fields(value);
  for (const [name, each] of Object.entries(view))
    if (!Object.hasOwn(CHECKS, name) || !CHECKS[name as keyof FolderView](each))
      throw new TypeError('not a view');
  return [keyOf(uri(folder)), view];
}

export class FolderViews {
  readonly changed = new Signal();
  #views = new Map<string, Partial<FolderView>>();
  #file: StateFile;

  constructor(file = stateFileNamed('folder-views.json')) {
    this.#file = new StateFile(file, SIZE_LIMIT);
  }

  /** Never fails. Returns the new name of a file that could not be used and was kept aside. */
  load(): Promise<string | null> {
    return this.#file.load((bytes) => {
      const { version, folders } = fields(JSON.parse(new TextDecoder().decode(bytes)));
      checkVersion(version, VERSION);
      this.#views = new Map((folders as unknown[]).map(parseFolder));
    });
  }

  save(): Promise<void> {
    return this.#file.save(() => {
      const folders = [...this.#views]
        .map(([key, view]) => ({ folder: `${key}/`, ...view }))
        .filter(({ folder }) => can('remember', folder));
      return new TextEncoder().encode(JSON.stringify({ version: VERSION, folders }));
    });
  }

  /** With what it inherits. */
  of(folder: string): Partial<FolderView> {
    const key = keyOf(folder);
    const keys = [key, ...foldersAbove(key)].reverse();
    return Object.assign({}, ...keys.map((each) => this.#views.get(each)));
  }

  hasOwn(folder: string): boolean {
    return this.#views.has(keyOf(folder));
  }

  set(folder: string, view: Partial<FolderView>): void {
    const key = keyOf(folder);
    const merged = { ...this.#views.get(key), ...view };
    this.#views.delete(key);
    this.#views = new Map([...this.#views, [key, merged] as const].slice(-MAX_FOLDERS));
    this.changed.emit();
  }

  forget(folder: string): void {
    if (this.#views.delete(keyOf(folder))) this.changed.emit();
  }

  /** A folder that moves keeps its own view, whatever was once stored for its new place. */
  relocate(placeOf: (uri: string) => string): void {
    const moved = [...this.#views].filter(([key]) => placeOf(key) !== key);
    if (moved.length === 0) return;
    for (const [key] of moved) this.#views.delete(key);
    for (const [key, view] of moved) this.#views.set(keyOf(placeOf(key)), view);
    this.changed.emit();
  }
}
