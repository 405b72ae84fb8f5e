/** What views and commands know of each column. */
import { TRASH_URI } from '../../files/identity.js';
import { _, C_ } from '../../platform/i18n.js';
import type { FolderView } from '../../session/folder-views.js';
import { isTrashColumn, type ColumnId } from '../../tree/sort-and-filter.js';

export function titleOfColumn(id: ColumnId): string {
  return {
    name: _('Name'),
    size: _('Size'),
    change: C_('column', 'Change'),
    used: _('Last Used'),
    modified: C_('column', 'Modified'),
    taken: _('Date Taken'),
    dimensions: _('Dimensions'),
    duration: _('Duration'),
    deleted: C_('column', 'Deleted'),
    origin: _('Original Location'),
    type: _('Type'),
    permissions: _('Permissions'),
    owner: _('Owner'),
  }[id];
}

export const isDate = (id: ColumnId) => ['used', 'modified', 'taken', 'deleted'].includes(id);

/** Sizes and dates. They stand at the end of their cells, and start with the largest or newest. */
export const isQuantity = (id: ColumnId) =>
  isDate(id) || ['size', 'change', 'dimensions', 'duration'].includes(id);

/** Whether that root can show the column, and be sorted by it. Only the Trash's own items have a past. */
export const isOffered = (id: string, folder: string) => !isTrashColumn(id) || folder === TRASH_URI;

/** How a kind of location differs from the settings, until the user changes its view. */
export function usualViewOf(folder: string): Partial<FolderView> {
  if (folder !== TRASH_URI) return {};
  return { columns: ['deleted', 'origin', 'size'], order: { column: 'deleted', descending: true } };
}
