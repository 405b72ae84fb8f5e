import { readDatesTaken } from '../files/camera/dates.js';
import { mayHaveDimensions, mayHaveDuration } from '../files/kinds.js';
import { readExtents } from '../files/camera/extents.js';
import { can } from '../files/location.js';
import type Gio from '../platform/gio.js';
import { originOf, parseDeletionDate, parseSigned } from '../files/details.js';
import { describeType } from '../files/format.js';
import { nameOrder } from '../files/order.js';

/** Only the Trash has these. */
export const TRASH_COLUMN_IDS = ['deleted', 'origin'] as const;
export const COLUMN_IDS = [
  'name',
  ...TRASH_COLUMN_IDS,
  'size',
  'modified',
  'taken',
  'dimensions',
  'duration',
  'type',
  'permissions',
  'owner',
] as const;
/** `change` comes with an earlier measurement and `used` with Recent, so nobody chooses them. */
export type ColumnId = (typeof COLUMN_IDS)[number] | 'change' | 'used';

export const isTrashColumn = (id: string) => TRASH_COLUMN_IDS.some((each) => each === id);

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
  /** Takes the place of the column's own. */
  attribute?: SortAttribute;
}

/** The file attribute that an order needs, and how its text becomes a whole number. */
export interface SortAttribute {
  name: string;
  parse(text: string): number;
  /** For what GIO does not know: gives the text for each URI. `onFile` tells of progress. */
  read?(uris: string[], cancellable: Gio.Cancellable, onFile: () => void): Promise<string[]>;
  /** Where the numbers only stand for words: each number's place in their order. */
  ranks?(): number[];
}

function byWords(name: string, wordsFor: (text: string) => string): SortAttribute {
  const numbers = new Map<string, number>();
  return {
    name,
    parse(text) {
      const words = wordsFor(text);
      if (!numbers.has(words)) numbers.set(words, numbers.size);
      return numbers.get(words) as number;
    },
    ranks() {
      const order = nameOrder();
      const ranks = Array<number>(numbers.size);
      [...numbers]
        .sort(([a], [b]) => order.compare(a, b))
        .forEach(([, number], rank) => (ranks[number] = rank));
      return ranks;
    },
  };
}

/** For what a helper reads from the contents of local files. Those that do not say count as 0. */
function byContents<Fact>(
  name: string,
  read: (...args: Parameters<Required<SortAttribute>['read']>) => Promise<(Fact | null)[]>,
  valueOf: (fact: Fact) => number,
): SortAttribute {
  return {
    name: `file-tree::${name}`,
    parse: Number,
    async read(uris, cancellable, onFile) {
      const isLocal = uris.length > 0 && can('walk', uris[0]);
      const facts = isLocal ? await read(uris, cancellable, onFile) : uris.map(() => null);
      return facts.map((fact) => String(fact === null ? 0 : valueOf(fact)));
    },
  };
}

const SIZE_ON_DISK: SortAttribute = { name: 'standard::allocated-size', parse: Number };
const SORT_ATTRIBUTES: Record<Exclude<ColumnId, 'change' | 'used'>, SortAttribute | null> = {
  name: null,
  size: { name: 'standard::size', parse: Number },
  modified: { name: 'time::modified', parse: parseSigned },
  taken: byContents('taken', readDatesTaken, (date) => date),
  dimensions: byContents(
    'dimensions',
    (...args) => readExtents(...args, mayHaveDimensions),
    ({ dimensions: [width, height] = [0, 0] }) => width * height,
  ),
  duration: byContents(
    'duration',
    (...args) => readExtents(...args, mayHaveDuration),
    ({ seconds = 0 }) => Math.ceil(seconds * 1000),
  ),
  deleted: { name: 'trash::deletion-date', parse: (text) => parseDeletionDate(text) ?? 0 },
  origin: byWords('trash::orig-path', originOf),
  type: byWords('standard::fast-content-type', describeType),
  permissions: { name: 'unix::mode', parse: (text) => Number(text) & 0o7777 },
  owner: byWords('owner::user', String),
};

export function sortAttributeOf({
  column,
  folderSize,
  change,
  used,
  attribute,
}: SortAndFilter): SortAttribute | null {
  if (attribute) return attribute;
  if (column === 'change') return change ?? null;
  if (column === 'used') return used ?? null;
  return column === 'size' && folderSize ? SIZE_ON_DISK : SORT_ATTRIBUTES[column];
}
