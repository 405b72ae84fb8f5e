import { _ } from '../../platform/i18n.js';
import { toggles, type Command } from '../commands/commands.js';
import { COLUMN_IDS, sortBy, titleOf } from '../tree/columns.js';
import type { Workspace } from '../window/workspace.js';

export function addViewCommands(workspace: Workspace): void {
  const { settings, commands } = workspace;
  const columns = () => settings.get_strv('columns');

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
      title: titleOf(id),
      menus: ['sort'],
      checked: () => settings.get_string('sort-column') === id,
      run: () => sortBy(settings, id),
    })),
    {
      name: 'sort-descending',
      title: _('Descending'),
      menus: ['direction'],
      ...toggles(settings, 'sort-descending'),
    },
    ...COLUMN_IDS.slice(1).map((id): Command => ({
      name: `column-${id}`,
      title: titleOf(id),
      menus: ['columns'],
      checked: () => columns().includes(id),
      run: () => {
        const others = columns().filter((other) => other !== id);
        settings.set_strv('columns', columns().includes(id) ? others : [...others, id]);
      },
    })),
  ]);
}
