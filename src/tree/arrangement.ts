/** Which entries of a folder have rows, and in what order. */
import { describeType } from '../files/format.js';
import { naturalKey } from '../files/order.js';
import type { Pacer } from '../platform/schedule.js';
import type { Entry } from './entry.js';

export type ColumnId = 'name' | 'size' | 'modified' | 'type' | 'permissions' | 'owner';

export interface Arrangement {
  showHidden: boolean;
  column: ColumnId;
  descending: boolean;
  /** Set while folders are measured. Files are then ordered by their size on disk too. */
  folderSize?: (entry: Entry) => number;
}

/** The file attribute that an order needs, and how its text becomes an `Entry.value`. */
export interface SortAttribute {
  name: string;
  parse(text: string): string | number;
}

const typeKeys = new Map<string, string>();

function typeKey(contentType: string): string {
  const key = typeKeys.get(contentType) ?? naturalKey(describeType(contentType));
  typeKeys.set(contentType, key);
  return key;
}

/** Times before 1970 arrive as unsigned numbers. */
const signed = (text: string) => Number(text.length > 19 ? BigInt.asIntN(64, BigInt(text)) : text);

const SIZE_ON_DISK: SortAttribute = { name: 'standard::allocated-size', parse: Number };
const SORT_ATTRIBUTES: Record<ColumnId, SortAttribute | null> = {
  name: null,
  size: { name: 'standard::size', parse: Number },
  modified: { name: 'time::modified', parse: signed },
  type: { name: 'standard::fast-content-type', parse: typeKey },
  permissions: { name: 'unix::mode', parse: (text) => Number(text) & 0o7777 },
  owner: { name: 'owner::user', parse: naturalKey },
};

export function sortAttributeOf({ column, folderSize }: Arrangement): SortAttribute | null {
  return column === 'size' && folderSize ? SIZE_ON_DISK : SORT_ATTRIBUTES[column];
}

export type Comparator = (a: Entry, b: Entry) => number;

/** A total order: folders first, then the column, the natural order of names, and their bytes. */
export function comparatorFor({ column, descending }: Arrangement): Comparator {
  const direction = descending ? -1 : 1;
  const byValue = column !== 'name';
  const nameDirection = byValue ? 1 : direction;
  return (a, b) => {
    if (a.isFolder !== b.isFolder) return a.isFolder ? -1 : 1;
    if (byValue && a.value !== b.value) return a.value < b.value ? -direction : direction;
    if (a.key !== b.key) return a.key < b.key ? -nameDirection : nameDirection;
    return a.id < b.id ? -nameDirection : nameDirection;
  };
}

const RUN = 2048;

/** A merge sort that lets the main loop run. */
export async function sortPaced(
  entries: Entry[],
  compare: Comparator,
  pacer: Pacer,
): Promise<Entry[]> {
  const runs: Entry[][] = [];
  for (let start = 0; start < entries.length; start += RUN) {
    runs.push(entries.slice(start, start + RUN).sort(compare));
    if (pacer.due) await pacer.rest();
  }
  while (runs.length > 1) {
    const [a, b] = runs.splice(0, 2);
    runs.push(await mergePaced(a, b, compare, pacer));
  }
  return runs[0] ?? [];
}

export async function mergePaced(
  a: Entry[],
  b: Entry[],
  compare: Comparator,
  pacer: Pacer,
): Promise<Entry[]> {
  const merged: Entry[] = [];
  let [inA, inB] = [0, 0];
  // A plain function, because the JIT compiles loops inside async ones poorly.
  const step = () => {
    for (let left = RUN * 4; left > 0 && inA < a.length && inB < b.length; left--) {
      merged.push(compare(a[inA], b[inB]) < 0 ? a[inA++] : b[inB++]);
    }
  };
  while (inA < a.length && inB < b.length) {
    step();
    if (pacer.due) await pacer.rest();
  }
  return merged.concat(a.slice(inA), b.slice(inB));
}
