import type Gtk from 'gi://Gtk?version=4.0';

import type { RowState } from './row-state.js';

export interface Cell {
  readonly widget: Gtk.Widget;
  /** With null, it is unbound. */
  bind?(row: Gtk.TreeListRow | null): void;
  /** Called only for the rows in the window. */
  paint(state: RowState): void;
}
