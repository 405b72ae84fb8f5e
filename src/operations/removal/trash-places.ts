/** Which Trash folder may take a file: only one that the desktop's Trash lists. */

import { childOf, homeFolder, parentOf, pathBelow } from '../../files/identity.js';
import { homeTrash } from '../../files/temporary-places.js';
import type { NameId } from '../../files/names.js';
import { errorFor, isCancelled } from '../../platform/errors.js';
import { infoOf, targetInfoOf } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { knowsTrashOption } from '../../platform/versions.js';
import { lookUp, makeFolders, pathOf, remove, statTarget } from '../disk/disk.js';
import { driveOf, drives, optionsOf, type Drive } from '../drives/drives.js';
import type { JobContext } from '../jobs/job-context.js';
import { inFlatpak } from '../../platform/sandbox.js';

const STICKY = 0o1000;
const EACCES = 13;
const EROFS = 30;

const userId = () => new Gio.Credentials().get_unix_user();

/** Whether the folder is ours alone; null if it is not there. A link is never good enough. */
async function isOwnFolder(folder: Gio.File): Promise<boolean | null> {
  const entry = await lookUp(folder);
  if (entry?.kind !== 'folder') return entry && false;
  return (await infoOf(folder, 'unix::uid')).get_attribute_uint32('unix::uid') === userId();
}

async function isWritable(folder: Gio.File): Promise<boolean> {
  const info = await targetInfoOf(folder, 'access::can-write');
  return info.get_attribute_boolean('access::can-write');
}

/** The places where a drive's Trash is or may be made, in the order of preference. */
async function driveTrashes(top: Gio.File, cancellable: Gio.Cancellable): Promise<Gio.File[]> {
  const places = [childOf(top, `.Trash-${userId()}`)];
  const usable: Gio.File[] = [];
  try {
    const shared = await lookUp(childOf(top, '.Trash'), cancellable);
    if (shared?.kind === 'folder' && (shared.mode ?? 0) & STICKY)
      places.unshift(childOf(top, `.Trash/${userId()}`));
    for (const place of places)
      if ((await isOwnFolder(place)) ?? (await isWritable(parentOf(place)))) usable.push(place);
  } catch (error) {
    if (isCancelled(error)) throw error;
  }
  return usable;
}

/**
 * Whether the desktop lists the Trash of the drive that holds `file`. GIO knows, except in a sandbox,
 * whose mounts are not the desktop's, and for another mount of Home's device, which it takes for Home.
 * Rejects if the file cannot be removed at all, since GIO then says no to everything.
 */
async function isListed(drive: Drive, file: Gio.File): Promise<boolean> {
  const info = await infoOf(file, 'access::can-trash,access::can-delete,id::filesystem');
  if (!info.get_attribute_boolean('access::can-delete'))
    throw errorFor(drive.isReadOnly ? EROFS : EACCES);
  const { fileSystem } = await statTarget(homeFolder()).catch(() => ({ fileSystem: null }));
  if (!inFlatpak && info.get_attribute_string('id::filesystem') !== fileSystem)
    return info.get_attribute_boolean('access::can-trash');
  const options = await optionsOf(drive);
  if (options.includes('x-gvfs-notrash')) return false;
  // A sandbox cannot tell how new the desktop's GVfs is.
  return drive.isOrdinary || (options.includes('x-gvfs-trash') && knowsTrashOption && !inFlatpak);
}

/** The `files` folders of all that the desktop's Trash shows. */
export async function trashContents(cancellable: Gio.Cancellable): Promise<Gio.File[]> {
  const all = await drives();
  const onDrives = all
    // One mount may cover another.
    .filter((drive) => all.find(({ top }) => top.equal(drive.top)) === drive)
    // Looking into a place that is mounted on demand would mount it.
    .filter(({ type }) => type !== 'autofs')
    .map(async (drive) => {
      const listed: Gio.File[] = [];
      for (const trash of await driveTrashes(drive.top, cancellable)) {
        const files = childOf(trash, 'files');
        if (await isListed(drive, files).catch(() => false)) listed.push(files);
      }
      return listed;
    });
  return [childOf(homeTrash(), 'files'), ...(await Promise.all(onDrives)).flat()];
}

/** A Trash, and what the paths in its notes have before a file's name. */
type TrashCandidate = [trash: Gio.File, prefix: NameId];

async function homeTrashCandidate(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<TrashCandidate | null> {
  let place = homeTrash();
  while (!(await lookUp(place, cancellable).catch(() => null)) && place.has_parent(null))
    place = parentOf(place);
  const here = await statTarget(folder, cancellable);
  const there = await statTarget(place, cancellable).catch(() => null);
  if (here.fileSystem !== there?.fileSystem || !(await isWritable(place))) return null;
  return [homeTrash(), pathOf(folder).replace(/\/?$/, '/')];
}

/** Each Trash that might take a local file, the best first. */
export async function* trashCandidatesFor(
  work: JobContext,
  file: Gio.File,
): AsyncGenerator<TrashCandidate> {
  const folder = parentOf(file);
  const uri = folder.get_uri();
  const atHome = await work.once(`home bin ${uri}`, () =>
    homeTrashCandidate(folder, work.cancellable),
  );
  if (atHome) yield atHome;

  const real = await work.realFolder(folder);
  const drive = await work.once(`drive ${uri}`, () => driveOf(real));
  if (!drive || !(await isListed(drive, file))) return;
  const below = pathBelow(drive.top, real);
  for (const trash of await driveTrashes(drive.top, work.cancellable))
    yield [trash, below ? `${below}/` : ''];
}

/** False on a drive that gives every new folder to another user: the desktop would not trust it. */
export async function makeTrash(trash: Gio.File): Promise<boolean> {
  const made = await makeFolders(trash, 0o700);
  if (!trash.equal(homeTrash()) && !(await isOwnFolder(trash))) {
    for (const folder of made.reverse()) await remove(folder);
    return false;
  }
  for (const part of ['files', 'info']) await makeFolders(childOf(trash, part), 0o700);
  return true;
}
