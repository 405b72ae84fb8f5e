import Gtk from 'gi://Gtk?version=4.0';

import { withoutPassword } from '../../files/identity.js';
import { titleOfFolder } from '../../files/labels.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import {
  SavedSearches,
  titleOfSearch,
  type SavedSearch,
  type SearchView,
} from '../../search/saved.js';
import { askForName } from '../dialogs/dialog.js';
import { stateFor } from '../pane/pane.js';
import { named, paragraph } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

/** One for all windows, so that their changes follow one another. */
let shared: SavedSearches | undefined;

/** What can be done with a saved search. Failures become toasts. */
export class SavedSearchActions {
  readonly searches = (shared ??= new SavedSearches());

  constructor(
    private readonly workspace: Workspace,
    private readonly show: (view: SearchView) => void,
  ) {
    workspace.scope.listen(this.searches.setAside, (name) =>
      workspace.toast(
        format(_('The saved searches could not be read, and were kept as “%s”'), name),
      ),
    );
  }

  open(search: SavedSearch, { inNewTab = false } = {}): void {
    const { workspace } = this;
    const root = search.root ? Gio.File.new_for_uri(search.root) : workspace.pane.folder;
    if (inNewTab) workspace.tabs.open(stateFor(root));
    else workspace.pane.navigate(root);
    this.show(search);
  }

  save(view: SearchView): void {
    const { workspace } = this;
    const { folder } = workspace.pane;
    const label = format(_('Always search in “%s”'), titleOfFolder(folder));
    const here = named(new Gtk.CheckButton({ child: paragraph(label) }), label);
    const wording = { heading: _('Save Search'), verb: _('Save'), name: view.text.trim() };
    this.#attempt(async () => {
      const name = await askForName(workspace, wording, [here]);
      if (name === null) return;
      const root = here.active ? withoutPassword(folder.get_uri()) : null;
      const title = name || view.text.trim();
      await this.searches.add(title, view, root);
      workspace.toast(format(_('“%s” is now in the sidebar'), title));
    });
  }

  rename(search: SavedSearch): void {
    const wording = { heading: _('Rename Search'), verb: _('Rename'), name: titleOfSearch(search) };
    this.#attempt(async () => {
      const name = await askForName(this.workspace, wording);
      if (name !== null) await this.searches.rename(search, name);
    });
  }

  remove(search: SavedSearch): void {
    this.#attempt(async () => {
      const putBack = await this.searches.remove(search);
      this.workspace.toast(format(_('Removed the search “%s”'), titleOfSearch(search)), {
        label: _('Undo'),
        run: () => this.#attempt(putBack),
      });
    });
  }

  #attempt(work: () => Promise<unknown>): void {
    const report = (error: unknown) =>
      this.workspace.toast(format(_('Could not change the saved searches: %s'), causeOf(error)));
    inBackground(work().catch(report));
  }
}
