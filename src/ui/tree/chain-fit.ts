/** Which parts of a chain are written out when its row is too narrow for all. */

/** Parts that share one label. Unless it `isNamed`, that is an ellipsis. */
export interface Stretch {
  first: number;
  last: number;
  isNamed: boolean;
}

function stretchesOf(count: number, named: Set<number>): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = 0; at < count; at++) {
    const before = stretches.at(-1);
    if (before && !before.isNamed && !named.has(at)) before.last = at;
    else stretches.push({ first: at, last: at, isNamed: named.has(at) });
  }
  return stretches;
}

/** The `needed` parts are named whatever the room; then the first, and others from the end. */
export function fitChain(
  widths: number[],
  ellipsisWidth: number,
  room: number,
  needed: number[],
): Stretch[] {
  const all = [...widths.keys()];
  const fits = (named: Set<number>) =>
    stretchesOf(widths.length, named).reduce(
      (sum, { first, isNamed }) => sum + (isNamed ? widths[first] : ellipsisWidth),
      0,
    ) <= room;
  if (fits(new Set(all))) return stretchesOf(widths.length, new Set(all));
  const named = new Set(needed);
  if (fits(new Set([...named, 0]))) named.add(0);
  for (const at of all.reverse()) {
    if (!named.has(at) && !fits(new Set([...named, at]))) break;
    named.add(at);
  }
  return stretchesOf(widths.length, named);
}
