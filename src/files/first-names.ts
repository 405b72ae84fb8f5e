import { batchesIn, nameIn } from '../platform/files.js';
import type Gio from '../platform/gio.js';
import type { NameId } from './names.js';

/** At least `count` of a folder's names, if it has that many. */
export async function firstNames(folder: Gio.File, count: number): Promise<NameId[]> {
  const names: NameId[] = [];
  for await (const infos of batchesIn(folder, 'standard::name', null, Math.min(count, 500)))
    if (names.push(...infos.map(nameIn)) >= count) break;
  return names;
}
