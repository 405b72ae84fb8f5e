/** An image or text on the clipboard, as the contents of a new file. */
import type Gdk from 'gi://Gdk?version=4.0';

import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { readBytes } from './file-lists.js';

/** With their endings, the best first. An image is kept as its program encoded it. */
const TYPES = {
  'image/png': 'png',
  'image/jpeg': 'jpg',
  'image/webp': 'webp',
  'image/gif': 'gif',
  'image/svg+xml': 'svg',
  'image/bmp': 'bmp',
  'image/tiff': 'tif',
  'text/plain;charset=utf-8': 'txt',
  'text/plain': 'txt',
};

const typeIn = (clipboard: Gdk.Clipboard) =>
  Object.entries(TYPES).find(([type]) => clipboard.get_formats().contain_mime_type(type));

export const holdsContents = (clipboard: Gdk.Clipboard) => typeIn(clipboard) !== undefined;

export async function readContents(clipboard: Gdk.Clipboard, cancellable: Gio.Cancellable) {
  const [type, ending] = typeIn(clipboard) ?? ['text/plain', 'txt'];
  const name = `${ending === 'txt' ? _('Pasted Text') : _('Pasted Image')}.${ending}`;
  return { name, bytes: await readBytes(clipboard, type, cancellable) };
}
