/** How far in the rows on screen stand. Two rows of different depths never stand in one line. */

/** Pixels per level, the usual one first. tree.css has a rule for the guides of each. */
const STEPS = [16, 12, 8, 6, 4, 2, 1];
export const USUAL_STEP = STEPS[0];
/** Steps get narrower than this only when the levels on screen need it. */
const CLEAR_STEP = 6;
/** Names keep this many pixels, but indentation may always take its share of a narrow column. */
const NAME_ROOM = 200;
const SHARE = 0.4;
/** More than one, so that a row never looks like the child of one that is several levels up. */
const STEPS_PER_GAP = 2;

export class Indentation {
  readonly step: number;
  /** The number of steps for each depth on screen. */
  #steps = new Map<number, number>();

  /** `depths` are those of the rows on screen, and `width` is that of the name column. */
  constructor(depths: number[], width: number) {
    const room = Math.max(width - NAME_ROOM, width * SHARE);
    const ascending = [...new Set(depths)].sort((a, b) => a - b);
    // In a very deep tree, the levels that have no row on screen give up most of their room.
    const isTooDeep = (ascending.at(-1) ?? 0) * CLEAR_STEP > room;
    const longestGap = isTooDeep ? STEPS_PER_GAP : Infinity;
    let previous = 0;
    let count = 0;
    for (const depth of ascending) {
      count += Math.min(depth - previous, longestGap);
      this.#steps.set(depth, count);
      previous = depth;
    }
    this.step = STEPS.find((step) => step * count <= room) ?? 1;
  }

  /** In pixels. */
  of(depth: number): number {
    return (this.#steps.get(depth) ?? 0) * this.step;
  }
}
