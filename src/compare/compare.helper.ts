/** A process that walks two folders side by side, and reports where they differ. It follows no links. */
import Gio from 'gi://Gio';
import System from 'system';

import { direct, firstDifference, newBlock, streamed } from '../files/contents.js';
import { childOf, localPathOf } from '../files/identity.js';
import { cStringOf, foldedName, type NameId } from '../files/names.js';
import { depthOf, joinPath, parentPath, pathsDownTo } from '../files/paths.js';
import { isSameEntry, realPathIn } from '../files/real-path.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import { causeOf, Explanation, isIoError } from '../platform/errors.js';
import { nameIn } from '../platform/files.js';
import { inputLines, runToEnd, writeJson } from '../platform/helper-io.js';
import { SystemError, withOpenFile } from '../platform/raw-file.js';
import { shiftBetween, ShiftedFiles } from './dates.js';
import { pairNames } from './pairing.js';
import type { Difference, ReadReport, ReadRequest, Request, Side } from './protocol.js';

const ATTRIBUTES =
  'standard::name,standard::type,standard::size,standard::symlink-target,time::modified,time::modified-usec';
const { NOFOLLOW_SYMLINKS } = Gio.FileQueryInfoFlags;
const { DIRECTORY, REGULAR } = Gio.FileType;
const EAGAIN = 11;
const EACCES = 13;
const REPORT_INTERVAL = 200;
/** The collector cannot see what GIO's objects weigh. */
const OBJECTS_PER_COLLECTION = 20_000;

type Info = Gio.FileInfo | null;
type Paths = Difference['paths'];

const request = JSON.parse([...inputLines()][0]) as Request & Partial<ReadRequest>;
const { pairs, mounts = [], paths: asked = [], silent, causes } = request;
const roots = request.roots.map((uri) => Gio.File.new_for_uri(uri));
const rootPaths = roots.map(localPathOf);
const mountPoints = new Set(mounts.map(({ path }) => path));
/** What was asked for, and the folders on the way to that, by their folded paths. */
const wanted = new Set(asked.map(foldedName));
const onTheWay = new Set([...wanted].flatMap(pathsDownTo));
const ours = newBlock();
const theirs = newBlock();
const shifted = new ShiftedFiles<{ paths: Paths; infos: Info[] }>();
/** The names of the files that were not read, by their folders. */
const trusted = new Map<NameId, NameId[]>();
let unshifted = 0;
let compared = 0;
let reportedAt = 0;
let garbage = 0;

const fileAt = (side: number, path: NameId) => (path ? childOf(roots[side], path) : roots[side]);
const filesAt = (paths: Paths) => paths.map((path, side) => fileAt(side, path));
const typeOf = (info: Gio.FileInfo) => info.get_attribute_uint32('standard::type');

function countGarbage(weight: number): void {
  if ((garbage += weight) < OBJECTS_PER_COLLECTION) return;
  garbage = 0;
  System.gc();
}

function isReportDue(): boolean {
  const isDue = Date.now() - reportedAt > REPORT_INTERVAL;
  if (isDue) reportedAt = Date.now();
  return isDue;
}

function list(folder: Gio.File, attributes: string): Map<NameId, Gio.FileInfo> {
  const listing = folder.enumerate_children(attributes, NOFOLLOW_SYMLINKS, null);
  const infos = new Map<NameId, Gio.FileInfo>();
  try {
    for (let info; (info = listing.next_file(null));) infos.set(nameIn(info), info);
    const path = localPathOf(folder);
    // A listing that lacks files would make the two sides look more alike than they are.
    if (path && withOpenFile(cStringOf(path), (file) => file.countNames()) !== infos.size)
      throw new SystemError(EAGAIN);
    return infos;
  } finally {
    listing.close(null);
  }
}

function lookUp(file: Gio.File): Info {
  try {
    return file.query_info(ATTRIBUTES, NOFOLLOW_SYMLINKS, null);
  } catch (error) {
    if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND, Gio.IOErrorEnum.NOT_DIRECTORY)) return null;
    throw error;
  }
}

function trust(path: NameId): void {
  const folder = parentPath(path);
  const names = trusted.get(folder) ?? [];
  trusted.set(folder, names);
  names.push(path.slice(folder ? folder.length + 1 : 0));
}

const dateOf = (info: Gio.FileInfo) =>
  info.get_attribute_uint64('time::modified') * 1e6 +
  info.get_attribute_uint32('time::modified-usec');

async function haveEqualBytes(files: Gio.File[]): Promise<boolean> {
  const [one, other] = files.map(localPathOf);
  if (one && other) return !(await firstDifference(direct(one, ours), direct(other, theirs)));
  return !(await firstDifference(streamed(files[0], null), streamed(files[1], null)));
}

