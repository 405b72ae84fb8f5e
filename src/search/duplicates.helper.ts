/**
 * A process that reads lines, each a list of paths of files of one size, and answers each with the
 * groups of equal files among them, and the number that could not be read. A group is a list of
 * places in the line.
 */
import Gio from 'gi://Gio';

import { childOf } from '../files/identity.js';
import { cStringOf, type NameId } from '../files/names.js';
import { inputLines } from '../platform/helper-io.js';
import { Block, SystemError, withOpenFile } from '../platform/raw-file.js';

/** Most files of one size differ this early. */
const HEAD = 4096;
const ENOENT = 2;

const ours = new Block(1 << 17);
const theirs = new Block(1 << 17);
const here = Gio.File.new_for_path('.');

/** Of the current line. */
const unread = new Set<NameId>();

/** Blames a failure on this file, unless a call inside has blamed another. */
function reading<T>(path: NameId, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SystemError && error.errno !== ENOENT) unread.add(path);
    throw new Error('left out', { cause: error });
  }
}

const withFile = <T>(path: NameId, use: (descriptor: number) => T) =>
  reading(path, () => withOpenFile(cStringOf(path), use));

/** Those for which `keyOf` throws are left out. */
function groupedBy(paths: NameId[], keyOf: (path: NameId) => string): Map<string, NameId[]> {
  const groups = new Map<string, NameId[]>();
  for (const path of paths) {
    try {
      const key = keyOf(path);
      if (!groups.get(key)?.push(path)) groups.set(key, [path]);
    } catch {
      continue;
    }
  }
  return groups;
}

function headOf(path: NameId): string {
  withFile(path, (file) => ours.read(file, HEAD));
  return ours.checksum;
}

function inodeOf(path: NameId): string {
  const attributes = ['unix::device', 'unix::inode'];
  const info = childOf(here, path).query_info(
    attributes.join(),
    Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS,
    null,
  );
  return attributes.map((name) => info.get_attribute_as_string(name)).join();
}

/** Empty if they are equal. Files that differ from `leader` in the same way may still equal one another. */
function differenceOf(path: NameId, leader: NameId): string {
  return withFile(path, (file) =>
    withFile(leader, (other) => {
      for (let piece = 0; ; piece++) {
        reading(path, () => ours.read(file));
        theirs.read(other);
        if (!ours.equals(theirs)) return `${piece} ${ours.checksum}`;
        if (ours.length < ours.capacity) return '';
      }
    }),
  );
}

function* equalAmong([leader, ...others]: NameId[]): Generator<NameId[]> {
  const groups = groupedBy(others, (path) => differenceOf(path, leader));
  // If the leader cannot be read, nothing can be compared with it.
  if (groups.size === 0 || unread.has(leader)) {
    if (others.length > 1) yield* equalAmong(others);
    return;
  }
  for (const [difference, paths] of groups) {
    if (difference === '') yield [leader, ...paths];
    else if (paths.length > 1) yield* equalAmong(paths);
  }
}

function* groupsAmong(paths: NameId[]): Generator<NameId[]> {
  for (const alike of groupedBy(paths, headOf).values()) {
    if (alike.length < 2) continue;
    // Hard links are one file.
    const files = [...groupedBy(alike, inodeOf).values()].map((names) => names.sort()[0]);
    if (files.length > 1) yield* equalAmong(files);
  }
}

for (const line of inputLines()) {
  const paths = JSON.parse(line) as NameId[];
  const places = new Map(paths.map((path, at) => [path, at]));
  unread.clear();
  const groups = [...groupsAmong(paths)].map((group) => group.map((path) => places.get(path)));
  print(JSON.stringify({ groups, unread: unread.size }));
}
