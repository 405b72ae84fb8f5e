/** Makes the bulk helper's tasks. What holds for one item of a folder holds for its siblings. */
import { fileOf } from '../../files/file-list.js';
import { isBelow, parentUri } from '../../files/identity.js';
import { isCancelled } from '../../platform/errors.js';
import { inParallel } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { isTrashItem, trashPlacesFor } from '../removal/trash.js';
import type { DeleteTask, TrashPlace, TrashTask } from './protocol.js';

const isLocalUri = (uri: string) => uri.startsWith('file://');

/** One of the files for each folder that they are in, by the URI of that folder. */
const samplesOf = (files: string[]) => new Map(files.map((file) => [parentUri(file), file]));

async function bestPlaceFor(work: JobContext, file: string): Promise<TrashPlace | null> {
  try {
    for await (const place of trashPlacesFor(work, fileOf(file))) return place;
  } catch (error) {
    if (isCancelled(error)) throw error;
  }
  return null;
}

export async function trashTasks(work: JobContext, files: string[]): Promise<(TrashTask | null)[]> {
  const places = new Map<string, TrashPlace | null>();
  await inParallel([...samplesOf(files)], async ([folder, file]) => {
    places.set(folder, await work.once(`trash for ${folder}`, () => bestPlaceFor(work, file)));
  });
  return files.map((file) => {
    const place = places.get(parentUri(file));
    if (!place || place.trash === file || isBelow(place.trash, file)) return null;
    return { kind: 'trash', file, ...place };
  });
}

export function deleteTasks(files: string[], pausedAt: number | null): (DeleteTask | null)[] {
  const holdsTrashItems = new Map<string, boolean>();
  for (const [folder, file] of samplesOf(files))
    holdsTrashItems.set(folder, file.includes('Trash') && isTrashItem(fileOf(file)));
  return files.map((file) => {
    if (!isLocalUri(file)) return null;
    const isTrashItem = holdsTrashItems.get(parentUri(file)) ?? false;
    return { kind: 'delete', file, isTrashItem, pausedAt };
  });
}
