import Adw from 'gi://Adw?version=1';

import { can, isFolderless, isTrash } from '../../files/location.js';
import { Bookmarks } from '../../places/bookmarks.js';
import { savedPairs, type SavedPair } from '../../places/pairs.js';
import { Places } from '../../places/places.js';
import { withoutAnimation } from '../../platform/animation.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { titleOfSearch } from '../../search/saved.js';
import type { SessionStore } from '../../session/store.js';
import type { SavedSearchActions } from '../find/saved-search-actions.js';
import { addFolderAction } from '../location/folder-menu.js';
import type { Workspace } from '../workspace/workspace.js';
import { addAdministration } from './administration.js';
import { addFileLists } from './file-lists.js';
import { jump } from './jump.js';
import { addNetwork } from './network.js';
import { MAX_BOOKMARKED, PlaceActions } from './place-actions.js';
import { Sidebar, type DropAcceptor } from './sidebar.js';
import { addStarring } from './starring.js';

/** In milliseconds from the window's appearing, which leaves time for its first frame. */
const DRIVES_DELAY = 150;

/** The sidebar, which is built when it is first shown, bookmarking, and the places that are not folders. */
export function addPlaces(
  workspace: Workspace,
  flap: Adw.Flap,
  session: SessionStore,
  saved: SavedSearchActions,
  acceptDrops: DropAcceptor,
  /** A window that changes no files has none, and shows no pairs. */
  showPlan?: (pair: SavedPair) => void,
): void {
  const { settings, commands, scope } = workspace;
  const bookmarks = new Bookmarks();
  const actions = new PlaceActions(workspace, bookmarks, saved, showPlan);
  let sidebar: Sidebar | null = null;

  function reveal(shown: boolean): void {
    if (shown && !sidebar) {
      const places = new Places(
        bookmarks,
        () => session.recent.map(({ root }) => root),
        () => saved.searches.all.map((search) => ({ ...search, title: titleOfSearch(search) })),
        () => (showPlan ? savedPairs.all : []),
        scope,
      );
      scope.listen(savedPairs.changed, () => places.changed.emit());
      if (showPlan) inBackground(savedPairs.load());
      scope.listen(saved.searches.changed, () => places.changed.emit());
      inBackground(saved.searches.load());
      scope.listen(session.recentChanged, () => places.changed.emit());
      sidebar = new Sidebar(workspace, places, actions, acceptDrops);
      scope.listen(sidebar.chosen, () => flap.get_folded() && reveal(false));
      flap.set_flap(sidebar.widget);
      const drives = new Timer(() => places.followDrives(), scope);
      if (flap.get_mapped()) places.followDrives();
      else scope.connect(flap, 'map', () => drives.start(DRIVES_DELAY));
      // To slide it in, libadwaita would divide by a width that it has not measured yet.
      withoutAnimation(flap, () => flap.set_reveal_flap(true));
    }
    flap.set_reveal_flap(shown);
  }

  // In a narrow window it lies over the tree, and only for as long as it is needed.
  const fit = new Timer(() => {
    flap.set_fold_policy(workspace.isNarrow ? Adw.FlapFoldPolicy.ALWAYS : Adw.FlapFoldPolicy.NEVER);
    reveal(!workspace.isNarrow && settings.get_boolean('show-sidebar'));
  }, scope);
  fit.start(0);
  scope.listen(workspace.narrownessChanged, () => fit.start(0));
  scope.connect(flap, 'notify::reveal-flap', () => commands.queueUpdate());

  function toggle(): void {
    const shown = !flap.get_reveal_flap();
    if (!workspace.isNarrow) settings.set_boolean('show-sidebar', shown);
    reveal(shown);
    if (shown) sidebar?.focus();
    else workspace.pane.view.takeFocus();
  }

  const mayBookmark = (folder: Gio.File) => can('remember', folder) && !isFolderless(folder);

  /** The selected folders, or with no selection the root. None if anything else is selected. */
  function chosenFolders(): Gio.File[] {
    const { tree, folder } = workspace.pane;
    if (tree.selection.size === 0) return [folder];
    const entries = tree.selection.size > MAX_BOOKMARKED ? [] : tree.selection.entries;
    return entries.every((entry) => entry.isFolder) ? entries.map(({ file }) => file) : [];
  }

  addFileLists(workspace);
  addStarring(workspace);
  addNetwork(workspace);
  addAdministration(workspace);
  addFolderAction(workspace, {
    title: _('Add to Bookmarks'),
    suits: mayBookmark,
    run: (folder) => actions.bookmark([folder]),
  });
  commands.addForRows([
    {
      name: 'bookmark-selection',
      title: _('Add to Bookmarks'),
      fullTitle: _('Bookmark the Selected Folders'),
      menus: ['change'],
      enabled: () => chosenFolders().some(mayBookmark) && !isTrash(workspace.pane.folder),
      run: () => actions.bookmark(chosenFolders()),
    },
  ]);
  commands.add('go', [
    {
      name: 'show-sidebar',
      title: _('Show Sidebar'),
      keys: ['F9'],
      menus: ['view'],
      checked: () => flap.get_reveal_flap(),
      run: toggle,
    },
    {
      name: 'add-bookmark',
      title: _('Add Bookmark'),
      keys: ['<Control>d'],
      menus: ['places'],
      enabled: () => mayBookmark(workspace.pane.folder),
      run: () => actions.bookmark([workspace.pane.folder]),
    },
    {
      name: 'jump',
      title: _('Jump to a File or Folder…'),
      keys: ['<Control>p'],
      menus: ['places'],
      run: () => jump(workspace, bookmarks, session),
    },
  ]);
}
