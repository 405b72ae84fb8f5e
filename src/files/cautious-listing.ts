import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { queryIfPresent } from './details.js';
import { childOf } from './identity.js';

const BATCH_SIZE = 200;
const PRIORITY = GLib.PRIORITY_DEFAULT_IDLE;

/**
 * A local folder's items, for when it holds a silent mount or a link into one. `Gtk.DirectoryList`
 * would wait for those. This looks at each file by itself, which is far slower.
 */
export async function listCautiously(
  folder: Gio.File,
  needsDetails: boolean,
  cancellable: Gio.Cancellable,
): Promise<Gio.ListStore> {
  const complete = async (info: Gio.FileInfo) => {
    const file = childOf(folder, info.get_attribute_as_string('standard::name') ?? '');
    info.set_attribute_object('standard::file', file);
    const isLink = info.get_attribute_uint32('standard::type') === Gio.FileType.SYMBOLIC_LINK;
    return ((needsDetails || isLink) && (await queryIfPresent(file, cancellable))) || info;
  };
  const items = Gio.ListStore.new(Gio.FileInfo.$gtype);
  const entries = await folder.enumerate_children_async(
    'standard::name,standard::type',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    PRIORITY,
    cancellable,
  );
  try {
    for (;;) {
      const infos = await entries.next_files_async(BATCH_SIZE, PRIORITY, cancellable);
      if (infos.length === 0) return items;
      items.splice(items.get_n_items(), 0, await Promise.all(infos.map(complete)));
    }
  } finally {
    entries.close_async(PRIORITY, null).catch(() => {});
  }
}
