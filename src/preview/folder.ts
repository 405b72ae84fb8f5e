/** A summary of what is directly in a folder. */
import GLib from 'gi://GLib';

import { isWholeListing } from '../files/walk/listing-check.js';
import { holdsSilentMount } from '../files/walk/responding.js';
import { ioError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';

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
  // Reading the sizes would wait for it.
  if (await holdsSilentMount(folder))
    throw ioError(Gio.IOErrorEnum.TIMED_OUT, _('A drive in this folder is not responding'));
  const entries = await folder.enumerate_children_async(
    'standard::type,standard::size,standard::is-hidden',
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    GLib.PRIORITY_LOW,
    cancellable,
  );
  try {
    for (;;) {
      const batch = await entries.next_files_async(250, GLib.PRIORITY_LOW, cancellable);
      const count = summary.folders + summary.files;
      summary.more = batch.length > 0 || !(await isWholeListing(folder, count, cancellable));
      if (batch.length === 0 || count >= MAX_ENTRIES) return summary;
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
