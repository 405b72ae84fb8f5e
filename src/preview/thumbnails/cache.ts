/** The thumbnails that all apps share, as freedesktop.org's standard lays them out. */
import GLib from 'gi://GLib';

import { readWhole, targetInfoOf } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { hostFolder, inFlatpak } from '../../platform/sandbox.js';
import { readPng, withTexts } from './png-text.js';

/** By their longest side. */
const FOLDERS = new Map([
  [128, 'normal'],
  [256, 'large'],
  [512, 'x-large'],
  [1024, 'xx-large'],
]);
const FAILURES = 'fail/file-tree';
const MAX_BYTES = 4 << 20;

/** One state of a file. */
export interface Subject {
  uri: string;
  /** Seconds since 1970. */
  modified: number;
  size: number;
  /** These tell it from another file of that date and size, which may take its name. */
  changed: number;
  inode: string;
}

const STAMP = 'X-FileTree::Stamp';
export const stampOf = ({ inode, changed }: Subject) => `${inode} ${changed}`;

export const cachePath = () =>
  `${inFlatpak ? hostFolder('xdg-cache') : GLib.get_user_cache_dir()}/thumbnails`;

export const sideFor = (pixels: number) => [...FOLDERS.keys()].find((at) => at >= pixels) ?? 1024;

function pathIn(folder: string, { uri }: Subject): string {
  const name = GLib.compute_checksum_for_string(GLib.ChecksumType.MD5, uri, -1);
  return `${cachePath()}/${folder}/${name}.png`;
}

/** With a null side, that of the note that none can be made. */
export const pathOf = (subject: Subject, side: number | null) =>
  pathIn(FOLDERS.get(side ?? 0) ?? FAILURES, subject);

export function labelled(png: Uint8Array, subject: Subject): Uint8Array {
  const { uri, modified, size } = subject;
  return withTexts(png, {
    'Thumb::URI': uri,
    'Thumb::MTime': String(modified),
    'Thumb::Size': String(size),
    [STAMP]: stampOf(subject),
    Software: 'File Tree',
  });
}

/** The PNG, if it is there and shows the file as it is now. */
export async function readCached(subject: Subject, side: number | null) {
  const file = Gio.File.new_for_path(pathOf(subject, side));
  const bytes = await readWhole(file, MAX_BYTES).catch(() => null);
  const png = bytes && readPng(bytes);
  const isCurrent =
    png &&
    png.side <= 1024 &&
    parseInt(png.texts.get('Thumb::MTime') ?? '') === subject.modified &&
    Number(png.texts.get('Thumb::Size') ?? subject.size) === subject.size;
  if (!isCurrent) return null;
  const stamp = png.texts.get(STAMP);
  if (stamp !== undefined || side === null) return stamp === stampOf(subject) ? bytes : null;
  // Another app's must be younger than the file's last change of name.
  const info = await targetInfoOf(file, 'time::modified,time::modified-usec').catch(() => null);
  const made =
    info &&
    info.get_attribute_uint64('time::modified') +
      info.get_attribute_uint32('time::modified-usec') / 1e6;
  return (made ?? 0) >= subject.changed ? bytes : null;
}

/** One of that size, or of the next, which other apps often make in its place. */
export async function findCached(subject: Subject, side: number): Promise<Uint8Array | null> {
  const png = await readCached(subject, side);
  return png ?? (FOLDERS.has(side * 2) ? readCached(subject, side * 2) : null);
}
