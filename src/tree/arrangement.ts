/** Which files of a folder have rows, and in what order. */
import { parseSigned } from '../files/details.js';
import { describeType } from '../files/format.js';
import { compareKeys, naturalKey } from '../files/order.js';
import type { FileTable } from './file-table.js';
import type { Comparator } from './sort.js';

export type ColumnId = 'name' | 'size' | 'modified' | 'type' | 'permissions' | 'owner';

export interface Arrangement {
  showHidden: boolean;
  column: ColumnId;
  descending: boolean;
  /** Set while folders are measured. Files are then ordered by their size on disk too. */
  folderSize?: (uri: string) => number;
}

/** The file attribute that an order needs, and how its text becomes a number for the table. */
export interface SortAttribute {
  name: string;
  parse(text: string): number;
  /** Where the numbers only stand for words. */
  compare?(a: number, b: number): number;
}

function byWords(name: string, wordsFor: (text: string) => string): SortAttribute {
  const numbers = new Map<string, number>();
  const keys: string[] = [];
  return {
    name,
    parse(text) {
      if (!numbers.has(text)) numbers.set(text, keys.push(naturalKey(wordsFor(text))) - 1);
      return numbers.get(text) as number;
    },
    compare: (a, b) => compareKeys(keys[a], keys[b]),
  };
}

const SIZE_ON_DISK: SortAttribute = { name: 'standard::allocated-size', parse: Number };
const SORT_ATTRIBUTES: Record<ColumnId, SortAttribute | null> = {
  name: null,
  size: { name: 'standard::size', parse: Number },
  modified: { name: 'time::modified', parse: parseSigned },
  type: byWords('standard::fast-content-type', describeType),
  permissions: { name: 'unix::mode', parse: (text) => Number(text) & 0o7777 },
  owner: byWords('owner::user', String),
};

export function sortAttributeOf({ column, folderSize }: Arrangement): SortAttribute | null {
  return column === 'size' && folderSize ? SIZE_ON_DISK : SORT_ATTRIBUTES[column];
}

/** A total order: folders first, then the column, then the names. */
export function comparatorFor(table: FileTable, arrangement: Arrangement): Comparator {
  const direction = arrangement.descending ? -1 : 1;
  const attribute = sortAttributeOf(arrangement);
  const compareValues = attribute?.compare ?? compareKeys;
  return (a, b) => {
    if (table.flags[a] !== table.flags[b]) return table.isFolder(a) ? -1 : 1;
    if (!attribute) return table.compareNames(a, b) * direction;
    return compareValues(table.value[a], table.value[b]) * direction || table.compareNames(a, b);
  };
}
