/** What the three bits of the owner, the group or others mean, in the words of GNOME Files. */
import { formatPermissions } from '../../files/format.js';
import { _, format } from '../../platform/i18n.js';
import type { Modes } from './properties-model.js';

export interface AccessChoices {
  /** The bits that a choice sets or clears. Running a file is a matter of its own. */
  mask: number;
  /** One without a mode only describes the present state. */
  choices: { title: string; mode?: number }[];
  current: number;
}

/** `who` is 0 for the owner, 1 for the group and 2 for others. */
export function accessChoices(who: number, isFolder: boolean, { all, any }: Modes): AccessChoices {
  const shift = 6 - 3 * who;
  const mask = (isFolder ? 7 : 6) << shift;
  const levels: [number, string][] = isFolder
    ? [
        [7, _('Create and delete files')],
        [5, _('Access files')],
        [4, _('List files only')],
      ]
    : [
        [6, _('Read and write')],
        [4, _('Read only')],
      ];
  // Nobody means to lock themselves out, so the owner sees this only if it is so.
  if (who > 0 || (any & mask) === 0) levels.push([0, _('No access')]);
  const choices = levels.map(([bits, title]) => ({ title, mode: bits << shift }));
  const varies = ((all ^ any) & mask) !== 0;
  const current = varies ? -1 : choices.findIndex(({ mode }) => mode === (all & mask));
  if (current >= 0) return { mask, choices, current };
  const letters = formatPermissions(all).slice(3 * who, 3 * who + 3);
  // Translators: permissions that have no usual name, as in "Unusual (-wx)".
  const title = varies ? _('Not all the same') : format(_('Unusual (%s)'), letters);
  return { mask, choices: [...choices, { title }], current: choices.length };
}
