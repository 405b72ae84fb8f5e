/** How the parts of a set of volumes are named. */
import type { NameId } from '../names.js';

export interface VolumeNames {
  /** `split`: one file that was cut into pieces. The others have headers of their own. */
  kind: 'split' | 'rar' | 'zip';
  /** What all its parts' names begin with. */
  stem: NameId;
  /** From 0. The last part of a zip is the one with the usual ending. */
  nameOf(index: number): NameId;
}

const digits = (number: number, width: number) => String(number).padStart(width, '0');

/** The set that a file of this name would belong to. Only its contents tell whether it does. */
export function volumeNamesOf(name: NameId): VolumeNames | null {
  const split = /^(.+\.(?:7z|zip|rar|iso|tar|tgz|tar\.\w+))\.(?!000)\d{3}$/i.exec(name);
  if (split) {
    const [, stem] = split;
    return { kind: 'split', stem, nameOf: (index) => `${stem}.${digits(index + 1, 3)}` };
  }
  const numbered = /^(.+)(\.part)(0*[1-9]\d*)(\.rar)$/i.exec(name);
  if (numbered) {
    const [, stem, part, { length }, ending] = numbered;
    const nameOf = (index: number) => stem + part + digits(index + 1, length) + ending;
    return { kind: 'rar', stem: stem + ending, nameOf };
  }
  const lettered = /^(.+)\.(rar|zip|[rz]\d\d|z\d{3})$/i.exec(name);
  if (!lettered) return null;
  const [, stem, ending] = lettered;
  const named = (tail: string) => `${stem}.${/[RZ]/.test(ending) ? tail.toUpperCase() : tail}`;
  if (/^z/i.test(ending))
    return { kind: 'zip', stem: named('zip'), nameOf: (at) => named(`z${digits(at + 1, 2)}`) };
  // After `r99` comes `s00`.
  const later = (index: number) =>
    String.fromCharCode(0x72 + Math.floor(index / 100)) + digits(index % 100, 2);
  return { kind: 'rar', stem: named('rar'), nameOf: (at) => named(at ? later(at - 1) : 'rar') };
}

/** The archive's name without its endings, as a name for what it holds. */
export function archiveStem(name: NameId): NameId {
  const whole = volumeNamesOf(name)?.stem ?? name;
  return whole.replace(/(?<=[^])(\.(tar|cpio)( ?\(\d+\))?)?\.\w{1,12}$/i, '');
}
