/** The text chunks of a PNG, in which a thumbnail says what it is a picture of. */
import { concatBytes, crc32Of, latin1Of, viewOf } from '../../platform/bytes.js';

const SIGNATURE = 8;
/** The signature and the header chunk. */
const HEADER_END = 33;

/** Null unless it is a whole PNG. */
export function readPng(png: Uint8Array): { side: number; texts: Map<string, string> } | null {
  if (png.length < HEADER_END || latin1Of(png.subarray(1, 4)) !== 'PNG') return null;
  const view = viewOf(png);
  const texts = new Map<string, string>();
  for (let at = SIGNATURE; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const type = latin1Of(png.subarray(at + 4, at + 8));
    if (type === 'IEND') return { side: Math.max(view.getUint32(16), view.getUint32(20)), texts };
    if (type !== 'tEXt') continue;
    const [key, value] = latin1Of(png.subarray(at + 8, at + 8 + view.getUint32(at))).split('\0');
    texts.set(key, value);
  }
  return null;
}

function textChunk(key: string, value: string): Uint8Array {
  const body = new TextEncoder().encode(`tEXt${key}\0${value}`);
  const chunk = new Uint8Array(body.length + 8);
  viewOf(chunk).setUint32(0, body.length - 4);
  chunk.set(body, 4);
  viewOf(chunk).setUint32(body.length + 4, crc32Of(body));
  return chunk;
}

export function withTexts(png: Uint8Array, texts: Record<string, string>): Uint8Array {
  const chunks = Object.entries(texts).map(([key, value]) => textChunk(key, value));
  return concatBytes([png.subarray(0, HEADER_END), ...chunks, png.subarray(HEADER_END)]);
}
