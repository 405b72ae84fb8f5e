import { stoppedAtDepth } from '../../files/walk/coverage.js';
import Gio from '../../platform/gio.js';
import { _, formatCount } from '../../platform/i18n.js';
import {
  collapseAll,
  EXPAND_ALL_LIMIT,
  EXPAND_DEPTH_LIMIT,
  expandAll,
  expandThrough,
} from '../../tree/expand.js';
import { sideKeys } from '../direction.js';
import type { Workspace } from '../workspace/workspace.js';

export function addExpandCommands(workspace: Workspace): void {
  const { commands, status, scope } = workspace;
  const { back, forward } = sideKeys();
  let expanding: Gio.Cancellable | null = null;
  scope.defer(() => expanding?.cancel());
  const inTreeOnly = {
    enabled: () => !workspace.pane.isGrid,
    whyNot: () => _('This works only in the tree.'),
  };

  async function expandOrEnter(): Promise<void> {
    const { tree } = workspace.pane;
    if (!tree.cursor) return;
    if (!tree.cursor.isFolder)
      return void workspace.pane.activate_action('win.matching-lines', null);
    const children = tree.folders.childrenOf(tree.cursor);
    const first = children?.entryAt(0);
    if (first) tree.selection.selectOnly(first);
    else if (!children) await expandThrough(tree, tree.cursor);
  }

  function collapseOrLeave(): void {
    const { tree } = workspace.pane;
    const { cursor, folders } = tree;
    if (!cursor) return;
    // In a chain, the cursor first steps back to the start of the row.
    const last = folders.lastPart(cursor);
    if (!folders.partBefore(cursor) && folders.childrenOf(last)) tree.collapse(last);
    else tree.selection.selectOnly(folders.parentOf(cursor) ?? cursor);
  }

  /** The cursor's folder, or the one that holds the cursor's file; null for the root. */
  function folderAtCursor() {
    const { tree } = workspace.pane;
    return (
      tree.cursor && (tree.cursor.isExpandable ? tree.cursor : tree.folders.parentOf(tree.cursor))
    );
  }

  async function expandBelow(): Promise<void> {
    const { tree } = workspace.pane;
    const entry = folderAtCursor();
    const top = entry ? tree.expand(entry) : tree.root;
    if (!top) return;
    expanding?.cancel();
    const cancellable = (expanding = new Gio.Cancellable());
    const activity = status.begin(_('Expanding…'), () => cancellable.cancel());
    try {
      const stop = await expandAll(tree, top, cancellable, (count) =>
        activity.update(formatCount('Expanding… %d folder', 'Expanding… %d folders', count)),
      );
      const limit = EXPAND_ALL_LIMIT;
      if (stop === 'depth') workspace.toast(stoppedAtDepth(EXPAND_DEPTH_LIMIT));
      if (stop !== 'count') return;
      workspace.toast(
        formatCount(
          'Stopped at the limit of %d folder',
          'Stopped at the limit of %d folders',
          limit,
        ),
      );
    } finally {
      activity.end();
      if (expanding === cancellable) expanding = null;
      commands.queueUpdate();
    }
  }

  commands.add('tree', [
    {
      name: 'expand',
      title: _('Expand, Then Enter'),
      keys: [forward, `KP_${forward}`],
      inTree: true,
      ...inTreeOnly,
      run: expandOrEnter,
    },
    {
      name: 'collapse',
      title: _('Collapse, Then Go to the Parent'),
      keys: [back, `KP_${back}`],
      inTree: true,
      ...inTreeOnly,
      run: collapseOrLeave,
    },
    {
      name: 'expand-all',
      title: _('Expand All Below'),
      keys: ['asterisk', 'KP_Multiply', `<Shift>${forward}`],
      inTree: true,
      ...inTreeOnly,
      menus: ['expand'],
      run: expandBelow,
    },
    {
      name: 'collapse-all',
      title: _('Collapse All Below'),
      keys: [`<Shift>${back}`],
      inTree: true,
      ...inTreeOnly,
      menus: ['expand'],
      run: () => {
        expanding?.cancel();
        const { tree } = workspace.pane;
        const entry = folderAtCursor();
        collapseAll(tree, entry && tree.folders.lastPart(entry));
      },
    },
    {
      name: 'stop-expanding',
      title: _('Stop Expanding'),
      keys: ['Escape'],
      inTree: true,
      enabled: () => expanding !== null,
      run: () => expanding?.cancel(),
    },
  ]);
}
