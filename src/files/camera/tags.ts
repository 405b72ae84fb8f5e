/** What a camera wrote into a photo or a video. It blocks, and so is for helper processes only. */
import ExifReader from 'exifreader';
import type Gio from 'gi://Gio';
import GLib from 'gi://GLib';

import { latin1Of, viewOf } from '../../platform/bytes.js';
import { type Box, boxesIn, boxIn, contentsOf, type ReadAt } from './boxes.js';

/** The tags mostly lie near the beginning. In WebP, TIFF and HEIC they may follow the pixels. */
export const HEAD = 1 << 17;
const JPEG_HEAD = 1 << 19;
export const WHOLE = 64 << 20;
/** Videos count their seconds from 1904. */
const SECONDS_TO_1970 = 2_082_844_800;

export interface PhotoTags {
  camera?: string;
  /** Seconds since 1970. The camera's clock is taken for local time. */
  taken?: number;
  /** As Exif numbers them. */
  orientation?: number;
}

function parseDate(text: string): number | undefined {
  const date = /(\d{4})[-:](\d\d)[-:](\d\d)[ T](\d\d):(\d\d):(\d\d)/.exec(text);
  const [year, month, ...rest] = date?.slice(1).map(Number) ?? [];
  // A camera whose clock was never set writes zeros.
  return year > 0 ? new Date(year, month - 1, ...rest).getTime() / 1000 : undefined;
}

function exifIn(bytes: Uint8Array): PhotoTags | null {
  let exif;
  try {
    ({ exif } = ExifReader.load(bytes.slice().buffer, {
      expanded: true,
      includeTags: { exif: true },
    }));
  } catch {
    return null;
  }
  if (!exif) return null;
  const [make, model] = [exif.Make, exif.Model].map((tag) => String(tag?.description ?? '').trim());
  const namesMaker = model.toLowerCase().startsWith(make.split(' ')[0].toLowerCase());
  return {
    camera: (namesMaker ? model : `${make} ${model}`).trim() || undefined,
    taken:
      parseDate(exif.DateTimeOriginal?.description ?? '') ??
      parseDate(exif.DateTimeDigitized?.description ?? ''),
    orientation: exif.Orientation?.value,
  };
}

/** Olympus and Panasonic write TIFF under signatures of their own. */
function asTiff(bytes: Uint8Array): Uint8Array {
  if (bytes.length > 4) bytes.set(bytes[0] === 0x49 ? [42, 0] : [0, 42], 2);
  return bytes;
}

/** Canon keeps two little TIFF files in a box of its own: the camera's tags, and the shot's. */
function tagsOfCr3(read: ReadAt, movie: Box): PhotoTags | null {
  for (const box of boxesIn(read, movie)) {
    const inside = box.type === 'uuid' ? { start: box.start + 16, end: box.end } : undefined;
    const [camera, shot] = ['CMT1', 'CMT2'].map((type) =>
      exifIn(contentsOf(read, boxIn(read, inside, type))),
    );
    if (camera ?? shot) return { ...camera, taken: shot?.taken };
  }
  return null;
}

function tagsOfVideo(read: ReadAt, movie: Box): PhotoTags {
  // Apple notes the time on the clock. The movie's header has UTC, and may tell of a later export.
  const notes = ['meta', 'udta']
    .map((type) => latin1Of(contentsOf(read, boxIn(read, movie, type))))
    .join('');
  const onClock = notes.includes('quicktime.creationdate') && parseDate(notes);
  if (onClock) return { taken: onClock };
  const header = contentsOf(read, boxIn(read, movie, 'mvhd'));
  if (header.length < 12) return {};
  const view = viewOf(header);
  const taken =
    (header[0] === 1 ? Number(view.getBigUint64(4)) : view.getUint32(4)) - SECONDS_TO_1970;
  return taken > 0 ? { taken } : {};
}

export function tagsIn(read: ReadAt, size: number): PhotoTags | null {
  const start = latin1Of(read(0, 92));
  const nearOrFar = (limit: number, change = (bytes: Uint8Array) => bytes) => {
    const near = exifIn(change(read(0, HEAD)));
    return near?.taken || size <= HEAD ? near : (exifIn(change(read(0, limit))) ?? near);
  };
  if (start.startsWith('\xff\xd8')) return nearOrFar(JPEG_HEAD);
  // Fujifilm's header says where a whole JPEG lies.
  if (start.startsWith('FUJIFILM') && start.length === 92)
    return exifIn(read(viewOf(read(84, 4)).getUint32(0), JPEG_HEAD));
  if (/^(II|MM)/.test(start)) return nearOrFar(WHOLE, asTiff);
  if (/^(RIFF.{4}WEBP|.{4}ftyp(hei|hev|mif|msf|avi))/s.test(start)) return nearOrFar(WHOLE);
  const movie =
    /^.{4}(ftyp|moov|mdat|wide|free|skip)/s.test(start) &&
    boxIn(read, { start: 0, end: size }, 'moov');
  if (!movie) return exifIn(read(0, HEAD));
  return start.startsWith('crx ', 8) ? tagsOfCr3(read, movie) : tagsOfVideo(read, movie);
}

export function withReader<T>(file: Gio.File, use: (read: ReadAt, size: number) => T): T {
  const input = file.read(null);
  try {
    const size = input.query_info('standard::size', null).get_size();
    const read: ReadAt = (offset, length) => {
      if (offset >= size) return new Uint8Array(0);
      if (offset !== input.tell()) input.seek(offset, GLib.SeekType.SET, null);
      return input
        .read_bytes(Math.min(length, size - offset), null)
        .toArray()
        .slice();
    };
    return use(read, size);
  } finally {
    input.close(null);
  }
}

export function photoTagsOf(file: Gio.File): PhotoTags {
  try {
    return withReader(file, tagsIn) ?? {};
  } catch {
    // Not every server lets a reader jump.
    return {};
  }
}
