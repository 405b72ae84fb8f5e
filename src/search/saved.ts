/** The saved searches. docs/limits.md describes their file. */
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Signal } from '../platform/signal.js';
import { checkVersion, fields, StateFile, uri } from '../platform/state-file.js';
import { Turns } from '../platform/turns.js';
import { COLUMN_IDS, isTrashColumn, type Order } from '../tree/sort-and-filter.js';
import { MODES, type Mode } from './plan.js';

const VERSION = 1;
const SIZE_LIMIT = 1 << 20;
const BY_NAME: Order = { column: 'name', descending: false };

/** A query, and how its matches are laid out. */
export interface SearchView {
  text: string;
  mode: Mode;
  isFlat: boolean;
  order: Order;
}

export interface SavedSearch extends SearchView {
  id: string;
  /** Null for one of ours that has its own name still, which follows the language. */
  name: string | null;
  /** A URI; null if it searches the folder on show. */
  root: string | null;
}

function preset(id: string, text: string, column: Order['column']): SavedSearch {
  const order = { column, descending: true };
  return { id, name: null, root: null, text, mode: 'fuzzy', isFlat: true, order };
}

export const DUPLICATES = preset('duplicates', 'is:duplicate', 'size');

const PRESETS = [
  preset('large-files', 'size:>100M', 'size'),
  preset('changed-this-week', 'modified:7d', 'modified'),
  DUPLICATES,
];

export function titleOfSearch({ id, name, text }: SavedSearch): string {
  const titles = {
    'large-files': _('Large Files'),
    'changed-this-week': _('Changed This Week'),
    duplicates: _('Duplicates'),
  };
  return name ?? titles[id as keyof typeof titles] ?? text;
}

function parseSearch(value: unknown): SavedSearch {
  const { id, name, root, text, mode, isFlat, order } = fields(value);
  const { column, descending } = fields(order);
  const search = {
    id,
    name,
    root: root === null ? null : uri(root),
    text,
    mode,
    isFlat,
    order: { column, descending },
  } as SavedSearch;
  const isText = (each: unknown) => typeof each === 'string' && !/[\0\ud800-\udfff]/u.test(each);
  const isSound =
    [id, name ?? '', text].every(isText) &&
    [isFlat, descending].every((each) => typeof each === 'boolean') &&
    MODES.includes(search.mode) &&
    COLUMN_IDS.some((id) => id === search.order.column);
  if (!isSound) throw new TypeError('not a search');
  return search;
}

const savedSearchesFile = () =>
  Gio.File.new_for_path(`${GLib.get_user_config_dir()}/file-tree/searches.json`);

export class SavedSearches {
  readonly changed = new Signal();
  /** The file could not be read, and was kept under this name. */
  readonly setAside = new Signal<[string]>();
  all: SavedSearch[] = [];
  #file: StateFile;
  #turns = new Turns();

  constructor(file = savedSearchesFile()) {
    this.#file = new StateFile(file, SIZE_LIMIT);
  }

  load(): Promise<void> {
    return this.#change(null);
  }

  /** It takes the place of one with the same name. */
  add(name: string, view: SearchView, root: string | null): Promise<void> {
    // It may be opened in any folder, and the Trash's orders mean nothing there.
    const order = isTrashColumn(view.order.column) ? BY_NAME : view.order;
    const search = { id: GLib.uuid_string_random(), name, root, ...view, order };
    return this.#change((all) => {
      const at = all.findIndex((other) => titleOfSearch(other) === name);
      all[at < 0 ? all.length : at] = search;
    });
  }

  rename({ id }: SavedSearch, name: string): Promise<void> {
    return this.#change((all) => {
      const at = all.findIndex((other) => other.id === id);
      if (at >= 0) all[at] = { ...all[at], name: name || null };
    });
  }

  /** Resolves with what puts it back. */
  async remove(search: SavedSearch): Promise<() => Promise<void>> {
    let at = -1;
    await this.#change((all) => {
      at = all.findIndex(({ id }) => id === search.id);
      if (at >= 0) all.splice(at, 1);
    });
    return () => this.#change((all) => at >= 0 && all.splice(at, 0, search));
  }

  /** Each change reads the file anew, and takes effect only once it is written. */
  #change(edit: ((all: SavedSearch[]) => unknown) | null): Promise<void> {
    const change = async () => {
      let searches = [...PRESETS];
      const keptAs = await this.#file.load((bytes) => {
        const stored = fields(JSON.parse(new TextDecoder().decode(bytes)));
        checkVersion(stored.version, VERSION);
        searches = (stored.searches as unknown[]).map(parseSearch);
      });
      if (keptAs) this.setAside.emit(keptAs);
      if (edit) {
        edit(searches);
        const text = `${JSON.stringify({ version: VERSION, searches }, null, 2)}\n`;
        const bytes = new TextEncoder().encode(text);
        if (bytes.length > SIZE_LIMIT) throw new RangeError(_('There are too many'));
        await this.#file.save(() => bytes);
      }
      this.all = searches;
      this.changed.emit();
    };
    return this.#turns.take(change);
  }
}
