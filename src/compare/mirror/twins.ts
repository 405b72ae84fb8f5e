/**
 * A share can show one file on both sides without saying so. Such a file has one name, size and
 * date on both, so those that do are noted, and the job tries them out before anything goes.
 */
import type { NameId } from '../../files/names.js';
import { joinPath, lastName } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { addTo } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import type { Item } from './differ.js';
import { parseLine, type Entry } from './folder-lines.js';
import type { Listing } from './listing.js';

const keyOf = (name: NameId, { size, modified }: Entry) =>
  `${name}/${size} ${Math.floor(modified / 1e6)}`;

export async function addTwins(
  items: Item[],
  source: Listing,
  cancellable: Gio.Cancellable,
): Promise<void> {
  const losing = items.filter(({ old }) => old.size > 0);
  if (losing.length === 0) return;
  const pacer = new Pacer(cancellable);
  const inSource = new Map<string, NameId[]>();
  for (const { path, lines } of source.folders.values()) {
    await pacer.each(lines.length, (at) => {
      const [name, entry] = parseLine(lines[at]);
      if (entry.kind === 'file') addTo(inSource, keyOf(name, entry), joinPath(path, name));
    });
  }
  for (const item of losing) {
    for (const [path, entry] of item.old) {
      if (pacer.due) await pacer.rest();
      const twins = entry.kind === 'file' && inSource.get(keyOf(lastName(path), entry));
      if (twins) item.twins.push([path, twins]);
    }
  }
}
