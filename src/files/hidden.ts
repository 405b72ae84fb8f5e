import GLib from 'gi://GLib';

import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { idFromText, type NameId } from './names.js';

export const HIDDEN_LIST = '.hidden';
const SIZE_LIMIT = 1 << 20;

/** The names that a folder's `.hidden` file lists. GIO's own reading of it is cached, so stale. */
export async function readHiddenList(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<Set<NameId>> {
  const file = folder.get_child(HIDDEN_LIST);
  try {
    const info = await file.query_info_async(
      'standard::type,standard::size',
      Gio.FileQueryInfoFlags.NONE,
      GLib.PRIORITY_DEFAULT,
      cancellable,
    );
    const size = info.get_attribute_uint64('standard::size');
    const regular = info.get_attribute_uint32('standard::type') === Gio.FileType.REGULAR;
    if (!regular || size === 0 || size > SIZE_LIMIT) return new Set();
    const [bytes] = await file.load_contents_async(cancellable);
    return new Set(
      decodeLossless(bytes)
        .replace(/^\ufeff/, '')
        .split(/\r?\n/)
        .map(idFromText),
    );
  } catch {
    // A list that cannot be read hides nothing.
    return new Set();
  }
}
