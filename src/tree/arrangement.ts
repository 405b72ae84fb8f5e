/** Which files of a folder have rows, and in what order. */
import { parseSigned } from '../files/details.js';
import { describeType } from '../files/format.js';
import { naturalKey } from '../files/order.js';
import type { FileTable, Slot } from './file-table.js';
import { END, type Order } from './sort.js';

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
  /** Where the numbers only stand for words: each number's place in their order. */
  ranks?(): number[];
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
    ranks() {
      const sorted = [...keys].sort();
      return keys.map((key) => sorted.indexOf(key));
    },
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

/** Values are whole numbers, and the offset lifts dates before 1970 above zero. */
const VALUE_OFFSET = 2 ** 40;
const VALUE_DIGITS = 8;
const PLACE_VALUES = Array.from(
  { length: VALUE_DIGITS + 1 },
  (_none, place) => 256 ** (VALUE_DIGITS - place),
);

/** A total order: folders first, then the column, then the names. */
export function orderFor(table: FileTable, arrangement: Arrangement): Order {
  const attribute = sortAttributeOf(arrangement);
  const valueOf = attribute?.ranks?.() ?? null;
  const value = (slot: Slot) => (valueOf ? valueOf[table.value[slot]] : table.value[slot]);
  const valueSign = arrangement.descending ? -1 : 1;
  // Names that only break ties always ascend.
  const nameSign = attribute ? 1 : valueSign;
  const firstNamePlace = attribute ? 1 + VALUE_DIGITS : 1;
  return {
    compare(a, b) {
      if (table.flags[a] !== table.flags[b]) return table.isFolder(a) ? -1 : 1;
      return (
        (attribute ? (value(a) - value(b)) * valueSign : 0) || table.compareNames(a, b) * nameSign
      );
    },
    digit(slot, place) {
      if (place === 0) return table.isFolder(slot) ? 0 : 1;
      if (place < firstNamePlace) {
        const byte =
          Math.floor(Math.max(0, value(slot) + VALUE_OFFSET) / PLACE_VALUES[place]) % 256;
        return valueSign > 0 ? byte : 255 - byte;
      }
      // One place past its key's end a name has a digit that puts it before all longer ones.
      const byte = table.keyByte(slot, place - firstNamePlace);
      return byte < -1 ? END : nameSign > 0 ? byte + 1 : 255 - byte;
    },
  };
}
