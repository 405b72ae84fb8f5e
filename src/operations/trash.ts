/**
 * The freedesktop.org Trash, used directly: GIO does not tell where it put an item, and in a
 * sandbox it goes through a portal that cannot restore.
 */
import GLib from 'gi://GLib';

import { childOf, fileAt, homeFolder, idOf, isTrash, pathBelow } from '../files/identity.js';
import { bytesOf, idFromBytes, idFromText, type NameId } from '../files/names.js';
import { isCancelled, isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { inFlatpak } from '../platform/sandbox.js';
import type { Change } from './changes.js';
import { isLocal, isOtherDevice, isTaken, lookUp, makeFile, makeFolders } from './disk.js';
import { parentOf, pathOf, PRIORITY, remove, stat, statTarget } from './disk.js';
import { drives } from './drives.js';
import { shortened } from './naming.js';
import { asideOf, rename } from './renaming.js';
import { readText } from './staging.js';
import { Refusal } from './types.js';
import type { Work } from './work.js';

export type Trashed = Extract<Change, { kind: 'trashed' }>;

const DRIVE_ITEM = /^(.*)\/\.Trash(?:-\d+|\/\d+)\/files\/[^/]+/;
const STICKY = 0o1000;

const userId = () => new Gio.Credentials().get_unix_user();

function homeTrash(): Gio.File {
  // A sandbox has a data folder of its own, but the Trash is the desktop's.
  const data = inFlatpak ? GLib.getenv('HOST_XDG_DATA_HOME') : GLib.get_user_data_dir();
  if (!data?.startsWith('/')) return childOf(homeFolder(), '.local/share/Trash');
  return childOf(Gio.File.new_for_path(data), 'Trash');
}

/** The trashed item that `file` is or lies in, and the folder that its note's path starts from. */
function locate(file: Gio.File): { item: Gio.File; top: Gio.File | null } | null {
  if (!file.get_uri().includes('Trash')) return null;
  const files = childOf(homeTrash(), 'files');
  const below = pathBelow(files, file);
  if (below) return { item: childOf(files, below.split('/')[0]), top: null };
  const found = DRIVE_ITEM.exec(pathOf(file));
  return found && { item: fileAt(found[0]), top: fileAt(found[1] || '/') };
}

export const isInTrash = (file: Gio.File) => locate(file) !== null;
export const isTrashItem = (file: Gio.File) => locate(file)?.item.equal(file) ?? false;

const noteOf = (item: Gio.File) =>
  childOf(parentOf(parentOf(item)), `info/${idOf(item)}.trashinfo`);

export const readNote = (item: Gio.File) => readText(noteOf(item));

/** Removes the note of an item that has left the Trash. Does nothing for any other file. */
export async function forgetItem(item: Gio.File): Promise<void> {
  if (isTrashItem(item)) await remove(noteOf(item)).catch(() => {});
}

/** Whether the folder is ours alone; null if it is not there. A link is never good enough. */
async function isOwnFolder(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<boolean | null> {
  const entry = await lookUp(folder, cancellable);
  if (entry?.kind !== 'folder') return entry && false;
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  const info = await folder.query_info_async('unix::uid', flags, PRIORITY, cancellable);
  return info.get_attribute_uint32('unix::uid') === userId();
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
      if ((await isOwnFolder(place, cancellable)) ?? (await isWritable(parentOf(place))))
        usable.push(place);
  } catch (error) {
    if (isCancelled(error)) throw error;
  }
  return usable;
}

async function isWritable(folder: Gio.File): Promise<boolean> {
  const flags = Gio.FileQueryInfoFlags.NONE;
  const info = await folder.query_info_async('access::can-write', flags, PRIORITY, null);
  return info.get_attribute_boolean('access::can-write');
}

/** Every Trash of this user, whether it exists yet or not. */
export async function trashFolders(cancellable: Gio.Cancellable): Promise<Gio.File[]> {
  const tops = (await drives()).filter(({ hasTrash }) => hasTrash);
  const onDrives = await Promise.all(tops.map(({ top }) => driveTrashes(top, cancellable)));
  return [homeTrash(), ...onDrives.flat()];
}

/** A Trash, and what the paths in its notes have before a file's name. */
type Bin = [trash: Gio.File, prefix: NameId];

async function findBins(work: Work, folder: Gio.File): Promise<Bin[]> {
  const { cancellable } = work;
  const bins: Bin[] = [];
  let home = homeTrash();
  while (!(await lookUp(home, cancellable).catch(() => null)) && home.has_parent(null))
    home = parentOf(home);
  const here = await statTarget(folder, cancellable);
  const there = await statTarget(home, cancellable).catch(() => null);
  if (here.fileSystem === there?.fileSystem && (await isWritable(home)))
    bins.push([homeTrash(), pathOf(folder).replace(/\/?$/, '/')]);

  const real = await work.realFolder(folder);
  const drive = (await drives()).find(({ top }) => real.equal(top) || real.has_prefix(top));
  if (!drive?.hasTrash) return bins;
  const below = pathBelow(drive.top, real);
  for (const trash of await driveTrashes(drive.top, cancellable))
    bins.push([trash, below ? `${below}/` : '']);
  return bins;
}

/** Each Trash that might take the file, the best first. */
async function binsFor(work: Work, file: Gio.File): Promise<Bin[]> {
  const folder = file.get_parent();
  if (!folder || !isLocal(file) || isInTrash(file)) return [];
  return work.once(`bins ${folder.get_uri()}`, () => findBins(work, folder));
}

export async function canTrash(work: Work, file: Gio.File): Promise<boolean> {
  return (await binsFor(work, file)).length > 0;
}

function noteFor(path: NameId): string {
  const escaped = [...bytesOf(path)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w./~-]/.test(character) ? character : `%${byte.toString(16).padStart(2, '0')}`;
  });
  const date = GLib.DateTime.new_now_local().format('%Y-%m-%dT%H:%M:%S');
  return `[Trash Info]\nPath=${escaped.join('')}\nDeletionDate=${date}\n`;
}

