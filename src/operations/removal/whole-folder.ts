/** A folder that goes because all that it holds is elsewhere too. Nothing else may go with it. */
import { childOf, idOf, parentOf, pathBelow } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import { isLitter } from '../../files/litter.js';
import type { NameId } from '../../files/names.js';
import { isPathWithin, joinPath, lastName } from '../../files/paths.js';
import { Walker } from '../../files/walk/walker.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { isUnchanged, remove, type Stat } from '../disk/disk.js';
import { scan } from '../disk/manifest.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';

/** Why a folder is not known to hold only copies. */
export class Unproven extends Refusal {
  constructor(reason: 'new' | 'changed' | 'unread' | 'mount', file: Gio.File) {
    const sentences = {
      new: _('It stays, because it holds something that the search did not see: %s'),
      changed: _('It stays, because a file in it has just changed: %s'),
      unread: _('It stays, because a folder in it cannot be read: %s'),
      mount: _('It stays, because a drive is mounted in it: %s'),
    };
    super(format(sentences[reason], displayPathOf(file)));
  }
}

/** A file that has a copy, and what it was when that was proven, if it has been. */
export interface Copied {
  copy: Gio.File;
  copyEntry?: Stat;
}

/**
 * Throws an `Unproven` unless the folder holds nothing but these files, litter and folders. Gives
 * the litter and the folders, each before the folder that holds it. `place` is where the folder is
 * now, if it has been moved.
 */
export async function requireOnly(
  work: JobContext,
  folder: Gio.File,
  files: Copied[],
  place = folder,
): Promise<Gio.File[]> {
  const { cancellable } = work;
  const pacer = new Pacer(cancellable);
  const top = idOf(place);
  const named = (path: NameId) =>
    path === top ? folder : childOf(folder, path.slice(top.length + 1));
  const { stops } = await Walker.at(parentOf(place), 'mount', cancellable);
  const mount = stops.find((path) => isPathWithin(path, top));
  if (mount) throw new Unproven('mount', named(mount));

  const known = new Map<NameId, Copied>();
  await pacer.each(files.length, (at) =>
    known.set(joinPath(top, pathBelow(folder, files[at].copy) ?? ''), files[at]),
  );
  const rest: Gio.File[] = [];
  for (const [path, entry] of await scan(parentOf(place), [top], cancellable)) {
    if (pacer.due) await pacer.rest();
    const file = known.get(path);
    if (entry.unreadable) throw new Unproven('unread', named(path));
    if (file?.copyEntry && !isUnchanged(file.copyEntry, entry))
      throw new Unproven('changed', named(path));
    if (file) continue;
    const isWorthless =
      entry.kind === 'folder' || (entry.kind === 'file' && isLitter(lastName(path)));
    if (!isWorthless) throw new Unproven('new', named(path));
    rest.push(named(path));
  }
  return rest.reverse();
}

/** For when its files have gone. It goes name by name, so that a file that comes meanwhile stops it. */
export async function removeRemains(work: JobContext, folder: Gio.File): Promise<void> {
  for (const file of await requireOnly(work, folder, [])) await remove(file, work.cancellable);
}
