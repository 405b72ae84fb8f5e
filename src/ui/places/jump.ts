import { parentOf } from '../../files/identity.js';
import type { Bookmarks } from '../../places/bookmarks.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { asksForDuplicates } from '../../search/duplicate-search.js';
import { requestFor } from '../../search/plan.js';
import type { SessionStore } from '../../session/store.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import { isFolder } from '../dialogs/folder-picker.js';
import { optionFor, SearchOffers } from '../dialogs/search-offers.js';
import type { Workspace } from '../workspace/workspace.js';

/** Goes to a bookmark or a visited folder, the most used first, or to anything that a search finds. */
export async function jump(
  workspace: Workspace,
  bookmarks: Bookmarks,
  session: SessionStore,
): Promise<void> {
  const marked = await bookmarks.list().catch(() => []);
  const options = new Map(
    [...session.visits.keys()].reverse().map((uri) => [uri, optionFor(Gio.File.new_for_uri(uri))]),
  );
  for (const { file, label } of marked) {
    const option = optionFor(file);
    options.set(file.get_uri(), { ...option, title: label || option.title });
  }
  options.delete(workspace.pane.folder.get_uri());
  const uses = (file: Gio.File) => session.visits.get(file.get_uri()) ?? 0;
  const ranked = [...options.values()].sort((a, b) => uses(b.value) - uses(a.value));
  const offers = new SearchOffers(workspace);
  const chosen = await pick<Gio.File>(workspace, {
    heading: _('Jump to a File or Folder'),
    verb: _('_Go'),
    hint: _('A few letters of its name'),
    search(text, offer, scope) {
      const request = requestFor(text, workspace.settings);
      const searches = text.trim() !== '' && !asksForDuplicates(request);
      searchAmong(ranked, true)(text, (places) => offer(places, !searches), scope);
      if (searches) inBackground(offers.search(request, offer, scope));
    },
  });
  offers.close();
  if (!chosen) return;
  const { pane } = workspace;
  const isFile = !options.has(chosen.get_uri()) && !(await isFolder(chosen));
  if (pane.scope.closed) return;
  if (!isFile) pane.navigate(chosen);
  else pane.navigate(chosen.has_prefix(pane.folder) ? pane.folder : parentOf(chosen), chosen);
}
