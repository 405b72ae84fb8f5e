/** The rows that show a comparison. Each has one opposite it, which may be a placeholder. */
import type { Comparison } from '../../compare/comparison.js';
import type { Difference } from '../../compare/protocol.js';
import { childOf } from '../../files/identity.js';
import { idFromText, type NameId } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import type { MatchPath } from '../../tree/match-set.js';

const ZERO_WIDTH_SPACE = idFromText('\u200b');

export interface RowPair {
  paths: [NameId, NameId];
  isFolder: boolean;
  /** The side whose row is a placeholder, if any. */
  lacking: number | null;
  difference: Difference;
}

export class RowPairs {
  readonly differences: Difference[];
  #roots: Gio.File[];
  /** For each side, by their paths there. */
  #pairs = [new Map<NameId, RowPair>(), new Map<NameId, RowPair>()];
  #spellings: ((path: NameId) => NameId)[];

  /** It keeps the differences of this moment. */
  constructor(comparison: Comparison) {
    this.#roots = comparison.roots;
    this.differences = [...comparison.differences.values()];
    this.#spellings = [0, 1].map((side) => comparison.counterpartsOf(side));
    const clashes: Difference[] = [];
    for (const difference of this.differences) {
      const { paths, sides } = difference;
      const [a, b] = sides;
      const lacking = a && b ? null : a ? 1 : 0;
      if (a && b && a.isFolder !== b.isFolder) clashes.push(difference);
      else this.#add({ paths, isFolder: !!(a ?? b)?.isFolder, lacking, difference });
    }
    for (const difference of clashes) for (const side of [0, 1]) this.#addClash(difference, side);
  }

  rowsOn(side: number): MatchPath[] {
    return Array.from(this.#pairs[side], ([path, { isFolder, lacking }]) =>
      lacking === side ? { path, isFolder, isGone: true, isPlaceholder: true } : { path, isFolder },
    );
  }

  /** The pair of a row, or of a folder around it. A folder that leads to differences has none. */
  around(side: number, path: NameId): RowPair | undefined {
    return path ? (this.#pairs[side].get(path) ?? this.around(side, parentPath(path))) : undefined;
  }

  /** The file of the row opposite. It need not exist. */
  opposite(side: number, path: NameId): Gio.File {
    const paths = this.around(side, path)?.paths;
    const there = paths
      ? paths[1 - side] + path.slice(paths[side].length)
      : this.#spellings[side](path);
    return childOf(this.#roots[1 - side], there);
  }

  /** The file that stands for both rows: that of the first side, unless it lacks one. */
  leading(side: number, path: NameId): Gio.File {
    const leader = this.around(side, path)?.lacking === 0 ? 1 : 0;
    return side === leader ? childOf(this.#roots[side], path) : this.opposite(side, path);
  }

  #add(pair: RowPair): void {
    pair.paths.forEach((path, side) => this.#pairs[side].set(path, pair));
  }

  /**
   * Folders come first, so a file and a folder of one name cannot be level. Each gets a placeholder,
   * whose name reads and sorts the same, though it must differ from that of the real row beside it.
   */
  #addClash(difference: Difference, side: number): void {
    const lacking = 1 - side;
    const paths: RowPair['paths'] = [...difference.paths];
    do paths[lacking] += ZERO_WIDTH_SPACE;
    while (this.#pairs[lacking].has(paths[lacking]));
    this.#add({ paths, isFolder: !!difference.sides[side]?.isFolder, lacking, difference });
  }
}
