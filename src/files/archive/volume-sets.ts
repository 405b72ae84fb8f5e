/** Finds the other parts of a set of volumes from any one. It blocks, and so is for helpers only. */
import type Gio from '../../platform/gio.js';
import { childOf, idOf, parentOf } from '../identity.js';
import type { NameId } from '../names.js';
import { placeOfRar } from './rar.js';
import { Faulted } from './types.js';
import { archiveStem, type VolumeNames, volumeNamesOf } from './volume-names.js';
import { sizeIfPresent, withVolumes } from './volumes.js';
import { findZipEnd } from './zip-directory.js';

export interface VolumeSet {
  files: Gio.File[];
  /** Nothing says how many pieces a split file has. If it ends early, this one is missing. */
  perhapsMissing?: NameId;
}

const missing = (detail: NameId) => new Faulted({ reason: 'no volume', detail });

class Siblings {
  constructor(
    readonly given: Gio.File,
    readonly names: VolumeNames,
  ) {}

  has(index: number): boolean {
    return sizeIfPresent(this.named(this.names.nameOf(index))) !== null;
  }

  named(name: NameId): Gio.File {
    return childOf(parentOf(this.given), name);
  }

  require(name: NameId): Gio.File {
    if (sizeIfPresent(this.named(name)) === null) throw missing(name);
    return this.named(name);
  }

  at(index: number): Gio.File {
    return this.require(this.names.nameOf(index));
  }

  /** The first part, and those after it for as long as `goesOn` says so or the given one is to come. */
  gather(goesOn: (files: Gio.File[]) => boolean): Gio.File[] {
    const files = [this.at(0)];
    while (goesOn(files) || !files.some((file) => file.equal(this.given)))
      files.push(this.at(files.length));
    return files;
  }
}

function piecesOfSplitFile(siblings: Siblings): VolumeSet {
  const files = siblings.gather(({ length }) => siblings.has(length));
  const isLastFull = sizeIfPresent(files[0]) === sizeIfPresent(files[files.length - 1]);
  return { files, perhapsMissing: isLastFull ? siblings.names.nameOf(files.length) : undefined };
}

function partsOfRar(siblings: Siblings): Gio.File[] {
  const { given } = siblings;
  const { isVolume } = placeOfRar(given);
  if (isVolume === false) return [given];
  if (!placeOfRar(siblings.at(0)).isFirst) throw missing(`${archiveStem(idOf(given))}.part1.rar`);
  return siblings.gather(
    (files) => placeOfRar(files[files.length - 1]).goesOn ?? siblings.has(files.length),
  );
}

function partsOfZip(siblings: Siblings): Gio.File[] {
  const last = siblings.require(siblings.names.stem);
  const count = withVolumes([last], findZipEnd)?.lastVolume ?? 0;
  if (count === 0) return [siblings.given];
  const files: Gio.File[] = [];
  while (files.length < count) files.push(siblings.at(files.length));
  return [...files, last];
}

export function volumeSetOf(file: Gio.File): VolumeSet {
  const names = volumeNamesOf(idOf(file));
  if (!names) return { files: [file] };
  const siblings = new Siblings(file, names);
  if (names.kind === 'split') return piecesOfSplitFile(siblings);
  return { files: names.kind === 'rar' ? partsOfRar(siblings) : partsOfZip(siblings) };
}
