import Gtk from 'gi://Gtk?version=4.0';

import { homeFolder } from '../../files/identity.js';
import { titleOfFolder } from '../../files/labels.js';
import { isFolderless } from '../../files/location.js';
import type { Bookmarks } from '../../places/bookmarks.js';
import { eject, mountVolume } from '../../places/mounts.js';
import type { SavedPair } from '../../places/pairs.js';
import type { Place } from '../../places/places.js';
import { causeOf, inBackground, isCancelled, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import type { SavedSearch } from '../../search/saved.js';
import type { SavedSearchActions } from '../find/saved-search-actions.js';
import { askForName } from '../dialogs/dialog.js';
import { stateFor } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';

/** More than this at once is probably a mistake, and would flood the sidebar. */
export const MAX_BOOKMARKED = 20;

/** What can be done with a place. Failures become toasts. */
export class PlaceActions {
  constructor(
    private readonly workspace: Workspace,
    private readonly bookmarks: Bookmarks,
    readonly saved: SavedSearchActions,
    private readonly showPlan?: (pair: SavedPair) => void,
  ) {}

  searchAt({ search }: Place): SavedSearch | undefined {
    return this.saved.searches.all.find(({ id }) => id === search?.id);
  }

  open(place: Place, { inNewTab = false } = {}): void {
    const { workspace } = this;
    const { file, volume, title } = place;
    if (place.pair) return this.showPlan?.(place.pair);
    const search = this.searchAt(place);
    if (search) {
      // Recent and its like have nothing below them to search.
      const here = isFolderless(workspace.pane.folder) ? homeFolder().get_uri() : null;
      return this.saved.open({ ...search, root: search.root ?? here }, { inNewTab });
    }
    this.#attempt(
      (cause) => format(_('Could not open “%s”: %s'), title, cause),
      async () => {
        const folder = file ?? (volume && (await mountVolume(volume, this.#operation())));
        if (!folder || workspace.scope.closed) return;
        if (inNewTab) workspace.tabs.open(stateFor(folder));
        else workspace.pane.navigate(folder);
        workspace.pane.view.takeFocus();
      },
    );
  }

  checkCopies({ file }: Place): void {
    if (!file) return;
    this.workspace.pane.navigate(file);
    // It may have been off for the former root.
    this.workspace.commands.update();
    this.workspace.pane.activate_action('win.check-copies', null);
  }

  eject({ mount, title }: Place): void {
    if (!mount) return;
    this.#attempt(
      (cause) => format(_('Could not eject “%s”: %s'), title, cause),
      async () => {
        const top = mount.get_root();
        for (const pane of this.workspace.tabs.panes) {
          if (pane.folder.equal(top) || pane.folder.has_prefix(top)) pane.navigate(homeFolder());
        }
        this.workspace.toast(format(_('Ejecting “%s”…'), title));
        await eject(mount, this.#operation());
        this.workspace.toast(format(_('“%s” is no longer in use'), title));
      },
    );
  }

  changeBookmarks(change: (bookmarks: Bookmarks) => Promise<unknown>): void {
    this.#attempt(
      (cause) => format(_('Could not change the bookmarks: %s'), cause),
      () => change(this.bookmarks),
    );
  }

  /** Says what came of it, and offers to undo that. */
  bookmark(folders: Gio.File[]): void {
    const { workspace } = this;
    this.changeBookmarks(async (bookmarks) => {
      const added: Gio.File[] = [];
      for (const folder of folders) if (await bookmarks.add(folder)) added.push(folder);
      const title = titleOfFolder(added.at(0) ?? folders[0]);
      if (added.length === 0)
        return workspace.toast(format(_('“%s” has a bookmark already'), title));
      const text =
        added.length === 1
          ? format(_('Added a bookmark for “%s”'), title)
          : formatCount('Added %d bookmark', 'Added %d bookmarks', added.length);
      const run = () =>
        this.changeBookmarks(() => Promise.all(added.map((folder) => bookmarks.remove(folder))));
      workspace.toast(text, { label: _('Undo'), run });
    });
  }

  rename({ file, title }: Place): void {
    this.changeBookmarks(async (bookmarks) => {
      const wording = { heading: _('Rename Bookmark'), verb: _('Rename'), name: title };
      const name = await askForName(this.workspace, wording);
      if (file && name !== null) await bookmarks.rename(file, name);
    });
  }

  #operation(): Gio.MountOperation {
    return Gtk.MountOperation.new(this.workspace.window);
  }

  #attempt(describe: (cause: string) => string, work: () => Promise<unknown>): void {
    inBackground(
      work().catch((error: unknown) => {
        // A dialog has said so already, or was dismissed.
        if (isCancelled(error) || isIoError(error, Gio.IOErrorEnum.FAILED_HANDLED)) return;
        this.workspace.toast(describe(causeOf(error)));
      }),
    );
  }
}
