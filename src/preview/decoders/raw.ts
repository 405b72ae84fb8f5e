/**
 * The largest finished picture in a camera's RAW file. Makers point to it in many ways, some of them
 * secret, but all store it as an ordinary JPEG. So the file is searched for those.
 */
import type Gio from 'gi://Gio';

import { photoTagsOf } from '../../files/camera/tags.js';
import { concatBytes, viewOf } from '../../platform/bytes.js';
import { decodeImage, decodePieces, type Decoded, piecesOf } from './image.js';

const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
/** More pictures of one size than this are tiles of the sensor's data. */
const MAX_ALIKE = 3;

interface Embedded {
  /** Without its own tags, whose orientation may differ from the file's. */
  pieces: Uint8Array[];
  pixels: number;
  end: number;
}

function indexOfMarker(bytes: Uint8Array, marker: number, from: number): number {
  let at = from;
  do at = bytes.indexOf(marker, at + 1);
  while (at >= 0 && bytes[at - 1] !== 0xff);
  return at < 0 ? -1 : at - 1;
}

/** Null unless a lossy JPEG begins there. A lossless one is the sensor's data. */
function jpegAt(bytes: Uint8Array, start: number): Embedded | null {
  const view = viewOf(bytes);
  const pieces = [bytes.subarray(start, start + 2)];
  let pixels = 0;
  for (let at = start + 2; bytes[at] === 0xff && bytes[at + 1] >= 0xc0 && at + 9 < bytes.length;) {
    const marker = bytes[at + 1];
    if (marker <= 0xc2) pixels = view.getUint16(at + 5) * view.getUint16(at + 7);
    if (marker === START_OF_SCAN) {
      const end = pixels > 0 ? indexOfMarker(bytes, END_OF_IMAGE, at) + 2 : 0;
      return end > at ? { pieces: [...pieces, bytes.subarray(at, end)], pixels, end } : null;
    }
    const segment = bytes.subarray(at, (at += 2 + view.getUint16(at + 2)));
    if (marker !== 0xe1) pieces.push(segment);
  }
  return null;
}

function picturesIn(bytes: Uint8Array): Embedded[] {
  const found: Embedded[] = [];
  for (let at = 0; (at = indexOfMarker(bytes, 0xd8, at)) >= 0;) {
    const picture = jpegAt(bytes, at);
    if (picture) found.push(picture);
    at = picture?.end ?? at + 2;
  }
  const isTile = ({ pixels }: Embedded) =>
    found.filter((other) => other.pixels === pixels).length > MAX_ALIKE;
  return found.filter((each) => !isTile(each)).sort((a, b) => b.pixels - a.pixels);
}

/** In degrees against the clock, for Exif's orientations. Cameras do not mirror. */
const TURNS: Record<number, number | undefined> = { 3: 180, 6: 270, 8: 90 };

function upright({ picture, width, height }: Decoded, orientation = 1): Decoded {
  const angle = TURNS[orientation] ?? 0;
  const turned = picture?.rotate_simple(angle) ?? picture;
  return angle % 180
    ? { picture: turned, width: height, height: width }
    : { picture: turned, width, height };
}

export function decodeRaw(file: Gio.File, contentType: string, side: number): Decoded {
  for (const { pieces } of picturesIn(concatBytes([...piecesOf(file)]))) {
    try {
      return upright(decodePieces([concatBytes(pieces)], side), photoTagsOf(file).orientation);
    } catch {
      continue;
    }
  }
  return decodeImage(file, contentType, side);
}
