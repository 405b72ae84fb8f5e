import { batchesIn, nameIn } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { queryIfPresent } from './details.js';
import { childOf } from './identity.js';

/**
 * A local folder's items, for when it holds a silent mount or a link into one. `Gtk.DirectoryList`
 * would wait for those. This looks at each file by itself, which is far slower. It also lists a
 * virtual folder, of which GTK knows nothing.
 */
export async function listCautiously(
  folder: Gio.File,
  needsDetails: boolean,
  cancellable: Gio.Cancellable,
): Promise<Gio.ListStore> {
  const complete = async (info: Gio.FileInfo) => {
    const file = childOf(folder, nameIn(info));
    info.set_attribute_object('standard::file', file);
    const isLink = info.get_attribute_uint32('standard::type') === Gio.FileType.SYMBOLIC_LINK;
    return ((needsDetails || isLink) && (await queryIfPresent(file, cancellable))) || info;
  };
  const items = Gio.ListStore.new(Gio.FileInfo.$gtype);
  for await (const infos of batchesIn(folder, 'standard::name,standard::type', cancellable))
    items.splice(items.get_n_items(), 0, await Promise.all(infos.map(complete)));
  return items;
}
