/** What a transfer has put in place. After a move it has no other copy, so it must not be lost. */
import { firstNames } from '../../files/first-names.js';
import { idOf, parentOf, parentUri } from '../../files/identity.js';
import { foldedName, type NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';

/** Equal for all names that the drive may take for one. */
export const targetKey = (target: Gio.File) =>
  `${parentUri(target.get_uri())}/${foldedName(idOf(target))}`;

export class PlacedItems {
  #names = new Map<string, NameId[]>();

  add(target: Gio.File): void {
    const key = targetKey(target);
    this.#names.set(key, [...(this.#names.get(key) ?? []), idOf(target)]);
  }

  /** Names such as `x` and `X` are two items only if their folder lists both. */
  async mayInclude(target: Gio.File): Promise<boolean> {
    const placed = this.#names.get(targetKey(target));
    if (!placed) return false;
    const name = idOf(target);
    if (placed.includes(name)) return true;
    const listed = await firstNames(parentOf(target), Infinity).catch((): NameId[] => []);
    return ![name, ...placed].every((each) => listed.includes(each));
  }
}