async function makeTrash(trash: Gio.File): Promise<void> {
  for (const part of ['files', 'info']) await makeFolders(childOf(trash, part), 0o700);
}

/** Making the note claims the name. Null if this Trash cannot be written to. */
async function claimName(trash: Gio.File, name: NameId, note: string): Promise<Gio.File | null> {
  const first = childOf(trash, `files/${shortened(name, 240)}`);
  for (let item = first; ; item = asideOf(first)) {
    try {
      if (await lookUp(item)) continue;
      await makeFile(noteOf(item), note);
      return item;
    } catch (error) {
      if (!isTaken(error)) return null;
    }
  }
}

/** Null if no Trash can take it; the file is then where it was. */
export async function moveToTrash(work: Work, file: Gio.File): Promise<Trashed | null> {
  await stat(file, work.cancellable);
  for (const [trash, prefix] of await binsFor(work, file)) {
    if (trash.equal(file) || trash.has_prefix(file))
      throw new Refusal(_('The Trash itself is inside it.'));
    const note = noteFor(prefix + idOf(file));
    const item = await work
      .once(`made ${trash.get_uri()}`, () => makeTrash(trash))
      .then(
        () => claimName(trash, idOf(file), note),
        () => null,
      );
    if (!item) continue;
    try {
      await rename(file, item);
      return { kind: 'trashed', file, item, note };
    } catch (error) {
      await forgetItem(item);
      if (!isOtherDevice(error) && !isIoError(error, Gio.IOErrorEnum.NO_SPACE)) throw error;
    }
  }
  return null;
}

/** The file on disk behind one in `trash:///`. Any other file is given back. */
export async function onDisk(file: Gio.File, cancellable: Gio.Cancellable | null) {
  if (!isTrash(file) || !file.has_parent(null)) return file;
  let item = file;
  while (parentOf(item).has_parent(null)) item = parentOf(item);
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  const info = await item.query_info_async('standard::target-uri', flags, PRIORITY, cancellable);
  const uri = info.get_attribute_string('standard::target-uri');
  if (!uri) throw new Refusal(_('It is no longer in the Trash.'));
  const below = pathBelow(item, file);
  return below ? childOf(Gio.File.new_for_uri(uri), below) : Gio.File.new_for_uri(uri);
}

/** Where a trashed item, or a file inside one, came from. Null if that is not on record. */
export async function originalLocation(
  trashed: Gio.File,
  cancellable: Gio.Cancellable | null = null,
): Promise<Gio.File | null> {
  const file = await onDisk(trashed, cancellable);
  const place = locate(file);
  if (!place) return null;
  const note = await stat(noteOf(place.item), cancellable).catch(() => null);
  if (note?.kind !== 'file' || note.size > 1 << 16) return null;
  const written = /^Path=(.+)$/m.exec(await readNote(place.item))?.[1];
  if (!written) return null;
  const path = idFromText(written).replace(/%([0-9a-f]{2})/gi, (_found, hex: string) =>
    idFromBytes([parseInt(hex, 16)]),
  );
  if (path.includes('\\x00')) return null;
  const base = place.top ?? parentOf(homeTrash());
  const origin = path.startsWith('/') ? fileAt(path) : childOf(base, path);
  // A drive may be a stranger's: its notes cannot send files to other drives.
  if (place.top && !origin.has_prefix(place.top)) return null;
  const below = pathBelow(place.item, file);
  return below ? childOf(origin, below) : origin;
}
