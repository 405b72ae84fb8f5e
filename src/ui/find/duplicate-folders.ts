import { _ } from '../../platform/i18n.js';
import { DUPLICATES, type SearchView } from '../../search/saved.js';
import type { Command } from '../commands/commands.js';

/** `show` starts a search in the current tab. */
export const findDuplicateFolders = (show: (view: SearchView) => void): Command => ({
  name: 'find-duplicate-folders',
  title: _('Find Duplicate Folders'),
  menus: ['tools'],
  run: () => show({ ...DUPLICATES, text: 'is:duplicate is:folder' }),
});
