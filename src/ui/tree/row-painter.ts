import Gtk from 'gi://Gtk?version=4.0';

import { _, format } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { ShownRow } from '../view/list-base.js';
import { descriptionOf } from '../view/row-description.js';
import type { RowLayout } from '../view/row-layout.js';
import type { ViewHost } from '../view/view.js';
import type { WidgetCache } from '../view/widget-cache.js';
import { spokenName, spokenSelection, stateOfRow, type TreeRowState } from './chain-state.js';
import { NameCell } from './name-cell.js';
import type { RowFactory } from '../view/row-factory.js';

export interface VisibleRow extends ShownRow {
  /** Only a chain of folders has several. The first is its `entry`. */
  parts: Entry[];
  depth: number;
  cell: NameCell;
}

/** Fills the rows that are about to be seen. GTK binds about 200, whatever the window's height. */
export class RowPainter {
  constructor(
    private readonly factory: RowFactory,
    private readonly host: ViewHost,
  ) {}

  /** The rows from `first` to `last` that have widgets. */
  between(tree: Tree, layout: RowLayout, first: number, last: number): VisibleRow[] {
    const rows: VisibleRow[] = [];
    for (let position = first; position <= last; position++) {
      const row = layout.rowAt(position);
      const cells = (row && this.factory.boundTo(row)?.cells) ?? [];
      const cell = [...cells].find((each): each is NameCell => each instanceof NameCell);
      if (!row || !cell) continue;
      const entry = cell.entry && cell.entry.index >= 0 ? cell.entry : tree.entryOf(row);
      const widget = cell.widget.get_parent()?.get_parent();
      if (!entry || !widget) continue;
      const parts = tree.folders.partsOf(entry);
      rows.push({ row, entry, parts, position, depth: row.get_depth(), cell, widget });
    }
    return rows;
  }

  /** A row that leaves the screen is no longer kept up to date, so it drops what could go stale. */
  leave({ row, cell, widget }: VisibleRow): void {
    this.factory.invalidate(row);
    // Or it could keep the column wider than a window that has shrunk since.
    cell.indentBy(0);
    cell.rowCache.set('text', '', () => widget.reset_property(Gtk.AccessibleProperty.DESCRIPTION));
  }

  paint({ row, parts, depth, cell, widget }: VisibleRow, cursor: Entry | null): void {
    const state = this.factory.paint(row, parts, () => stateOfRow(this.host, parts, cursor));
    if (state) paintRow(widget, cell.rowCache, state, depth + 1);
  }
}

function paintRow(
  widget: Gtk.Widget,
  cache: WidgetCache,
  state: TreeRowState,
  level: number,
): void {
  const { entry, chain, expanded, selected, dropTarget } = state;
  const { details } = chain?.parts.at(-1) ?? state;
  const parts = chain?.parts.map((part) => part.entry) ?? [];
  const name = chain ? spokenName(parts, chain.cursor) : entry.name;
  cache.style(widget, 'selected', selected);
  cache.style(widget, 'drop-target', dropTarget);

  const { LABEL, LEVEL, DESCRIPTION } = Gtk.AccessibleProperty;
  // Not every GTK passes the level on to screen readers, so the description says it too.
  const description = descriptionOf({ ...state, details }, [
    format(_('Level %d'), level),
    chain && spokenSelection(chain),
  ]);
  cache.set('text', `${name}\n${description}`, () => {
    widget.update_property([LABEL, LEVEL, DESCRIPTION], [name, level, description]);
  });

  const { EXPANDED, SELECTED } = Gtk.AccessibleState;
  cache.set('expanded', entry.isExpandable ? expanded : null, (value) => {
    if (value === null) widget.reset_state(EXPANDED);
    else widget.update_state([EXPANDED], [Number(value)]);
  });
  // GTK sets this from the cursor at moments of its own, so it cannot be remembered.
  widget.update_state([SELECTED], [Number(selected)]);
}
