import { pathBelow } from '../../files/identity.js';
import { _ } from '../../platform/i18n.js';
import type { Keeping } from '../../search/extra-copies.js';
import { MODES, type Mode } from '../../search/plan.js';
import { DUPLICATES } from '../../search/saved.js';
import { toggles } from '../commands/commands.js';
import type { Pane } from '../pane/pane.js';
import { pickFolder } from '../dialogs/folder-picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { findDuplicateFolders } from './duplicate-folders.js';
import { keepingTitles } from './duplicates.js';
import { Finder } from './finder.js';
import { SavedSearchActions } from './saved-search-actions.js';

/** The search of the current pane. */
export interface Finders {
  current(): Finder | undefined;
  open(): Finder;
}

/** Returns what starts a search in the current tab, and the saved searches. */
export function addFind(workspace: Workspace) {
  const { commands, settings } = workspace;
  const finders = new Map<Pane, Finder>();
  const current = () => finders.get(workspace.pane);
  const enabled = () => current() !== undefined;

  function open(): Finder {
    const { pane } = workspace;
    let finder = current();
    if (!finder) {
      finders.set(pane, (finder = new Finder(pane, settings, workspace.indexes)));
      finder.scope.connect(finder.bar.entry, 'changed', () => commands.queueUpdate());
      finder.scope.defer(() => {
        finders.delete(pane);
        commands.queueUpdate();
      });
    }
    commands.queueUpdate();
    return finder;
  }

  const find = (text?: string, mode?: Mode) => open().start(text, mode);
  const saved = new SavedSearchActions(workspace, (view) => (open().view = view));

  async function selectExtra(way: keyof ReturnType<typeof keepingTitles>): Promise<void> {
    const finder = current();
    const root = workspace.pane.folder;
    let keeping: Keeping = way === 'folder' ? { folder: '' } : way;
    if (way === 'folder') {
      const wording = { heading: _('Keep the Copies In'), verb: _('_Select Others') };
      const folder = await pickFolder(workspace, wording, { remembers: false });
      if (!folder) return;
      keeping = { folder: pathBelow(root, folder) ?? '' };
    }
    const remark = await finder?.duplicates?.selectExtra(keeping);
    if (remark) workspace.toast(remark);
  }

  commands.add('find', [
    {
      name: 'find-duplicates',
      title: _('Find Duplicates'),
      keys: ['<Control><Alt>u'],
      menus: ['tools'],
      run: () => (open().view = DUPLICATES),
    },
    findDuplicateFolders((view) => (open().view = view)),
    ...(['oldest', 'newest', 'folder'] as const).map((way) => ({
      name: `keep-${way}`,
      title: keepingTitles()[way],
      keys: [`<Control><Alt>${{ oldest: 'o', newest: 'w', folder: 'k' }[way]}`],
      enabled: () => !!current()?.duplicates?.canSelectExtra,
      whyNot: () => _('Find duplicates first, and let the search finish.'),
      run: () => selectExtra(way),
    })),
    { name: 'find', title: _('Find by Name'), keys: ['<Control>f'], run: () => find() },
    {
      name: 'toggle-find',
      title: _('Find'),
      fullTitle: null,
      checked: enabled,
      run: () => (enabled() ? current()?.scope.close() : find()),
    },
    {
      name: 'find-contents',
      title: _('Find in Contents'),
      keys: ['<Control><Shift>f'],
      run: () => find(undefined, 'contents'),
    },
    {
      name: 'find-next-mode',
      title: _('Next Way to Match'),
      keys: ['<Control>m'],
      enabled,
      whyNot: () => _('Start a search first.'),
      run: () => {
        const bar = current()?.bar;
        if (bar) bar.mode = MODES[(MODES.indexOf(bar.mode) + 1) % MODES.length];
      },
    },
    {
      name: 'find-next',
      title: _('Next Match'),
      keys: ['F3'],
      enabled,
      whyNot: () => _('Start a search first.'),
      run: () => current()?.step(1),
    },
    {
      name: 'find-previous',
      title: _('Previous Match'),
      keys: ['<Shift>F3'],
      enabled,
      whyNot: () => _('Start a search first.'),
      run: () => current()?.step(-1),
    },
    {
      name: 'skip-git-ignored',
      title: _('Skip What Git Ignores'),
      keys: ['<Control>i'],
      ...toggles(settings, 'skip-git-ignored'),
    },
    {
      name: 'find-filters',
      title: _('Filters'),
      keys: ['<Control><Alt>f'],
      enabled: () => current()?.bar.mode !== 'regex',
      run: () => open().bar.showFilters(),
    },
    {
      name: 'matches-as-list',
      title: _('Show Matches as a List'),
      keys: ['<Control><Shift>l'],
      enabled,
      checked: () => current()?.isFlat ?? false,
      whyNot: () => _('Start a search first.'),
      run: () => {
        const finder = open();
        settings.set_boolean('matches-as-list', (finder.isFlat = !finder.isFlat));
      },
    },
    {
      name: 'search-documents',
      title: _('Search Inside Documents'),
      keys: ['<Control><Shift>d'],
      ...toggles(settings, 'search-documents'),
    },
    {
      name: 'save-search',
      title: _('Save Search…'),
      keys: ['<Control>s'],
      enabled: () => !!current()?.bar.entry.get_text().trim(),
      whyNot: () => _('Type a search first.'),
      run: () => saved.save(open().view),
    },
  ]);
  return { find, saved, finders: { current, open } };
}
