/** What the plan says of its items. */
import type { Item, Obstacle } from '../../compare/mirror/differ.js';
import type { Plan } from '../../compare/mirror/plan.js';
import { formatDuration, formatItemCount, formatSize } from '../../files/format.js';
import { titleOfFolder } from '../../files/labels.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import { lastName } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount, joinPhrases, ngettext } from '../../platform/i18n.js';

/** In the order of the list, which has what is most easily regretted first. */
export const GROUPS = ['newer', 'remove', 'replace', 'add'] as const;
export type Group = (typeof GROUPS)[number];

export const groupOf = ({ action, isNewer }: Item): Group => (isNewer ? 'newer' : action);

/** Of what is copied, or else of what is removed. */
export const bytesOf = ({ action, totals }: Item) => totals[action === 'remove' ? 1 : 0].bytes;

const MAX_NAMED = 3;
const shown = (path: NameId) => printable(textOf(path));

export function titleOfGroup(group: Group, total: number, chosen: number, bytes: number): string {
  const sentences = {
    add: () => ngettext('Add %d item', 'Add %d items', chosen),
    replace: () => ngettext('Replace %d item', 'Replace %d items', chosen),
    remove: () => ngettext('Remove %d item', 'Remove %d items', chosen),
    newer: () =>
      ngettext(
        'Replace %d item that is newer in the target',
        'Replace %d items that are newer in the target',
        chosen,
      ),
  };
  return joinPhrases([
    format(sentences[group](), chosen),
    formatSize(bytes),
    chosen < total && formatCount('%d left out', '%d left out', total - chosen),
  ]);
}

export interface Row {
  path: string;
  detail: string;
  size: string;
  isWarning: boolean;
}

export function rowOfItem(item: Item): Row {
  const { action, paths, entries, totals, isNewer, isFromEmpty } = item;
  const side = action === 'remove' ? 1 : 0;
  const isFolder = entries[side]?.kind === 'folder';
  const replacesFolder = action === 'replace' && entries[1]?.kind === 'folder';
  const verbs = { add: _('Add'), replace: _('Replace'), remove: _('Remove') };
  const inside = (of: number) => formatItemCount(totals[of].entries - 1);
  return {
    path: shown(paths[side]) + (isFolder ? '/' : ''),
    detail: joinPhrases([
      verbs[action],
      isNewer && _('Newer in the target'),
      isFromEmpty && _('Its folder is empty in the source'),
      isFolder && inside(side),
      replacesFolder &&
        format(_('Now a folder of %1$s, %2$s'), inside(1), formatSize(totals[1].bytes)),
    ]),
    size: formatSize(bytesOf(item)),
    isWarning: isNewer || isFromEmpty || replacesFolder,
  };
}

export const rowOfObstacle = ({ path, cause }: Obstacle): Row => ({
  path: shown(path),
  detail: joinPhrases([_('Left as it is'), cause]),
  size: '',
  isWarning: true,
});

/** A backup often has the name of its original. The folder above then tells them apart. */
export function titlesOf(source: Gio.File, target: Gio.File): [string, string] {
  const [from, to] = [source, target].map(titleOfFolder);
  const above = target.get_parent();
  return [from, from === to && above?.has_parent(null) ? `${titleOfFolder(above)}/${to}` : to];
}

/** Empty if the items speak for themselves. */
export function verdictOf({ items, obstacles, mayBeSameFolder }: Plan, removes: boolean): string {
  if (obstacles.length > 0)
    return formatCount(
      '%d item in the target cannot be changed.',
      '%d items in the target cannot be changed.',
      obstacles.length,
    );
  if (items.length > 0) return '';
  if (mayBeSameFolder) return _('Nothing differs, but these may be one folder under two names.');
  return removes ? _('The folders match.') : _('The target is up to date.');
}

/** Empty unless a removal could take a copy that nothing replaces. */
export function warningOf({ items, obstacles }: Plan): string {
  const isHeldBack = obstacles.some(({ holdsBack }) => holdsBack);
  return isHeldBack && items.some(({ action }) => action === 'remove')
    ? _('Not everything can be copied, so what is removed may be the old copy of a moved item.')
    : '';
}

export function notesOn({ items, trusted, spared }: Plan, isQuick: boolean): string {
  const names = [...new Set(spared.map(lastName))];
  const listed = names.slice(0, MAX_NAMED).map(shown);
  if (names.length > MAX_NAMED) listed.push('…');
  return joinPhrases([
    !isQuick && _('Files of equal size were compared by their contents'),
    trusted.files > 0 &&
      formatCount(
        '%d file taken as equal by size and date',
        '%d files taken as equal by size and date',
        trusted.files,
      ),
    trusted.shift !== 0 &&
      format(
        // Translators: %s is hours and minutes, such as "1:00".
        _('A time zone shift of %s was allowed for'),
        formatDuration(Math.abs(trusted.shift) / 60),
      ),
    names.length > 0 && format(_('Never mirrored: %s'), listed.join(', ')),
    items.some(({ action }) => action !== 'add') &&
      _('What is replaced or removed goes to the Trash, or you are asked first'),
  ]);
}
