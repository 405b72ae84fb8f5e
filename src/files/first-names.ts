import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import type { NameId } from './names.js';

/** At least `count` of a folder's names, if it has that many. */
export async function firstNames(folder: Gio.File, count: number): Promise<NameId[]> {
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  const priority = GLib.PRIORITY_DEFAULT;
  const listing = await folder.enumerate_children_async('standard::name', flags, priority, null);
  const names: NameId[] = [];
  try {
    for (
      let infos;
      names.length < count &&
      (infos = await listing.next_files_async(Math.min(count, 500), priority, null)).length > 0;
    )
      names.push(...infos.map((info) => info.get_attribute_as_string('standard::name') ?? ''));
    return names;
  } finally {
    listing.close_async(priority, null).catch(() => {});
  }
}
