/** Reads the values for an order that goes by what is in the files, which can take minutes. */
import type Gio from '../platform/gio.js';
import { unlessCancelled } from '../platform/schedule.js';
import { Signal } from '../platform/signal.js';
import { Turns } from '../platform/turns.js';
import type { SortAttribute } from './sort-and-filter.js';

export interface ValueReading {
  attribute: SortAttribute;
  /** A URI. */
  folder: string;
  /** Of the files that have been read. */
  count: number;
  isOver: boolean;
}

/** A large folder has one for each batch of its listing. */
export const readingBegan = new Signal<[ValueReading]>();

/** Hundreds of open folders must not start as many helpers, nor one large folder hold up the rest. */
const turns = new Turns(2, 3000);

export async function readValues(
  attribute: SortAttribute,
  folder: string,
  uris: string[],
  cancellable: Gio.Cancellable,
): Promise<string[]> {
  const reading = { attribute, folder, count: 0, isOver: false };
  readingBegan.emit(reading);
  const read = async () => (await attribute.read?.(uris, cancellable, () => reading.count++)) ?? [];
  try {
    cancellable.set_error_if_cancelled();
    return await unlessCancelled(turns.take(read), cancellable);
  } finally {
    reading.isOver = true;
  }
}
