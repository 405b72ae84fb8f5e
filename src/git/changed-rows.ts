/** The rows that show a list of changes. Only the disk can say which of those files are gone. */
import { childOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { pathsDownTo } from '../files/paths.js';
import { isIoError } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import type { MatchPath } from '../tree/match-set.js';
import type { ChangedFile } from './service.js';

type Found = 'folder' | 'file' | 'nothing';

async function lookAt(file: Gio.File, cancellable: Gio.Cancellable): Promise<Found> {
  try {
    const info = await infoOf(file, 'standard::type', cancellable);
    const type = info.get_attribute_uint32('standard::type');
    return type === Gio.FileType.DIRECTORY ? 'folder' : 'file';
  } catch (error) {
    cancellable.set_error_if_cancelled();
    return isIoError(error, Gio.IOErrorEnum.NOT_FOUND) ? 'nothing' : 'file';
  }
}

/**
 * Gives a row for each change, and those of the deleted folders around them. A deleted file gets
 * none if a folder has taken its place, or a file that of its folder.
 */
export async function rowsFor(
  root: Gio.File,
  changes: ChangedFile[],
  cancellable: Gio.Cancellable,
): Promise<{ files: MatchPath[]; goneFolders: MatchPath[] }> {
  const seen = new Map<NameId, Found>();

  /** Null if a file is in the way. */
  async function find(path: NameId): Promise<Found | null> {
    let found: Found = 'folder';
    for (const step of pathsDownTo(path)) {
      if (found === 'file') return null;
      if (found === 'folder')
        found = seen.get(step) ?? (await lookAt(childOf(root, step), cancellable));
      seen.set(step, found);
    }
    return found;
  }

  const files: MatchPath[] = [];
  for (const { path, status, isFolder } of changes) {
    const mayBeGone = status === 'deleted' || status === 'conflicted';
    const found = mayBeGone ? await find(path) : isFolder ? 'folder' : 'file';
    if (found === 'nothing') files.push({ path, isFolder: false, isGone: true });
    else if (found === 'file' || (found && isFolder))
      files.push({ path, isFolder: found === 'folder' });
  }
  const paths = new Set(files.map(({ path }) => path));
  const goneFolders = [...seen]
    .filter(([path, found]) => found === 'nothing' && !paths.has(path))
    .map(([path]) => ({ path, isFolder: true, isGone: true }));
  return { files, goneFolders };
}
