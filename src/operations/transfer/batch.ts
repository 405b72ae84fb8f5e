/** Groups the items to copy, lists what is in them, and checks that the target can take it all. */
import { formatSize } from '../../files/format.js';
import { childOf, idOf, parentOf } from '../../files/identity.js';
import { foldedName, printable, textOf, type NameId } from '../../files/names.js';
import { lastName, parentPath, topName } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { MAX_PATHS } from '../disk/commands.js';
import { Destination, MAX_BYTES_ON_FAT } from '../drives/destination.js';
import { bytesIn, type Manifest, scan } from '../disk/manifest.js';
import { numberedNames } from '../../files/naming.js';
import type { Placement } from './plan.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

/** Items appear, and a move frees its sources, batch by batch. */
const BATCH_BYTES = 64 << 20;

/** Items that come from one folder and go to one folder. */
export interface Batch {
  items: Map<NameId, Placement>;
  from: Gio.File;
  to: Gio.File;
  destination: Destination;
  wanted: Manifest;
  bytes: number;
  /** By path: the other name that an entry gets, or null if it is left out with all below it. */
  exceptions: Map<NameId, NameId | null>;
}

export async function batchesOf(work: JobContext, placements: Placement[]): Promise<Batch[]> {
  const batches: Batch[] = [];
  const pacer = new Pacer(work.cancellable);
  let size = 0;
  for (const placement of placements) {
    if (pacer.due) await pacer.rest();
    const { source, target, entry, destination } = placement;
    let batch = batches.at(-1);
    size += entry.kind === 'folder' ? BATCH_BYTES / 16 : entry.size;
    // Where no hidden folder can be shared, each item is copied as its own batch.
    const most = (await destination.staging()) === 'folder' ? MAX_PATHS : 1;
    const fits = batch && size <= BATCH_BYTES && batch.items.size < most;
    if (!batch || !fits || !source.has_parent(batch.from) || !target.has_parent(batch.to)) {
      const from = parentOf(source);
      const to = parentOf(target);
      const contents = { items: new Map(), wanted: new Map(), exceptions: new Map() };
      batches.push((batch = { from, to, destination, bytes: 0, ...contents }));
      size = bytesIn(entry);
    }
    batch.items.set(idOf(source), placement);
  }
  for (const batch of batches) {
    await listContents(work, batch);
    if (batch.destination.isPosix) continue;
    if (batch.destination.isFat) refuseLargeFiles(work, batch);
    await adaptInnerNames(work, batch);
  }
  return batches.filter(({ items }) => items.size > 0);
}

async function listContents(work: JobContext, batch: Batch): Promise<void> {
  const folders = [...batch.items]
    .filter(([, { entry }]) => entry.kind === 'folder')
    .map(([name]) => name);
  if (folders.length > 0) await scanFolders(work, batch, folders);
  for (const [name, { entry }] of batch.items) {
    if (!batch.wanted.has(name))
      batch.wanted.set(name, { ...entry, unreadable: entry.kind === 'folder' });
  }
  for (const entry of batch.wanted.values()) batch.bytes += bytesIn(entry);
  work.job.expect(batch.wanted.size, batch.bytes);
}

/** On a share, paths do not tell whether a folder holds the target. A mark made there does. */
async function scanFolders(work: JobContext, batch: Batch, folders: NameId[]): Promise<void> {
  const { paths, scratch, cancellable } = work;
  const { from, to, items } = batch;
  const isInDoubt = (await paths.ofTarget(from)).isOpaque || (await paths.ofTarget(to)).isOpaque;
  // If no mark can be made, nor can the copy, which will tell why.
  if (isInDoubt) await scratch.newPlaceIn(to).catch(() => {});
  batch.wanted = await scan(from, folders, cancellable);
  const marks = isInDoubt
    ? [...batch.wanted.keys()].filter((path) => scratch.owns(lastName(path)))
    : [];
  for (const name of new Set(marks.map(topName))) {
    work.fail(childOf(from, name), new Refusal(_('A folder cannot be put inside itself.')));
    items.delete(name);
    for (const path of batch.wanted.keys()) if (topName(path) === name) batch.wanted.delete(path);
  }
}

