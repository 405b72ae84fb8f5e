/** Gives the archive helper an order, and words what goes wrong. */
import { formatSize } from '../../files/format.js';
import { printable, textOf } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { askHelper, helperEnded } from '../../platform/helpers.js';
import { _, format } from '../../platform/i18n.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';
import type { Fault, Order, Report } from './protocol.js';

export class WrongPassword extends Error {}

export function refusalFor(fault: Fault, room: number | null = null): Error {
  const detail = 'detail' in fault ? printable(textOf(fault.detail)) : '';
  const path = 'path' in fault && fault.path && printable(textOf(fault.path));
  const sentences: Record<Fault['reason'], () => string> = {
    password: () => '',
    encrypted: () => _('It is encrypted in a way that cannot be read here. Only zip files can be.'),
    'no room': () =>
      format(_('It would take more than the %s that are free.'), formatSize(room ?? 0)),
    outside: () =>
      format(_('Its entry “%s” leads out of the folder, so nothing was extracted.'), detail),
    changed: () => format(_('“%s” changed while it was being read.'), detail),
    missing: () => format(_('The library %s is not installed.'), detail),
    damaged: () => format(_('It is damaged or cut off, or is no archive (%s).'), detail),
    system: () => (path ? format(_('%1$s: %2$s'), path, detail) : detail),
  };
  return fault.reason === 'password' ? new WrongPassword() : new Refusal(sentences[fault.reason]());
}

/** It runs in `folder`. `total` is how many bytes it will read. */
export async function runOrder(
  { job, cancellable }: JobContext,
  order: Order,
  {
    folder,
    total = 0,
    onReport,
  }: { folder: Gio.File; total?: number; onReport?(report: Report): void },
): Promise<NonNullable<Report['end']>> {
  let last = {} as Report;
  let counted = 0;
  const count = (bytes: number) => {
    job.advance(0, Math.min(bytes, total) - counted);
    counted = Math.min(bytes, total);
  };
  job.expect(0, total);
  // A 7z grows in a temporary file, for which the usual folder may be too small.
  const options = { folder, cancellable, env: { TMPDIR: '.' }, gibibytes: 4 };
  await askHelper<Report>('archive', [order], options, (report) => {
    last = report;
    if (report.bytes) count(report.bytes);
    onReport?.(report);
  });
  count(total);
  if (last.fault) throw refusalFor(last.fault, order.task === 'unpack' ? order.room : null);
  if (!last.end) throw helperEnded();
  return last.end;
}
