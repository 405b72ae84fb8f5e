import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { FolderView, FolderViews, ViewKind } from '../../session/folder-views.js';
import { isTrashColumn, type ColumnId } from '../../tree/sort-and-filter.js';
import { isOffered, usualViewOf } from './column-kinds.js';

function defaultView(settings: Gio.Settings): FolderView {
  return {
    kind: settings.get_string('view') as ViewKind,
    rowSize: settings.get_int('row-size'),
    gridSize: settings.get_int('grid-size'),
    order: {
      column: settings.get_string('sort-column') as ColumnId,
      descending: settings.get_boolean('sort-descending'),
    },
    columns: settings.get_strv('columns'),
  };
}

/** How one pane shows its root: as that folder remembers, or else as the settings say. */
export class ViewOptions {
  /** With the names of those that differ. */
  readonly changed = new Signal<[(keyof FolderView)[]]>();
  current: FolderView;

  constructor(
    private readonly settings: Gio.Settings,
    private readonly views: FolderViews,
    private folder: string,
    scope: Scope,
  ) {
    this.current = this.#read();
    scope.connect(settings, 'changed', () => this.#follow());
    scope.listen(views.changed, () => this.#follow());
  }

  /** The folder has a view of its own. */
  get areOwn(): boolean {
    return this.views.hasOwn(this.folder);
  }

  get areDefault(): boolean {
    return JSON.stringify(this.#asDefault()) === JSON.stringify(defaultView(this.settings));
  }

  setFolder(folder: string): void {
    this.folder = folder;
    this.#follow();
  }

  set(view: Partial<FolderView>): void {
    this.views.set(this.folder, view);
  }

  reset(): void {
    this.views.forget(this.folder);
  }

  /** Folders that have a view of their own keep it. */
  makeDefault(): void {
    const { settings } = this;
    const { kind, rowSize, gridSize, order, columns } = this.#asDefault();
    settings.set_string('view', kind);
    settings.set_int('row-size', rowSize);
    settings.set_int('grid-size', gridSize);
    settings.set_string('sort-column', order.column);
    settings.set_boolean('sort-descending', order.descending);
    settings.set_strv('columns', columns);
  }

  /** An order or a set of columns that suits only the Trash leaves the default as it is. */
  #asDefault(): FolderView {
    const { current } = this;
    const { order, columns } = defaultView(this.settings);
    return {
      ...current,
      order: isTrashColumn(current.order.column) ? order : current.order,
      columns: current.columns.some(isTrashColumn) ? columns : current.columns,
    };
  }

  #read(): FolderView {
    const { settings, folder, views } = this;
    const usual = { ...defaultView(settings), ...usualViewOf(folder) };
    const view = { ...usual, ...views.of(folder) };
    // A folder in the Trash would inherit what suits only the Trash itself.
    const suits = (id: string) => isOffered(id, folder);
    return {
      ...view,
      order: suits(view.order.column) ? view.order : usual.order,
      columns: view.columns.every(suits) ? view.columns : usual.columns.filter(suits),
    };
  }

  #follow(): void {
    const former = this.current;
    const current = (this.current = this.#read());
    const names = (Object.keys(current) as (keyof FolderView)[]).filter(
      (name) => JSON.stringify(current[name]) !== JSON.stringify(former[name]),
    );
    if (names.length > 0) this.changed.emit(names);
  }
}
