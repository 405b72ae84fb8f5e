/**
 * The chain from disk to screen:
 *
 *     Gtk.DirectoryList, one per open folder         files/listing.ts, with files/watcher.ts
 *       -> a store of its items, filtered and sorted  tree/disk-folder.ts, tree/row-store.ts
 *       -> Gtk.TreeListModel                          here
 *       -> Gtk.SingleSelection, the cursor            here
 *       -> Gtk.ColumnView of Gtk.TreeExpanders        ui/tree/columns.ts
 */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { isFolderType } from '../files/details.js';
import type Gio from '../platform/gio.js';

/**
 * An empty child model. GTK asks for children merely to learn whether a row expands, so a
 * `Branch` lists the item's `standard::file` and plugs in the rows only when it really opens.
 */
const newSocket = () => Gtk.SliceListModel.new(null, 0, GLib.MAXINT32);

export function createModels() {
  const socket = newSocket();
  const model = Gtk.TreeListModel.new(socket, false, false, (item) =>
    isFolderType((item as Gio.FileInfo).get_attribute_uint32('standard::type'))
      ? newSocket()
      : null,
  );
  const selection = new Gtk.SingleSelection({ autoselect: false, can_unselect: false });
  selection.set_model(model);
  return { socket, model, selection };
}
