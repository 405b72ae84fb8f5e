/** A process that does one `Order`. It comes on standard input, where no other user sees its password. */
import GLib from 'gi://GLib';

import { dataOf, withArchive } from '../../files/archive/open.js';
import { type Archive, type ArchiveEntry, type Fault, Faulted } from '../../files/archive/types.js';
import { volumeSetOf } from '../../files/archive/volume-sets.js';
import { idFromBytes } from '../../files/names.js';
import { causeOf } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { inputLines, writeJson } from '../../platform/helper-io.js';
import { MissingLibrary } from '../../platform/libraries.js';
import { pack } from './pack.js';
import type { Listing, Order, Report } from './protocol.js';
import { MAX_TARGET, unpack } from './unpack.js';

const REPORT_INTERVAL = 100;
const ENTRIES_PER_LINE = 500;

const report = (news: Report) => writeJson(news);

let reported = 0;
function onProgress(bytes: number, total: number): void {
  if (Math.abs(Date.now() - reported) < REPORT_INTERVAL) return;
  reported = Date.now();
  report({ progress: [bytes, total] });
}

/** A zip keeps them as data. Encrypted ones stay unknown. */
function readLinkTargets(archive: Archive): void {
  const links = [...archive.entries()].flatMap(({ kind, isEncrypted }, at) =>
    kind === 'link' && !isEncrypted ? at : [],
  );
  for (const member of archive.members(new Set(links)))
    member.entry.target = idFromBytes(dataOf(member, MAX_TARGET));
}

function list(archive: Archive, order: Listing): void {
  if (archive.format === 'zip' && !order.usesSevenZip) readLinkTargets(archive);
  const entries: ArchiveEntry[] = [];
  for (const entry of archive.entries())
    if (entries.push(entry) === ENTRIES_PER_LINE) report({ entries: entries.splice(0) });
  report({ entries });
}

function run(order: Order): Report['end'] {
  const nothing = { files: 0, special: 0 };
  if (order.task === 'pack') {
    pack(order, onProgress);
    return nothing;
  }
  const file = Gio.File.new_for_uri(order.uri);
  if (order.task === 'find parts') {
    report({ parts: volumeSetOf(file).files.map((part) => part.get_uri()) });
    return nothing;
  }
  return withArchive(file, { ...order, onProgress }, (archive) => {
    report({ format: archive.format });
    if (order.task === 'unpack') return unpack(archive, order);
    list(archive, order);
    return nothing;
  });
}

function faultOf(error: unknown): Fault {
  if (error instanceof Faulted) return error.fault;
  if (error instanceof MissingLibrary) return { reason: 'no library', detail: error.message };
  return { reason: error instanceof GLib.Error ? 'system' : 'unknown', detail: causeOf(error) };
}

for (const line of inputLines()) {
  try {
    report({ end: run(JSON.parse(line) as Order) });
  } catch (error) {
    report({ fault: faultOf(error) });
  }
}
