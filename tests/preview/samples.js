// Files worth previewing.
import GLib from 'gi://GLib';

import { shell } from '../support/disk.js';

/** A PNG of a few dozen bytes whose header claims this size. */
export function pngClaiming(side) {
  const word = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
  const chunk = (name, data) => {
    const body = [...new TextEncoder().encode(name), ...data];
    let crc = ~0;
    for (const byte of body) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return [...word(data.length), ...body, ...word(~crc)];
  };
  return Uint8Array.from([
    ...GLib.base64_decode('iVBORw0KGgo='),
    ...chunk('IHDR', [...word(side), ...word(side), 8, 6, 0, 0, 0]),
    ...chunk('IDAT', [0x78, 0x9c, 3, 0, 0, 0, 0, 1]),
    ...chunk('IEND', []),
  ]);
}

export const makeImage = (dir, name, size, fill) =>
  shell(dir, 'convert -size "$1" "$2" "$3"', size, fill, name);
