/** Chooses the reader for an archive. It blocks, and so is for helper processes only. */
import type Gio from '../../platform/gio.js';
import { concatBytes } from '../../platform/bytes.js';
import { bytesAt } from '../../platform/raw-file.js';
import { idOf } from '../identity.js';
import { SequentialArchive } from './sequential.js';
import { SevenZipArchive } from './seven-zip.js';
import { compressionOf, formatOf, HEAD_SIZE } from './signatures.js';
import { type Archive, Faulted, type Format, type Member, type ReadOptions } from './types.js';
import { volumeSetOf } from './volume-sets.js';
import { Volumes } from './volumes.js';
import { findZipEnd } from './zip-directory.js';
import { ZipArchive } from './zip.js';

/** A zip may follow a program that runs or unpacks it. Only a name can say that this is meant. */
function isZipAfterProgram(volumes: Volumes): boolean {
  const isNamedSo = /\.(zipx?|[jw]ar|apk|whl|cbz)$/i.test(idOf(volumes.files[0]));
  return isNamedSo && findZipEnd(volumes)?.isAtEnd === true;
}

function withSevenZip(volumes: Volumes, format: Format, options: ReadOptions): Archive {
  const { files } = volumes;
  const known = format === 'zip' ? new ZipArchive(volumes).entries() : undefined;
  const main = files.find((file) => /\.zip$/i.test(idOf(file))) ?? files[0];
  return new SevenZipArchive(main, format, options, known);
}

function open(volumes: Volumes, options: ReadOptions): Archive {
  const head = volumes.textAt(0, HEAD_SIZE);
  const compression = compressionOf(head);
  const format = compression
    ? null
    : (formatOf(head) ?? (isZipAfterProgram(volumes) ? 'zip' : null));
  // 7-Zip would add nothing for the others.
  if (options.usesSevenZip && (!format || /tar|cpio|^ar/.test(format)))
    throw new Faulted({ reason: 'unknown', detail: '' });
  if (compression) return SequentialArchive.compressed(volumes, compression);
  if (!format) throw new Faulted({ reason: 'no archive' });
  if (options.usesSevenZip) return withSevenZip(volumes, format, options);
  if (format === 'udf') throw new Faulted({ reason: 'method', detail: 'UDF' });
  return format === 'zip'
    ? new ZipArchive(volumes, options.password)
    : new SequentialArchive(volumes, format);
}

/** `file` may be any part of a set. What is wrong with the archive is thrown as a `Faulted`. */
export function withArchive<T>(
  file: Gio.File,
  options: ReadOptions,
  use: (archive: Archive) => T,
): T {
  const { files, perhapsMissing } = volumeSetOf(file);
  const volumes = new Volumes(files);
  try {
    const archive = open(volumes, options);
    volumes.onProgress = options.onProgress;
    return use(archive);
  } catch (error) {
    const isCutOff = error instanceof Faulted && /^(damaged|unknown)$/.test(error.fault.reason);
    throw isCutOff && perhapsMissing
      ? new Faulted({ reason: 'no volume', detail: perhapsMissing })
      : error;
  } finally {
    volumes.close();
  }
}

/** All of an entry's data. It throws past `limit` bytes. */
export function dataOf(member: Member, limit: number): Uint8Array {
  if (member.entry.size > limit) throw new RangeError('The entry is too large');
  return concatBytes(Array.from(member.data(), ({ address, length }) => bytesAt(address, length)));
}
