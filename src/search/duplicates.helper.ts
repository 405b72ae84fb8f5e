/**
 * A process that reads lines, each a list of paths of files of one size, and answers each with the
 * groups of equal files among them, and the number that could not be read. A group is a list of
 * places in the line.
 */
import Gio from 'gi://Gio';

import { direct, firstDifference, newBlock } from '../files/contents.js';
import { childOf } from '../files/identity.js';
import { cStringOf, idFromBytes, type NameId } from '../files/names.js';
import { inputLines, runToEnd } from '../platform/helper-io.js';
import { Block, SystemError, withOpenFile } from '../platform/raw-file.js';

const ENOENT = 2;
/** Most files of one size differ this early. */
const head = new Block(4096);
const ours = newBlock();
const theirs = newBlock();
const here = Gio.File.new_for_path('.');
/** Of the current line. */
const unread = new Set<NameId>();

/** Those for which `keyOf` fails are left out. */
async function groupedBy(paths: NameId[], keyOf: (path: NameId) => string | Promise<string>) {
  const groups = new Map<string, NameId[]>();
  for (const path of paths) {
    try {
      const key = await keyOf(path);
      if (!groups.get(key)?.push(path)) groups.set(key, [path]);
    } catch (error) {
      if (error instanceof SystemError && error.path && error.errno !== ENOENT)
        unread.add(idFromBytes(error.path.subarray(0, -1)));
    }
  }
  return groups;
}

const headOf = (path: NameId) => withOpenFile(cStringOf(path), (file) => file.read(head).checksum);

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
async function differenceOf(path: NameId, leader: NameId): Promise<string> {
  const found = await firstDifference(direct(path, ours), direct(leader, theirs));
  return found ? `${found.number} ${found.piece.checksum}` : '';
}

async function addEqual([leader, ...others]: NameId[], found: NameId[][]): Promise<void> {
  if (others.length === 0) return;
  const groups = await groupedBy(others, (path) => differenceOf(path, leader));
  // If the leader cannot be read, nothing can be compared with it.
  if (groups.size === 0 || unread.has(leader)) return addEqual(others, found);
  for (const [difference, paths] of groups) {
    if (difference === '') found.push([leader, ...paths]);
    else await addEqual(paths, found);
  }
}

runToEnd(async () => {
  for (const line of inputLines()) {
    const paths = JSON.parse(line) as NameId[];
    const found: NameId[][] = [];
    unread.clear();
    for (const alike of (await groupedBy(paths, headOf)).values()) {
      if (alike.length < 2) continue;
      // Hard links are one file.
      const files = [...(await groupedBy(alike, inodeOf)).values()].map((names) => names.sort()[0]);
      await addEqual(files, found);
    }
    const places = new Map(paths.map((path, at) => [path, at]));
    const groups = found.map((group) => group.map((path) => places.get(path)));
    print(JSON.stringify({ groups, unread: unread.size }));
  }
});
