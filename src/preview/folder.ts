/** A summary of what is directly in a folder. */
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';

const MAX_ENTRIES = 10_000;

export interface FolderContent {
  kind: 'folder';
  /** Hidden ones included. */
  folders: number;
  files: number;
  hidden: number;
  /** The lengths of the files, without what is in subfolders. */
  bytes: number;
  /** Counting stopped before the end. */
  more: boolean;
}

export async function loadFolder(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<FolderContent> {
  const summary: FolderContent = {
    kind: 'folder',
    folders: 0,
    files: 0,
    hidden: 0,
    bytes: 0,
    more: false,
  };
  const entries = await folder.enumerate_children_async(
    'standard::type,standard::size,standard::is-hidden',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    GLib.PRIORITY_LOW,
    cancellable,
  );
  try {
    for (;;) {
      const batch = await entries.next_files_async(250, GLib.PRIORITY_LOW, cancellable);
      summary.more = batch.length > 0;
      if (!summary.more || summary.folders + summary.files >= MAX_ENTRIES) return summary;
      for (const info of batch) {
        if (info.get_attribute_boolean('standard::is-hidden')) summary.hidden++;
        if (info.get_attribute_uint32('standard::type') === Gio.FileType.DIRECTORY) {
          summary.folders++;
        } else {
          summary.files++;
          summary.bytes += info.get_attribute_uint64('standard::size');
        }
      }
    }
  } finally {
    entries.close_async(GLib.PRIORITY_LOW, null).catch(() => {});
  }
}
