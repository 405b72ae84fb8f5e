import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { can, isTrash } from '../../files/location.js';
import { causeOf, inBackground, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { isFolder } from '../dialogs/folder-picker.js';
import { ownDrag, OWN_ROWS } from '../operations/drag-source.js';
import { readDrop, URI_LIST } from '../operations/file-lists.js';
import { line } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { MAX_BOOKMARKED, type PlaceActions } from './place-actions.js';

const { COPY } = Gdk.DragAction;

const lasts = (file: Gio.File) => can('remember', file) && !isTrash(file);

/** Another program names its files only after the drop. */
function mayHoldFolders(drop: Gdk.Drop): boolean {
  const own = ownDrag(drop);
  if (own) return own.entries.every((entry) => entry.isFolder && lasts(entry.file));
  return !drop.get_drag() && drop.get_formats().contain_mime_type(URI_LIST);
}

/**
 * While folders are dragged over the sidebar, its foot takes them as bookmarks. A drop on one of
 * its rows moves or copies them, so that no row shifts under the pointer.
 */
export function addBookmarkDrop(
  workspace: Workspace,
  sidebar: Gtk.Box,
  actions: PlaceActions,
): void {
  const { scope } = workspace;
  const label = _('New Bookmark');
  const zone = line(10, [
    new Gtk.Image({ icon_name: 'bookmark-new-symbolic' }),
    new Gtk.Label({ label }),
  ]);
  zone.set({ css_classes: ['new-bookmark'], visible: false });
  sidebar.append(zone);

  async function receive(drop: Gdk.Drop): Promise<void> {
    const own = ownDrag(drop);
    const reading = own ? Promise.resolve(own.files) : readDrop(drop, scope.cancellable);
    // Told of a move, the source might delete the folders.
    const files = await reading.finally(() => drop.finish(COPY));
    if (files.length > MAX_BOOKMARKED)
      return workspace.toast(_('That would be too many bookmarks'));
    const suit = await Promise.all(files.map(async (file) => lasts(file) && isFolder(file)));
    const folders = files.filter((_file, at) => suit[at]);
    if (folders.length > 0) actions.bookmark(folders);
    else workspace.toast(_('Only folders can have bookmarks'));
  }

  // Not at once, since GTK says that the pointer has left just before it delivers a drop.
  const hiding = new Timer(() => zone.set_visible(false), scope);
  const motion = new Gtk.DropControllerMotion();
  scope.connect(motion, 'enter', () => {
    const drop = motion.get_drop();
    hiding.stop();
    zone.set_visible(drop !== null && mayHoldFolders(drop));
  });
  scope.connect(motion, 'leave', () => hiding.start(0));
  sidebar.add_controller(motion);

  const target = Gtk.DropTargetAsync.new(Gdk.ContentFormats.new([URI_LIST, OWN_ROWS]), COPY);
  scope.connect(target, 'drop', (_target, drop) => {
    const report = (error: unknown) =>
      isCancelled(error) ||
      workspace.toast(format(_('Could not read the dropped files: %s'), causeOf(error)));
    inBackground(receive(drop).catch(report));
    hiding.start(0);
    return true;
  });
  zone.add_controller(target);
}
