import { _ } from '../../platform/i18n.js';
import type { Pane } from '../pane/pane.js';
import { newMenu, popUp } from '../popup.js';
import type { Workspace } from '../window/workspace.js';

export function addContextMenu(workspace: Workspace): void {
  const { tabs, commands, scope } = workspace;

  // The view's parent holds the menu, so that the tree's keys leave it alone.
  function show(pane: Pane, x: number, y: number): void {
    commands.update();
    popUp(newMenu(commands.menus.context()), pane.overlay, { x, y });
  }

  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.pointer.menuRequested, (x, y) => show(pane, x, y)),
  );
  commands.add('files', [
    {
      name: 'context-menu',
      title: _('Show the Context Menu'),
      keys: ['Menu', '<Shift>F10'],
      inTree: true,
      run: () => {
        const { pane } = workspace;
        const { x, y, width, height } = pane.view.boundsOfName(pane.tree.cursor);
        show(pane, x + width / 2, y + height);
      },
    },
  ]);
}
