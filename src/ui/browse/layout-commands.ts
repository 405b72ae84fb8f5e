/** The tree or the grid, and what a folder remembers of its view. */
import { relocator } from '../../files/relocation.js';
import type { Move } from '../../files/watcher.js';
import { _ } from '../../platform/i18n.js';
import type { FolderViews, ViewKind } from '../../session/folder-views.js';
import type { Command } from '../commands/commands.js';
import { eachOpenFolder } from '../pane/observe.js';
import type { Workspace } from '../workspace/workspace.js';

/**
 * Follows what other programs rename. Our own operations are followed already, and seeing them a
 * second time changes nothing unless names were swapped, so those moves are left out.
 */
function followRenames(views: FolderViews, moves: Move[]): void {
  const left = new Set(moves.map(({ from }) => from.get_uri()));
  if (!moves.some(({ to }) => left.has(to.get_uri()))) views.relocate(relocator(moves));
}

export function addLayoutCommands(workspace: Workspace): void {
  const { commands, tabs, scope } = workspace;
  const options = () => workspace.pane.options;
  const shows = (kind: ViewKind, digit: number): Omit<Command, 'title'> => ({
    name: `show-${kind}`,
    keys: [`<Control>${digit}`, `<Control>KP_${digit}`],
    menus: ['layout'],
    checked: () => options().current.kind === kind,
    run: () => options().set({ kind }),
  });

  const { folderViews } = tabs.setup;
  scope.listen(folderViews.changed, () => commands.queueUpdate());
  scope.listen(tabs.added, (pane) =>
    eachOpenFolder(pane, pane.scope, (file) =>
      pane.wholeTree.folders
        .at(file.get_uri())
        ?.changed.connect((_lost, moves) => moves.length > 0 && followRenames(folderViews, moves)),
    ),
  );
  commands.add('view', [
    { ...shows('tree', 1), title: _('Tree'), fullTitle: _('Show as a Tree') },
    { ...shows('grid', 2), title: _('Grid'), fullTitle: _('Show as a Grid') },
    {
      name: 'reset-view',
      title: _('Reset This Folder’s View'),
      menus: ['defaults'],
      enabled: () => options().areOwn,
      whyNot: () => _('This folder has no view of its own.'),
      run: () => options().reset(),
    },
    {
      name: 'make-view-default',
      title: _('Make This View the Default'),
      menus: ['defaults'],
      enabled: () => !options().areDefault,
      whyNot: () => _('This is the default already.'),
      run() {
        options().makeDefault();
        workspace.toast(_('Folders without a view of their own now look like this one'));
      },
    },
  ]);
}
