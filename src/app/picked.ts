import GLib from 'gi://GLib';

import { localPathOf } from '../files/identity.js';
import { bytesOf, idFromText } from '../files/names.js';
import type Gio from '../platform/gio.js';

/** Prints each path byte for byte, or the URI of what has none. The window is gone, so this may block. */
export function printPicked(files: Gio.File[], withNul: boolean): void {
  const ending = withNul ? '\\x00' : '\\x0a';
  const lines = files.map((file) => (localPathOf(file) ?? idFromText(file.get_uri())) + ending);
  const output = GLib.IOChannel.unix_new(1);
  const bytes = bytesOf(lines.join(''));
  output.set_encoding(null);
  output.write_chars(bytes, bytes.length);
  output.flush();
}
