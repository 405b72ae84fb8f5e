/** The folders that are emptied sooner or later. A copy in one of them is no copy. */
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { inFlatpak } from '../platform/sandbox.js';
import { cacheFolder } from './archive/place.js';
import { childOf, homeFolder } from './identity.js';

/** A drive's Trash, or a hidden folder of ours. */
const DOOMED_FOLDER = /\/(\.Trash(-\d+|\/\d+)|\.file-tree-[0-9a-f]{12}\.part(-old)?)\//;

let home: Gio.File | undefined;

export function homeTrash(): Gio.File {
  if (home) return home;
  // A sandbox has a data folder of its own, but the Trash is the desktop's.
  const data = inFlatpak ? GLib.getenv('HOST_XDG_DATA_HOME') : GLib.get_user_data_dir();
  const folder = data?.startsWith('/')
    ? Gio.File.new_for_path(data)
    : childOf(homeFolder(), '.local/share');
  return (home = childOf(folder, 'Trash'));
}

/** Those that are known by their place. */
export const doomedFolders = () => [homeTrash(), cacheFolder()];

/** Whether a path or a URI leads through one of those that are known by their names. */
export const hasDoomedName = (path: string) => DOOMED_FOLDER.test(path);

/** As far as its name shows. The proof itself also follows links and mounts. */
export function isInTemporaryPlace(file: Gio.File): boolean {
  return hasDoomedName(file.get_uri()) || doomedFolders().some((top) => file.has_prefix(top));
}
