/**
 * The chain from disk to screen:
 *
 *     a Source: Gtk.DirectoryList and a watcher, or matches   directory-source.ts, match-set.ts
 *       -> FolderModel, its Gio.FileInfos filtered and sorted   folder/folder-model.ts
 *       -> Gtk.TreeListModel                                    here
 *       -> Gtk.SingleSelection, the cursor                      here
 *       -> Gtk.SignalListItemFactory of Gtk.TreeExpanders       ui/view/row-factory.ts
 */
import Gtk from 'gi://Gtk?version=4.0';

import { isFolderType } from '../files/details.js';
import type Gio from '../platform/gio.js';
import { FolderModel } from './folder/folder-model.js';
import type { OpenFolders } from './open-folders.js';

export function createModels(folders: OpenFolders) {
  const model = Gtk.TreeListModel.new(folders.root, false, false, (item) => {
    const info = item as Gio.FileInfo;
    const isFolder = isFolderType(info.get_attribute_uint32('standard::type'));
    if (!isFolder || folders.isFlat) return null;
    const file = info.get_attribute_object('standard::file') as Gio.File;
    // GTK also calls this merely to learn whether a row expands, so a new model lists nothing
    // until the tree opens it. An open one is asked for again when its row has moved.
    const open = folders.at(file.get_uri());
    const entry = open && folders.entryOf(open);
    if (!entry) return new FolderModel(file);
    // Below a chain come the rows of its last folder.
    const last = folders.lastPart(entry);
    return folders.childrenOf(last) ?? new FolderModel(last.file);
  });
  const singleSelection = new Gtk.SingleSelection({ autoselect: false, can_unselect: false });
  singleSelection.set_model(model);
  return { model, singleSelection };
}