function refuseLargeFiles(work: JobContext, { from, wanted, exceptions }: Batch): void {
  for (const [path, entry] of wanted) {
    if (bytesIn(entry) <= MAX_BYTES_ON_FAT) continue;
    const sentence = _('It has %s, and this drive’s FAT format holds only files under 4 GiB.');
    work.fail(childOf(from, path), new Refusal(format(sentence, formatSize(entry.size))));
    exceptions.set(path, null);
  }
}

/** The plan has already checked the names of the top-level items. */
async function adaptInnerNames(work: JobContext, batch: Batch): Promise<void> {
  const { from, wanted, exceptions, destination } = batch;
  const pacer = new Pacer(work.cancellable);
  const byFolder = new Map<NameId, NameId[]>();
  for (const path of wanted.keys()) {
    if (pacer.due) await pacer.rest();
    const siblings = byFolder.get(parentPath(path)) ?? [];
    if (path.includes('/') && siblings.push(path) === 1) byFolder.set(parentPath(path), siblings);
  }

  for (const [folder, paths] of byFolder) {
    if (isLeftOut(batch, folder)) continue;
    const taken = new Map<string, NameId>();
    const unsupported: [path: NameId, name: NameId, cause: string][] = [];
    // Names that fit come first, so that no adapted name takes theirs.
    for (const path of paths.sort()) {
      if (pacer.due) await pacer.rest();
      if (exceptions.has(path)) continue;
      const name = lastName(path);
      const adapted = await destination.adapt(name, wanted.get(path)?.kind === 'folder');
      const twin = taken.get(foldedName(name));
      if (adapted) {
        unsupported.push([path, adapted.name, adapted.cause]);
      } else if (twin && (await destination.ignoresCase())) {
        const sentence = _('This drive cannot tell it from “%s”, which is in the same folder.');
        unsupported.push([path, name, format(sentence, printable(textOf(twin)))]);
      } else {
        taken.set(foldedName(name), name);
      }
    }
    for (const [path, first, cause] of unsupported) {
      const isFolder = wanted.get(path)?.kind === 'folder';
      const others = numberedNames(first, isFolder, await destination.longestName());
      let name = first;
      while (taken.has(foldedName(name))) name = others.next().value;
      const isAgreed = await work.mayAdapt(childOf(from, path), { name, cause });
      exceptions.set(path, isAgreed ? name : null);
      if (isAgreed) taken.set(foldedName(name), name);
    }
  }
}

function isLeftOut({ exceptions }: Batch, path: NameId): boolean {
  for (; path !== '' && exceptions.size > 0; path = parentPath(path))
    if (exceptions.get(path) === null) return true;
  return false;
}

/** Asks before copying more than fits. Compression or shared blocks may make it fit after all. */
export async function checkSpace(work: JobContext, batches: Batch[]): Promise<void> {
  const needs = new Map<string, { batch: Batch; needed: number }>();
  const pacer = new Pacer(work.cancellable);
  for (const batch of batches) {
    const { id, isPosix } = batch.destination;
    const need = needs.get(id) ?? { batch, needed: 0 };
    needs.set(id, need);
    for (const [path, entry] of batch.wanted) {
      if (pacer.due) await pacer.rest();
      if (isLeftOut(batch, path)) continue;
      need.needed += Math.min(bytesIn(entry), (isPosix ? entry.allocated : null) ?? Infinity);
    }
  }
  for (const { batch, needed } of needs.values()) {
    for (
      let free;
      needed > 0 && needed > (free = (await batch.destination.freeBytes()) ?? Infinity);
    )
      if ((await work.onShortage({ folder: batch.to, needed, free })) === 'proceed') break;
  }
}
