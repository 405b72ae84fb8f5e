/** Where starred and recent files are after one of our jobs. */
import { fileOf } from '../files/file-list.js';
import { foldersAbove } from '../files/identity.js';
import { relocator } from '../files/relocation.js';
import { withoutAdmin } from '../files/special-places.js';
import type { Move } from '../files/watcher.js';
import { isIoError } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';

export interface Aftermath {
  moved: Move[];
  /** Those of them that have left something behind. */
  movedInPart: Move[];
  /** For good. What goes to the Trash may come back, so it keeps its star. */
  deleted: { uris: string[] };
}

const isAtOrBelow = (uri: string, tops: Set<string>) =>
  [uri, ...foldersAbove(uri)].some((each) => tops.has(each));

const isGone = (uri: string) =>
  infoOf(fileOf(uri), 'standard::type').then(
    () => false,
    (error: unknown) => isIoError(error, Gio.IOErrorEnum.NOT_FOUND),
  );

/** Gives the new URI of each of these that has moved, and null for each that was deleted. */
export async function placesAfter(
  uris: string[],
  { moved, movedInPart, deleted }: Aftermath,
): Promise<Map<string, string | null>> {
  const places = new Map<string, string | null>();
  if (uris.length === 0) return places;
  const moves: Move[] = [];
  const plain = (file: Gio.File) =>
    file.has_uri_scheme('admin') ? fileOf(withoutAdmin(file.get_uri())) : file;
  const pacer = new Pacer();
  await pacer.each(moved.length, (at) =>
    moves.push({ from: plain(moved[at].from), to: plain(moved[at].to) }),
  );
  const placeOf = relocator(moves);
  const split = new Set(movedInPart.map(({ from }) => withoutAdmin(from.get_uri())));
  const destroyed = new Set(deleted.uris.map(withoutAdmin));
  for (const uri of uris) {
    if (pacer.due) await pacer.rest();
    const place = placeOf(uri);
    if (place === uri) {
      if (isAtOrBelow(uri, destroyed) && (await isGone(uri))) places.set(uri, null);
    } else if (!isAtOrBelow(uri, split) || (await isGone(uri))) {
      places.set(uri, place);
    }
  }
  return places;
}
