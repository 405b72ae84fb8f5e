/** Asks about very many files at once, each by its path. */
import { decodeLossless } from '../../platform/bytes.js';
import { Turns } from '../../platform/turns.js';
import { losslessTextOf, type NameId } from '../names.js';
import { Coverage } from './coverage.js';
import type { Walker } from './walker.js';

const BATCH_SIZE = 5000;
const WORKERS = 2;

/**
 * `onFile` gets the place of each path that passes `test`, and what `-printf` makes of `format`,
 * which must not hold a slash. What is gone, or cannot be reached, is passed over.
 */
export async function examine(
  walker: Walker,
  paths: NameId[],
  test: string[],
  format: string,
  onFile: (at: number, printed: string) => void,
): Promise<void> {
  async function examineFrom(first: number): Promise<void> {
    const starts = paths.slice(first, first + BATCH_SIZE);
    let at = 0;
    await walker.find({
      starts,
      levels: 0,
      isRelative: true,
      expression: [...test, '-printf', `${format}/%p\\0`],
      coverage: new Coverage(),
      onRecords(records) {
        for (const record of decodeLossless(records).split('\0').slice(0, -1)) {
          const cut = record.indexOf('/');
          const path = record.slice(cut + '/./'.length);
          // They come in the order of the starts.
          while (at < starts.length && losslessTextOf(starts[at]) !== path) at++;
          if (at < starts.length) onFile(first + at, record.slice(0, cut));
        }
      },
    });
  }
  const turns = new Turns(WORKERS);
  const batches = Array.from({ length: Math.ceil(paths.length / BATCH_SIZE) }, (_none, batch) =>
    turns.take(() => examineFrom(batch * BATCH_SIZE)),
  );
  await Promise.all(batches);
}
