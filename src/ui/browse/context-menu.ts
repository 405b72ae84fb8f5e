import { _ } from '../../platform/i18n.js';
import type { Pane } from '../pane/pane.js';
import { PopupMenu } from '../popup-menu.js';
import { topOfRows } from '../view/view.js';
import type { Workspace } from '../workspace/workspace.js';

/** Shows the menu for the selection, at a point of the popup's widget. */
export type ContextMenu = (popup: PopupMenu | undefined, x: number, y: number) => void;

export function addContextMenu(workspace: Workspace): ContextMenu {
  const { tabs, commands, scope } = workspace;

  const popups = new WeakMap<Pane, PopupMenu>();

  const show: ContextMenu = (popup, x, y) => {
    commands.update();
    popup?.show(commands.menus.context(), x, y);
  };

  scope.listen(tabs.added, (pane) => {
    // The view's parent holds the menu, so that the tree's keys leave it alone.
    popups.set(pane, new PopupMenu(pane.overlay, pane.scope));
    pane.scope.listen(pane.menuRequested, (x, y) => show(popups.get(pane), x, y));
  });
  commands.add('files', [
    {
      name: 'context-menu',
      title: _('Show the Context Menu'),
      keys: ['Menu', '<Shift>F10'],
      inTree: true,
      run: () => {
        const { pane } = workspace;
        const { view, tree } = pane;
        const row = view.boundsOf(tree.cursor);
        if (row) show(popups.get(pane), row.x + row.width / 2, row.y + row.height);
        else show(popups.get(pane), view.get_width() / 2, topOfRows(view));
      },
    },
  ]);
  return show;
}
