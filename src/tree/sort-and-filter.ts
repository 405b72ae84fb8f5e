import { readDatesTaken } from '../files/camera/dates.js';
import { can } from '../files/location.js';
import type Gio from '../platform/gio.js';
import { parseSigned } from '../files/details.js';
import { describeType } from '../files/format.js';
import { nameOrder } from '../files/order.js';

export const COLUMN_IDS = [
  'name',
  'size',
  'modified',
  'taken',
  'type',
  'permissions',
  'owner',
] as const;
/** `change` comes with an earlier measurement and `used` with Recent, so nobody chooses them. */
export type ColumnId = (typeof COLUMN_IDS)[number] | 'change' | 'used';

export interface Order {
  column: ColumnId;
  descending: boolean;
}

/** Which files of a folder have rows, and in what order. */
export interface SortAndFilter extends Order {
  showHidden: boolean;
  /** A chain of folders that each hold only the next takes one row. */
  joinsChains?: boolean;
  /** Set while folders are measured. Files are then ordered by their size on disk too. */
  folderSize?: (uri: string) => number;
  /** For the orders of these names. A new one has the values read again. */
  change?: SortAttribute;
  used?: SortAttribute;
}

/** The file attribute that an order needs, and how its text becomes a whole number. */
export interface SortAttribute {
  name: string;
  parse(text: string): number;
  /** For what GIO does not know: gives the text for each URI. */
  read?(uris: string[], cancellable: Gio.Cancellable): Promise<string[]>;
  /** Where the numbers only stand for words: each number's place in their order. */
  ranks?(): number[];
}

function byWords(name: string, wordsFor: (text: string) => string): SortAttribute {
  const numbers = new Map<string, number>();
  const words: string[] = [];
  return {
    name,
    parse(text) {
      if (!numbers.has(text)) numbers.set(text, words.push(wordsFor(text)) - 1);
      return numbers.get(text) as number;
    },
    ranks() {
      const order = nameOrder();
      const sorted = [...words].sort((a, b) => order.compare(a, b));
      return words.map((each) => sorted.indexOf(each));
    },
  };
}

const SIZE_ON_DISK: SortAttribute = { name: 'standard::allocated-size', parse: Number };
const SORT_ATTRIBUTES: Record<Exclude<ColumnId, 'change' | 'used'>, SortAttribute | null> = {
  name: null,
  size: { name: 'standard::size', parse: Number },
  modified: { name: 'time::modified', parse: parseSigned },
  taken: {
    name: 'file-tree::taken',
    parse: Number,
    read: async (uris, cancellable) =>
      (can('walk', uris[0]) ? await readDatesTaken(uris, cancellable) : uris.map(() => 0)).map(
        (date) => String(date ?? 0),
      ),
  },
  type: byWords('standard::fast-content-type', describeType),
  permissions: { name: 'unix::mode', parse: (text) => Number(text) & 0o7777 },
  owner: byWords('owner::user', String),
};

export function sortAttributeOf({
  column,
  folderSize,
  change,
  used,
}: SortAndFilter): SortAttribute | null {
  if (column === 'change') return change ?? null;
  if (column === 'used') return used ?? null;
  return column === 'size' && folderSize ? SIZE_ON_DISK : SORT_ATTRIBUTES[column];
}
