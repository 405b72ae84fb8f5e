/** Which files of a folder belong together: a RAW file, its JPEG, its video and their sidecars. */
import { titleOfKind } from '../../files/kind-titles.js';
import { endingOf, isRaw, kindOfEnding } from '../../files/kinds.js';
import type { NameId } from '../../files/names.js';
import { _ } from '../../platform/i18n.js';
import { addTo } from '../../platform/lists.js';

/** Edits, thumbnails, voice memos and subtitles. JSON and XML count only after another ending. */
const SIDECAR =
  /(\.(xmp|aae|thm|pp3|dop|on1|acr|arp|lrv|lrf|wav)|(\.[a-z]{2}(-[a-z]{2})?)?\.(srt|vtt|ass)|(?<=\.\w+)(\.supplemental-metadata)?\.(json|xml))$/i;
/** macOS keeps a file's attributes under its name with this before it, where the drive cannot. */
const APPLE_DOUBLE = '._';
/** In bytes. A larger video is no live photo, and the picture of its name only illustrates it. */
const LARGEST_LIVE_PHOTO = 32 << 20;

/** The order within a group. A finished picture is the quickest to read a date from. */
const ROLES = ['picture', 'raw', 'video', 'sidecar'] as const;

function roleOf(name: NameId): (typeof ROLES)[number] {
  if (name.startsWith(APPLE_DOUBLE)) return 'sidecar';
  const ending = endingOf(name);
  const kind = kindOfEnding(ending);
  if (kind === 'image') return isRaw(ending) ? 'raw' : 'picture';
  return kind === 'video' ? 'video' : 'sidecar';
}

/** What a group's names share: `IMG_1` of `IMG_1.CR2.xmp`. Null for a file that joins no group. */
export function stemOf(name: NameId): NameId | null {
  const own = name.startsWith(APPLE_DOUBLE) ? name.slice(APPLE_DOUBLE.length) : name;
  const rest = own.replace(SIDECAR, '');
  const stem = roleOf(rest) === 'sidecar' ? rest : rest.slice(0, rest.lastIndexOf('.'));
  return stem === own || stem === '' ? null : stem;
}

/** A member's name, once its group has another stem. */
export function withStem(name: NameId, stem: NameId, other: NameId): NameId {
  const start = name.startsWith(APPLE_DOUBLE) ? APPLE_DOUBLE.length : 0;
  return name.slice(0, start) + other + name.slice(start + stem.length);
}

/** Sorts the files of one folder into groups. */
export class Companions {
  #byStem = new Map<NameId, NameId[]>();

  add(name: NameId): void {
    const stem = stemOf(name);
    if (stem !== null) addTo(this.#byStem, stem, name);
  }

  /** It holds the file itself. The first member that has a date taken gives the group its date. */
  groupOf(name: NameId): NameId[] {
    const group = this.#byStem.get(stemOf(name) ?? '') ?? [];
    if (group.every((member) => roleOf(member) === 'sidecar')) return [name];
    const rank = (member: NameId) => ROLES.indexOf(roleOf(member));
    return group.sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
  }
}

/** The name of the folder for a group's type. */
export function typeOfGroup(group: { name: NameId; size: number }[]): string {
  const isFilm = ({ name, size }: (typeof group)[number]) =>
    roleOf(name) === 'video' && (size > LARGEST_LIVE_PHOTO || !/\.(mov|mp4)$/i.test(name));
  const kind = group.some(isFilm) ? 'video' : kindOfEnding(endingOf(group[0].name));
  // A translation may have a slash.
  return (kind ? titleOfKind(kind) : _('Other')).replaceAll('/', '-');
}
