/** The tree and the tabs as places to drop files on. */
import type Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { isTrash } from '../../files/location.js';
import { inBackground } from '../../platform/errors.js';
import { Timer } from '../../platform/schedule.js';
import type { Entry } from '../../tree/entry.js';
import { expandThrough } from '../../tree/expand.js';
import type { Pane } from '../pane/pane.js';
import { depthInEdge } from '../view/view.js';
import { setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { addDropTarget } from './drop-target.js';
import type { Jobs } from './jobs.js';

const OPEN_DELAY = 800;
const TICK = 30;
/** The height of the strips that scroll, and the most that they scroll in a tick, in pixels. */
const EDGE = 32;
const FASTEST = 24;

/** A drop on a file goes to its folder, and one below the rows to the root. */
export function addTreeDrops(workspace: Workspace, jobs: Jobs, pane: Pane): void {
  const { overlay, scope } = pane;
  /** The folder under the pointer, with null for the root, and the one shown as the target. */
  let aimed: Entry | null = null;
  let shown: Entry | null = null;
  let speed = 0;
  const opener = new Timer(() => {
    if (!shown) return;
    const { tree, sortAndFilter } = pane;
    if (sortAndFilter.joinsChains) inBackground(expandThrough(tree, tree.folders.lastPart(shown)));
    else tree.expand(shown);
  });
  const ticker = new Timer(() => {
    if (speed !== 0) pane.view.scrollBy(speed);
    askAgain();
  });

  function show(entry: Entry | null, isRoot: boolean): void {
    setStyle(overlay, 'drop-on-root', isRoot);
    if (entry === shown) return;
    shown = entry;
    opener.restart(OPEN_DELAY);
    pane.view.repaint();
  }

  function folderAt(x: number, y: number) {
    const { view } = pane;
    const depth = depthInEdge(view, y, EDGE);
    speed = Math.max(-1, Math.min(1, depth / EDGE)) * FASTEST;
    const entry = isTrash(pane.folder) ? undefined : view.entryAt(x, y);
    const lineage = pane.tree.folders.lineageOf(entry ?? null);
    aimed = lineage.find(({ isFolder, isPlaceholder }) => isFolder && !isPlaceholder) ?? null;
    return aimed?.file ?? pane.folderAround(entry ?? null);
  }

  function hover(isWelcome: boolean): void {
    show(isWelcome ? aimed : null, isWelcome && !aimed);
    ticker.start(TICK);
  }

  function leave(): void {
    show(null, false);
    opener.stop();
    ticker.stop();
  }

  // On the overlay, which also holds the page of an empty folder.
  const site = { folderAt, hover, leave, pane: () => pane };
  const askAgain = addDropTarget(workspace, jobs, overlay, site, scope);
  overlay.add_css_class('drop-site');
  scope.listen(pane.decorating, (state) => (state.dropTarget = state.entry === shown));
}

/** The tab bar's own way takes drops as values, which cannot be refused tab by tab. */
export function addTabDrops(workspace: Workspace, jobs: Jobs): void {
  const { tabBar, scope } = workspace;
  let tab: (Gtk.Widget & { page?: Adw.TabPage }) | null = null;
  const pane = () => (tab?.page?.get_child() as Pane | undefined) ?? null;
  const leave = () => tab?.remove_css_class('drop-target');

  function folderAt(x: number, y: number) {
    let found = tabBar.pick(x, y, Gtk.PickFlags.DEFAULT);
    while (found && found.get_css_name() !== 'tab') found = found.get_parent();
    if (found !== tab) leave();
    tab = found;
    return pane()?.folder ?? null;
  }

  const hover = (isWelcome: boolean) => (isWelcome ? tab?.add_css_class('drop-target') : leave());
  addDropTarget(workspace, jobs, tabBar, { folderAt, hover, leave, pane }, scope);
  tabBar.add_css_class('drop-site');
}
