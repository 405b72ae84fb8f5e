/** An index as the columns of a file. */
import { Pacer } from '../platform/schedule.js';
import { type Column, type Columns, narrowed } from './column-file.js';
import { DiskIndex } from './disk-index.js';
import { type Numbers, Page } from './page.js';

type PageColumns = [Uint8Array, Numbers, Int32Array, Int32Array, Uint8Array, Numbers, Numbers];
const COLUMNS_PER_PAGE = 7;

export type StoredIndex = Columns<{ hasDetails: boolean }>;

function columnsOf({
  length,
  text,
  starts,
  parents,
  masks,
  flags,
  sizes,
  times,
}: Page): PageColumns {
  return [
    text.subarray(0, starts[length]),
    narrowed(starts.subarray(0, length).map((start, at) => starts[at + 1] - start)),
    parents.subarray(0, length),
    masks.subarray(0, length),
    flags.subarray(0, length),
    narrowed(sizes.subarray(0, length)),
    narrowed(times.subarray(0, length)),
  ];
}

function pageOf([text, lengths, parents, masks, flags, sizes, times]: PageColumns): Page {
  const starts = new Int32Array(lengths.length + 1);
  for (let at = 0; at < lengths.length; at++) starts[at + 1] = starts[at] + lengths[at];
  return new Page(lengths.length, text, starts, parents, masks, flags, sizes, times);
}

export async function packIndex(index: DiskIndex): Promise<StoredIndex> {
  const columns: Column[] = [index.stamps.subarray(0, index.folderCount)];
  const pacer = new Pacer();
  for (const page of index.pages) {
    columns.push(...columnsOf(page));
    if (pacer.due) await pacer.rest();
  }
  return { facts: { hasDetails: index.hasDetails }, columns };
}

export function unpackIndex({ facts, columns: [stamps, ...columns] }: StoredIndex): DiskIndex {
  const pages: Page[] = [];
  while (columns.length > 0) pages.push(pageOf(columns.splice(0, COLUMNS_PER_PAGE) as PageColumns));
  const index = new DiskIndex(facts.hasDetails, pages);
  index.stamps.set(stamps);
  return index;
}
