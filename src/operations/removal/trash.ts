/**
 * The freedesktop.org Trash, used directly: GIO does not tell where it put an item, and in a
 * sandbox it goes through a portal that cannot restore.
 */
import { fileOf } from '../../files/file-list.js';
import { childOf, fileAt, idOf, parentOf, pathBelow, unescapeUri } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { idFromText } from '../../files/names.js';
import { onDisk } from '../../files/trash-items.js';
import { isIoError } from '../../platform/errors.js';
import { readText } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { TrashPlace } from '../bulk/protocol.js';
import { Trashed } from '../history/changes.js';
import { Destination } from '../drives/destination.js';
import { isOtherDevice, isTaken, lookUp, makeFile, pathOf, remove, stat } from '../disk/disk.js';
import { asideOf, rename } from '../disk/renaming.js';
import { itemUriIn, NOTE_ENDING, noteFor, noteUriOf } from './trash-format.js';
import { trashCandidatesFor, makeTrash } from './trash-places.js';
import { homeTrash } from '../../files/temporary-places.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

const DRIVE_ITEM = /^(.*)\/\.Trash(?:-\d+|\/\d+)\/files\/[^/]+/;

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

const noteOf = (item: Gio.File) => fileOf(noteUriOf(item.get_uri()));

export const readNote = (item: Gio.File) => readText(noteOf(item));

/** Removes the note of an item that has left the Trash. Does nothing for any other file. */
export async function forgetItem(item: Gio.File): Promise<void> {
  if (isTrashItem(item)) await remove(noteOf(item)).catch(() => {});
}

const mayHaveTrash = (file: Gio.File) =>
  can('trash', file) && file.has_parent(null) && !isInTrash(file);

export async function canTrash(work: JobContext, file: Gio.File): Promise<boolean> {
  if (!mayHaveTrash(file)) return false;
  const first = await trashCandidatesFor(work, file)
    .next()
    .catch(() => null);
  work.cancellable.set_error_if_cancelled();
  return first?.done === false;
}

/** Each Trash that might take the file, the best first. It makes them as it goes. */
export async function* trashPlacesFor(
  work: JobContext,
  file: Gio.File,
): AsyncGenerator<TrashPlace> {
  if (!mayHaveTrash(file)) return;
  for await (const [trash, prefix] of trashCandidatesFor(work, file)) {
    if (trash.equal(file) || trash.has_prefix(file))
      throw new Refusal(_('The Trash itself is inside it.'));
    const uri = trash.get_uri();
    const longest = await work
      .once(`made ${uri}`, async () => {
        if (!(await makeTrash(trash))) return null;
        return (await Destination.of(work, trash)).longestName();
      })
      .catch(() => null);
    work.cancellable.set_error_if_cancelled();
    // The note's name is longer than the item's, and must fit the drive too.
    if (longest) yield { trash: uri, prefix, room: longest - NOTE_ENDING.length };
  }
}

/** Making the note claims the name. Null if this Trash cannot be written to. */
async function claimName(first: Gio.File, room: number, note: string): Promise<Gio.File | null> {
  for (let item = first; ; item = asideOf(first, room)) {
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
export async function moveToTrash(work: JobContext, file: Gio.File): Promise<Trashed | null> {
  await stat(file, work.cancellable);
  for await (const { trash, prefix, room } of trashPlacesFor(work, file)) {
    const note = noteFor(prefix + idOf(file));
    const item = await claimName(fileOf(itemUriIn(trash, idOf(file), room)), room, note);
    if (!item) continue;
    try {
      await rename(file, item);
      return new Trashed(file.get_uri(), item.get_uri(), note);
    } catch (error) {
      await forgetItem(item);
      if (!isOtherDevice(error) && !isIoError(error, Gio.IOErrorEnum.NO_SPACE)) throw error;
    }
  }
  return null;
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
  const path = unescapeUri(idFromText(written));
  if (path.includes('\\x00')) return null;
  const base = place.top ?? parentOf(homeTrash());
  const origin = path.startsWith('/') ? fileAt(path) : childOf(base, path);
  // A drive is not trusted, so its notes cannot restore files to other drives.
  if (place.top && !origin.has_prefix(place.top)) return null;
  const below = pathBelow(place.item, file);
  return below ? childOf(origin, below) : origin;
}
