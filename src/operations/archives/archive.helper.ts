/** A process that does one `Order`. It comes on standard input, where no other user sees its password. */
import GLib from 'gi://GLib';

import { ArchiveError } from '../../files/archive/library.js';
import { ArchiveReader } from '../../files/archive/reader.js';
import { NeedsPassword } from '../../files/pdf.js';
import { messageOf } from '../../platform/errors.js';
import { inputLines, writeJson } from '../../platform/helper-io.js';
import { MissingLibrary } from '../../platform/libraries.js';
import { pack } from './pack.js';
import { Faulted, type Fault, type Order, type Report } from './protocol.js';
import { unpack } from './unpack.js';

const REPORT_INTERVAL = 100;
/** With these, libarchive complains of the archive rather than of the system. */
const EINVAL = 22;
const EILSEQ = 84;

const report = (news: Report) => writeJson(news);

let reported = 0;
function onProgress(bytes: number): void {
  if (Math.abs(Date.now() - reported) < REPORT_INTERVAL) return;
  reported = Date.now();
  report({ bytes });
}

function run(order: Order): Report['end'] {
  if (order.task === 'unpack') return unpack(order, onProgress);
  if (order.task === 'pack') {
    pack(order, onProgress);
  } else {
    const reader = new ArchiveReader(order.archive);
    for (const entry of reader.isQuickToList ? reader.entries() : [])
      report({ entry, isZip: reader.isZip });
  }
  return { files: 0, special: 0 };
}

function faultOf(error: unknown): Fault {
  if (error instanceof Faulted) return error.fault;
  if (error instanceof NeedsPassword) return { reason: 'encrypted' };
  if (error instanceof MissingLibrary) return { reason: 'missing', detail: error.message };
  if (error instanceof ArchiveError && error.errno > 0 && ![EINVAL, EILSEQ].includes(error.errno))
    return { reason: 'system', detail: GLib.strerror(error.errno) };
  return { reason: 'damaged', detail: messageOf(error) };
}

for (const line of inputLines()) {
  try {
    report({ end: run(JSON.parse(line) as Order) });
  } catch (error) {
    report({ fault: faultOf(error) });
  }
}
