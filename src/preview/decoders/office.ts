import type Gio from 'gi://Gio';

import { partsOfZip } from '../../files/archive/parts.js';
import { partsOfDocument } from '../../files/document-text.js';
import { decodePieces, type Decoded } from './image.js';

const PICTURE = /^(Thumbnails|docProps)\/thumbnail\.(png|jpe?g)$/;
const MAX_PICTURE_BYTES = 16 << 20;
const MAX_CHARACTERS = 100_000;

/** The picture that its program saved in it, if there is one. */
export function decodeOfficePicture(file: Gio.File, side: number): Decoded {
  const [picture] = partsOfZip(file, PICTURE, MAX_PICTURE_BYTES);
  return picture ? decodePieces([picture], side) : {};
}

export function decodeOfficeText(file: Gio.File): Decoded {
  let text = '';
  for (const part of partsOfDocument(file)) {
    text += `${part.text.replace(/\n\s*\n/g, '\n').trim()}\n`;
    if (text.length > MAX_CHARACTERS) break;
  }
  return { text: text.slice(0, MAX_CHARACTERS).trim(), more: text.length > MAX_CHARACTERS };
}
