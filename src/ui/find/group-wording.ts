/** What is said of a group of duplicates. */
import { type NameId, printable, textOf } from '../../files/names.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { type FolderGroup, isOfFolders } from '../../search/folders/findings.js';
import type { Group } from '../../search/groups.js';
import { sizeText } from '../direction.js';

const shown = (path: NameId) => printable(textOf(path));

export const toGain = (bytes: number) => format(_('%s to gain'), sizeText(bytes));

function litterPhrase({ members }: FolderGroup): string | false {
  const names = [...new Set(members.flatMap(({ litter }) => litter))].sort();
  // Translators: the names of files such as Thumbs.db, with commas between them.
  return names.length > 0 && format(_('Not counting %s'), names.join(', '));
}

/** Of a folder that holds all that several equal ones do. Their heading is about them alone. */
export function holderPhrase(group: Group): string | false {
  const holder = isOfFolders(group) && group.members.length > 1 && group.holder;
  return !!holder && format(_('“%s” holds all of this and more'), shown(holder.path));
}

/** Those of its heading, the most telling first, since a narrow window cuts the last off. */
export function phrasesOf(group: Group): (string | false)[] {
  const { members, gain } = group;
  if (!isOfFolders(group))
    return [formatCount('%d copy', '%d copies', members.length), toGain(gain)];
  const name = shown(members[0].path);
  return [
    group.holder && members.length === 1
      ? format(_('“%1$s” holds all of “%2$s” and more'), shown(group.holder.path), name)
      : formatCount('%d equal folder', '%d equal folders', members.length),
    toGain(gain),
    group.namesDiffer && _('Names or subfolders differ'),
    litterPhrase(group),
  ];
}
