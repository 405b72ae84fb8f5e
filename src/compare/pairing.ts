/** Which name in one folder stands for which in the other. */
import { foldedName, textOf, type NameId } from '../files/names.js';

/** Null where a side has no such entry. */
export type NamePair = [NameId | null, NameId | null];

/**
 * Equal names are paired first, then those that differ only in Unicode form, and last those that
 * a drive takes for one. `answersTo` tells whether a side finds a file under a name it does not list.
 */
export function pairNames(
  left: NameId[],
  right: NameId[],
  answersTo: (side: number, name: NameId) => boolean,
): NamePair[] {
  const unpairedRight = new Set(right);
  const pairs: NamePair[] = left.map((name) => [name, unpairedRight.delete(name) ? name : null]);

  function pairBy(keyOf: (name: NameId) => string, agree: (a: NameId, b: NameId) => boolean) {
    if (unpairedRight.size === 0) return;
    const candidates = new Map([...unpairedRight].map((name) => [keyOf(name), name]));
    for (const pair of pairs) {
      const [name, partner] = pair;
      if (name === null || partner !== null) continue;
      const other = candidates.get(keyOf(name));
      if (other !== undefined && agree(name, other) && unpairedRight.delete(other)) pair[1] = other;
    }
  }
  // Bytes that are not UTF-8 all read as one character, though they differ.
  const isText = (name: NameId) => !textOf(name).includes('\ufffd');
  pairBy(
    (name) => textOf(name).normalize(),
    (a, b) => isText(a) && isText(b),
  );
  pairBy(foldedName, (a, b) => answersTo(1, a) || answersTo(0, b));
  return pairs.concat([...unpairedRight].map((name) => [null, name]));
}