/** Files whose dates are a time zone apart pass for now, and are settled at the end. */
async function areEqual(paths: Paths, a: Gio.FileInfo, b: Gio.FileInfo): Promise<boolean> {
  const agree = (name: string) =>
    a.get_attribute_as_string(name) === b.get_attribute_as_string(name);
  // So it is in a folder that may be listed but not entered.
  if (
    ![a, b].every(
      (info) => info.has_attribute('time::modified') || info.has_attribute('standard::size'),
    )
  )
    throw new SystemError(EACCES);
  if (!agree('standard::type')) return false;
  if (typeOf(a) !== REGULAR) return agree('standard::symlink-target');
  const shift = request.isQuick ? shiftBetween(dateOf(a), dateOf(b)) : null;
  if (!agree('standard::size')) {
    if (shift) shifted.refute(shift);
    return false;
  }
  if (shift === null) return haveEqualBytes(filesAt(paths));
  if (shift !== 0) shifted.add(shift, { paths, infos: [a, b] });
  else {
    unshifted++;
    trust(paths[0]);
  }
  return true;
}

/** With the roots' links resolved, only a mount can lead the two sides to one item. */
function isOneItem(paths: Paths): boolean {
  const [left, right] = paths.map((path, side) => {
    const root = rootPaths[side];
    return root === null ? null : joinPath(root, path);
  });
  if (left === null || right === null) return false;
  if (!mountPoints.has(left) && !mountPoints.has(right)) return false;
  return isSameEntry(realPathIn(mounts, left), realPathIn(mounts, right));
}

function report(paths: Paths, [a, b]: Info[], cause: Partial<Difference> = {}): void {
  const sideOf = (info: Info): Side | null =>
    info && {
      isFolder: typeOf(info) === DIRECTORY,
      modified: info.get_attribute_uint64('time::modified'),
    };
  const difference: Difference = { paths, sides: [sideOf(a), sideOf(b)], ...cause };
  writeJson({ compared, difference });
}

/** Unless `isWhole`, it compares only what leads to the paths that were asked for. */
async function compareInside(folders: Paths, isWhole: boolean): Promise<void> {
  if (depthOf(folders[0]) >= MAX_DEPTH) throw new Explanation(causes.tooDeep);
  const holdsSilent = folders.some((folder, side) =>
    silent[side].some((path) => parentPath(path) === folder),
  );
  // A listing of names and types touches no entry.
  const hasDetails = isWhole && !holdsSilent;
  const listings = folders.map((folder, side) =>
    list(fileAt(side, folder), hasDetails ? ATTRIBUTES : 'standard::name,standard::type'),
  );
  const [left, right] = listings.map((listing) => [...listing.keys()]);
  const answersTo = (side: number, name: NameId) =>
    !holdsSilent && lookUp(fileAt(side, joinPath(folders[side], name))) !== null;

  for (const names of pairNames(left, right, answersTo)) {
    const pathOn = (side: number) => joinPath(folders[side], names[side] ?? names[1 - side] ?? '');
    const paths: Paths = [pathOn(0), pathOn(1)];
    if (!isWhole && !onTheWay.has(foldedName(paths[0]))) continue;
    const listed = names.map((name, side) => (name ? (listings[side].get(name) ?? null) : null));
    try {
      if (paths.some((path, side) => silent[side].includes(path)))
        throw new Explanation(causes.silent);
      const infos = listed.map((info, side) =>
        hasDetails || !info ? info : lookUp(fileAt(side, paths[side])),
      );
      await compare(paths, infos, isWhole || wanted.has(foldedName(paths[0])));
    } catch (error) {
      report(paths, listed, { problem: causeOf(error) });
    }
  }
}

async function compare(paths: Paths, infos: Info[], isWhole: boolean): Promise<void> {
  const [a, b] = infos;
  if (!a && !b) return;
  compared++;
  countGarbage(4);
  if (isReportDue()) writeJson({ compared });
  if (!a || !b) report(paths, infos);
  else if (isOneItem(paths)) report(paths, infos, { isOneItem: true });
  else if (typeOf(a) === DIRECTORY && typeOf(b) === DIRECTORY) await compareInside(paths, isWhole);
  else if (!(await areEqual(paths, a, b))) report(paths, infos);
}

async function readShifted(files: { paths: Paths; infos: Info[] }[]): Promise<boolean> {
  let areAllEqual = true;
  for (const { paths, infos } of files) {
    try {
      if (await haveEqualBytes(filesAt(paths))) continue;
      report(paths, infos);
    } catch (error) {
      report(paths, infos, { problem: causeOf(error) });
    }
    areAllEqual = false;
  }
  return areAllEqual;
}

async function compareAll(): Promise<void> {
  await compareInside(['', ''], wanted.has('')).catch((error: unknown) =>
    report(['', ''], [null, null], { problem: causeOf(error) }),
  );
  const { shift, files } = await shifted.settle(unshifted, readShifted);
  for (const { paths } of files) trust(paths[0]);
  writeJson({ compared, trusted: [...trusted], shift });
}

async function readPairs(pairs: Paths[]): Promise<void> {
  for (const [at, paths] of pairs.entries()) {
    countGarbage(4);
    const [first, second] = filesAt(paths);
    const answer: ReadReport = { read: at + 1 };
    try {
      answer.differs = await haveEqualBytes([first, second]).then(
        (areEqual) => !areEqual,
        () => haveEqualBytes([first, first]).then(() => true),
      );
    } catch (error) {
      answer.problem = causeOf(error);
    }
    if (answer.differs !== false || isReportDue()) writeJson(answer);
  }
}

runToEnd(() => (pairs ? readPairs(pairs) : compareAll()));
