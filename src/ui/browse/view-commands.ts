import { desktopClock } from '../../files/clock.js';
import { _, format } from '../../platform/i18n.js';
import { COLUMN_IDS, isTrashColumn, type ColumnId } from '../../tree/sort-and-filter.js';
import { toggles, type Command } from '../commands/commands.js';
import { isOffered, titleOfColumn } from '../view/column-kinds.js';
import type { Workspace } from '../workspace/workspace.js';

export function addViewCommands(workspace: Workspace): void {
  const { settings, commands } = workspace;
  const columns = () => workspace.pane.options.current.columns;
  const order = () => workspace.pane.ordering.order;
  const whereOffered = (id: ColumnId) =>
    isTrashColumn(id) && {
      hides: true,
      enabled: () => isOffered(id, workspace.pane.folder.get_uri()),
    };
  workspace.scope.listen(desktopClock().changed, () => {
    for (const pane of workspace.tabs.panes) pane.view.repaint();
  });

  commands.add('view', [
    {
      name: 'show-hidden',
      title: _('Show Hidden Files'),
      keys: ['<Control>h'],
      menus: ['view'],
      ...toggles(settings, 'show-hidden'),
    },
    {
      name: 'refresh',
      title: _('Refresh'),
      keys: ['F5', '<Control>r'],
      menus: ['refresh'],
      run: () => workspace.pane.refresh(),
    },
    ...COLUMN_IDS.map((id): Command => ({
      name: `sort-by-${id}`,
      title: titleOfColumn(id),
      fullTitle: format(_('Sort By: %s'), titleOfColumn(id)),
      menus: ['sort'],
      ...whereOffered(id),
      checked: () => order().column === id,
      run: () => workspace.pane.ordering.sortBy(id),
    })),
    {
      name: 'sort-descending',
      title: _('Descending'),
      fullTitle: format(_('Sort By: %s'), _('Descending')),
      menus: ['direction'],
      checked: () => order().descending,
      run: () => workspace.pane.ordering.sortBy(order().column, !order().descending),
    },
    ...COLUMN_IDS.slice(1).map((id): Command => ({
      name: `column-${id}`,
      title: titleOfColumn(id),
      fullTitle: format(_('Show Column: %s'), titleOfColumn(id)),
      menus: ['columns'],
      ...whereOffered(id),
      checked: () => columns().includes(id),
      run: () => {
        const others = columns().filter((other) => other !== id);
        workspace.pane.options.set({ columns: columns().includes(id) ? others : [...others, id] });
      },
    })),
  ]);
}
