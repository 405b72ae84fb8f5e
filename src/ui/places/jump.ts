import type { Bookmarks } from '../../places/bookmarks.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { SessionStore } from '../../session/store.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import { optionFor } from '../dialogs/folder-picker.js';
import type { Workspace } from '../workspace/workspace.js';

/** Goes to a bookmark or a folder visited before. The most used come first. */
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
  const folder = await pick(workspace, {
    heading: _('Jump to a Folder'),
    verb: _('_Go'),
    hint: _('A few letters of a bookmark or a visited folder'),
    search: searchAmong(ranked, true),
  });
  if (folder) workspace.pane.navigate(folder);
}
