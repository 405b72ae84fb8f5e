/** A picture's dimensions, from its header where that can be. It blocks, and so is for helper processes only. */
import ExifReader from 'exifreader';
import GdkPixbuf from 'gi://GdkPixbuf';
import type Gio from 'gi://Gio';

import { latin1Of, viewOf } from '../../platform/bytes.js';
import { boxesIn, boxIn, contentsOf, type ReadAt } from './boxes.js';
import type { Dimensions } from './extents.js';
import { HEAD, tagsIn, WHOLE, withReader } from './tags.js';

const turned = ([width, height]: Dimensions): Dimensions => [height, width];

function fromExifReader(bytes: Uint8Array): Dimensions | undefined {
  try {
    const { file, pngFile, gif, exif } = ExifReader.load(bytes.buffer as ArrayBuffer, {
      expanded: true,
    });
    const header = pngFile ?? gif ?? file;
    // Only a TIFF file is described by its Exif tags. Elsewhere they outlast a change of size.
    const [width, height] = /^(II|MM)/.test(latin1Of(bytes.subarray(0, 2)))
      ? [exif?.ImageWidth, exif?.ImageLength]
      : [header?.['Image Width'], header?.['Image Height']];
    return width && height && [Number(width.value), Number(height.value)];
  } catch {
    return undefined;
  }
}

/** ExifReader knows only the last of these three headers. */
function fromWebp(head: Uint8Array): Dimensions | undefined {
  const bitsAt = (offset: number) => viewOf(head).getUint32(offset, true);
  const start = latin1Of(head.subarray(12, 26));
  if (start.startsWith('VP8 ') && start.endsWith('\x9d\x01\x2a'))
    return [bitsAt(26) & 0x3fff, (bitsAt(26) >>> 16) & 0x3fff];
  if (start.startsWith('VP8L') && head[20] === 0x2f)
    return [(bitsAt(21) & 0x3fff) + 1, ((bitsAt(21) >>> 14) & 0x3fff) + 1];
  if (start.startsWith('VP8X')) return [(bitsAt(24) & 0xffffff) + 1, (bitsAt(27) & 0xffffff) + 1];
  return undefined;
}

/** The numbers of an item's properties, from 1, as an `ipma` box lists them. */
function propertiesOf(item: number, list: DataView): number[] {
  const idLength = list.getUint8(0) === 0 ? 2 : 4;
  const isWide = (list.getUint8(3) & 1) === 1;
  for (let at = 8; at < list.byteLength;) {
    const id = idLength === 2 ? list.getUint16(at) : list.getUint32(at);
    const length = list.getUint8(at + idLength);
    const first = at + idLength + 1;
    if (id === item)
      return Array.from({ length }, (_none, index) =>
        isWide ? list.getUint16(first + 2 * index) & 0x7fff : list.getUint8(first + index) & 0x7f,
      );
    at = first + length * (isWide ? 2 : 1);
  }
  return [];
}

/** HEIC and AVIF crop and turn their main picture by boxes that ExifReader passes over. */
function fromHeif(read: ReadAt, size: number): Dimensions | undefined {
  const outer = boxIn(read, { start: 0, end: size }, 'meta');
  const meta = outer && { start: outer.start + 4, end: outer.end };
  const main = viewOf(contentsOf(read, boxIn(read, meta, 'pitm')));
  const item = main.getUint8(0) === 0 ? main.getUint16(4) : main.getUint32(4);
  const properties = boxIn(read, meta, 'iprp');
  const container = boxIn(read, properties, 'ipco');
  const all = container ? [...boxesIn(read, container)] : [];
  const own = propertiesOf(item, viewOf(contentsOf(read, boxIn(read, properties, 'ipma'))));
  let dimensions: Dimensions | undefined;
  for (const box of own.flatMap((number) => all[number - 1] ?? [])) {
    const view = viewOf(contentsOf(read, box));
    const fraction = (at: number) => Math.round(view.getUint32(at) / view.getUint32(at + 4));
    if (box.type === 'ispe') dimensions ??= [view.getUint32(4), view.getUint32(8)];
    if (box.type === 'clap') dimensions = [fraction(0), fraction(8)];
    if (box.type === 'irot' && dimensions && view.getUint8(0) & 1) dimensions = turned(dimensions);
  }
  return dimensions;
}

/** For SVG, BMP and whatever else the system has a loader for. */
function fromLoader(read: ReadAt, size: number): Dimensions | undefined {
  const loader = new GdkPixbuf.PixbufLoader();
  let dimensions: Dimensions | undefined;
  const handler = loader.connect('size-prepared', (_loader, width: number, height: number) => {
    dimensions = [width, height];
    loader.set_size(1, 1);
  });
  try {
    for (let at = 0; at < Math.min(size, WHOLE) && !dimensions; at += HEAD)
      loader.write(read(at, HEAD));
    loader.close();
  } catch {
    // It complains of the rest of the file, which it was not given.
  }
  loader.disconnect(handler);
  return dimensions;
}

function storedDimensions(head: Uint8Array, read: ReadAt, size: number): Dimensions | undefined {
  const start = latin1Of(head.subarray(0, 12));
  if (/^RIFF.{4}WEBP/s.test(start)) return fromWebp(head);
  if (!/^(\xff\xd8|\x89PNG|GIF8|II\*|MM.\*)/s.test(start)) return fromLoader(read, size);
  return fromExifReader(head) ?? (size > HEAD ? fromExifReader(read(0, WHOLE)) : undefined);
}

/** Turned upright. It may throw for a damaged file. */
export function dimensionsOfPicture(file: Gio.File): Dimensions | undefined {
  return withReader(file, (read, size) => {
    const head = read(0, HEAD);
    if (latin1Of(head.subarray(4, 8)) === 'ftyp') return fromHeif(read, size);
    const stored = storedDimensions(head, read, size);
    // Exif's orientations from 5 to 8 lie on their side.
    const { orientation = 1 } = (stored && tagsIn(read, size)) ?? {};
    return stored && orientation >= 5 && orientation <= 8 ? turned(stored) : stored;
  });
}
