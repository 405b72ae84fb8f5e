/** When photos and videos were taken. Another process reads them. */
import type Gio from '../../platform/gio.js';
import { askHelper } from '../../platform/helpers.js';
import { mayHaveDateTaken } from '../kinds.js';

/** In seconds since 1970, for each URI. Null for a file that does not say. */
export async function readDatesTaken(
  uris: string[],
  cancellable: Gio.Cancellable,
): Promise<(number | null)[]> {
  const dates = uris.map((): number | null => null);
  const places = [...uris.keys()].filter((at) => mayHaveDateTaken(uris[at]));
  // A file that ends the helper is passed over.
  for (let next = 0; next < places.length; next++) {
    const rest = places.slice(next).map((at) => uris[at]);
    await askHelper<number | null>('dates', rest, { cancellable, seconds: 300 }, (taken) => {
      dates[places[next++]] = taken;
    });
  }
  return dates;
}
