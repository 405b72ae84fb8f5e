import Gtk from 'gi://Gtk?version=4.0';

import { Timer } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { TreeView } from './tree-view.js';

/** In milliseconds. Longer than the gap between a held key's repeats, shorter than between keys. */
const REST = 60;

/** Gets ready to open the folder on which the cursor or the pointer comes to rest. */
export function addAnticipation(view: TreeView, scope: Scope): void {
  let likely = (): Entry | null => null;
  let closedCursor: Entry | null = null;
  const timer = new Timer(() => {
    view.tree?.readAhead.start(likely());
    if (view.tree?.readAhead.folder) view.columns.prepareCells(view.scroller.screenful);
  });
  scope.defer(() => timer.stop());

  scope.listen(view.laidOut, () => {
    const { tree } = view;
    const entry = tree?.cursor && !tree.branchOf(tree.cursor) ? tree.cursor : null;
    if (entry === closedCursor) return;
    closedCursor = entry;
    likely = () => entry;
    timer.restart(REST);
  });

  const motion = new Gtk.EventControllerMotion();
  scope.connect(motion, 'motion', (_motion: unknown, x: number, y: number) => {
    likely = () => view.rowAt(x, y)?.entry ?? null;
    timer.restart(REST);
  });
  view.add_controller(motion);
}
