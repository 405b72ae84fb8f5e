/** Reads a regular file from its beginning, a piece at a time. */
import GLib from 'gi://GLib';

import { concatBytes } from './bytes.js';
import type Gio from './gio.js';

/** Gives `size` bytes, or fewer at the end of the file. */
export type Read = (size: number) => Promise<Uint8Array>;

export async function reading<T>(
  file: Gio.File,
  cancellable: Gio.Cancellable | null,
  use: (read: Read) => Promise<T>,
): Promise<T> {
  const priority = GLib.PRIORITY_DEFAULT_IDLE;
  const stream = await file.read_async(priority, cancellable);
  try {
    return await use(async (size) => {
      const parts: Uint8Array[] = [];
      for (let missing = size; missing > 0;) {
        const part = (await stream.read_bytes_async(missing, priority, cancellable)).toArray();
        if (part.length === 0) break;
        parts.push(part);
        missing -= part.length;
      }
      return concatBytes(parts);
    });
  } finally {
    // Nothing was written, so there is no reason to wait or to mind a failure.
    stream.close_async(priority, null).catch(() => {});
  }
}
