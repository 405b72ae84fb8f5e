/** Which names a drive cannot hold, why not, and what it could hold in their place. */
import { bytesOf, idFromText, printable, type NameId } from '../../files/names.js';
import { decodeLossless } from '../../platform/bytes.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { MAX_BYTES, shortened, stemLength } from '../../files/naming.js';

/** Those of Windows, control characters, bytes that are not UTF-8, and what needs four bytes. */
const RISKY_CHARACTERS = /["*:<>?\\|\p{Cc}\udc80-\udcff\u{10000}-\u{10ffff}]/gu;
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
/** Every drive holds a name of this many bytes. */
const SHORT = 8;

/** Whether an entry that is made under this name is then listed under it. */
export type NameTest = (sample: NameId) => Promise<boolean>;

export interface Adaptation {
  name: NameId;
  cause: string;
}

/** In bytes. */
export async function longestName(holds: NameTest): Promise<number> {
  if (await holds('a'.repeat(MAX_BYTES))) return MAX_BYTES;
  let held = SHORT;
  let refused = MAX_BYTES;
  while (refused - held > 1) {
    const length = (held + refused) >> 1;
    if (await holds('a'.repeat(length))) held = length;
    else refused = length;
  }
  return held;
}

function sampleOf(character: string): [sample: string, cause: () => string] {
  if (/[\udc80-\udcff]/u.test(character))
    return ['\udcff', () => _('This drive cannot hold names that are not valid Unicode.')];
  return [
    character.length > 1 ? '🙂' : character,
    () => format(_('This drive cannot hold names with “%s”.'), printable(character)),
  ];
}

/** Null if the name will do as it is. Only the features that it has are tested. */
export async function adaptName(
  name: NameId,
  isFolder: boolean,
  holds: NameTest,
): Promise<Adaptation | null> {
  let text = name.includes('\\') ? decodeLossless(bytesOf(name)) : name;
  let cause: string | undefined;

  for (const character of new Set(text.match(RISKY_CHARACTERS))) {
    const [sample, describe] = sampleOf(character);
    if (await holds(idFromText(`a${sample}b`))) continue;
    cause ??= describe();
    text = text.replace(RISKY_CHARACTERS, (each) => (each === character ? '_' : each));
  }
  if (RESERVED.test(text) && !(await holds('aux'))) {
    cause ??= _('This drive keeps that name for itself.');
    text = text.replace(RESERVED, '$1_');
  }
  if (/[A-Z]/.test(text) && !(await holds('A'))) {
    cause ??= _('This drive cannot hold names with capital letters.');
    text = text.toLowerCase();
  }

  let id = idFromText(text);
  const limit = id.length > SHORT ? await longestName(holds) : SHORT;
  if (id.length > limit && bytesOf(id).length > limit) {
    cause ??= formatCount(
      'This drive cannot hold names longer than %d byte.',
      'This drive cannot hold names longer than %d bytes.',
      limit,
    );
    const ending = id.slice(stemLength(id, isFolder)).slice(0, limit - 1);
    id = shortened(id.slice(0, stemLength(id, isFolder)), limit - ending.length) + ending;
  }
  while (/[. ]$/.test(id) && !(await holds(`a${id.slice(-1)}`))) {
    cause ??= id.endsWith('.')
      ? _('This drive cannot hold names that end in a dot.')
      : _('This drive cannot hold names that end in a space.');
    id = id.slice(0, -1);
  }
  return cause ? { name: id || '_', cause } : null;
}
