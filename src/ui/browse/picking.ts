import Gtk from 'gi://Gtk?version=4.0';

import { diskChanged } from '../../files/disk-change.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { loadLayout } from '../layout.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';

/** Selecting several rows with the mouse alone. It lasts until Done, a file operation or a new root. */
export function addPicking(workspace: Workspace): void {
  const { commands } = workspace;
  const picking = new Map<Pane, Scope>();

  function start(pane: Pane): void {
    const scope = new Scope(pane.scope);
    const { bar } = loadLayout('browse/picking.ui', { bar: Gtk.Box });
    picking.set(pane, scope);
    pane.isPicking = true;
    // Below the rows, so that they stay under the pointer.
    pane.append(bar);
    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(diskChanged, ({ isOurs }) => isOurs && scope.close());
    scope.defer(() => {
      picking.delete(pane);
      pane.isPicking = false;
      pane.remove(bar);
      commands.queueUpdate();
    });
  }

  commands.add('select', [
    {
      name: 'select-several',
      title: _('Select Several by Clicking'),
      menus: ['select'],
      checked: () => picking.has(workspace.pane),
      run: () =>
        picking.has(workspace.pane) ? picking.get(workspace.pane)?.close() : start(workspace.pane),
    },
  ]);
}
