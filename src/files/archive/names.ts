/** Gives each entry of an archive a legible path of its own, which stays inside the target folder. */
import { Pacer } from '../../platform/schedule.js';
import { decodeAs } from '../encoding.js';
import type { NameEncoding } from '../encoding.js';
import { detectLegacyEncoding, detectZipEncoding } from '../legacy-detector.js';
import { bytesOf, idFromText, type NameId, textOf } from '../names.js';
import { MAX_BYTES, numberedNames, shortened, stemLength } from '../naming.js';
import { joinPath, lastName, parentPath } from '../paths.js';
import { type ArchiveEntry, Faulted, type Format } from './types.js';

export interface Plan {
  /** For each entry. That of the archive's own top folder is empty. */
  paths: NameId[];
  /** Of the names that are not UTF-8. */
  encoding?: NameEncoding;
}

const isUtf8 = (path: NameId) => !path.includes('\\') || !textOf(path).includes('\ufffd');

export const hasLegacyName = ({ path, target, hasExactName }: ArchiveEntry) =>
  !hasExactName && !isUtf8(path + (target ?? ''));

/** It stays as it is if that would lose a byte. */
export function decodedName(stored: NameId, encoding: NameEncoding | undefined): NameId {
  const text = encoding && !isUtf8(stored) && decodeAs(bytesOf(stored), encoding);
  return text && !text.includes('\ufffd') ? idFromText(text) : stored;
}

/** A slash at its start is dropped, as tar does. It throws if the path leads upwards. */
export function plainPath(stored: NameId, format: Format): NameId {
  if (stored.length <= MAX_BYTES && !/^[./]|\/[./]|\\x(00|5c)/.test(stored))
    return stored.endsWith('/') ? stored.slice(0, -1) : stored;
  const separator = format === 'zip' || format === 'cab' ? /\/|\\x5c/ : '/';
  const names = stored
    .replaceAll('\\x00', '_')
    .split(separator)
    .filter((name) => name && name !== '.');
  if (names.includes('..')) throw new Faulted({ reason: 'outside', detail: stored });
  return names.map(fittingName).join('/');
}

/** Windows counts characters where Linux counts bytes. */
function fittingName(name: NameId): NameId {
  if (name.length <= MAX_BYTES || bytesOf(name).length <= MAX_BYTES) return name;
  const ending = name.slice(stemLength(name, false));
  return shortened(name, MAX_BYTES - ending.length) + ending;
}

/** Of the names that are not UTF-8. Windows wrote those of a zip in the code page of its DOS. */
export async function encodingOfNames(entries: ArchiveEntry[], format: Format) {
  const legacy = entries.filter(hasLegacyName).slice(0, 200);
  if (legacy.length === 0) return undefined;
  const sample = bytesOf(legacy.map(({ path }) => path).join('\n'));
  return format === 'zip' ? detectZipEncoding(sample) : detectLegacyEncoding(sample);
}

/** `fallback` is the name for an entry that has none. */
export async function planNames(
  entries: ArchiveEntry[],
  format: Format,
  fallback: NameId,
): Promise<Plan> {
  const encoding = await encodingOfNames(entries, format);
  const pacer = new Pacer();
  const paths: NameId[] = [];
  const taken = new Set<NameId>();
  await pacer.each(entries.length, (at) => {
    const { path: stored, kind, hasExactName } = entries[at];
    const path = plainPath(hasExactName ? stored : decodedName(stored, encoding), format);
    paths.push(path || (kind === 'folder' ? '' : fallback));
    for (let folder = kind === 'folder' ? path : parentPath(path); folder && !taken.has(folder);) {
      taken.add(folder);
      folder = parentPath(folder);
    }
  });

  // Of entries with one name the last keeps it, since that is how a tar is brought up to date.
  const folders = new Set(taken);
  const clashing: number[] = [];
  await pacer.each(entries.length, (step) => {
    const at = entries.length - 1 - step;
    const { kind, path: stored, target } = entries[at];
    if (kind === 'folder' || (kind === 'hard link' && target === stored)) return;
    if (kind === 'link' && folders.has(paths[at]))
      throw new Faulted({ reason: 'outside', detail: stored });
    if (taken.has(paths[at])) clashing.push(at);
    taken.add(paths[at]);
  });
  const numbers = new Map<NameId, Iterator<NameId, never>>();
  await pacer.each(clashing.length, (step) => {
    const path = paths[clashing[step]];
    const others = numbers.get(path) ?? numberedNames(lastName(path), false);
    numbers.set(path, others);
    let free = path;
    while (taken.has(free)) free = joinPath(parentPath(path), others.next().value);
    taken.add((paths[clashing[step]] = free));
  });
  return { paths, encoding };
}
