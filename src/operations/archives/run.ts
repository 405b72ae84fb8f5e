/** Gives the archive helper an order. */
import { Faulted } from '../../files/archive/types.js';
import type Gio from '../../platform/gio.js';
import { askHelper, helperEnded } from '../../platform/helpers.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Order, Report } from './protocol.js';

/** It runs in `folder`. What is wrong with the archive is thrown as a `Faulted`. */
export async function runOrder(
  { job, cancellable }: JobContext,
  order: Order,
  folder?: Gio.File,
  onReport?: (report: Report) => void,
): Promise<NonNullable<Report['end']>> {
  let last = {} as Report;
  let counted = 0;
  let expected = 0;
  const count = (bytes: number, total: number) => {
    job.expect(0, total - expected);
    job.advance(0, Math.min(bytes, total) - counted);
    counted = Math.min(bytes, total);
    expected = total;
  };
  // A 7z grows in a temporary file, for which the usual folder may be too small.
  const env = order.task === 'pack' ? { TMPDIR: '.' } : undefined;
  await askHelper<Report>(
    'archive',
    [order],
    { folder, cancellable, env, gibibytes: 4 },
    (report) => {
      last = report;
      if (report.progress) count(...report.progress);
      onReport?.(report);
    },
  );
  count(expected, expected);
  if (last.fault) throw new Faulted(last.fault);
  if (last.end) return last.end;
  // Some archives crash libarchive.
  throw order.task === 'pack'
    ? helperEnded()
    : new Faulted({ reason: 'unknown', detail: 'The reader crashed' });
}
