/** A summary of what is directly in a folder. */

import { isWholeListing } from '../files/walk/listing-check.js';
import { holdsSilentMount } from '../files/walk/responding.js';
import { ioError } from '../platform/errors.js';
import { batchesIn } from '../platform/files.js';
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
  const summary = { kind: 'folder' as const, folders: 0, files: 0, hidden: 0, bytes: 0 };
  // Reading the sizes would wait for it.
  if (await holdsSilentMount(folder))
    throw ioError(Gio.IOErrorEnum.TIMED_OUT, _('A drive in this folder is not responding'));
  const count = () => summary.folders + summary.files;
  const attributes = 'standard::type,standard::size,standard::is-hidden';
  for await (const infos of batchesIn(folder, attributes, cancellable, 250)) {
    if (count() >= MAX_ENTRIES) return { ...summary, more: true };
    for (const info of infos) {
      if (info.get_attribute_boolean('standard::is-hidden')) summary.hidden++;
      if (info.get_attribute_uint32('standard::type') === Gio.FileType.DIRECTORY) {
        summary.folders++;
      } else {
        summary.files++;
        summary.bytes += info.get_attribute_uint64('standard::size');
      }
    }
  }
  return { ...summary, more: !(await isWholeListing(folder, count(), cancellable)) };
}
