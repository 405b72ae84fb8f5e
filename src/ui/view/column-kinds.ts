/** What views and commands know of each column. */
import { _, C_ } from '../../platform/i18n.js';
import type { FolderView } from '../../session/folder-views.js';
import type { ColumnId } from '../../tree/sort-and-filter.js';

export function titleOfColumn(id: ColumnId): string {
  return {
    name: _('Name'),
    size: _('Size'),
    change: C_('column', 'Change'),
    used: _('Last Used'),
    modified: C_('column', 'Modified'),
    taken: _('Date Taken'),
    type: _('Type'),
    permissions: _('Permissions'),
    owner: _('Owner'),
  }[id];
}

/** Sizes and dates. They stand at the end of their cells, and start with the largest or newest. */
export const isQuantity = (id: ColumnId) =>
  ['size', 'change', 'used', 'modified', 'taken'].includes(id);

/** How a kind of location differs from the settings, until the user changes its view. */
export function usualViewOf(_folder: string): Partial<FolderView> {
  return {};
}
