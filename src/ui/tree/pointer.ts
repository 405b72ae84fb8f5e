/** What the pointer does in a tree view alone: arrows, pinned rows, and tooltips for cut names. */
import type Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf } from '../../files/labels.js';
import { inBackground } from '../../platform/errors.js';
import type { Scope } from '../../platform/scope.js';
import { toggleExpanded } from '../../tree/expand.js';
import type { Tree } from '../../tree/tree.js';
import { isRightToLeft } from '../direction.js';
import { Clicks, type OwnPress } from '../view/clicks.js';
import type { View, ViewHost } from '../view/view.js';
import type { VisibleRow } from './row-painter.js';

/** What the pointer needs of the tree view. */
interface Surface extends View {
  readonly tree: Tree | null;
  readonly pinned: VisibleRow[];
  rowAt(x: number, y: number): VisibleRow | undefined;
}

export function addPointer(view: Surface, host: ViewHost, scope: Scope): void {
  new Clicks(view, host, scope, (x, y) => ownPressAt(view, x, y));
  view.set_has_tooltip(true);
  scope.connect(view as Gtk.Widget, 'query-tooltip', (_view, x, y, _keyboard, tooltip) => {
    const entry = view.rowAt(x, y)?.cell.isShortened && view.entryAt(x, y);
    if (!entry) return false;
    tooltip.set_text(displayPathOf(entry.file));
    return true;
  });
}

function ownPressAt(view: Surface, x: number, y: number): OwnPress | null {
  const { tree } = view;
  const row = view.rowAt(x, y);
  const entry = view.entryAt(x, y);
  if (!tree || !row || !entry) return null;
  const onArrow = entry.isExpandable && isOnArrow(view, row, x);
  if (view.pinned.includes(row)) {
    // Either makes the row go away, which GTK minds while the button is down on it.
    const onRelease = () => {
      if (onArrow) tree.collapse(entry);
      tree.selection.selectOnly(entry);
    };
    return { onRelease };
  }
  if (onArrow) inBackground(toggleExpanded(tree, entry));
  return onArrow ? { claims: true } : null;
}

/** The arrow alone is a small target, so a little on either side counts too. */
function isOnArrow(view: View, { cell }: VisibleRow, x: number): boolean {
  const [, { origin, size }] = cell.expander.compute_bounds(view);
  const along = isRightToLeft() ? origin.x + size.width - x : x - origin.x;
  return along > -8 && along < 20;
}
