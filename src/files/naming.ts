/** Which names are allowed, and how a taken one is numbered. */
import { bytesOf, idFromBytes, idFromText, textOf, type NameId } from './names.js';
import { _, format, formatCount } from '../platform/i18n.js';

export const MAX_BYTES = 255;

/** Why no file can have this name; null if one can. */
export function nameProblem(name: NameId): string | null {
  if (name === '') return _('The name cannot be empty.');
  if (name.includes('/')) return _('A name cannot contain “/”.');
  if (name.includes('\\x00')) return _('A name cannot contain a null character.');
  if (name === '.' || name === '..') return format(_('“%s” cannot be used as a name.'), name);
  const excess = bytesOf(name).length - MAX_BYTES;
  if (excess <= 0) return null;
  return formatCount('The name is %d byte too long.', 'The name is %d bytes too long.', excess);
}

/** The name that typed text stands for. Left as it was shown, a name keeps its bytes. */
export function typedName(text: string, current?: NameId): NameId {
  return current !== undefined && textOf(current) === text ? current : idFromText(text);
}

/** Where the extension begins, or the length if there is none. Works on text and on ids. */
export function stemLength(name: string, isFolder: boolean): number {
  const extension = isFolder ? null : /(?<=[^])(\.tar)?\.\w{1,12}$/i.exec(name);
  return extension?.index ?? name.length;
}

/** At most `limit` bytes of the name, cut between characters. */
export function shortened(name: NameId, limit: number): NameId {
  const bytes = bytesOf(name);
  if (bytes.length <= limit) return name;
  let end = limit;
  while (end > limit - 3 && bytes[end] >> 6 === 0b10) end--;
  return idFromBytes(bytes.subarray(0, end));
}

/** `a (2).txt`, `a (3).txt` and so on, counting on from a number that the name already has. */
export function* numberedNames(
  name: NameId,
  isFolder: boolean,
  limit = MAX_BYTES,
): Generator<NameId, never> {
  const cut = stemLength(name, isFolder);
  // Four digits are more likely a year.
  const counted = /^(.+) \(([1-9]\d{0,2})\)$/.exec(name.slice(0, cut));
  const stem = counted?.[1] ?? name.slice(0, cut);
  for (let number = Number(counted?.[2] ?? 1) + 1; ; number++) {
    const ending = ` (${number})${name.slice(cut)}`;
    yield shortened(stem, Math.max(1, limit - ending.length)) + ending;
  }
}
