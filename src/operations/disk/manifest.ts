/** A list of all that lies in some items of one folder, taken without following links. */
import { childOf, idOf, parentOf } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { idFromText, type NameId } from '../../files/names.js';
import { joinPath, parentPath, topName } from '../../files/paths.js';
import { Coverage, type Gap } from '../../files/walk/coverage.js';
import { countOnDisk } from '../../files/walk/listing-check.js';
import { MAX_DEPTH } from '../../files/walk/policy.js';
import { Walker } from '../../files/walk/walker.js';
import { decodeLossless } from '../../platform/bytes.js';
import { orElse } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { pauseOf } from '../../platform/pause.js';
import { canUse } from '../../platform/requirements.js';
import { Pacer } from '../../platform/schedule.js';
import { list, stat, type Stat } from './disk.js';
import { Refusal } from '../types.js';

/** By path below the folder. A folder comes before what is in it. */
export type Manifest = Map<NameId, Stat & { gap?: Gap }>;

const KINDS: Record<string, Stat['kind']> = { f: 'file', d: 'folder', l: 'link' };
const FORMAT = '%y %s %b %T@ %m %i %p\\0';
const RECORD = /(.) (\d+) (\d+) (-?\d+)\.(\d{6})\d* (\d+) (\d+) ([^\0]*)\0/g;

export const bytesIn = (entry: Stat) => (entry.kind === 'file' ? entry.size : 0);

/** All that is known of a mount that does not answer. */
const SILENT_MOUNT: Stat = { kind: 'folder', size: 0, modified: null, mode: null, inode: null };

/**
 * Lists the named items, or with null all in the folder. Items that are gone are left out. A folder
 * that was not read to its end is `unreadable`, and its `gap` says why.
 */
export function scan(
  folder: Gio.File,
  names: NameId[] | null,
  cancellable: Gio.Cancellable | null,
): Promise<Manifest> {
  return scanLevels(folder, names, MAX_DEPTH, cancellable);
}

/** As `list`, but it rejects if reading breaks off, and waits for no mount. */
export function listWhole(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<Manifest> {
  return scanLevels(folder, null, 1, cancellable);
}

async function scanLevels(
  folder: Gio.File,
  names: NameId[] | null,
  levels: number,
  cancellable: Gio.Cancellable | null,
): Promise<Manifest> {
  if (names?.length === 0) return new Map();
  const walker = await Walker.at(folder, 'everything', cancellable);
  const coverage = new Coverage();
  const usesFind = can('walk', folder) && (await canUse('find'));
  const manifest = usesFind
    ? await scanWithFind(walker, names, levels, coverage)
    : await scanWithGio(walker, names, levels, coverage, cancellable);

  for (const [path, gap] of coverage.gaps) {
    if (gap.reason === 'not responding' && path && !manifest.has(path))
      manifest.set(path, { ...SILENT_MOUNT });
    // A file that cannot be examined leaves a gap in its folder.
    const entry = manifest.get(manifest.get(path)?.kind === 'folder' ? path : parentPath(path));
    if (entry) Object.assign(entry, { unreadable: true, gap });
    else if (!names?.includes(path)) throw new Refusal(gap.cause);
  }
  return manifest;
}

async function scanWithFind(
  walker: Walker,
  names: NameId[] | null,
  levels: number,
  coverage: Coverage,
): Promise<Manifest> {
  const manifest: Manifest = new Map();
  const { prefix } = walker;
  await walker.find({
    starts: names ?? undefined,
    levels: names ? levels - 1 : levels,
    expression: ['-printf', FORMAT],
    coverage,
    onRecords(records) {
      for (const found of decodeLossless(records).matchAll(RECORD)) {
        const [, type, size, blocks, seconds, fraction, mode, inode, printed] = found;
        const path = idFromText(printed).slice(prefix.length);
        if (type === 'd') coverage.mayDescend(path);
        manifest.set(path, {
          kind: KINDS[type] ?? 'special',
          size: Number(size),
          allocated: Number(blocks) * 512,
          modified: Number(seconds) * 1e6 + Number(fraction),
          mode: parseInt(mode, 8),
          inode,
        });
      }
    },
  });
  return manifest;
}

async function scanWithGio(
  walker: Walker,
  names: NameId[] | null,
  levels: number,
  coverage: Coverage,
  cancellable: Gio.Cancellable | null,
): Promise<Manifest> {
  const manifest: Manifest = new Map();
  const foldersIn = (entries: Manifest) =>
    [...entries].filter(([, { kind }]) => kind === 'folder').map(([name]) => name);
  const visit = async (path: NameId) => {
    await pauseOf(cancellable)?.wait();
    const folder = path ? childOf(walker.root, path) : walker.root;
    const entries = await list(folder, cancellable);
    await countOnDisk(folder, cancellable);
    for (const [name, entry] of entries) manifest.set(joinPath(path, name), entry);
    return levels > 1 ? foldersIn(entries) : [];
  };
  for (const name of names ?? []) {
    const entry = await stat(childOf(walker.root, name), cancellable).catch(orElse(null));
    if (entry) manifest.set(name, entry);
  }
  await walker.list(names ? foldersIn(manifest) : [''], coverage, visit);
  return manifest;
}

function hash(text: string, factor: number): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) {
    value = Math.imul(value ^ text.charCodeAt(at), factor);
    value ^= value >>> 15;
  }
  return value;
}

/**
 * For each item, a short text that changes when anything in it is added, removed or written to.
 * The history keeps these in place of whole manifests.
 */
export async function fingerprints(
  manifest: Manifest,
  pathOnDisk = (path: NameId) => path,
): Promise<Map<NameId, string>> {
  const sums = new Map<NameId, number[]>();
  const pacer = new Pacer();
  for (const [path, { kind, size, modified, unreadable }] of manifest) {
    if (pacer.due) await pacer.rest();
    const name = topName(path);
    const state = kind === 'file' ? `${size} ${modified}` : kind === 'link' ? size : !unreadable;
    const text = `${pathOnDisk(path).replace(/^[^/]*/, '')} ${kind} ${state}`;
    const [a, b] = sums.get(name) ?? [0, 0];
    sums.set(name, [(a + hash(text, 0x01000193)) | 0, (b + hash(text, 0x5bd1e995)) | 0]);
  }
  return new Map([...sums].map(([name, sum]) => [name, sum.join()]));
}

/** The fingerprint of one item as it is now. */
export async function fingerprintOf(item: Gio.File, cancellable: Gio.Cancellable): Promise<string> {
  const manifest = await scan(parentOf(item), [idOf(item)], cancellable);
  return (await fingerprints(manifest)).get(idOf(item)) ?? '';
}
