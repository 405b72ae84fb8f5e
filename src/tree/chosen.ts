/** Which files a narrowed tree shows. */
import GLib from 'gi://GLib';

import { childOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import Gio from '../platform/gio.js';

export interface Wanted {
  /** Below the root. */
  path: NameId;
  isFolder: boolean;
}

/** One file that gets a row. A folder with nothing chosen inside it opens as it is on disk. */
export interface Chosen {
  isFolder: boolean;
  /** It is there only because of something below it. */
  isContext: boolean;
  inside: Map<NameId, Chosen>;
}

/** Gives the root, with the wanted files and the folders that lead to them. */
export function choose(wanted: Wanted[]): Chosen {
  const newFolder = (): Chosen => ({ isFolder: true, isContext: true, inside: new Map() });
  const root = newFolder();
  for (const { path, isFolder } of wanted) {
    let chosen = root;
    for (const id of path.split('/')) {
      chosen.isFolder = true;
      const child = chosen.inside.get(id) ?? newFolder();
      chosen.inside.set(id, child);
      chosen = child;
    }
    chosen.isContext = false;
    chosen.isFolder = isFolder || chosen.inside.size > 0;
  }
  return root;
}

/** Whether a folder holds anything that its rows leave out. Also true if it cannot be read. */
export async function hidesContents(folder: Gio.File, { inside }: Chosen): Promise<boolean> {
  if (inside.size === 0) return false;
  const names = await firstNames(folder, inside.size + 1).catch(() => null);
  // GIO gives an empty listing if reading a folder fails.
  if (!names?.length || !names.every((name) => inside.has(name))) return true;
  for (const [id, child] of inside)
    if (await hidesContents(childOf(folder, id), child)) return true;
  return false;
}

async function firstNames(folder: Gio.File, count: number): Promise<NameId[]> {
  const [flags, priority] = [Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS, GLib.PRIORITY_DEFAULT];
  const listing = await folder.enumerate_children_async('standard::name', flags, priority, null);
  const names: NameId[] = [];
  try {
    for (
      let infos;
      names.length < count &&
      (infos = await listing.next_files_async(count, priority, null)).length > 0;
    )
      names.push(...infos.map((info) => info.get_attribute_as_string('standard::name') ?? ''));
    return names;
  } finally {
    listing.close_async(priority, null).catch(() => {});
  }
}
